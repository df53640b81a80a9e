import { typeTag } from '../../base/arguments.js';
import type { DataOutput } from '../../data/data-output.js';
import { writePrimitive } from '../converters/primitives.js';
import { mustBe, type Step } from '../converters/writer.js';

/** The class of the array that each typed array is written as. */
export const TYPED_ARRAYS: Readonly<Record<string, string | undefined>> = {
  Int8Array: '[B',
  Uint8Array: '[B',
  Int16Array: '[S',
  Uint16Array: '[C',
  Int32Array: '[I',
  BigInt64Array: '[J',
  Float32Array: '[F',
  Float64Array: '[D',
};

/** Writes the length and elements of an array of class `name`, from its typed array or from an `Array`. */
export function writePrimitiveArray(
  out: DataOutput,
  name: string,
  values: unknown,
  at: (step: Step) => void,
): void {
  const isTyped = ArrayBuffer.isView(values) && TYPED_ARRAYS[typeTag(values)] === name;
  if (!isTyped && !Array.isArray(values)) throw mustBe(`an Array or the typed array of a ${name}`, values);
  const elements = values as ArrayLike<unknown>;
  const { length } = elements;
  out.writeInt(length);
  if (isTyped && name === '[B') return void out.write(values);
  for (let i = 0; i < length; i++) {
    if (!isTyped) at(i);
    // One char is a string, but an array of them is code units.
    if (isTyped && name === '[C') out.writeShort(elements[i] as number);
    else writePrimitive(out, name[1], elements[i]);
  }
}
