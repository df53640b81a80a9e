// How each deserialized value looks in JSON, one level at a time.

import { typeTag, wrongType } from '../../base/arguments.js';
import { JavaError } from '../model/java-error.js';
import { JavaEnum, JavaObject, JavaValue } from '../model/java-values.js';

/** A JSON object or array that is not itself a value, so is never shared. Its members may be values. */
export class JsonShape {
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

export const list = (members: ArrayLike<unknown>): JsonShape => new JsonShape(null, members);

export const record = (members: object): JsonShape =>
  new JsonShape(Object.keys(members), Object.values(members));

/**
 * The shape of `value`, or `null` where JSON has a literal for it. With `isShared` it is always an object.
 * A `JavaObject` shows any `contents` too.
 */
export function shapeOf(value: unknown, isShared: boolean, contents?: unknown): JsonShape | null {
  if (value instanceof JsonShape) return value;
  if (typeof value === 'string') return isShared ? record({ $string: new Verbatim(value) }) : null;
  if (typeof value === 'bigint') return record({ $bigint: new Verbatim(bigintText(value)) });
  if (typeof value === 'number') {
    return Number.isFinite(value) && !Object.is(value, -0)
      ? null
      : record({ $number: value === 0 ? '-0' : `${value}` });
  }
  if (typeof value === 'function' || typeof value === 'symbol') {
    throw wrongType('a value in JSON', 'data', value);
  }
  if (typeof value !== 'object' || value === null || value instanceof Verbatim) return null;
  if (Array.isArray(value)) return isShared ? record({ $list: list(value) }) : list(value);
  if (value instanceof Set) return record({ $set: list([...value]) });
  if (value instanceof Map) return record({ $map: list(Array.from(value, list)) });
  if (value instanceof Date) return record({ $date: value.toJSON() });
  if (value instanceof JavaEnum) return record({ $enum: value.className, name: value.name });
  if (value instanceof JavaObject) return objectShape(value as JavaObject, contents);
  if (value instanceof Uint8Array) return record({ $block: new Hex(value) });
  if (value instanceof Int8Array) return record({ $bytes: new Hex(value) });
  if (value instanceof JavaValue) return record({ $class: value.className, value: value.value as unknown });
  if (value instanceof JavaError) return errorShape(value, fieldsShape(value.fields));
  if (!ArrayBuffer.isView(value)) {
    return isShared ? record({ $object: fieldsShape(value) }) : fieldsShape(value);
  }
  return record({
    $array: ELEMENT_TYPES[typeTag(value)] ?? typeTag(value),
    values: list(value as Int32Array),
  });
}

/** A string that is always written out. With `isBare`, it is JSON already. */
export class Verbatim {
  readonly text: string;
  readonly isBare: boolean;

  constructor(text: string, isBare = false) {
    this.text = text;
    this.isBare = isBare;
  }
}

/** A key cannot be a reference, so very long names go in pairs, where they can. */
export function isShortKey(key: string): boolean {
  return key.length <= 2 * SHORT;
}

export function fieldsShape(fields: object): JsonShape {
  const keys = Object.keys(fields);
  if (!keys.every(isShortKey)) return list(Object.entries(fields).map(list));
  // `Object.values` takes three times as long on an object with no prototype.
  return new JsonShape(
    keys,
    keys.map((key) => (fields as Record<string, unknown>)[key]),
  );
}

function objectShape(
  { className, interfaces, fields, annotations }: JavaObject,
  contents: unknown,
): JsonShape {
  return record({
    $class: className,
    ...(interfaces && { interfaces }),
    fields: fieldsShape(fields),
    ...(annotations.length > 0 && { annotations: list(annotations) }),
    ...(contents !== undefined && { $contents: contents }),
  });
}

/** It has its own frames only, since each `stack` would repeat those of all its causes. */
export function errorShape(error: JavaError, fields: JsonShape): JsonShape {
  return record({
    $error: error.className,
    message: Object.hasOwn(error, 'message') ? error.message : null,
    ...(fields.members.length > 0 && { fields }),
    ...(error.annotations.length > 0 && { annotations: list(error.annotations) }),
    stack: list(error.frames),
    ...(error.suppressed.length > 0 && { suppressed: list(error.suppressed) }),
    ...('cause' in error && { cause: error.cause }),
  });
}

/** Decimal conversion is slower than linear, so a huge number is written in hexadecimal. */
export function bigintText(value: bigint): string {
  if (BigInt.asIntN(2 ** 19, value) === value) return value.toString();
  return value < 0n ? `-0x${(-value).toString(16)}` : `0x${value.toString(16)}`;
}

/** Bytes that are written as a string of hexadecimal digits, which may be too long for a JavaScript string. */
export class Hex extends Verbatim {
  readonly bytes: Uint8Array | Int8Array;

  constructor(bytes: Uint8Array | Int8Array) {
    super('');
    this.bytes = bytes;
  }
}
