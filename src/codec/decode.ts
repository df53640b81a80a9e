import { node } from '../host/node.js';
import { readUnits } from '../host/text.js';
import { Area, Window } from '../simd/contract.js';
import { loadKernels } from '../simd/loader.js';
import { loadBytes } from '../simd/window.js';
import { type ByteSource, part, toBytes } from './bytes.js';
import type { Encoding } from './encoding.js';
import { Cesu8Error } from './error.js';
import { type Options, readingRules, Rule, type Rules } from './rules.js';
import { lengthOf, scan, valueOf, windowEnd } from './scanner.js';
import { Threshold } from './thresholds.js';
import { Code, highSurrogateOf, lowSurrogateOf } from './unicode.js';
import { isHostAscii } from './validate.js';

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
  if (stop - start < Threshold.Decode) {
    return decodeShortAscii(bytes, start, stop) ?? decodeScalar(bytes, start, stop, rules, base);
  }
  let text = '';
  for (let at = start, end: number; at < stop; at = end) {
    end = windowEnd(bytes, at, stop, Window.Size);
    text = append(
      text,
      decodeWindow(part(bytes, at, end), rules) ?? decodeScalar(bytes, at, end, rules, base),
      at + base,
    );
  }
  return text;
}

function append(text: string, piece: string, offset: number): string {
  try {
    return text + piece;
  } catch (cause) {
    throw new RangeError(
      `the text is too long for a JavaScript string after byte ${offset}; use a Decoder, or transcode it`,
      { cause },
    );
  }
}

/** The text of a valid window, or `null` where the scanner must read it. */
function decodeWindow(window: Uint8Array, rules: Rules): string | null {
  if (node && isHostAscii(window, rules)) return node.latin1Slice.call(window, 0, window.length);
  const kernels = loadKernels();
  if (!kernels) return null;
  const forms = loadBytes(kernels, window, ~rules);
  return forms & ~rules ? null : readUnits(kernels.memory, Area.Units, kernels.decode(window.length, forms));
}

/** One array for each short length, because `apply` takes all of an array and resizing one is slow. */
const argumentLists: number[][] = Array.from({ length: Threshold.Decode }, (_, n) =>
  Array.from({ length: n }, () => 0),
);

/** The text of a few bytes that are all in 01..7F, or else `null`. */
export function decodeShortAscii(bytes: Uint8Array, start: number, stop: number): string | null {
  const units = argumentLists[stop - start];
  for (let i = 0; i < units.length; i++) {
    const byte = bytes[start + i];
    if (byte === 0 || byte > Code.MaxOneByte) return null;
    units[i] = byte;
  }
  return String.fromCharCode.apply(null, units);
}

let scratch: { readonly bytes: Uint8Array; readonly units: DataView } | undefined;

function decodeScalar(bytes: Uint8Array, start: number, stop: number, rules: Rules, base: number): string {
  if (!scratch) {
    const buffer = new ArrayBuffer(2 * Window.Size);
    scratch = { bytes: new Uint8Array(buffer), units: new DataView(buffer) };
  }
  const { units } = scratch;
  let count = 0;
  for (let at = start; at < stop;) {
    const found = scan(bytes, at, bytes.length, rules);
    if (found < 0 && !(rules & Rule.Lossy)) throw new Cesu8Error(bytes, at, found, rules, base);
    let code = found < 0 ? Code.Replacement : valueOf(found);
    if (code > Code.MaxUnit) {
      units.setUint16(2 * count++, highSurrogateOf(code), true);
      code = lowSurrogateOf(code);
    }
    units.setUint16(2 * count++, code, true);
    at += lengthOf(found);
  }
  if (count >= Threshold.Decode) return readUnits(scratch.bytes, 0, count);
  const list = argumentLists[count];
  for (let i = 0; i < count; i++) list[i] = units.getUint16(2 * i, true);
  return String.fromCharCode.apply(null, list);
}
