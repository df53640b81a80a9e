// How each deserialized value looks in JSON, one level at a time.

import { typeTag } from '../base/arguments.js';
import { JavaEnum, JavaObject } from '../serialization/index.js';

/** A JSON object or array that is not itself a value, so is never shared. Its members may be values. */
export class Shape {
  /** `null` for an array. */
  readonly keys: readonly string[] | null;
  readonly members: ArrayLike<unknown>;

  constructor(keys: readonly string[] | null, members: ArrayLike<unknown>) {
    this.keys = keys;
    this.members = members;
  }
}

/** Longer strings, and bigints longer than this many bits, are written once and referred to after that. */
export const SHORT = 100;

const ELEMENT_TYPES: Readonly<Record<string, string>> = {
  Int16Array: 'short',
  Uint16Array: 'char',
  Int32Array: 'int',
  BigInt64Array: 'long',
  Float32Array: 'float',
  Float64Array: 'double',
};

const list = (members: ArrayLike<unknown>): Shape => new Shape(null, members);

const record = (members: Record<string, unknown>): Shape =>
  new Shape(Object.keys(members), Object.values(members));

/** The shape of `value`, or `null` where JSON has a literal for it. With `isShared` it is always an object. */
export function shapeOf(value: unknown, isShared: boolean): Shape | null {
  if (value instanceof Shape) return value;
  if (typeof value === 'string') return isShared ? record({ $string: new Literal(value) }) : null;
  if (typeof value === 'bigint') return record({ $bigint: new Literal(bigintText(value)) });
  if (typeof value === 'number') {
    return Number.isFinite(value) && !Object.is(value, -0)
      ? null
      : record({ $number: value === 0 ? '-0' : `${value}` });
  }
  if (typeof value !== 'object' || value === null || value instanceof Literal) return null;
  if (Array.isArray(value)) return isShared ? record({ $list: list(value) }) : list(value);
  if (value instanceof Set) return record({ $set: list([...value]) });
  if (value instanceof Map) return record({ $map: list(Array.from(value, list)) });
  if (value instanceof Date) return record({ $date: value.toISOString() });
  if (value instanceof JavaEnum) return record({ $enum: value.className, name: value.name });
  if (value instanceof JavaObject) return objectShape(value);
  if (value instanceof Uint8Array) return record({ $block: hexOf(value) });
  if (value instanceof Int8Array) return record({ $bytes: hexOf(value) });
  return record({ $array: ELEMENT_TYPES[typeTag(value)], values: list(value as ArrayLike<unknown>) });
}

/** A string that is always written out. */
export class Literal {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

function objectShape({ className, interfaces, fields, annotations }: JavaObject): Shape {
  // A key cannot be a reference, so very long names go in pairs, where they can.
  const hasShortNames = Object.keys(fields).every((name) => name.length <= 2 * SHORT);
  return record({
    $class: className,
    ...(interfaces && { interfaces }),
    fields: hasShortNames ? record(fields) : list(Object.entries(fields).map(list)),
    ...(annotations.length > 0 && { annotations: list(annotations) }),
  });
}

/** Decimal conversion is slower than linear, so a huge number is written in hexadecimal. */
function bigintText(value: bigint): string {
  if (BigInt.asIntN(2 ** 19, value) === value) return value.toString();
  return value < 0n ? `-0x${(-value).toString(16)}` : `0x${value.toString(16)}`;
}

function hexOf(bytes: Uint8Array | Int8Array): Literal {
  return new Literal(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('hex'));
}
