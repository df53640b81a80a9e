import { wrongType } from '../../base/arguments.js';
import type { FieldDescriptor, JavaClass, TypeCode } from './nodes.js';
import { Sc } from './protocol.js';

export const STRING = 'java.lang.String';
export const OBJECT = 'java.lang.Object';

/** A class with no annotations. `fields` has each one's type, as in `I` or `Ljava/lang/String;`, in the stream's order. */
export function javaClass(
  name: string,
  serialVersionUID: bigint,
  flags: number,
  fields: Iterable<readonly [name: string, type: string]> = [],
  superclass: JavaClass | null = null,
): JavaClass {
  const describe = ([field, type]: readonly [string, string]): FieldDescriptor => ({
    name: field,
    typeCode: type[0] as TypeCode,
    className: type.length > 1 ? type : null,
  });
  return {
    name,
    serialVersionUID,
    flags,
    fields: Array.from(fields, describe),
    interfaces: null,
    annotations: [],
    superclass,
  };
}

/** The classes that write an instance's data, topmost first. */
export function dataClassesOf<T extends JavaClass>(type: T): T[] {
  const classes: T[] = [];
  const seen = type.superclass && new Set<T>();
  for (let next: T | null = type; next && !seen?.has(next); next = next.superclass as T | null) {
    seen?.add(next);
    if (hasCustomData(next) || next.fields.length > 0) classes.push(next);
    if (next.flags & Sc.Externalizable) break;
  }
  return classes.reverse();
}

/** Whether its data runs to an end marker: it has `writeObject` or `writeExternal`. */
export function hasCustomData({ flags }: Pick<JavaClass, 'flags'>): boolean {
  return (flags & (Sc.WriteMethod | Sc.Externalizable)) !== 0;
}

/** `Ljava/lang/String;` as `java.lang.String`, and `[Ljava/lang/String;` as `[Ljava.lang.String;`. */
export function classNameOf(type: string): string {
  return (type[0] === 'L' ? type.slice(1, -1) : type).replaceAll('/', '.');
}

/** Whether a number is written as an `Integer`, and a bigint as a `Long`. */
export function isInt(value: number): boolean {
  return Object.is(value | 0, value);
}

export function isLong(value: bigint): boolean {
  return BigInt.asIntN(64, value) === value;
}

/** The class as which a number, a bigint, a boolean or a string is written. */
export function boxNameOf(value: unknown): string | undefined {
  switch (typeof value) {
    case 'string':
      return STRING;
    case 'boolean':
      return 'java.lang.Boolean';
    case 'number':
      return isInt(value) ? 'java.lang.Integer' : 'java.lang.Double';
    case 'bigint':
      return isLong(value) ? 'java.lang.Long' : 'java.math.BigInteger';
    default:
      return undefined;
  }
}

export function toUid(value: unknown): bigint {
  if (typeof value !== 'bigint' && typeof value !== 'number') {
    throw wrongType('serialVersionUID', 'a bigint', value);
  }
  if (typeof value === 'bigint' ? isLong(value) : Number.isSafeInteger(value)) return BigInt(value);
  throw new RangeError(`serialVersionUID must be a bigint of 64 bits or a safe integer, but is ${value}`);
}
