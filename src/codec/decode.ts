import { unitList, unitListToString, UNITS_PER_CALL } from '../base/unit-list.js';
import { decodeUtf8, host } from '../host/index.js';
import { Area, Form, Window } from '../simd/contract.js';
import { type Kernels, loadKernels } from '../simd/loader.js';
import { loadBytes, soundLength } from '../simd/window.js';
import { asciiToString, readHostAscii } from './ascii.js';
import { type ByteSource, part, toBytes } from '../base/bytes.js';
import type { EncodingName } from './encoding.js';
import { Cesu8Error } from './error.js';
import { decodeOnHost, isFasterOnHost } from './host-utf8.js';
import { type Options, readingRules, Rule, type Rules, Strict } from './rules.js';
import { lengthOf, scan, valueOf } from './scanner.js';
import { readStretches, soundEnd, type StretchReader } from './stretches.js';
import { Threshold } from './thresholds.js';
import { Code, highSurrogateOf, lowSurrogateOf } from './unicode.js';

/** The text of `bytes`. Throws a `Cesu8Error` at the first error, unless `lossy` is set. */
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
  const ascii = length < Threshold.ScanAscii ? asciiToString(bytes, start, stop) : null;
  if (ascii !== null) return ascii;
  if (length < Threshold.Decode) return decodeScalar(bytes, start, stop, rules, base);
  const sound = length < Threshold.HostUtf8 ? decodeSound(part(bytes, start, stop), rules) : null;
  return sound ?? decodeLong(bytes, start, stop, rules, base);
}

/** The text of a short `window` that has no fault. Setting up stretches would add a third to its time. */
function decodeSound(window: Uint8Array, rules: Rules): string | null {
  const kernels = loadKernels();
  if (!kernels) return null;
  const latin1 = loadLatin1(kernels, window);
  if (latin1 !== null) return latin1;
  const { length } = window;
  const survey = kernels.survey(length, rules & Form.All, 0);
  if (soundLength(survey) < length) return null;
  return kernels.units.read(Area.Units, kernels.decode(length, survey & Form.All));
}

function decodeLong(bytes: Uint8Array, start: number, stop: number, rules: Rules, base: number): string {
  const length = stop - start;
  try {
    // Joining pieces would copy the text once more, into memory that has not been touched yet.
    return readHostAscii(part(bytes, start, stop), rules) ?? decodeStretches(bytes, start, stop, rules, base);
  } catch (cause) {
    if (cause instanceof Cesu8Error || length <= Window.Size) throw cause;
    const problem = `the text of ${length} bytes is too long for a JavaScript string`;
    throw new RangeError(`${problem}; read it in parts with a Decoder, or transcode it`, { cause });
  }
}

function decodeStretches(bytes: Uint8Array, start: number, stop: number, rules: Rules, base: number): string {
  const kernels = loadKernels();
  let text = '';
  const slow: StretchReader = (from, end) => {
    text += decodeScalar(bytes, from, end, rules, base);
    return end;
  };
  const fast: StretchReader = (from, end) => {
    const window = part(bytes, from, end);
    const whole = kernels ? loadLatin1(kernels, window) : decodeOnHost(window, rules);
    if (whole !== null) {
      text += whole;
      return end;
    }
    if (!kernels) return slow(from, end);
    // Only the host's decoder cares about surrogates that the rules allow.
    const survey = kernels.survey(end - from, rules & Form.All, host.decodesFaster ? Form.Surrogate : 0);
    const sound = soundEnd(kernels, from, end, survey);
    text += decodeSurveyed(kernels, sound - from, survey & Form.All);
    return sound;
  };
  readStretches(bytes, start, stop, stop - start > Window.Size ? Threshold.Piece : Window.Size, fast, slow);
  return text;
}

const LAST_LATIN1_LEAD = 0xc3;

/** Loads `window`, and gives its text if that is all Latin-1 and the host can make a string of such. */
function loadLatin1(kernels: Kernels, window: Uint8Array): string | null {
  const { length } = window;
  loadBytes(kernels, window);
  if (!host.latin1Slice || window[0] > LAST_LATIN1_LEAD) return null;
  const count = kernels.decodeLatin1(length);
  return count < 0 ? null : host.latin1Slice.call(kernels.memory, Area.Output, Area.Output + count);
}

/** The text of the first `length` bytes of the loaded window, which hold these `forms`. */
function decodeSurveyed(kernels: Kernels, length: number, forms: number): string {
  if (!(forms & ~Strict.Utf8) && isFasterOnHost(kernels, length)) {
    const text = decodeUtf8(new Uint8Array(kernels.buffer, Area.Input, length));
    if (text !== null) return text;
  }
  return kernels.units.read(Area.Units, kernels.decode(length, forms));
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
