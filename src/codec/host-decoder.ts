// Most text is the same bytes in all three encodings, so the host's own UTF-8 decoder can read it.
// A sample says whether trying is likely to pay, and a check of the whole whether the result is right.

import { host, Reach } from '../host/index.js';
import { decodeUtf8 } from '../host/utf8.js';
import { Area, Form, Window } from '../simd/contract.js';
import { type Kernels, kernelsFor } from '../simd/loader.js';
import { loadBytes, soundLength } from '../simd/window.js';
import { type Rules, Strict } from './rules.js';
import { everyWindow } from './stretches.js';
import { Threshold } from './thresholds.js';
import { Byte } from './unicode.js';

/** A sample is this many bytes, evenly spread. */
const SAMPLE = 32;

/** Mostly ASCII means that no more than this many of a sample are anything else. */
const FEW = 6;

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
  const { isUtf8, includes } = host;
  if (isUtf8 && includes) {
    const forbidden = [...(rules & Form.RawNul ? [] : [0]), ...(rules & Form.FourByte ? [] : LEADS_OF_FOUR)];
    return everyWindow(
      bytes,
      (window) => isUtf8(window) && !forbidden.some((byte) => includes(window, byte)),
    );
  }
  const kernels = kernelsFor(bytes.length);
  if (!kernels) return false;
  const isWindowSame = (window: Uint8Array): boolean => {
    const { length } = window;
    loadBytes(kernels, window);
    return isLoadedSame(kernels, length, rules);
  };
  return everyWindow(bytes, isWindowSame, Window.Size);
}
