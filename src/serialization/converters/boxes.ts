// The boxes of the eight primitive types.

import { javaClass } from '../model/java-class.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';
import { type Converter, ofFields, onlyFields } from './converter.js';
import { toPrimitive, writePrimitive } from './primitives.js';
import { type Rank, type Writer } from './writer.js';

export const NUMBER = javaClass('java.lang.Number', -8742448824652078965n, Sc.Serializable);

const box = (name: string, uid: bigint, typeCode: string, superclass: JavaClass | null = NUMBER): JavaClass =>
  javaClass(`java.lang.${name}`, uid, Sc.Serializable, [['value', typeCode]], superclass);

export const BOX_CLASSES = [
  box('Boolean', -3665804199014368530n, 'Z', null),
  box('Character', 3786198910865385080n, 'C', null),
  box('Byte', -7183698231559129828n, 'B'),
  box('Short', 7515723908773894738n, 'S'),
  box('Integer', 1360826667806852920n, 'I'),
  box('Long', 4290774380558885855n, 'J'),
  box('Float', -2671257302660747028n, 'F'),
  box('Double', -9172774392245257468n, 'D'),
];

export const BOXES: Readonly<Record<string, Converter>> = Object.fromEntries(
  BOX_CLASSES.map(({ name, fields: [{ typeCode }] }): [string, Converter] => [
    name,
    {
      ...ofFields(['value'], (fields) => fields.value),
      accepts: (descriptor) => descriptor.fields[0]?.typeCode === typeCode && onlyFields('value')(descriptor),
    },
  ]),
);

/** Java puts -0 below 0, and NaN above all. */
export function rankPrimitive(value: boolean | number | bigint | string): Rank {
  if (typeof value !== 'number') return [typeof value === 'boolean' ? Number(value) : value];
  return Number.isNaN(value) ? [Infinity, 2] : [value, Object.is(value, -0) ? 0 : 1];
}

export function boxWriters(): Writer[] {
  return BOX_CLASSES.map((type) => {
    const [{ typeCode }] = type.fields;
    return {
      name: type.name,
      type,
      rank: (value) => rankPrimitive(toPrimitive(typeCode, value)),
      write: (value, { out }) => writePrimitive(out, typeCode, value),
    };
  });
}
