import { checkInteger, checkString, wrongType } from '../base/arguments.js';
import { type ByteSource, grow, type OwnedBytes, span, toBytes } from '../base/bytes.js';
import { encodedLength, writeText } from '../codec/encode.js';
import { Strict } from '../codec/rules.js';
import { dataViewOf } from '../format/cursor.js';
import { MAX_UTF_LENGTH } from '../format/strings.js';
import { bytesOf, type TextLike } from '../string/cesu8-str.js';

/** Java writes every NaN with these bits. JavaScript engines write whichever NaN they hold. */
export const FLOAT_NAN = 0x7fc00000;
export const DOUBLE_NAN = 0x7ff8000000000000n;

/** Below this size a new buffer costs more than its bytes do, so it grows fourfold and not twofold. */
const SMALL = 64 * 1024;
const LEAST_GROWN = 2048;

/** A buffer of that size which an output has outgrown. A new one costs as much as writing 50 strings. */
let spare: OwnedBytes | undefined;

/**
 * Writes what `java.io.DataOutputStream` writes. A write that throws adds nothing.
 * As in Java, the narrow writes take an int and keep its low bits. Ints and longs may also be unsigned.
 */
export class DataOutput {
  /** V8 keeps up to 64 bytes in the array itself, which is ten times as quick to make, until a view asks for them. */
  #buffer = new Uint8Array(64);
  #view: DataView | undefined;
  #size = 0;

  /** The bytes written so far. */
  get size(): number {
    return this.#size;
  }

  /** A copy of them. */
  toBytes(): OwnedBytes {
    return this.#buffer.slice(0, this.#size);
  }

  /** @internal Takes back all but the first `size` bytes. */
  rewind(size: number): void {
    this.#size = size;
  }

  /** @internal Takes back all bytes, and lets go of a buffer of more than `most`. */
  clear(most = SMALL): void {
    this.#size = 0;
    if (this.#buffer.length > most) [this.#buffer, this.#view] = [new Uint8Array(LEAST_GROWN), undefined];
  }

  /** Writes one byte, or bytes, or `length` of them from `offset`. */
  write(bytes: number | ByteSource, offset?: number, length?: number): this {
    if (typeof bytes === 'number') return this.writeByte(bytes);
    const source = span(toBytes(bytes), offset, length);
    const at = this.#extend(source.length);
    this.#buffer.set(source, at);
    return this;
  }

  writeBoolean(value: boolean): this {
    if (typeof value !== 'boolean') throw wrongType('value', 'a boolean', value);
    return this.writeByte(value ? 1 : 0);
  }

  writeByte(value: number): this {
    checkInt(value);
    const at = this.#extend(1);
    this.#buffer[at] = value;
    return this;
  }

  writeShort(value: number): this {
    checkInt(value);
    const at = this.#extend(2);
    this.#buffer[at] = value >> 8;
    this.#buffer[at + 1] = value;
    return this;
  }

  /** One code unit, as a string or a number. */
  writeChar(value: string | number): this {
    if (typeof value !== 'string') return this.writeShort(value);
    if (value.length !== 1) {
      throw new RangeError(`a char is one code unit, but the string has ${value.length}`);
    }
    return this.writeChars(value);
  }

  writeInt(value: number): this {
    checkInt(value);
    const at = this.#extend(4);
    const buffer = this.#buffer;
    buffer[at] = value >> 24;
    buffer[at + 1] = value >> 16;
    buffer[at + 2] = value >> 8;
    buffer[at + 3] = value;
    return this;
  }

  writeLong(value: bigint): this {
    if (typeof value !== 'bigint') throw wrongType('value', 'a bigint', value);
    if (BigInt.asIntN(64, value) !== value && BigInt.asUintN(64, value) !== value) {
      throw new RangeError('value does not fit in 64 bits');
    }
    const at = this.#extend(8);
    this.#data().setBigInt64(at, value);
    return this;
  }

  writeFloat(value: number): this {
    if (isNotANumber(value)) return this.writeInt(FLOAT_NAN);
    const at = this.#extend(4);
    this.#data().setFloat32(at, value);
    return this;
  }

  writeDouble(value: number): this {
    if (isNotANumber(value)) return this.writeLong(DOUBLE_NAN);
    const at = this.#extend(8);
    this.#data().setFloat64(at, value);
    return this;
  }

  /** The low byte of each code unit, as in Java, so it is for Latin-1 text only. */
  writeBytes(text: string): this {
    checkString('text', text);
    for (let i = 0; i < text.length; i++) this.writeByte(text.charCodeAt(i));
    return this;
  }

  /** Two bytes for each code unit. */
  writeChars(text: string): this {
    checkString('text', text);
    for (let i = 0; i < text.length; i++) this.writeShort(text.charCodeAt(i));
    return this;
  }

  /** A 2-byte length and Modified UTF-8. More than 65,535 bytes is a `RangeError`. */
  writeUTF(text: TextLike): this {
    if (typeof text !== 'string') {
      const bytes = bytesOf(text, 'mutf-8');
      return this.writeShort(checkUtfLength(bytes.length)).write(bytes);
    }
    // Text that is sure to fit is not measured: it gets room for the worst case, and gives back the rest.
    const most = 3 * text.length;
    const at = this.#extend(
      2 + (most <= MAX_UTF_LENGTH ? most : checkUtfLength(encodedLength(text, 'mutf-8'))),
    );
    const buffer = this.#buffer;
    const length = (this.#size = writeText(text, buffer, at + 2, Strict.Mutf8)) - at - 2;
    buffer[at] = length >> 8;
    buffer[at + 1] = length;
    return this;
  }

  #data(): DataView {
    return (this.#view ??= dataViewOf(this.#buffer));
  }

  /** Adds `length` bytes and returns where they start. It may replace the buffer and its view. */
  #extend(length: number): number {
    const at = this.#size;
    if (at + length > this.#buffer.length) this.#grow(at + length);
    this.#size = at + length;
    return at;
  }

  #grow(needed: number): void {
    const old = this.#buffer;
    if (needed <= LEAST_GROWN) {
      this.#buffer = spare ?? new Uint8Array(LEAST_GROWN);
      this.#buffer.set(old);
      spare = undefined;
    } else {
      this.#buffer = grow(old, needed, old.length * (this.#size < SMALL ? 2 : 1));
      if (old.length === LEAST_GROWN) spare = old;
    }
    this.#view = undefined;
  }
}

function checkInt(value: number): void {
  if (typeof value !== 'number' || (value | 0) !== value) {
    checkInteger('value', value, -0x80000000, 0xffffffff);
  }
}

function isNotANumber(value: number): boolean {
  if (typeof value !== 'number') throw wrongType('value', 'a number', value);
  return Number.isNaN(value);
}

function checkUtfLength(length: number): number {
  if (length <= MAX_UTF_LENGTH) return length;
  throw new RangeError(`writeUTF takes at most ${MAX_UTF_LENGTH} encoded bytes, but the text has ${length}`);
}
