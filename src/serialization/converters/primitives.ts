// Checking and writing the primitive values, by type code.

import type { DataOutput } from '../../data/data-output.js';
import { isLong } from '../model/java-class.js';
import { mustBe } from './writer.js';

function toInteger(value: unknown, name: string, bits: number): number {
  const limit = 2 ** (bits - 1);
  if (typeof value !== 'number' && typeof value !== 'bigint') throw mustBe(`a number, for ${name}`, value);
  const number = Number(value);
  if (Number.isInteger(number) && number >= -limit && number < limit) return number + 0;
  throw mustBe(`an integer from ${-limit} to ${limit - 1}, for ${name}`, value, RangeError);
}

function toLong(value: unknown): bigint {
  if (typeof value !== 'number' && typeof value !== 'bigint') {
    throw mustBe('a bigint or a number, for a long', value);
  }
  if (typeof value === 'bigint' ? isLong(value) : Number.isSafeInteger(value)) return BigInt(value);
  throw mustBe('a bigint of 64 bits or a safe integer, for a long', value, RangeError);
}

function exactly(value: bigint, typeCode: string): number {
  const number = typeCode === 'F' ? Math.fround(Number(value)) : Number(value);
  if (Number.isFinite(number) && BigInt(number) === value) return number;
  throw mustBe(`a number that a ${typeCode === 'F' ? 'float' : 'double'} holds exactly`, value, RangeError);
}

/** `value` as the reader gives a primitive of this type. A float is rounded, as a Java literal is. */
export function toPrimitive(typeCode: string, value: unknown): boolean | number | bigint | string {
  switch (typeCode) {
    case 'Z':
      if (typeof value !== 'boolean') throw mustBe('a boolean', value);
      return value;
    case 'C':
      if (typeof value === 'string' && value.length === 1) return value;
      throw mustBe(
        'a string of one code unit, for a char',
        value,
        typeof value === 'string' ? RangeError : TypeError,
      );
    case 'B':
      return toInteger(value, 'a byte', 8);
    case 'S':
      return toInteger(value, 'a short', 16);
    case 'I':
      return toInteger(value, 'an int', 32);
    case 'J':
      return toLong(value);
    default: {
      if (typeof value === 'bigint') return toPrimitive(typeCode, exactly(value, typeCode));
      if (typeof value !== 'number') {
        throw mustBe(`a number, for a ${typeCode === 'F' ? 'float' : 'double'}`, value);
      }
      const rounded = typeCode === 'F' ? Math.fround(value) : value;
      if (Number.isFinite(rounded) || !Number.isFinite(value)) return rounded;
      throw mustBe('within the range of a float', value, RangeError);
    }
  }
}

export function writePrimitive(out: DataOutput, typeCode: string, value: unknown): void {
  if (typeCode === 'I' && typeof value === 'number' && (value | 0) === value) return void out.writeInt(value);
  const primitive = toPrimitive(typeCode, value);
  if (typeof primitive === 'boolean') out.writeBoolean(primitive);
  else if (typeof primitive === 'string') out.writeChar(primitive);
  else if (typeof primitive === 'bigint') out.writeLong(primitive);
  else if (typeCode === 'I') out.writeInt(primitive);
  else if (typeCode === 'D') out.writeDouble(primitive);
  else if (typeCode === 'F') out.writeFloat(primitive);
  else if (typeCode === 'S') out.writeShort(primitive);
  else out.writeByte(primitive);
}
