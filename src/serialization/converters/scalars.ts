// The JDK's string builders, UUID and dates.

import { typeTag } from '../../base/arguments.js';
import { unitsToString } from '../../base/unit-list.js';
import { i32At } from '../../format/cursor.js';
import { javaClass } from '../model/java-class.js';
import type { JavaObject } from '../model/java-values.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';
import {
  type Converter,
  type ConverterContext,
  fieldsOf,
  isBlockOf,
  isCount,
  ofFields,
  onlyFields,
} from './converter.js';
import { mustBe, parseText, type Sink, type Writer } from './writer.js';

export const UUID = javaClass(
  'java.util.UUID',
  -4856846361193249489n,
  Sc.Serializable,
  Object.entries({ leastSigBits: 'J', mostSigBits: 'J' }),
);

export const DATE = javaClass('java.util.Date', 7523967970034938905n, Sc.Custom);

function builderText(chars: unknown, count: unknown, context: ConverterContext): string | undefined {
  const isWhole = chars instanceof Uint16Array && isCount(count, Math.min(chars.length, 2 ** 28));
  return isWhole && context.afford(count) ? unitsToString(chars.subarray(0, count)) : undefined;
}

function uuid({ mostSigBits, leastSigBits }: JavaObject['fields']): string | undefined {
  if (typeof mostSigBits !== 'bigint' || typeof leastSigBits !== 'bigint') return undefined;
  const digits = [mostSigBits, leastSigBits].map((half) =>
    BigInt.asUintN(64, half).toString(16).padStart(16, '0'),
  );
  return digits.join('').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** The date of so many milliseconds. One outside JavaScript's range of about 275,000 years is `undefined`. */
export function toDate(milliseconds: number): Date | undefined {
  const value = new Date(milliseconds);
  return Number.isNaN(value.getTime()) ? undefined : value;
}

/** The one long that a Date writes. It is exact within JavaScript's range. */
export function millisecondsIn({ annotations }: JavaObject): number {
  const [block] = annotations;
  return annotations.length === 1 && isBlockOf(block, 8)
    ? i32At(block, 0) * 2 ** 32 + (i32At(block, 4) >>> 0)
    : NaN;
}

export const SCALARS: Readonly<Record<string, Converter>> = {
  'java.lang.StringBuffer': ofFields(['count', 'shared', 'value'], ({ value, count }, context) =>
    builderText(value, count, context),
  ),
  'java.lang.StringBuilder': {
    accepts: onlyFields(),
    convert: ({ annotations }, context) =>
      annotations.length === 2 && isBlockOf(annotations[0], 4)
        ? builderText(annotations[1], i32At(annotations[0], 0), context)
        : undefined,
  },
  [UUID.name]: ofFields(fieldsOf(UUID), uuid),
  [DATE.name]: { accepts: onlyFields(), convert: (source) => toDate(millisecondsIn(source)) },
};

/** The most significant half first. Java compares them as signed numbers. */
export function parseUuid(value: unknown): bigint[] {
  const [text = ''] = parseText(
    value,
    /^([\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})$/i,
    'UUID',
    '123e4567-e89b-42d3-a456-426614174000',
  );
  const digits = text.replaceAll('-', '');
  return [0, 16].map((at) => BigInt.asIntN(64, BigInt(`0x${digits.slice(at, at + 16)}`)));
}

export function millisecondsOf(value: unknown): number {
  if (typeTag(value) !== 'Date') throw mustBe('a Date', value);
  const time = Date.prototype.getTime.call(value);
  if (Number.isNaN(time)) throw mustBe('a valid Date', value, RangeError);
  return time;
}

function dateWriter(type: JavaClass): Writer {
  return {
    name: type.name,
    type,
    rank: (value) => [millisecondsOf(value)],
    write: (value, sink) =>
      void sink
        .block(8)
        .writeLong(BigInt(millisecondsOf(value)))
        .writeByte(Tc.EndBlockData),
  };
}

/** `start` writes what comes before the array of characters. */
function builderWriter(type: JavaClass, start: (count: number, sink: Sink) => unknown): Writer {
  return {
    name: type.name,
    type,
    write(value, sink) {
      if (typeof value !== 'string') throw mustBe('a string', value);
      start(value.length, sink);
      sink.part(new Uint16Array(value.length).map((_, i) => value.charCodeAt(i)));
      sink.out.writeByte(Tc.EndBlockData);
    },
  };
}

export function scalarWriters(): Writer[] {
  const buffer = Object.entries({ count: 'I', shared: 'Z', value: '[C' });
  return [
    {
      name: UUID.name,
      type: UUID,
      rank: parseUuid,
      write(value, { out }) {
        const [most, least] = parseUuid(value);
        out.writeLong(least).writeLong(most);
      },
    },
    dateWriter(DATE),
    dateWriter(javaClass('java.sql.Date', 1511598038487230103n, Sc.Serializable, [], DATE)),
    dateWriter(javaClass('java.sql.Time', 8397324403548013681n, Sc.Serializable, [], DATE)),
    builderWriter(javaClass('java.lang.StringBuilder', 4383685877147921099n, Sc.Custom), (count, sink) =>
      sink.block(4).writeInt(count),
    ),
    builderWriter(
      javaClass('java.lang.StringBuffer', 3388685877147921107n, Sc.Custom, buffer),
      (count, { out }) => out.writeInt(count).writeBoolean(false),
    ),
  ];
}
