// The bytes of a stream, as far as they have arrived.

import { grow, hex, view } from '../../base/bytes.js';
import type { Rules } from '../../codec/rules.js';
import { dataViewOf, i32At, truncated, u16At } from '../../format/cursor.js';
import { FormatError, type FormatErrorCode, type LimitOption } from '../../format/format-error.js';
import { checkMagic, STREAM_MAGIC } from '../../format/magic.js';
import { readString } from '../../format/strings.js';
import { STREAM_VERSION, Tc } from '../model/protocol.js';

/** Thrown by a read that must wait for more input. There is one, since making an error takes microseconds. */
export const WAIT = /* @__PURE__ */ new Error('more input is needed');

/** An item is longer than may be held. As with a cut one, another reading of it may be shorter. */
export class Overrun extends FormatError {}

/** A buffer that has grown past this for one large item is not kept for the next. */
const MAX_IDLE_BUFFER = 1 << 22;

/** Every length is checked against the bytes that remain before it is used. */
export class Source {
  bytes: Uint8Array;
  offset = 0;
  /** How many bytes of the stream came before `bytes`. */
  base = 0;
  /** Whether all input has arrived. */
  isFinal: boolean;
  readonly rules: Rules;
  #filled: number;
  /** Reading stops here: at the end of what has arrived, or at the fence. */
  #end: number;
  #fence = Infinity;
  /** How far `bytes` must be filled for the read that waits. */
  #awaited = 0;
  #data: DataView | undefined;

  constructor(bytes: Uint8Array, isFinal: boolean, rules: Rules) {
    this.bytes = bytes;
    this.#filled = this.#end = bytes.length;
    this.isFinal = isFinal;
    this.rules = rules;
  }

  get data(): DataView {
    return (this.#data ??= dataViewOf(this.bytes));
  }

  /** The offset in the whole stream. */
  get position(): number {
    return this.base + this.offset;
  }

  /** The bytes that can be read now. */
  get remaining(): number {
    return this.#end - this.offset;
  }

  /** Whether the read that last had to wait could now go on. */
  get isReady(): boolean {
    return this.isFinal || this.#filled >= this.#awaited;
  }

  /** Copies `chunk`. Offsets stay as they are. */
  append(chunk: Uint8Array): void {
    const filled = this.#filled + chunk.length;
    if (filled > this.bytes.length) {
      this.#replace(grow(view(this.bytes, 0, this.#filled), filled, this.bytes.length));
    }
    this.bytes.set(chunk, this.#filled);
    this.#filled = filled;
    this.#end = Math.min(filled, this.#fence);
  }

  /** Between items: forgets what has been read, once that is most of the buffer, so each byte moves once or so. */
  compact(): void {
    const { offset, bytes } = this;
    const rest = this.#filled - offset;
    if (this.isFinal || offset <= 8 * rest) return;
    if (bytes.length > MAX_IDLE_BUFFER) this.#replace(bytes.slice(offset, this.#filled));
    else bytes.copyWithin(0, offset, this.#filled);
    this.base += offset;
    this.offset = this.#awaited = 0;
    this.#filled = this.#end = rest;
  }

  /** Lets reading go at most `size` bytes further. */
  fence(size: number): void {
    this.#fence = this.offset + size;
    this.#end = Math.min(this.#filled, this.#fence);
  }

  /** The byte at `at`, or `Tc.None` past the end of the stream. */
  byteAt(at: number): number {
    if (at < this.#end) return this.bytes[at];
    if (this.isFinal && this.#filled === this.#end) return Tc.None;
    throw this.#shortage(at + 1 - this.offset, '');
  }

  /** The next tag, without reading it. */
  peek(): Tc {
    return this.byteAt(this.offset);
  }

  /** Whether the stream ends here. */
  isAtEnd(): boolean {
    return this.peek() === Tc.None && this.remaining === 0;
  }

  /** Passes `length` bytes of `what`, and returns where they start. */
  skip(length: number, what: string): number {
    const start = this.offset;
    if (length > this.#end - start) throw this.#shortage(length, what);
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

  /** A 4-byte count of things that each take at least `size` bytes, checked against what remains. */
  count(size: number, what: string): number {
    const count = this.i32(what);
    if (count < 0) throw this.error('malformed', this.offset - 4, `${what} has the negative length ${count}`);
    if (count * size > this.remaining) throw this.#shortage(count * size, what);
    return count;
  }

  /** The length of the string that `tag` introduced. */
  stringLength(tag: Tc): number {
    if (tag === Tc.String) return this.u16('a string');
    if (tag !== Tc.LongString) throw this.unexpected('a string');
    const length = Number(this.data.getBigInt64(this.skip(8, 'a long string')));
    if (length < 0) throw this.error('malformed', this.offset - 8, 'a long string has a negative length');
    return length;
  }

  /** The text from `start` up to the offset. */
  textFrom(start: number): string {
    return readString(this.bytes, start, this.offset, this.rules, this.base);
  }

  utf(what: string): string {
    return this.textFrom(this.skip(this.u16(what), what));
  }

  /** Passes the tag and length of the data block that is next, and returns that length. It may be yet to come. */
  blockLength(isWhole = true): number {
    return this.bytes[this.offset++] === Tc.BlockData
      ? this.u8('a data block')
      : this.count(isWhole ? 1 : 0, 'a data block');
  }

  /** Unless `isHurried`, a wrong one waits for as much as its message shows, so that the cut does not matter. */
  firstHeader(isHurried = false): void {
    if (this.byteAt(0) !== STREAM_MAGIC[0] || this.byteAt(1) !== STREAM_MAGIC[1]) {
      if (!isHurried) this.byteAt(15);
      checkMagic(view(this.bytes, 0, this.#filled), STREAM_MAGIC, 'a Java object stream');
    }
    this.#header();
  }

  /** Passes a reset, or the header of an appended stream, if one is next, and says which it was. */
  restart(): 'reset' | 'header' | null {
    const tag = this.peek();
    if (tag === Tc.Reset) {
      this.offset++;
      return 'reset';
    }
    if (tag !== STREAM_MAGIC[0]) return null;
    if (this.byteAt(this.offset + 1) !== STREAM_MAGIC[1] && this.remaining > 1) return null;
    this.#header();
    return 'header';
  }

  error(code: FormatErrorCode, at: number, problem: string, option?: LimitOption): FormatError {
    return new FormatError(code, this.base + at, problem, undefined, option);
  }

  /** The error for the tag that was just read. */
  unexpected(expected: string): FormatError {
    const at = this.offset - 1;
    return this.error('malformed', at, `expected ${expected}, but found the byte ${hex([this.bytes[at]])}`);
  }

  #header(): void {
    this.skip(STREAM_MAGIC.length, 'the stream header');
    const version = this.u16('the stream header');
    if (version === STREAM_VERSION) return;
    throw this.error(
      'unsupported',
      this.offset - 2,
      `the stream has version ${version}, not ${STREAM_VERSION}`,
    );
  }

  #shortage(length: number, what: string): Error {
    if (this.#filled > this.#end) {
      return new Overrun(
        'limit',
        this.position,
        'an item is too long to hold in memory',
        undefined,
        'maxMemory',
      );
    }
    if (this.isFinal) return truncated(this.position, what, length, this.remaining);
    this.#awaited = Math.min(this.offset + length, this.#fence + 1);
    return WAIT;
  }

  #replace(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.#data = undefined;
  }
}
