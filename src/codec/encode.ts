import { host, Reach } from '../host/index.js';
import { Form, Window } from '../simd/contract.js';
import { type Kernels, kernelsFor } from '../simd/loader.js';
import { loadText, output, writesAnyUnit } from '../simd/window.js';
import { checkString } from '../base/arguments.js';
import { asciiToBytes, copyAscii } from './ascii.js';
import { type ByteTarget, type OwnedBytes, toWritable } from '../base/bytes.js';
import type { EncodingName } from './encoding.js';
import { unpairedError } from './error.js';
import { encodeAscii, measureAscii, writeAscii, writeAsciiIfItFits } from './host-ascii.js';
import { encodeOnHost, measureOnHost } from './host-utf8.js';
import { type Options, Rule, type Rules, writingRules } from './rules.js';
import { Threshold } from './thresholds.js';
import { Code, codePointAt, isHighSurrogate, isSurrogate, unitAt } from './unicode.js';
import { codePointLength, writeCodePoint } from './writer.js';

/** Below this many code units, a loop copies ASCII to the caller's memory sooner than any call does. */
const LOOPED =
  host.node && host.encodesFaster === Reach.Everything ? Threshold.HostDirect : Threshold.EncodeInto;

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
  const isWindow = length >= LOOPED && length <= Window.Size;
  const written = isWindow ? writeAsciiIfItFits(text, length, target, rules) : -1;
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
  const isWindow = length <= Window.Size;
  const ascii = isWindow && length >= Threshold.HostUtf8 ? encodeAscii(text, length, rules) : null;
  if (ascii) return ascii;
  const kernels = isWindow ? kernelsFor(length) : null;
  const encoded = kernels && encodeWindow(kernels, text, rules);
  if (encoded) return new Uint8Array(encoded);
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

/** The bytes of one window, in WebAssembly memory, or `null` where scalar code must encode it. */
function encodeWindow(kernels: Kernels, text: string, rules: Rules): Uint8Array | null {
  const written = encodeOnHost(kernels, text);
  if (written >= 0) return output(kernels, written);
  return loadText(kernels, text, rules) ? output(kernels, kernels.encode(text.length, rules)) : null;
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
  const ascii = measureAscii(text, length, rules);
  const kernels = ascii < 0 && kernelsFor(length);
  if (!kernels) return ascii;
  const written = measureOnHost(kernels, text);
  if (written >= 0) return written;
  return loadText(kernels, text, rules) ? kernels.measure(length, rules) : -1;
}

/**
 * Writes `text` at `offset`, and returns the offset after it. It must be known to fit, as it does in three
 * bytes a code unit, and to be writable, as any text is in mutf-8.
 */
export function writeText(text: string, target: Uint8Array, offset: number, rules: Rules): number {
  const { length } = text;
  const copied = length < LOOPED ? copyAscii(text, length, target, offset) : 0;
  if (copied === length) return offset + length;
  if (length > Window.Size) return writeWindows(text, target, offset, rules);
  const written = length < LOOPED ? -1 : writeAscii(text, length, target, offset, rules);
  if (written >= 0) return offset + written;
  const kernels = length - copied < Threshold.EncodeRest ? null : kernelsFor(length);
  if (kernels) {
    const encoded = encodeWindow(kernels, text, rules);
    if (encoded) {
      // The target may be of a caller's subclass, which must not be handed WebAssembly memory.
      Uint8Array.prototype.set.call(target, encoded, offset);
      return offset + encoded.length;
    }
  }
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
