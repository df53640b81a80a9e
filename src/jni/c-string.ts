// Nul-terminated Modified UTF-8, as JNI's NewStringUTF takes it and GetStringUTFChars gives it.

import { checkInteger, wrongType } from '../base/arguments.js';
import {
  type ByteSource,
  type ByteTarget,
  concat,
  isMemory,
  type OwnedBytes,
  toBytes,
  toTarget,
  toWritable,
  view,
} from '../base/bytes.js';
import { encode, encodedLength, writeText } from '../codec/encode.js';
import { withoutOptions } from '../codec/error.js';
import { FormatError } from '../format/format-error.js';
import { type Options, readingRules, Strict } from '../codec/rules.js';
import { transcode } from '../codec/transcode.js';
import { isValid } from '../codec/validate.js';
import { readString } from '../format/strings.js';
import { bytesOf, Cesu8Str } from '../string/cesu8-str.js';

/** A string, a `Cesu8Str`, or UTF-8 bytes. */
export type CStringSource = string | Cesu8Str | ByteSource;

interface ReadOptions extends Options {
  /** Where the string starts in `bytes`, such as an address in WebAssembly's memory. */
  readonly offset?: number;
}

const TERMINATOR = new Uint8Array(1);

/**
 * The text in Modified UTF-8 with its terminator, in a buffer of its own.
 *
 * @example
 * toCString('a\0'); // → Uint8Array.of(0x61, 0xc0, 0x80, 0)
 */
export function toCString(text: CStringSource): OwnedBytes {
  if (typeof text !== 'string') return concat([toModified(text), TERMINATOR]);
  const bytes = new Uint8Array(encodedLength(text, 'mutf-8') + 1);
  writeText(text, bytes, 0, Strict.Mutf8);
  return bytes;
}

/** Writes the text and its terminator, and returns the bytes written. If they cannot fit, it writes nothing. */
export function writeCString(text: CStringSource, target: ByteTarget, offset = 0): number {
  if (typeof text === 'string') {
    const bytes = toWritable(target);
    // With three bytes for each code unit it is sure to fit, and need not be measured.
    if (Number.isInteger(offset) && offset >= 0 && 3 * text.length < bytes.length - offset) {
      const end = writeText(text, bytes, offset, Strict.Mutf8);
      bytes[end] = 0;
      return end + 1 - offset;
    }
  }
  return writeMeasured(text, target, offset);
}

function writeMeasured(text: CStringSource, target: ByteTarget, offset: number): number {
  const source = typeof text === 'string' ? text : toModified(text);
  const bytes = toTarget(target);
  checkInteger('offset', offset, 0, bytes.length);
  const length = typeof source === 'string' ? encodedLength(source, 'mutf-8') : source.length;
  if (length + 1 > bytes.length - offset) {
    throw new RangeError(
      `the string needs ${length + 1} bytes with its terminator, but the target has ${bytes.length - offset} from offset ${offset}`,
    );
  }
  if (typeof source === 'string') writeText(source, bytes, offset, Strict.Mutf8);
  else bytes.set(source, offset);
  bytes[offset + length] = 0;
  return length + 1;
}

/**
 * The text from `offset` to the next `00`. An error's offset counts from the start of `bytes`.
 *
 * @example
 * fromCString([0x61, 0xc0, 0x80, 0]); // → 'a\0'
 */
export function fromCString(bytes: ByteSource, options?: ReadOptions): string {
  const rules = readingRules('mutf-8', options);
  const input = toBytes(bytes);
  const start = startIn(input, options);
  return readString(input, start, terminatorOf(input, start), rules);
}

/** The bytes from `offset` to the next `00`, validated and borrowed. Text that only `options` allow is encoded anew. */
export function borrowCString(bytes: ByteSource, options: ReadOptions | undefined): Cesu8Str;
/** The bytes before the first `00`, validated and borrowed. */
export function borrowCString(bytes: ByteSource): Cesu8Str;
export function borrowCString(bytes: ByteSource, given?: ReadOptions): Cesu8Str {
  // `map(borrowCString)` passes an index.
  const options = typeof given === 'number' ? undefined : given;
  const rules = readingRules('mutf-8', options);
  const input = toBytes(bytes);
  const start = startIn(input, options);
  const end = terminatorOf(input, start);
  const text = view(input, start, end);
  return isValid(text, 'mutf-8')
    ? Cesu8Str.adopt(text, 'mutf-8', isMemory(bytes))
    : Cesu8Str.adopt(encode(readString(input, start, end, rules), 'mutf-8'), 'mutf-8');
}

function startIn(bytes: Uint8Array, options: ReadOptions | undefined): number {
  const offset = options?.offset;
  if (offset === undefined) return 0;
  checkInteger('offset', offset, 0, bytes.length);
  return offset;
}

function toModified(text: Cesu8Str | ByteSource): Uint8Array {
  if (text instanceof Cesu8Str) return bytesOf(text, 'mutf-8');
  if (!isMemory(text) && !Array.isArray(text)) {
    throw wrongType('text', 'a string, a Cesu8Str or UTF-8 bytes', text);
  }
  return withoutOptions(() => transcode(text, 'utf-8', 'mutf-8'));
}

function terminatorOf(bytes: Uint8Array, start: number): number {
  const end = bytes.indexOf(0, start);
  if (end < 0) throw new FormatError('truncated', bytes.length, 'the C string has no 00 terminator');
  return end;
}
