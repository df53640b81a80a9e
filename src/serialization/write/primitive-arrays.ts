import { typeTag } from '../../base/arguments.js';
import { type DataOutput, DOUBLE_NAN, FLOAT_NAN } from '../../data/data-output.js';
import { writePrimitive } from '../converters/primitives.js';
import { mustBe, Refusal } from '../converters/writer.js';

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

export function isPrimitiveArrayName(className: string): boolean {
  return className.length === 2 && className[0] === '[' && 'BCDFIJSZ'.includes(className[1]);
}

/** Writes the length and elements of an array of class `name`, from its typed array or from an `Array`. */
export function writePrimitiveArray(out: DataOutput, name: string, values: unknown): void {
  const isTyped = ArrayBuffer.isView(values) && TYPED_ARRAYS[typeTag(values)] === name;
  if (!isTyped && !Array.isArray(values)) throw mustBe(`an Array or the typed array of a ${name}`, values);
  const elements = values as ArrayLike<unknown>;
  const { length } = elements;
  out.writeInt(length);
  if (isTyped) {
    out.write(name === '[B' ? values : bigEndian(name, elements as Int32Array));
    return;
  }
  for (let i = 0; i < length; i++) {
    try {
      writePrimitive(out, name[1], elements[i]);
    } catch (error) {
      throw error instanceof Refusal ? error.at(i) : error;
    }
  }
}

function bigEndian(name: string, values: Int32Array | BigInt64Array): DataView {
  const { length } = values;
  const size = values.BYTES_PER_ELEMENT;
  const data = new DataView(new ArrayBuffer(size * length));
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (typeof value === 'bigint') data.setBigInt64(8 * i, value);
    else if (name === '[I') data.setInt32(4 * i, value);
    else if (size === 2) data.setUint16(2 * i, value);
    else if (Number.isNaN(value)) {
      // Java has one NaN, and all but its first two bytes are zero.
      data.setUint16(size * i, size === 4 ? FLOAT_NAN >>> 16 : Number(DOUBLE_NAN >> 48n));
    } else if (size === 4) data.setFloat32(4 * i, value);
    else data.setFloat64(8 * i, value);
  }
  return data;
}
