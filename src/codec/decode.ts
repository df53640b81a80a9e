import { unitList, unitListToString, UNITS_PER_CALL } from '../base/unit-list.js';
import { host, Reach } from '../host/index.js';
import { Area, Decoded, Form, Window } from '../simd/contract.js';
import { type Kernels, kernelsFor } from '../simd/loader.js';
import { loadBytes } from '../simd/window.js';
import { asciiToString, HAS_QUICK_SLICE, readHostAscii } from './ascii.js';
import { type ByteSource, part, toBytes } from '../base/bytes.js';
import type { EncodingName } from './encoding.js';
import { Cesu8Error } from './error.js';
import { decodeLoadedOnHost, decodeOnHost, decodeWholeOnHost } from './host-decoder.js';
import { type Options, readingRules, Rule, type Rules } from './rules.js';
import { lengthOf, scan, valueOf, windowEnd } from './scanner.js';
import { readStretches, soundEnd, type StretchReader } from './stretches.js';
import { Threshold } from './thresholds.js';
import { Code, highSurrogateOf, lowSurrogateOf } from './unicode.js';

const { latin1Slice } = host;

/** Below this many bytes, a loop looks for ASCII. */
const SCANNED = HAS_QUICK_SLICE ? Threshold.ScanAscii : Threshold.ListAscii;

/** Below this many bytes, neither the host's test for ASCII nor its decoder is asked. */
const SHORT = host.decodesFaster === Reach.Nothing ? Threshold.HostAscii : Threshold.HostUtf8;

/** Every engine can make a string of this many code units, and V8 none that is longer. */
const LONGEST_SURE_STRING = 2 ** 29 - 24;

/**
 * The text of `bytes`. Throws a `Cesu8Error` at the first error, unless `lossy` is set.
 *
 * @example
 * decode([0xc0, 0x80, 0xed, 0xa0, 0xbd, 0xed, 0xb8, 0x80], 'mutf-8'); // → '\0😀'
 */
export function decode(bytes: ByteSource, encoding: EncodingName, options?: Options): string {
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
  const ascii = length < SCANNED ? asciiToString(bytes, start, stop) : null;
  if (ascii !== null) return ascii;
  if (length < Threshold.Decode) return decodeScalar(bytes, start, stop, rules, base);
  if (length >= SHORT) return decodeLong(bytes, start, stop, rules, base);
  const kernels = kernelsFor(length);
  const sound = kernels
    ? decodeSound(kernels, part(bytes, start, stop), rules)
    : asciiToString(bytes, start, stop);
  if (sound !== null) return sound;
  const read = kernels && length >= Threshold.Stretches ? decodeStretches : decodeScalar;
  return read(bytes, start, stop, rules, base);
}

/** The text of a short `window` that has no fault. Setting up stretches would add a third to its time. */
function decodeSound(kernels: Kernels, window: Uint8Array, rules: Rules): string | null {
  const { length } = window;
  loadBytes(kernels, window);
  const decoded = decodeLoaded(kernels, length, rules);
  return decoded < 0 ? null : textOf(kernels, decoded);
}

/** `Decoded` explains the result. */
function decodeLoaded(kernels: Kernels, length: number, rules: Rules): number {
  return kernels.decodeWhole(length, rules & Form.All, latin1Slice ? 1 : 0);
}

function textOf(kernels: Kernels, decoded: number): string {
  return latin1Slice && decoded & Decoded.Latin1
    ? latin1Slice.call(kernels.memory, Area.Output, Area.Output + decoded - Decoded.Latin1)
    : kernels.units.read(Area.Units, decoded);
}

function decodeLong(bytes: Uint8Array, start: number, stop: number, rules: Rules, base: number): string {
  const length = stop - start;
  try {
    // Joining pieces would copy the text once more, into memory that has not been touched yet.
    const input = part(bytes, start, stop);
    const whole = readHostAscii(input, rules) ?? decodeWholeOnHost(input, rules);
    if (whole !== null) return whole;
    if (length > LONGEST_SURE_STRING) checkFitsString(countUnits(bytes, start, stop, rules, base));
    return decodeStretches(bytes, start, stop, rules, base);
  } catch (cause) {
    if (cause instanceof Cesu8Error || length <= Window.Size) throw cause;
    const problem = `the text of ${length} bytes is too long for a JavaScript string`;
    throw new RangeError(`${problem}; read it in parts with a Decoder, or transcode it`, { cause });
  }
}

/** The length of the text, with no more than a piece of it in memory. */
function countUnits(bytes: Uint8Array, start: number, stop: number, rules: Rules, base: number): number {
  let count = 0;
  for (let at = start, end: number; at < stop; at = end) {
    end = windowEnd(bytes, at, stop, Threshold.Piece);
    count += decodeStretches(bytes, at, end, rules, base).length;
  }
  return count;
}

/** Throws if the engine has no string this long. The pieces of the text could fill the heap before it said so. */
function checkFitsString(length: number): void {
  // This is made of a few shared parts, so it takes no memory. Its length is used, or a bundler would drop it.
  const trial =
    ''.padEnd(Threshold.Piece).repeat(length / Threshold.Piece) + ''.padEnd(length % Threshold.Piece);
  if (trial.length !== length) throw new RangeError('Invalid string length');
}

function decodeStretches(bytes: Uint8Array, start: number, stop: number, rules: Rules, base: number): string {
  const kernels = kernelsFor(stop - start);
  let text = '';
  const slow: StretchReader = (from, end) => {
    text += decodeScalar(bytes, from, end, rules, base);
    return end;
  };
  const fast: StretchReader = (from, end) => {
    const window = part(bytes, from, end);
    if (!kernels) {
      text += decodeOnHost(window, rules) ?? decodeScalar(bytes, from, end, rules, base);
      return end;
    }
    loadBytes(kernels, window);
    const whole = decodeLoadedOnHost(kernels, end - from, rules);
    if (whole !== null) {
      text += whole;
      return end;
    }
    const decoded = decodeLoaded(kernels, end - from, rules);
    if (decoded >= 0) {
      text += textOf(kernels, decoded);
      return end;
    }
    const survey = ~decoded;
    const sound = soundEnd(kernels, from, end, survey);
    text += textOf(kernels, kernels.decodePrefix(sound - from, survey & Form.All));
    return sound;
  };
  readStretches(bytes, start, stop, stop - start > Window.Size ? Threshold.Piece : Window.Size, fast, slow);
  return text;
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
