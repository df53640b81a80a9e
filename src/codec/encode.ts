import { Form, Window } from '../simd/contract.js';
import { kernelsFor } from '../simd/loader.js';
import { copyOutput, loadText, output, writesAnyUnit } from '../simd/window.js';
import { checkString } from '../base/arguments.js';
import { asciiToBytes, copyAscii } from './ascii.js';
import { type ByteTarget, type OwnedBytes, toWritable } from '../base/bytes.js';
import type { EncodingName } from './encoding.js';
import { unpairedError } from './error.js';
import { encodeOnHost, measureOnHost, writeOnHost } from './host-encoder.js';
import { type Options, Rule, type Rules, writingRules } from './rules.js';
import { Threshold } from './thresholds.js';
import { Code, codePointAt, isHighSurrogate, isSurrogate, unitAt } from './unicode.js';
import { codePointLength, writeCodePoint } from './writer.js';

export interface EncodeIntoResult {
  /** Code units taken from the text. */
  read: number;
  /** Bytes put in the target. */
  written: number;
}

/**
 * The bytes of `text`, in a buffer of their own.
 *
 * @example
 * encode('a\0', 'mutf-8'); // → Uint8Array.of(0x61, 0xc0, 0x80)
 */
export function encode(text: string, encoding: EncodingName, options?: Options): OwnedBytes {
  checkString('text', text);
  return encodeText(text, writingRules(encoding, options), 0);
}

/** Encodes as much of `text` as fits, never splitting a character or a pair. If it throws, it wrote nothing. */
export function encodeInto(
  text: string,
  target: ByteTarget,
  encoding: EncodingName,
  options?: Options,
): EncodeIntoResult {
  checkString('text', text);
  const rules = writingRules(encoding, options);
  const bytes = toWritable(target);
  const { length } = text;
  if (3 * length <= bytes.length && (writesAnyUnit(rules) || isShortAndPlain(text, length))) {
    return { read: length, written: writeText(text, bytes, 0, rules) };
  }
  return writeWhatFits(text, length, bytes, rules);
}

function writeWhatFits(text: string, length: number, target: Uint8Array, rules: Rules): EncodeIntoResult {
  // Most text fits and can be encoded, and is then read only once.
  const mayFit = length >= Threshold.EncodeRest && length <= Window.Size && length <= target.length;
  const written = mayFit ? writeWindow(text, length, target, 0, rules, false) : -1;
  if (written >= 0) return { read: length, written };
  const result = measure(text, rules, target.length, 0);
  writeText(text.slice(0, result.read), target, 0, rules);
  return result;
}

/** Whether `text` has no surrogate, so that writing it cannot fail. Longer text is left to the kernels. */
function isShortAndPlain(text: string, length: number): boolean {
  if (length >= Threshold.EncodeInto) return false;
  let at = 0;
  while (at < length && !isSurrogate(unitAt(text, at))) at++;
  return at === length;
}

/** The length of `text` in bytes. An unpaired surrogate counts 3, whether it is kept or replaced. */
export function encodedLength(text: string, encoding: EncodingName): number {
  checkString('text', text);
  const rules = writingRules(encoding) | Form.Unpaired;
  const measured = measureWindow(text, rules);
  return measured >= 0 ? measured : measure(text, rules, Infinity, 0).written;
}

/** `encode` for checked arguments. An error's offset counts from `base` code units before `text`. */
export function encodeText(text: string, rules: Rules, base: number): OwnedBytes {
  const { length } = text;
  if (length < Threshold.Encode) return asciiToBytes(text, length) ?? encodeShort(text, length, rules, base);
  const encoded = length <= Window.Size ? encodeWindow(text, length, rules) : null;
  if (encoded) return encoded;
  const bytes = new Uint8Array(measure(text, rules, Infinity, base).written);
  writeText(text, bytes, 0, rules);
  return bytes;
}

const shortScratch = new Uint8Array(3 * Threshold.Encode);

/** Reading a string costs more than copying bytes, so this copies where measuring first would read twice. */
function encodeShort(text: string, length: number, rules: Rules, base: number): OwnedBytes {
  const isAnyWritable = writesAnyUnit(rules);
  let size = 0;
  let read = 0;
  // With a target that is a constant, this loop is a third faster than `writeScalar`'s.
  for (; read < length; read++) {
    const unit = unitAt(text, read);
    if (!isAnyWritable && isSurrogate(unit)) break;
    size = writeCodePoint(unit, shortScratch, size, rules);
  }
  if (read < length) size = writeScalar(text, read, length, shortScratch, size, rules, base);
  const bytes = new Uint8Array(size);
  for (let i = 0; i < size; i++) bytes[i] = shortScratch[i];
  return bytes;
}

