import { node } from '../host/node.js';
import { readUnits } from '../host/text.js';
import { unitList, unitListToString, UNITS_PER_CALL } from '../host/unit-list.js';
import { Area, Window } from '../simd/contract.js';
import { loadKernels } from '../simd/loader.js';
import { loadBytes } from '../simd/window.js';
import { asciiToString, isHostAscii } from './ascii.js';
import { type ByteSource, part, toBytes } from '../base/bytes.js';
import type { Encoding } from './encoding.js';
import { Cesu8Error } from './error.js';
import { type Options, readingRules, Rule, type Rules } from './rules.js';
import { lengthOf, scan, valueOf, windowEnd } from './scanner.js';
import { Threshold } from './thresholds.js';
import { Code, highSurrogateOf, lowSurrogateOf } from './unicode.js';

/** The text of `bytes`. Throws a `Cesu8Error` at the first error, unless `lossy` is set. */
export function decode(bytes: ByteSource, encoding: Encoding, options?: Options): string {
  const rules = readingRules(encoding, options);
  const input = toBytes(bytes);
  return decodeRange(input, 0, input.length, rules, 0);
}

/**
 * Decodes the steps from `start` to `stop`. Bytes after `stop` still help to judge an error before it.
 * An error's offset counts from `base` bytes before `bytes`.
 */
export function decodeRange(
  bytes: Uint8Array,
  start: number,
  stop: number,
  rules: Rules,
  base: number,
): string {
  const length = stop - start;
  const ascii = length < Threshold.ScanAscii ? asciiToString(bytes, start, stop) : null;
  if (ascii !== null) return ascii;
  if (length < Threshold.Decode) return decodeScalar(bytes, start, stop, rules, base);
  if (length > Window.Size) return decodeLong(bytes, start, stop, rules, base);
  return decodeWindow(part(bytes, start, stop), rules) ?? decodeScalar(bytes, start, stop, rules, base);
}

function decodeLong(bytes: Uint8Array, start: number, stop: number, rules: Rules, base: number): string {
  try {
    // Joining pieces would copy the text once more, into memory that has not been touched yet.
    if (node && isHostAscii(part(bytes, start, stop), rules)) {
      return node.latin1Slice.call(bytes, start, stop);
    }
    let text = '';
    for (let at = start, end: number; at < stop; at = end) {
      end = windowEnd(bytes, at, stop, Threshold.Piece);
      text += decodeRange(bytes, at, end, rules, base);
    }
    return text;
  } catch (cause) {
    if (cause instanceof Cesu8Error) throw cause;
    const problem = `the text of ${stop - start} bytes is too long for a JavaScript string`;
    throw new RangeError(`${problem}; read it in parts with a Decoder, or transcode it`, { cause });
  }
}

/** The text of a valid window, or `null` where the scanner must read it. */
function decodeWindow(window: Uint8Array, rules: Rules): string | null {
  const { length } = window;
  if (node && isHostAscii(window, rules)) return node.latin1Slice.call(window, 0, length);
  const kernels = loadKernels();
  if (!kernels) return null;
  const forms = loadBytes(kernels, window, ~rules);
  return forms & ~rules ? null : readUnits(kernels.memory, Area.Units, kernels.decode(length, forms));
}

function decodeScalar(bytes: Uint8Array, start: number, stop: number, rules: Rules, base: number): string {
  const { length } = bytes;
  let text = '';
  let count = 0;
  for (let at = start; at < stop;) {
    const found = scan(bytes, at, length, rules);
    if (found < 0 && !(rules & Rule.Lossy)) throw new Cesu8Error(bytes, at, found, rules, base);
    const code = found < 0 ? Code.Replacement : valueOf(found);
    if (code > Code.MaxUnit) unitList[count++] = highSurrogateOf(code);
    unitList[count++] = code > Code.MaxUnit ? lowSurrogateOf(code) : code;
    at += lengthOf(found);
    if (count >= UNITS_PER_CALL) {
      text += unitListToString(count);
      count = 0;
    }
  }
  return text + unitListToString(count);
}
