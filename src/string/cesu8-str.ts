import { unitsToString } from '../base/unit-list.js';
import { Form, Window } from '../simd/contract.js';
import { checkInteger, checkString, typeTag, wrongType } from '../base/arguments.js';
import {
  type ByteSource,
  type ByteTarget,
  checkIntact,
  concat,
  isMemory,
  plain,
  toBytes,
  toTarget,
  view,
} from '../base/bytes.js';
import { javaHashCode } from '../base/hash-code.js';
import { decode } from '../codec/decode.js';
import { encode, encodeText } from '../codec/encode.js';
import { type Encoding, toVariant, type Variant, type VariantName } from '../codec/encoding.js';
import { Cesu8Error, withAdvice, withoutOptions } from '../codec/error.js';
import { type Options, readingRules, Rule, type Rules, Strict, writingRules } from '../codec/rules.js';
import { scan, valueOf, windowEnd } from '../codec/scanner.js';
import { convert, transcode } from '../codec/transcode.js';
import { Threshold } from '../codec/thresholds.js';
import { Code } from '../codec/unicode.js';
import { validate } from '../codec/validate.js';
import { characterEnd, characterStart, checkBoundary, checkSpan, isBoundary } from './boundaries.js';
import { Cesu8String } from './cesu8-string.js';
import { areBytesOf, compareUnits, compareWithString, compareWithText, HEAD_UNITS } from './compare.js';
import { CONTENT, INSPECT, type Inspector, inspected } from './inspect.js';
import { needleOf } from './needle.js';
import { find, findText, matchesAt } from './search.js';

/** Text in either form. */
export type TextLike = string | Cesu8Str;

export interface ByteSink {
  write(chunk: Uint8Array): unknown;
}

/**
 * Bytes that are valid in a variant, borrowed from the caller where possible. It never writes to them.
 * Offsets are byte offsets; one inside a character or a pair is a `RangeError`.
 */
export class Cesu8Str implements Iterable<string> {
  readonly variant: Variant;
  readonly byteLength: number;
  /** Whether `bytes` is a view of the caller's memory, which the caller must then leave alone. */
  readonly isBorrowed: boolean;
  readonly #bytes: Uint8Array;

  private constructor(bytes: Uint8Array, variant: Variant, isBorrowed: boolean) {
    this.variant = variant;
    this.byteLength = bytes.length;
    this.isBorrowed = isBorrowed;
    this.#bytes = plain(bytes);
    (this as Record<symbol, unknown>)[CONTENT] = this.#bytes;
    Object.freeze(this);
  }

  /** @internal Takes valid bytes. Unless they are borrowed, nothing else may write to them. */
  static adopt(bytes: Uint8Array, variant: Variant, isBorrowed = false): Cesu8Str {
    return new Cesu8Str(bytes, variant, isBorrowed);
  }

