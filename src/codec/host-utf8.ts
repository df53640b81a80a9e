// Most text is the same bytes in all three encodings, so the host's own UTF-8 routines can convert it.
// A sample says whether trying is likely to pay, and a check of the whole whether the result is right.

import { part } from '../base/bytes.js';
import { host, Reach } from '../host/index.js';
import { decodeUtf8, encodeUtf8 } from '../host/utf8.js';
import { Area, Form, Window } from '../simd/contract.js';
import { type Kernels, kernelsFor } from '../simd/loader.js';
import { loadBytes, output, soundLength } from '../simd/window.js';
import { type Rules, Strict } from './rules.js';
import { windowEnd } from './scanner.js';
import { Threshold } from './thresholds.js';
import { Byte, Code, isSurrogate, unitAt } from './unicode.js';

/** A sample is this many bytes or code units, evenly spread. */
const SAMPLE = 32;

/** Of short text it is fewer, since each costs as much as the host takes for ten. */
const LEAST_STRIDE = 48;

/** A sample ends when this many have shown a script other than Latin. All of it would add a sixth to such text. */
const ENOUGH_LETTERS = 3;

/** An emoji in 60 characters often escapes a sample, but not a search of this many. */
const SEARCHED = 256;

/** Mostly ASCII means that no more than this many of a sample are anything else. */
const FEW = 6;

/** The first code unit from which the check on the host's encoder gives false alarms. */
const FIRST_DOUBTFUL = 0xf000;

/** The slowest host's decoder is about this many times as fast as scalar code that has only just started. */
const HOST_ADVANTAGE = 32;

const LEADS_OF_FOUR = [0xf0, 0xf1, 0xf2, 0xf3, 0xf4];

/** The text of the loaded window, if it is UTF-8 that `rules` allow and the host is likely to decode it faster. */
export function decodeLoadedOnHost(kernels: Kernels, length: number, rules: Rules): string | null {
  if (host.decodesFaster === Reach.Nothing || length < Threshold.HostUtf8) return null;
  const stride = Math.floor(length / SAMPLE);
  let others = 0;
  for (let i = 0; i < SAMPLE; i++) others += kernels.memory[Area.Input + i * stride] >> 7;
  if (others > FEW || !isLoadedSame(kernels, length, rules)) return null;
  return decodeUtf8(new Uint8Array(kernels.buffer, Area.Input, length));
}

/** Whether the loaded window is valid by `rules`, and is the same text in UTF-8. */
function isLoadedSame(kernels: Kernels, length: number, rules: Rules): boolean {
  return soundLength(kernels.survey(0, length, rules & Strict.Utf8, 0)) === length;
}

/** For where there are no kernels: the text, if the host decodes `bytes` as `rules` would, and else `null`. */
export function decodeOnHost(bytes: Uint8Array, rules: Rules): string | null {
  const { length } = bytes;
  if (length < Threshold.HostUtf8) return null;
  // Failing costs a whole window, so a sample looks for the leads of `C0 80` and of surrogates first.
  for (let i = 0; i < Threshold.HostUtf8; i++) {
    if (bytes[i] === Byte.LeadOfTwo || (bytes[i] === Byte.SurrogateLead && bytes[i + 1] >= Byte.HighSecond)) {
      return null;
    }
  }
  const text = decodeUtf8(bytes);
  if (text === null || text.includes('\ufffd') || (!(rules & Form.RawNul) && text.includes('\0'))) {
    return null;
  }
  return rules & Form.FourByte || text.length === length || !/[\ud800-\udbff]/.test(text) ? text : null;
}

/**
 * The text of long `bytes` that are the same in UTF-8. It is made in one piece, where joining would take twice its
 * memory. A host that validates needs no kernels for it, so it also serves until those are compiled.
 */
export function decodeWholeOnHost(bytes: Uint8Array, rules: Rules): string | null {
  const { length } = bytes;
  const isFaster = host.decodesLongFaster && length >= Threshold.HostWhole;
  const isWanted = isFaster || (host.isUtf8 && !kernelsFor(length / HOST_ADVANTAGE));
  return isWanted && isSame(bytes, rules) ? decodeUtf8(bytes) : null;
}

/** As `isLoadedSame`, for any length. Damaged input must not reach a decoder. */
function isSame(bytes: Uint8Array, rules: Rules): boolean {
  const { length } = bytes;
  const { isUtf8, includes } = host;
  if (isUtf8 && includes) {
    const forbidden = [...(rules & Form.RawNul ? [] : [0]), ...(rules & Form.FourByte ? [] : LEADS_OF_FOUR)];
    return isUtf8(bytes) && !forbidden.some((byte) => includes(bytes, byte));
  }
  const kernels = kernelsFor(length);
  let at = 0;
  for (let end: number; kernels && at < length; at = end) {
    end = windowEnd(bytes, at, length, Window.Size);
    loadBytes(kernels, part(bytes, at, end));
    if (!isLoadedSame(kernels, end - at, rules)) break;
  }
  return at === length;
}

let outputArea: Uint8Array | undefined;

/** Has the host write a window of text to the output area. Returns the length, or -1 if the kernels must do it. */
export function encodeOnHost(kernels: Kernels, text: string): number {
  const { length } = text;
  const reach = host.encodesFaster;
  const least = reach === Reach.Everything ? Threshold.FastHostUtf8 : Threshold.HostUtf8;
  if (reach === Reach.Nothing || length < least) return -1;
  const stride = Math.max(Math.floor(length / SAMPLE), LEAST_STRIDE);
  const highest = reach === Reach.Everything ? FIRST_DOUBTFUL - 1 : Code.MaxOneByte;
  for (let at = 0, letters = 0; at < length && letters < ENOUGH_LETTERS; at += stride) {
    const unit = unitAt(text, at);
    if (unit === 0 || unit > highest || isSurrogate(unit)) return -1;
    if (unit > Code.MaxOneByte) letters++;
  }
  if (length > Threshold.HostSearch && /[\ud800-\udfff]/.test(text.slice(0, SEARCHED))) return -1;
  const written = encodeUtf8(text, (outputArea ??= output(kernels, 3 * Window.Size)));
  if (written === length) return text.includes('\0') ? -1 : written;
  return written < 0 || kernels.mayDiffer(written) ? -1 : written;
}

/** The length of a window, or -1. A quick host writes ASCII 3 to 15 times as fast as the kernels can load it. */
export function measureOnHost(kernels: Kernels, text: string): number {
  const { length } = text;
  if (host.encodesFaster === Reach.Nothing || length < Threshold.HostMeasure) return -1;
  const start = text.slice(0, Math.min(length >> 4, SEARCHED));
  return /[^\0-\x7f]/.test(start) ? -1 : encodeOnHost(kernels, text);
}
