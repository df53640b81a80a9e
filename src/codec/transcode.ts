import { Form, Window } from '../simd/contract.js';
import { type Kernels, loadKernels } from '../simd/loader.js';
import { loadBytes, output, soundLength } from '../simd/window.js';
import { isHostAscii, isPlainAscii } from './ascii.js';
import {
  type BytesLike,
  type ByteSource,
  concat,
  type OwnedBytes,
  part,
  plain,
  toBytes,
  view,
} from '../base/bytes.js';
import type { EncodingName } from './encoding.js';
import { Cesu8Error, unpairedError } from './error.js';
import { type Options, readingRules, Rule, type Rules, writingRules } from './rules.js';
import { lengthOf, scan, valueOf } from './scanner.js';
import { readStretches, soundEnd } from './stretches.js';
import { Threshold } from './thresholds.js';
import { Code, isSurrogate } from './unicode.js';
import { codePointLength, writeCodePoint } from './writer.js';

/**
 * Converts bytes from one encoding to another. The result is a view of the input when no byte must
 * change. `tolerate` governs the input alone: the output is always strictly valid.
 */
export function transcode<Source extends ByteSource>(
  bytes: Source,
  from: EncodingName,
  to: EncodingName,
  options?: Options,
): BytesLike<Source> {
  const source = readingRules(from, options);
  const target = writingRules(to);
  const input = toBytes(bytes);
  return (convert(input, 0, input.length, source, target, 0) ?? plain(input)) as OwnedBytes;
}

/**
 * The steps from `start` to `stop` as new bytes, or `null` when none must change.
 * An error's offset counts from `base` bytes before `bytes`.
 */
export function convert(
  bytes: Uint8Array,
  start: number,
  stop: number,
  source: Rules,
  target: Rules,
  base: number,
): OwnedBytes | null {
  const length = stop - start;
  if (length < Threshold.Validate) {
    return isPlainAscii(bytes, start, stop) ? null : convertScalar(bytes, start, stop, source, target, base);
  }
  // Most input is one sound window, and is spared the setting up of stretches.
  if (length <= Window.Size) {
    const window = part(bytes, start, stop);
    if (isHostAscii(window, source & target)) return null;
    const kernels = loadKernels();
    const survey = kernels ? surveyWindow(kernels, window, source, target) : 0;
    if (kernels && soundLength(survey) === length) {
      return convertSurveyed(kernels, length, survey, source, target);
    }
  }
  return convertStretches(bytes, start, stop, source, target, base);
}

function convertStretches(
  bytes: Uint8Array,
  start: number,
  stop: number,
  source: Rules,
  target: Rules,
  base: number,
): OwnedBytes | null {
  const changes: Change[] = [];
  const slow = (from: number, end: number): number => {
    const converted = convertScalar(bytes, from, end, source, target, base);
    if (converted) changes.push({ start: from, end, converted });
    return end;
  };
  const fast = (from: number, end: number): number => convertSound(bytes, from, end, source, target, changes);
  readStretches(bytes, start, stop, Window.Size, fast, slow);

  if (changes.length === 0) return null;
  if (changes[0].start === start && changes[0].end === stop) return changes[0].converted;
  const pieces = changes.flatMap((change, i) => [
    view(bytes, i === 0 ? start : changes[i - 1].end, change.start),
    change.converted,
  ]);
  return concat([...pieces, view(bytes, changes[changes.length - 1].end, stop)]);
}

/** What the input from `start` to `end` becomes. */
interface Change {
  readonly start: number;
  readonly end: number;
  readonly converted: OwnedBytes;
}

/** Converts as much of a window as the kernels can, and returns where that ends. */
function convertSound(
  bytes: Uint8Array,
  start: number,
  stop: number,
  source: Rules,
  target: Rules,
  changes: Change[],
): number {
  const window = part(bytes, start, stop);
  if (isHostAscii(window, source & target)) return stop;
  const kernels = loadKernels();
  if (!kernels) return start;
  const survey = surveyWindow(kernels, window, source, target);
  const end = soundEnd(kernels, start, stop, survey);
  const converted = end > start && convertSurveyed(kernels, end - start, survey, source, target);
  if (converted) changes.push({ start, end, converted });
  return end;
}

/** Loads `window` and surveys it, as far as the kernels can convert it. */
function surveyWindow(kernels: Kernels, window: Uint8Array, source: Rules, target: Rules): number {
  const { length } = window;
  loadBytes(kernels, window);
  return kernels.survey(length, source & Form.All & (target | ~Form.Unpaired), ~(source & target));
}

/** The first `length` bytes of the loaded window, for which `survey` vouches, or `null` when none must change. */
function convertSurveyed(
  kernels: Kernels,
  length: number,
  survey: number,
  source: Rules,
  target: Rules,
): OwnedBytes | null {
  const forms = survey & Form.All;
  if (!(forms & ~(source & target))) return null;
  const onlyShortens = !(forms & ~target & (Form.RawNul | Form.FourByte));
  const size = onlyShortens
    ? kernels.shrink(length, target)
    : kernels.encode(kernels.decode(length, forms), target);
  return new Uint8Array(output(kernels, size));
}

let scratch: Uint8Array | undefined;

function convertScalar(
  bytes: Uint8Array,
  start: number,
  end: number,
  source: Rules,
  target: Rules,
  base: number,
): OwnedBytes | null {
  const inputLength = bytes.length;
  // At worst each byte is an error, and becomes the three bytes of U+FFFD.
  const converted = (scratch ??= new Uint8Array(3 * Window.Size));
  let length = 0;
  let changed = false;
  for (let at = start; at < end;) {
    const found = scan(bytes, at, inputLength, source);
    let code = valueOf(found);
    if (found < 0 || (isSurrogate(code) && !(target & Form.Unpaired))) {
      if (!(source & Rule.Lossy)) {
        throw found < 0
          ? new Cesu8Error(bytes, at, found, source, base)
          : unpairedError(bytes, at, target, base);
      }
      code = Code.Replacement;
      changed = true;
    }
    // Two forms of one character never have the same length.
    changed ||= codePointLength(code, target) !== lengthOf(found);
    length = writeCodePoint(code, converted, length, target);
    at += lengthOf(found);
  }
  return changed ? converted.slice(0, length) : null;
}
