import { checkInteger } from '../base/arguments.js';
import { grow } from '../base/bytes.js';
import { decode } from '../codec/decode.js';
import { toVariant, type Variant, type VariantName } from '../codec/encoding.js';
import { Code } from '../codec/unicode.js';
import { characterEnd, characterStart, checkBoundary, checkSpan } from './boundaries.js';
import { bytesOf, Cesu8Str, type TextLike } from './cesu8-str.js';
import { CONTENT, INSPECT, type Inspector, inspected } from './inspect.js';

const NOTHING = new Uint8Array(0);

const COMPARED: PropertyDescriptor = {
  enumerable: true,
  get(this: Cesu8String) {
    return [this.variant, this.toString()];
  },
};

/**
 * A growable string that is always valid in its variant. An edit that throws changes nothing.
 * In mutf-8, a high and a low surrogate that come to stand together are one character from then on.
 */
export class Cesu8String {
  readonly #variant: Variant;
  #buffer: Uint8Array;
  #length = 0;
  /** Holds the text, in place of the buffer, until the first change. */
  #source: Cesu8Str | null = null;

  constructor(variant: VariantName, capacity = 0) {
    this.#variant = toVariant(variant);
    checkInteger('capacity', capacity, 0, Number.MAX_SAFE_INTEGER);
    this.#buffer = new Uint8Array(capacity);
    Object.defineProperty(this, CONTENT, COMPARED);
  }

  /** @internal */
  static sharing(source: Cesu8Str): Cesu8String {
    const result = new Cesu8String(source.variant);
    result.#source = source;
    result.#length = source.byteLength;
    return result;
  }

  get variant(): Variant {
    return this.#variant;
  }

  get byteLength(): number {
    return this.#length;
  }

  get capacity(): number {
    return this.#source ? this.#length : this.#buffer.length;
  }

  /** Whether the text is still a view of the caller's memory. The first change ends that. */
  get isBorrowed(): boolean {
    return this.#source?.isBorrowed ?? false;
  }

  /** Appends text or a code point, in amortised constant time for each byte. */
  push(text: TextLike | number): this {
    this.#splice(this.#length, this.#length, this.#encode(text));
    return this;
  }

  /** Removes and returns the last character, or `undefined` if there is none. */
  pop(): string | undefined {
    return this.#length === 0 ? undefined : this.remove(characterStart(this.#bytes(), this.#length - 1));
  }

  insert(offset: number, text: TextLike | number): this {
    checkBoundary('offset', this.#bytes(), offset);
    this.#splice(offset, offset, this.#encode(text));
    return this;
  }

  /** Removes and returns the text from `start` to `end`, or the one character at `start`. */
  remove(start: number, end?: number): string {
    const bytes = this.#bytes();
    if (end === undefined) {
      if (start === bytes.length) throw new RangeError(`there is no character at the end, byte ${start}`);
      checkBoundary('start', bytes, start);
      end = characterEnd(bytes, start);
    }
    checkSpan(bytes, start, end);
    const removed = decode(bytes.subarray(start, end), this.#variant);
    this.#splice(start, end, NOTHING);
    return removed;
  }

  /** Shortens the text to `byteLength` bytes. Text that is no longer than that stays as it is. */
  truncate(byteLength: number): this {
    checkInteger('byteLength', byteLength, 0, Number.MAX_SAFE_INTEGER);
    if (byteLength >= this.#length) return this;
    checkBoundary('byteLength', this.#bytes(), byteLength);
    this.#splice(byteLength, this.#length, NOTHING);
    return this;
  }

  /** Empties the text, and keeps any buffer of its own. */
  clear(): this {
    this.#source = null;
    this.#length = 0;
    return this;
  }

  /** Makes room for at least `additional` more bytes. */
  reserve(additional: number): this {
    checkInteger('additional', additional, 0, Number.MAX_SAFE_INTEGER);
    const needed = this.#length + additional;
    if (this.#source || needed > this.#buffer.length) {
      this.#buffer = grow(this.#bytes(), needed, this.#buffer.length);
      this.#source = null;
    }
    return this;
  }

  shrinkToFit(): this {
    if (this.capacity > this.#length) this.#buffer = this.#buffer.slice(0, this.#length);
    return this;
  }

  toString(): string {
    return decode(this.#bytes(), this.#variant);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](_depth: number, options: object, inspect?: Inspector): string {
    return inspected('Cesu8String', this.#variant, this.#bytes(), options, inspect);
  }

  /** The text as it is now. Later changes do not show in it. */
  toCesu8Str(): Cesu8Str {
    return this.#source ?? Cesu8Str.adopt(this.#buffer.slice(0, this.#length), this.#variant);
  }

  #bytes(): Uint8Array {
    return this.#source?.bytes ?? this.#buffer.subarray(0, this.#length);
  }

  #encode(text: TextLike | number): Uint8Array {
    if (typeof text !== 'number') return bytesOf(text, this.#variant);
    checkInteger('a code point', text, 0, Code.Max);
    return bytesOf(String.fromCodePoint(text), this.#variant);
  }

  #splice(start: number, end: number, inserted: Uint8Array): void {
    this.reserve(inserted.length);
    if (end < this.#length) this.#buffer.copyWithin(start + inserted.length, end, this.#length);
    this.#buffer.set(inserted, start);
    this.#length += inserted.length - (end - start);
  }
}