/** The bytes of one window, or `null` where scalar code must encode it. */
function encodeWindow(text: string, length: number, rules: Rules): OwnedBytes | null {
  const fromHost = encodeOnHost(text, length, rules);
  if (fromHost) return fromHost;
  const encoded = encodeInKernels(text, length, rules);
  return encoded && new Uint8Array(encoded);
}

/** Writes one window, and returns the number of bytes. It is -1 if they do not fit, or scalar code must write them. */
function writeWindow(
  text: string,
  length: number,
  target: Uint8Array,
  offset: number,
  rules: Rules,
  isSureToSucceed: boolean,
): number {
  const written = writeOnHost(text, length, target, offset, rules, isSureToSucceed);
  if (written >= 0) return written;
  const room = target.length - offset;
  const encoded = encodeInKernels(text, length, rules);
  return encoded ? copyOutput(encoded, target, offset, room) : -1;
}

/** The bytes of one window, in WebAssembly memory. It is `null` with no kernels, or if `rules` refuse a surrogate. */
function encodeInKernels(text: string, length: number, rules: Rules): Uint8Array | null {
  const kernels = kernelsFor(length);
  return kernels && loadText(kernels, text, rules) ? output(kernels, kernels.encode(length, rules)) : null;
}

/** The code point to write for the one at `index`. */
function writableAt(text: string, index: number, rules: Rules, base: number): number {
  const code = codePointAt(text, index);
  if (!isSurrogate(code) || rules & Form.Unpaired) return code;
  if (rules & Rule.Lossy) return Code.Replacement;
  throw unpairedError(text, index, rules, base);
}

/** How much of `text` fits in `room` bytes. Throws if that part cannot be encoded. */
function measure(text: string, rules: Rules, room: number, base: number): EncodeIntoResult {
  let read = 0;
  let written = 0;
  while (read < text.length) {
    // A code unit takes at most three bytes, so a window of this size is sure to fit. The last
    // few are too short for the kernels, and must be able to hold a pair.
    const size = Math.min(Window.Size, Math.floor((room - written) / 3));
    const end = textWindowEnd(text, read, Math.max(size, 2));
    const measured = end - read < Threshold.Encode ? -1 : measureWindow(text.slice(read, end), rules);
    if (measured >= 0) {
      written += measured;
      read = end;
    }
    while (read < end) {
      const code = codePointAt(text, read);
      const length = codePointLength(code, rules);
      if (written + length > room) return { read, written };
      if (isSurrogate(code)) writableAt(text, read, rules, base);
      written += length;
      read += code > Code.MaxUnit ? 2 : 1;
    }
  }
  return { read, written };
}

/** The length in bytes of text that is one window, or -1 where scalar code must measure it. */
function measureWindow(text: string, rules: Rules): number {
  const { length } = text;
  if (length < Threshold.Encode || length > Window.Size) return -1;
  const measured = measureOnHost(text, length, rules);
  if (measured >= 0) return measured;
  const kernels = kernelsFor(length);
  return kernels && loadText(kernels, text, rules) ? kernels.measure(length, rules) : -1;
}

/**
 * Writes `text` at `offset`, and returns the offset after it. It must be known to fit, as it does in three
 * bytes a code unit, and to be writable, as any text is in mutf-8.
 */
export function writeText(text: string, target: Uint8Array, offset: number, rules: Rules): number {
  const { length } = text;
  const copied = length < Threshold.EncodeInto ? copyAscii(text, length, target, offset) : 0;
  if (copied === length) return offset + length;
  if (length > Window.Size) return writeWindows(text, target, offset, rules);
  const isLeftToLoop = length - copied < Threshold.EncodeRest;
  const written = isLeftToLoop ? -1 : writeWindow(text, length, target, offset, rules, true);
  if (written >= 0) return offset + written;
  return writeScalar(text, copied, length, target, offset + copied, rules, 0);
}

function writeWindows(text: string, target: Uint8Array, offset: number, rules: Rules): number {
  let at = offset;
  for (let read = 0, end: number; read < text.length; read = end) {
    end = textWindowEnd(text, read, Window.Size);
    at = writeText(text.slice(read, end), target, at, rules);
  }
  return at;
}

function writeScalar(
  text: string,
  start: number,
  end: number,
  target: Uint8Array,
  offset: number,
  rules: Rules,
  base: number,
): number {
  let at = offset;
  for (let read = start; read < end; read++) {
    let code = unitAt(text, read);
    if (isSurrogate(code) && !writesAnyUnit(rules)) code = writableAt(text, read, rules, base);
    if (code > Code.MaxUnit) read++;
    at = writeCodePoint(code, target, at, rules);
  }
  return at;
}

function textWindowEnd(text: string, start: number, size: number): number {
  const end = start + size;
  if (end >= text.length) return text.length;
  return isHighSurrogate(text.charCodeAt(end - 1)) ? end - 1 : end;
}
