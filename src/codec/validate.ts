import { node } from '../host/node.js';
import { Window } from '../simd/contract.js';
import { loadKernels } from '../simd/loader.js';
import { loadBytes } from '../simd/window.js';
import { isHostAscii } from './ascii.js';
import { type ByteSource, part, toBytes } from '../base/bytes.js';
import { type Encoding, ENCODINGS } from './encoding.js';
import { type Cesu8Error, errorAt } from './error.js';
import { type Options, readingRules, type Rules, Strict } from './rules.js';
import { skipValid, windowEnd } from './scanner.js';
import { Threshold } from './thresholds.js';

/** Whether `bytes` are valid. It builds no error, and `lossy` has no effect. */
export function isValid(bytes: ByteSource, encoding: Encoding, options?: Options): boolean {
  const rules = readingRules(encoding, options);
  const input = toBytes(bytes);
  return validLength(input, rules) === input.length;
}

/** The first error in `bytes`, or `null`. `lossy` has no effect. */
export function validate(bytes: ByteSource, encoding: Encoding, options?: Options): Cesu8Error | null {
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
  if (rules === Strict.Utf8 && node?.isUtf8(bytes)) return stop;
  for (let start = 0, end: number; start < stop; start = end) {
    end = windowEnd(bytes, start, stop, Window.Size);
    if (isKnownValid(part(bytes, start, end), rules)) continue;
    const at = skipValid(bytes, start, end, rules);
    if (at < end) return at;
  }
  return stop;
}

function isKnownValid(window: Uint8Array, rules: Rules): boolean {
  if (isHostAscii(window, rules)) return true;
  const kernels = loadKernels();
  return kernels !== null && (loadBytes(kernels, window, ~rules) & ~rules) === 0;
}