  /** Validates and borrows, or throws. */
  static fromCesu8(bytes: ByteSource, variant: VariantName): Cesu8Str {
    const result = Cesu8Str.fromUtf8Unchecked(bytes, variant);
    assertValid(result.#bytes, result.variant);
    return result;
  }

  /** Borrows if the bytes are valid, and else allocates with U+FFFD for each error. */
  static fromCesu8Lossy(bytes: ByteSource, variant: VariantName): Cesu8Str {
    return Cesu8Str.fromUtf8Unchecked(bytes, variant).#converted(toVariant(variant), toVariant(variant), {
      lossy: true,
    });
  }

  /** Borrows UTF-8 that is already valid in the variant, and else converts it. */
  static fromUtf8(bytes: ByteSource, variant: VariantName): Cesu8Str {
    const input = Cesu8Str.fromUtf8Unchecked(bytes, variant);
    return withoutOptions(() => input.#converted('utf-8', input.variant));
  }

  /** Borrows UTF-8, or throws a `Cesu8Error` at the first character that would have to change. */
  static tryFromUtf8(bytes: ByteSource, variant: VariantName): Cesu8Str {
    const result = Cesu8Str.fromUtf8Unchecked(bytes, variant);
    assertValid(result.#bytes, 'utf-8');
    assertValid(result.#bytes, result.variant, 'Cesu8Str.fromUtf8 converts such text');
    return result;
  }

  /** Borrows with no check. The caller vouches that the bytes are valid in the variant. */
  static fromUtf8Unchecked(bytes: ByteSource, variant: VariantName): Cesu8Str {
    const known = toVariant(variant);
    // An array of numbers has no memory to lend, so its copy is owned.
    return new Cesu8Str(toBytes(bytes), known, isMemory(bytes));
  }

  /** Borrows the input if it can, and else fills and borrows `buffer`. If that is too small, it is left alone. */
  static fromUtf8Inplace(bytes: ByteSource, buffer: ByteTarget, variant: VariantName): Cesu8Str {
    const target = toTarget(buffer, 'buffer');
    const input = Cesu8Str.fromUtf8Unchecked(bytes, variant);
    const result = withoutOptions(() => input.#converted('utf-8', input.variant));
    if (result === input) return input;
    if (result.byteLength > target.length) {
      throw new RangeError(`the text needs ${result.byteLength} bytes, but the buffer has ${target.length}`);
    }
    target.set(result.#bytes);
    return new Cesu8Str(target.subarray(0, result.byteLength), input.variant, true);
  }

  /** Writes the converted bytes to `sink` in pieces, once all are known to be valid. Returns their count. */
  static fromUtf8Writer(bytes: ByteSource, sink: ByteSink, variant: VariantName): number {
    if (typeof sink?.write !== 'function') throw wrongType('sink', 'an object with a write method', sink);
    const input = Cesu8Str.fromUtf8Unchecked(bytes, variant);
    assertValid(input.bytes, 'utf-8');
    let written = 0;
    for (let start = 0, end: number; start < input.byteLength; start = end) {
      const source = input.bytes;
      end = windowEnd(source, start, source.length, Window.Size);
      const chunk =
        convert(source, start, end, Strict.Utf8, writingRules(variant), 0) ?? view(source, start, end);
      written += chunk.length;
      sink.write(chunk);
    }
    return written;
  }

  /** Encodes a string. The result is always owned. */
  static from(text: string, name: VariantName, options?: Options): Cesu8Str {
    const variant = toVariant(name);
    checkString('text', text);
    // A tolerated unpaired surrogate would make a value that is not valid in its own variant.
    const rules = writingRules(variant) | (writingRules(variant, options) & Rule.Lossy);
    try {
      return Cesu8Str.adopt(encodeText(text, rules, 0), variant);
    } catch (error) {
      throw error instanceof Cesu8Error ? withAdvice(error, 'The lossy option replaces it') : error;
    }
  }

  static fromUtf16(
    units: Uint16Array | readonly number[],
    variant: VariantName,
    options?: Options,
  ): Cesu8Str {
    if (Array.isArray(units)) {
      for (const unit of units) checkInteger('a code unit', unit, 0, Code.MaxUnit);
    } else if (typeTag(units) !== 'Uint16Array') {
      throw wrongType('units', 'a Uint16Array or an array of code units', units);
    }
    return Cesu8Str.from(unitsToString(new Uint16Array(units)), variant, options);
  }

  /** The bytes themselves. Do not write to them. */
  get bytes(): Uint8Array {
    return checkIntact(this.#bytes, this.byteLength);
  }

  get isOwned(): boolean {
    return !this.isBorrowed;
  }

  /** Itself if it is owned, and else a copy. */
  intoOwned(): Cesu8Str {
    return this.isBorrowed ? Cesu8Str.adopt(this.bytes.slice(), this.variant) : this;
  }

  /** The same text in `variant`, sharing the bytes when none must change. */
  toVariant(name: VariantName, options?: Options): Cesu8Str {
    const variant = toVariant(name);
    return variant === this.variant ? this : this.#converted(this.variant, variant, options);
  }

  /** Why the bytes are not also UTF-8, or `null` if they are. */
  utf8Error(): Cesu8Error | null {
    const error = validate(this.bytes, 'utf-8');
    return error && withAdvice(error, 'toUtf8() converts such text');
  }

  /** The same memory as UTF-8, or throws `utf8Error()`. */
  asUtf8(): Uint8Array {
    const error = this.utf8Error();
    if (error) throw error;
    return this.bytes;
  }

  /** UTF-8: the same memory if possible, and else converted. An unpaired surrogate needs `lossy`. */
  toUtf8(options?: Options): Uint8Array {
    return transcode(this.bytes, this.variant, 'utf-8', options);
  }

  toString(): string {
    return decode(this.bytes, this.variant);
  }

  toJSON(): string {
    return this.toString();
  }

  /** @internal */
  [INSPECT](_depth: number, options: object, inspect?: Inspector): string {
    return inspected('Cesu8Str', this.variant, this.#bytes, options, inspect);
  }

  /** A growable string that shares these bytes until its first change. */
  toMut(): Cesu8String {
    return Cesu8String.sharing(this);
  }

  concat(...parts: TextLike[]): Cesu8Str {
    return Cesu8Str.adopt(concat([this, ...parts].map((text) => bytesOf(text, this.variant))), this.variant);
  }

  /** A part that shares the bytes. */
  slice(start = 0, end = this.byteLength): Cesu8Str {
    checkSpan(this.bytes, start, end);
    return new Cesu8Str(this.bytes.subarray(start, end), this.variant, this.isBorrowed);
  }

  isCharBoundary(offset: number): boolean {
    if (typeof offset !== 'number') throw wrongType('offset', 'a number', offset);
    return (
      Number.isInteger(offset) && offset >= 0 && offset <= this.byteLength && isBoundary(this.bytes, offset)
    );
  }

  /** The code point that starts at `offset`, or `undefined` at the end. */
  codePointAt(offset: number): number | undefined {
    checkBoundary('offset', this.bytes, offset);
    return offset === this.byteLength ? undefined : this.#read(offset);
  }

  /** The code point that ends at `offset`, or `undefined` at the start. */
  codePointBefore(offset: number): number | undefined {
    checkBoundary('offset', this.bytes, offset);
    return offset === 0 ? undefined : this.#read(characterStart(this.bytes, offset - 1));
  }

  equals(other: TextLike): boolean {
    const { bytes, byteLength } = this;
    if (typeof other === 'string') return areBytesOf(bytes, other, this.#needleRules);
    const needle = this.#needle(other);
    return needle.length === byteLength && matchesAt(bytes, needle, 0);
  }

  startsWith(other: TextLike): boolean {
    const { bytes } = this;
    const isLongString = typeof other === 'string' && other.length >= Threshold.CompareText;
    if (this.#isShorterThan(other) || (isLongString && compareWithText(bytes, other, HEAD_UNITS) !== 0)) {
      return false;
    }
    return matchesAt(bytes, this.#needle(other), 0);
  }

  endsWith(other: TextLike): boolean {
    const { bytes, byteLength } = this;
    if (this.#isShorterThan(other)) return false;
    const needle = this.#needle(other);
    return matchesAt(bytes, needle, byteLength - needle.length);
  }

  includes(other: TextLike): boolean {
    return this.indexOf(other) >= 0;
  }

  /** The byte offset of the first match at or after `from`, or -1. Half of a pair never matches. */
  indexOf(other: TextLike, from = 0): number {
    const { bytes } = this;
    if (from !== 0) checkBoundary('from', bytes, from);
    if (typeof other === 'string') return findText(bytes, other, this.#needleRules, from);
    return find(bytes, this.#needle(other), from);
  }

  /** The value of `java.lang.String.compareTo`. */
  compareTo(other: TextLike): number {
    const { bytes } = this;
    if (typeof other === 'string') return compareWithString(bytes, other, this.#needleRules);
    return compareUnits(bytes, this.#needle(other));
  }

  /** The value of `java.lang.String.hashCode`. */
  hashCode(): number {
    return javaHashCode(this.toString());
  }

  *[Symbol.iterator](): IterableIterator<string> {
    for (let at = 0; at < this.byteLength; at = characterEnd(this.bytes, at)) {
      yield String.fromCodePoint(this.#read(at));
    }
  }

  /** These bytes, read as `from`, in `variant`. It is the same object if neither they nor the variant change. */
  #converted(from: Encoding, variant: Variant, options?: Options): Cesu8Str {
    const changed = convert(
      this.bytes,
      0,
      this.byteLength,
      readingRules(from, options),
      writingRules(variant),
      0,
    );
    if (changed) return Cesu8Str.adopt(changed, variant);
    return variant === this.variant ? this : new Cesu8Str(this.#bytes, variant, this.isBorrowed);
  }

  #read(offset: number): number {
    const rules = readingRules(this.variant);
    const found = scan(this.bytes, offset, this.byteLength, rules);
    // Only bytes that were wrongly vouched for, or changed while borrowed, fail here.
    if (found < 0) throw new Cesu8Error(this.bytes, offset, found, rules);
    return valueOf(found);
  }

  /** The rules of this variant, and an unpaired surrogate too. That can be compared, though cesu-8 never has one. */
  get #needleRules(): Rules {
    return this.variant === 'mutf-8' ? Strict.Mutf8 : Strict.Cesu8 | Form.Unpaired;
  }

  /** The bytes that `other` has in this variant. They last until the next call. */
  #needle(other: TextLike): Uint8Array {
    if (typeof other === 'string') return needleOf(other, this.#needleRules);
    checkTextLike(other);
    const { bytes, variant } = other;
    if (variant === this.variant) return bytes;
    return convert(bytes, 0, bytes.length, readingRules(variant), this.#needleRules, 0) ?? bytes;
  }

  /** A code unit takes at least one byte. */
  #isShorterThan(other: TextLike): boolean {
    return typeof other === 'string' && other.length > this.byteLength;
  }
}

function checkTextLike(text: TextLike): void {
  if (typeof text !== 'string' && !(text instanceof Cesu8Str)) {
    throw wrongType('text', 'a string or a Cesu8Str', text);
  }
}

/** `text` as valid bytes of `variant`, which may be shared. */
export function bytesOf(text: TextLike, variant: Variant): Uint8Array {
  checkTextLike(text);
  return withoutOptions(() =>
    typeof text === 'string' ? encode(text, variant) : text.toVariant(variant).bytes,
  );
}

function assertValid(bytes: Uint8Array, encoding: Encoding, advice = ''): void {
  const error = validate(bytes, encoding);
  if (error) throw withAdvice(error, advice);
}
