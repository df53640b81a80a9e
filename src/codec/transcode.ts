import { Form, Window } from '../simd/contract.js';
import { type Kernels, kernelsFor } from '../simd/loader.js';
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
import { lengthOf, scan, skipValid, valueOf, windowEnd } from './scanner.js';
import { readStretches, soundEnd, type StretchReader } from './stretches.js';
import { Threshold } from './thresholds.js';
import { Code, isSurrogate } from './unicode.js';
import { codePointLength, writeCodePoint } from './writer.js';

/**
 * Converts bytes from one encoding to another. The result is a view of the input when no byte must
 * change. `tolerate` governs the input alone: the output is always strictly valid.
 *
 * @example
 * transcode([0xc0, 0x80], 'mutf-8', 'utf-8'); // → Uint8Array.of(0)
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
  if (length >= Threshold.HostAscii) return convertLong(bytes, start, stop, source, target, base);
  if (length < Threshold.KeepAscii && isPlainAscii(bytes, start, stop)) return null;
  const kernels = length < Threshold.Validate ? null : kernelsFor(length);
  if (kernels) {
    const survey = surveyWindow(kernels, part(bytes, start, stop), source, target);
    if (soundLength(survey) === length) return convertLoaded(kernels, length, survey, source, target);
  }
  const isSame = skipValid(bytes, start, stop, source & target) === stop;
  return isSame ? null : convertScalar(bytes, start, stop, source, target, base);
}

function convertLong(
  bytes: Uint8Array,
  start: number,
  stop: number,
  source: Rules,
  target: Rules,
  base: number,
): OwnedBytes | null {
  // Most input is one sound window, and is spared the setting up of stretches.
  const first = convertSound(bytes, start, windowEnd(bytes, start, stop, Window.Size), source, target, base);
  return first.end === stop ? first.converted : convertRest(bytes, first, stop, source, target, base);
}

/** What the input from `start` to `end` becomes, or `null` when none of it must change. */
interface Stretch {
  readonly start: number;
  readonly end: number;
  readonly converted: OwnedBytes | null;
}

interface Change extends Stretch {
  readonly converted: OwnedBytes;
}

/** A change of a few bytes takes hundreds on the heap, so this many are joined into one. */
const MAX_CHANGES = 8192;

/** As `convert`, where the `first` stretch has been done. */
function convertRest(
  bytes: Uint8Array,
  first: Stretch,
  stop: number,
  source: Rules,
  target: Rules,
  base: number,
): OwnedBytes | null {
  const joined: Change[] = [];
  let recent: Change[] = [];
  const add = ({ start, end, converted }: Stretch): number => {
    if (converted) recent.push({ start, end, converted });
    if (recent.length === MAX_CHANGES) {
      joined.push({ start: recent[0].start, end, converted: applied(bytes, recent[0].start, end, recent) });
      recent = [];
    }
    return end;
  };
  const fast: StretchReader = (start, end) => add(convertSound(bytes, start, end, source, target, base));
  const slow: StretchReader = (start, end) =>
    add({ start, end, converted: convertScalar(bytes, start, end, source, target, base) });
  readStretches(bytes, add(first), stop, Window.Size, fast, slow);

  const changes = [...joined, ...recent];
  return changes.length === 0 ? null : applied(bytes, first.start, stop, changes);
}

/** The input from `start` to `stop`, with these `changes`. */
function applied(bytes: Uint8Array, start: number, stop: number, changes: readonly Change[]): OwnedBytes {
  if (changes[0].start === start && changes[0].end === stop) return changes[0].converted;
  const pieces = changes.flatMap((change, i) => [
    view(bytes, i === 0 ? start : changes[i - 1].end, change.start),
    change.converted,
  ]);
  return concat([...pieces, view(bytes, changes[changes.length - 1].end, stop)]);
}

/** Converts as much of a window as the kernels can, or all of it where there are none. */
function convertSound(
  bytes: Uint8Array,
  start: number,
  stop: number,
  source: Rules,
  target: Rules,
  base: number,
): Stretch {
  const window = part(bytes, start, stop);
  if (isHostAscii(window, source & target)) return { start, end: stop, converted: null };
  const kernels = kernelsFor(stop - start);
  if (!kernels) {
    return { start, end: stop, converted: convertScalar(bytes, start, stop, source, target, base) };
  }
  const survey = surveyWindow(kernels, window, source, target);
  const end = soundEnd(kernels, start, stop, survey);
  return {
    start,
    end,
    converted: end === start ? null : convertLoaded(kernels, end - start, survey, source, target),
  };
}

function surveyWindow(kernels: Kernels, window: Uint8Array, source: Rules, target: Rules): number {
  const { length } = window;
  loadBytes(kernels, window);
  return kernels.survey(0, length, source & Form.All & (target | ~Form.Unpaired), ~(source & target));
}

function convertLoaded(
  kernels: Kernels,
  length: number,
  survey: number,
  source: Rules,
  target: Rules,
): OwnedBytes | null {
  const forms = survey & Form.All;
  if (!(forms & ~(source & target))) return null;
  return new Uint8Array(output(kernels, rewriteLoaded(kernels, length, forms, target)));
}

/** Writes the loaded window, which has these `forms`, to the output area, and returns its new length. */
function rewriteLoaded(kernels: Kernels, length: number, forms: number, target: Rules): number {
  const unwanted = forms & ~target;
  const lengthening = Form.RawNul | Form.FourByte;
  if (!(unwanted & lengthening)) return kernels.shrink(length, target);
  const expanded = unwanted & ~lengthening ? -1 : kernels.expand(length, target);
  return expanded >= 0 ? expanded : kernels.encode(kernels.decode(length, forms), target);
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
