import { Form, Window } from '../simd/contract.js';
import { type Kernels, loadKernels } from '../simd/loader.js';
import { loadText, output, writesAnyUnit } from '../simd/window.js';
import { checkString } from '../base/arguments.js';
import { asciiToBytes } from './ascii.js';
import { type ByteTarget, type OwnedBytes, toTarget } from '../base/bytes.js';
import type { Encoding } from './encoding.js';
import { unpairedError } from './error.js';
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

/** The bytes of `text`, in a buffer of their own. */
export function encode(text: string, encoding: Encoding, options?: Options): OwnedBytes {
  checkString('text', text);
  return encodeText(text, writingRules(encoding, options), 0);
}

/** Encodes as much of `text` as fits, never splitting a character or a pair. If it throws, it wrote nothing. */
export function encodeInto(
  text: string,
  target: ByteTarget,
  encoding: Encoding,
  options?: Options,
): EncodeIntoResult {
  checkString('text', text);
  const rules = writingRules(encoding, options);
  const bytes = toTarget(target);
  const result = measure(text, rules, bytes.length, 0);
  writeText(text.slice(0, result.read), bytes, 0, rules);
  return result;
}

/** The length of `text` in bytes. An unpaired surrogate counts 3, whether it is kept or replaced. */
export function encodedLength(text: string, encoding: Encoding): number {
  checkString('text', text);
  return measure(text, writingRules(encoding) | Form.Unpaired, Infinity, 0).written;
}

/** `encode` for checked arguments. An error's offset counts from `base` code units before `text`. */
export function encodeText(text: string, rules: Rules, base: number): OwnedBytes {
  const { length } = text;
  if (length < Threshold.Encode) {
    const short = asciiToBytes(text, length) ?? encodeUnits(text, length, rules);
    if (short) return short;
  } else if (length <= Window.Size) {
    const kernels = loadWindow(text, 0, length, rules);
    if (kernels) return new Uint8Array(output(kernels, kernels.encode(length, rules)));
  }
  const bytes = new Uint8Array(measure(text, rules, Infinity, base).written);
  writeText(text, bytes, 0, rules);
  return bytes;
}

const shortScratch = new Uint8Array(3 * Threshold.Encode);

/**
 * Encodes a short text one code unit at a time, or gives `null` if it has a surrogate that needs more care.
 * Reading a string costs more than copying bytes, so this copies where measuring first would read twice.
 */
function encodeUnits(text: string, length: number, rules: Rules): OwnedBytes | null {
  let size = 0;
  for (let i = 0; i < length; i++) {
    const unit = unitAt(text, i);
    if (isSurrogate(unit) && !writesAnyUnit(rules)) return null;
    size = writeCodePoint(unit, shortScratch, size, rules);
  }
  const bytes = new Uint8Array(size);
  for (let i = 0; i < size; i++) bytes[i] = shortScratch[i];
  return bytes;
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
    const kernels = loadWindow(text, read, end, rules);
    if (kernels) {
      written += kernels.measure(end - read, rules);
      read = end;
    }
    while (read < end) {
      const length = codePointLength(codePointAt(text, read), rules);
      if (written + length > room) return { read, written };
      const code = writableAt(text, read, rules, base);
      written += length;
      read += code > Code.MaxUnit ? 2 : 1;
    }
  }
  return { read, written };
}

/** Writes `text`, which `measure` has passed, into a plain array at `offset`. Returns the offset after it. */
export function writeText(text: string, target: Uint8Array, offset: number, rules: Rules): number {
  let at = offset;
  for (let read = 0; read < text.length;) {
    const end = textWindowEnd(text, read, Window.Size);
    const kernels = loadWindow(text, read, end, rules);
    if (kernels) {
      const length = kernels.encode(end - read, rules);
      target.set(output(kernels, length), at);
      at += length;
      read = end;
    }
    while (read < end) {
      const code = writableAt(text, read, rules, 0);
      at = writeCodePoint(code, target, at, rules);
      read += code > Code.MaxUnit ? 2 : 1;
    }
  }
  return at;
}

function textWindowEnd(text: string, start: number, size: number): number {
  const end = start + size;
  if (end >= text.length) return text.length;
  return isHighSurrogate(text.charCodeAt(end - 1)) ? end - 1 : end;
}

/** The kernels with this window loaded, or `null` where scalar code must encode it. */
function loadWindow(text: string, start: number, end: number, rules: Rules): Kernels | null {
  const kernels = end - start >= Threshold.Encode ? loadKernels() : null;
  return kernels && loadText(kernels, text.slice(start, end), rules) ? kernels : null;
}
