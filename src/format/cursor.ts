import { FormatError } from './format-error.js';

export function dataViewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function u16At(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 8) | bytes[at + 1];
}

export function i32At(bytes: Uint8Array, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

export function truncated(offset: number, what: string, needed: number, remaining: number): FormatError {
  return new FormatError(
    'truncated',
    offset,
    `the input ends in ${what}: ${needed} bytes are needed, and ${remaining} remain`,
  );
}

/** A position in big-endian data. Every length is checked against the bytes that remain before it is used. */
export class Cursor {
  readonly bytes: Uint8Array;
  readonly end: number;
  offset: number;

  constructor(bytes: Uint8Array, offset = 0, end = bytes.length) {
    this.bytes = bytes;
    this.end = end;
    this.offset = offset;
  }

  get remaining(): number {
    return this.end - this.offset;
  }

  /** Passes `length` bytes of `what`, and returns where they start. If it throws, it has not moved. */
  skip(length: number, what: string): number {
    const start = this.offset;
    if (length > this.end - start) throw truncated(start, what, length, this.remaining);
    this.offset = start + length;
    return start;
  }

  u8(what: string): number {
    return this.bytes[this.skip(1, what)];
  }

  u16(what: string): number {
    return u16At(this.bytes, this.skip(2, what));
  }

  i32(what: string): number {
    return i32At(this.bytes, this.skip(4, what));
  }
}
