import type { Primitive, PrimitiveArray } from './nodes.js';

export interface PrimitiveType {
  readonly size: number;
  read(data: DataView, at: number): Primitive;
  readArray(data: DataView, at: number, length: number): PrimitiveArray;
}

function type<T extends Primitive>(
  size: number,
  read: (data: DataView, at: number) => T,
  create: (length: number) => PrimitiveArray & Record<number, T>,
): PrimitiveType {
  const readArray = (data: DataView, at: number, length: number): PrimitiveArray => {
    const values = create(length);
    for (let i = 0; i < length; i++) (values as Record<number, T>)[i] = read(data, at + i * size);
    return values;
  };
  return { size, read, readArray };
}

/** By type code. */
export const PRIMITIVE_TYPES: ReadonlyMap<string, PrimitiveType> = new Map(
  Object.entries({
    Z: type(
      1,
      (data, at) => data.getUint8(at) !== 0,
      (length) => new Array<boolean>(length),
    ),
    S: type(
      2,
      (data, at) => data.getInt16(at),
      (length) => new Int16Array(length),
    ),
    I: type(
      4,
      (data, at) => data.getInt32(at),
      (length) => new Int32Array(length),
    ),
    J: type(
      8,
      (data, at) => data.getBigInt64(at),
      (length) => new BigInt64Array(length),
    ),
    F: type(
      4,
      (data, at) => data.getFloat32(at),
      (length) => new Float32Array(length),
    ),
    D: type(
      8,
      (data, at) => data.getFloat64(at),
      (length) => new Float64Array(length),
    ),
    B: {
      size: 1,
      read: (data, at) => data.getInt8(at),
      readArray: (data, at, length) => new Int8Array(data.buffer, data.byteOffset + at, length).slice(),
    },
    // One char is a string, but an array of them is code units.
    C: {
      ...type(
        2,
        (data, at) => data.getUint16(at),
        (length) => new Uint16Array(length),
      ),
      read: (data, at) => String.fromCharCode(data.getUint16(at)),
    },
  } satisfies Record<string, PrimitiveType>),
);
