// Checks for arguments that arrive from users.

import { quote } from './escape.js';

/** Names a value in a message, without printing more than a little of it. */
export function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'number' || typeof value === 'boolean' || value == null) return String(value);
  if (typeof value === 'bigint' && BigInt.asIntN(128, value) === value) return `${value}n`;
  return typeof value === 'object' ? `an object (${typeTag(value)})` : `a ${typeof value}`;
}

/** The built-in type of an object, such as `Uint8Array`. Unlike `instanceof`, it holds across realms. */
export function typeTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

export function wrongType(name: string, expected: string, value: unknown): TypeError {
  return new TypeError(`${name} must be ${expected}, but is ${describe(value)}`);
}

/** The error for a `value` that is none of the `choices`. */
export function wrongChoice(name: string, choices: readonly string[], value: unknown): Error {
  const expected = `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`;
  if (typeof value !== 'string') return wrongType(name, expected, value);
  return new RangeError(`${name} must be ${expected}, but is ${quote(value)}`);
}

export function checkString(name: string, value: unknown): asserts value is string {
  if (typeof value !== 'string') throw wrongType(name, 'a string', value);
}

export function checkInteger(
  name: string,
  value: unknown,
  min: number,
  max: number,
): asserts value is number {
  if (typeof value !== 'number') throw wrongType(name, 'a number', value);
  if (!Number.isInteger(value) || value < min || value > max) {
    throw new RangeError(`${name} must be an integer from ${min} to ${max}, but is ${value}`);
  }
}

export function checkOptions(options: unknown): void {
  if (options !== undefined && (typeof options !== 'object' || options === null || Array.isArray(options))) {
    throw wrongType('options', 'an object', options);
  }
}

/** An optional boolean, as false where it is left out. */
export function toFlag(name: string, value: unknown): boolean {
  if (value !== undefined && typeof value !== 'boolean') throw wrongType(name, 'a boolean', value);
  return value === true;
}

/** The entries of a table that a user may give as an object or as a Map. */
export function entriesOf<T>(
  name: string,
  table: Readonly<Record<string, T>> | ReadonlyMap<string, T>,
): Iterable<[string, T]> {
  if (typeof table !== 'object' || table === null) throw wrongType(name, 'an object or a Map', table);
  return typeTag(table) === 'Map' ? (table as Map<string, T>) : Object.entries(table as Record<string, T>);
}

/** Whether `value` is an object literal, from any realm, or has no prototype. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeTag(value) !== 'Object') return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}
