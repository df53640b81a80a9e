import { host } from '../host/index.js';
import { Form, Window } from '../simd/contract.js';
import { type Kernels, kernelsFor } from '../simd/loader.js';
import { loadBytes } from '../simd/window.js';
import { isHostAscii } from './ascii.js';
import { type ByteSource, part, toBytes } from '../base/bytes.js';
import { type Encoding, type EncodingName, ENCODINGS } from './encoding.js';
import { type Cesu8Error, errorAt } from './error.js';
import { type Options, readingRules, type Rules, Strict } from './rules.js';
import { skipValid } from './scanner.js';
import { everyWindow, readStretches, soundEnd } from './stretches.js';
import { Threshold } from './thresholds.js';

/** Whether `bytes` are valid. It builds no error, and `lossy` has no effect. */
export function isValid(bytes: ByteSource, encoding: EncodingName, options?: Options): boolean {
  const rules = readingRules(encoding, options);
  const input = toBytes(bytes);
  return validLength(input, rules) === input.length;
}

/**
 * The first error in `bytes`, or `null`. `lossy` has no effect.
 *
 * @example
 * validate([0x61, 0x00], 'mutf-8')?.validUpTo; // → 1
 */
export function validate(bytes: ByteSource, encoding: EncodingName, options?: Options): Cesu8Error | null {
  const rules = readingRules(encoding, options);
  const input = toBytes(bytes);
  const at = validLength(input, rules);
  return at === input.length ? null : errorAt(input, at, rules);
}

/** Every encoding in which `bytes` are strictly valid. */
export function detect(bytes: ByteSource): Encoding[] {
  const input = toBytes(bytes);
  return ENCODINGS.filter((encoding) => isValid(input, encoding));
}

/** The length of the longest valid prefix. */
export function validLength(bytes: Uint8Array, rules: Rules): number {
  const stop = bytes.length;
  if (stop < Threshold.Validate) return skipValid(bytes, 0, stop, rules);
  if (rules === Strict.Utf8 && isHostUtf8(bytes, stop)) return stop;
  if (stop >= Threshold.HostAscii) return skipLong(bytes, rules);
  const kernels = kernelsFor(stop);
  const sound = kernels ? vouchedFor(kernels, bytes, rules) : 0;
  return sound === stop ? stop : skipValid(bytes, sound, stop, rules);
}

function isHostUtf8(bytes: Uint8Array, length: number): boolean {
  const { isUtf8 } = host;
  if (!isUtf8) return false;
  return length <= Window.Size ? isUtf8(bytes) : everyWindow(bytes, isUtf8);
}

/** The length of the whole steps of `window` that the kernels vouch for. */
function vouchedFor(kernels: Kernels, window: Uint8Array, rules: Rules): number {
  const { length } = window;
  loadBytes(kernels, window);
  return soundEnd(kernels, 0, length, kernels.survey(0, length, rules & Form.All, 0));
}

function skipLong(bytes: Uint8Array, rules: Rules): number {
  const stop = bytes.length;
  // Most input is one sound window, and is spared the setting up of stretches.
  const sound = stop <= Window.Size ? skipSound(bytes, 0, stop, rules) : 0;
  return sound === stop ? stop : skipStretches(bytes, sound, rules);
}

function skipStretches(bytes: Uint8Array, from: number, rules: Rules): number {
  const fast = (start: number, end: number): number => skipSound(bytes, start, end, rules);
  return readStretches(bytes, from, bytes.length, Window.Size, fast, (start, end) =>
    skipValid(bytes, start, end, rules),
  );
}

function skipSound(bytes: Uint8Array, start: number, end: number, rules: Rules): number {
  const window = part(bytes, start, end);
  if (isHostAscii(window, rules)) return end;
  const kernels = kernelsFor(end - start);
  return kernels ? start + vouchedFor(kernels, window, rules) : skipValid(bytes, start, end, rules);
}
