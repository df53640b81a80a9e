import { checkInteger, wrongType } from '../base/arguments.js';
import {
  type BytesLike,
  type ByteSource,
  type ByteTarget,
  checkIntact,
  type OwnedBytes,
  span,
  toBytes,
  toTarget,
  view,
} from '../base/bytes.js';
import { dataViewOf, i32At, truncated, u16At } from '../format/cursor.js';
import type { Options, Rules } from '../codec/rules.js';
import { LiveStringRun } from '../format/live-string-run.js';
import { readString, readUtfRules } from '../format/strings.js';
import { unitsToString } from '../base/unit-list.js';

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

/** Setting up a run costs as much as reading about this many strings one by one. */
const STRINGS_BEFORE_RUN = 4;

/** Reads what `java.io.DataOutputStream` writes. A read that fails leaves `offset` where it was. */
export class DataInput {
  readonly #bytes: Uint8Array;
  readonly #length: number;
  #view: DataView | undefined;
  #offset = 0;
  readonly #rules: Rules;
  #strings = 0;
  #run: LiveStringRun | null = null;

  /** Borrows `bytes`. `options` let `readUTF` accept more than Java's does. */
  constructor(bytes: ByteSource, options?: Options) {
    this.#rules = readUtfRules(options);
    this.#bytes = toBytes(bytes);
    this.#length = this.#bytes.length;
  }

  /** Where the next read starts. Set it to seek. */
  get offset(): number {
    return this.#offset;
  }

  set offset(offset: number) {
    checkInteger('offset', offset, 0, this.#length);
    this.#offset = offset;
  }

  get remaining(): number {
    return this.#length - this.#offset;
  }

  readBoolean(): boolean {
    return this.#bytes[this.#take(1, 'a boolean')] !== 0;
  }

  readByte(): number {
    return (this.readUnsignedByte() << 24) >> 24;
  }

  readUnsignedByte(): number {
    return this.#bytes[this.#take(1, 'a byte')];
  }

  readShort(): number {
    return (this.readUnsignedShort() << 16) >> 16;
  }

  readUnsignedShort(): number {
    return u16At(this.#bytes, this.#take(2, 'a short'));
  }

  /** One code unit, as a string. */
  readChar(): string {
    return String.fromCharCode(u16At(this.#bytes, this.#take(2, 'a char')));
  }

  readInt(): number {
    return i32At(this.#bytes, this.#take(4, 'an int'));
  }

  readLong(): bigint {
    const at = this.#take(8, 'a long');
    return this.#dataView().getBigInt64(at);
  }

  readFloat(): number {
    const at = this.#take(4, 'a float');
    return this.#dataView().getFloat32(at);
  }

  readDouble(): number {
    const at = this.#take(8, 'a double');
    return this.#dataView().getFloat64(at);
  }

  /** As in Java, it accepts a raw `00`, overlong forms and unpaired surrogates, and rejects 4-byte forms. */
  readUTF(): string {
    const bytes = this.#bytes;
    const start = this.#offset + 2;
    const end = start + u16At(bytes, start - 2);
    if (end > this.#length || bytes.length !== this.#length) {
      this.#require(2, "a string's length");
      this.#require(end - this.#offset, 'a string');
    }
    const text = this.#run ? this.#run.read(start, end) : this.#readAlone(start, end);
    this.#offset = end;
    return text;
  }

  #readAlone(start: number, end: number): string {
    if (++this.#strings === STRINGS_BEFORE_RUN) this.#run = new LiveStringRun(this.#bytes, this.#rules);
    return readString(this.#bytes, start, end, this.#rules);
  }

  /** Latin-1 text up to a line feed, a carriage return or both; `null` at the end of the input. */
  readLine(): string | null {
    const bytes = checkIntact(this.#bytes, this.#length);
    const start = this.#offset;
    if (start === bytes.length) return null;
    let end = start;
    while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== CARRIAGE_RETURN) end++;
    const ending = bytes[end] === CARRIAGE_RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1;
    this.#offset = Math.min(end + ending, bytes.length);
    return unitsToString(view(bytes, start, end));
  }

  /** A copy of the next `length` bytes. */
  readFully(length: number): OwnedBytes;
  /** Fills `target`, or `length` bytes of it from `offset`, and returns a view of the part that it filled. */
  readFully<Target extends ByteTarget>(target: Target, offset?: number, length?: number): BytesLike<Target>;
  readFully(target: ByteTarget | number, offset?: number, length?: number): Uint8Array {
    if (typeof target === 'number') {
      checkInteger('length', target, 0, Number.MAX_SAFE_INTEGER);
      return this.#takeBytes(target).slice();
    }
    const filled = span(toTarget(target), offset, length);
    filled.set(this.#takeBytes(filled.length));
    return filled;
  }

  /** Skips up to `count` bytes, and returns how many it did skip. As in Java, it does not fail at the end. */
  skipBytes(count: number): number {
    if (!Number.isInteger(count)) throw wrongType('count', 'an integer', count);
    const skipped = Math.max(0, Math.min(count, this.remaining));
    this.#offset += skipped;
    return skipped;
  }

  #dataView(): DataView {
    return (this.#view ??= dataViewOf(this.#bytes));
  }

  #require(length: number, what: string): void {
    checkIntact(this.#bytes, this.#length);
    if (length > this.remaining) throw truncated(this.#offset, what, length, this.remaining);
  }

  #take(length: number, what: string): number {
    this.#require(length, what);
    this.#offset += length;
    return this.#offset - length;
  }

  #takeBytes(length: number): Uint8Array {
    const start = this.#take(length, 'a run of bytes');
    return view(this.#bytes, start, start + length);
  }
}
