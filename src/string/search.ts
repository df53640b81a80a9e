// Searching bytes that are valid in a variant for other such bytes. A match is of whole characters.

import { part } from '../base/bytes.js';
import type { Rules } from '../codec/rules.js';
import { Threshold } from '../codec/thresholds.js';
import { Byte, Code, unitAt } from '../codec/unicode.js';
import { Area } from '../simd/contract.js';
import { type Kernels, kernelsFor } from '../simd/loader.js';
import { loadBytes } from '../simd/window.js';
import { isBoundary } from './boundaries.js';
import { countSame, hasBytesAt, STRETCH } from './compare.js';
import { needleOf } from './needle.js';

/** The kernel looks for this many bytes of a needle, which is one vector. */
const NEEDLE_START = 16;

/** A candidate that fails costs as much as going through this many bytes by `findByBorders`. */
const COST_OF_FAILURE = 16;

/** So much work may be lost on candidates, beyond the bytes that they have passed. */
const ALLOWANCE = 128;

/** Whether `needle` stands at `offset` as whole characters: half of a pair is no match. */
export function matchesAt(bytes: Uint8Array, needle: Uint8Array, offset: number): boolean {
  if (offset < 0 || offset + needle.length > bytes.length) return false;
  return hasBytesAt(bytes, offset, needle) && isWhole(bytes, offset, needle);
}

/**
 * The first such offset from `from` on, or -1. It leaps from one candidate to the next. If too many fail, as in a text
 * that repeats itself, it goes over to a way that is slower, but linear for any needle.
 */
export function find(bytes: Uint8Array, needle: Uint8Array, from: number): number {
  const { length } = needle;
  if (length === 0) return from;
  let lost = 0;
  for (let at = nextCandidate(bytes, needle, from); at >= 0; at = nextCandidate(bytes, needle, at + 1)) {
    const same = countSame(bytes, at, needle, length);
    if (same === length && isWhole(bytes, at, needle)) return at;
    lost += same + COST_OF_FAILURE;
    if (lost > at - from + ALLOWANCE) return findByBorders(bytes, needle, at + 1);
  }
  return -1;
}

/** As `find`, for a string that is written by `rules`. Most short texts lack its first letter, and then it is not encoded. */
export function findText(bytes: Uint8Array, text: string, rules: Rules, from: number): number {
  const { length } = bytes;
  // A code unit takes at least one byte.
  if (text.length > length - from) return -1;
  const first = text === '' ? 0 : unitAt(text, 0);
  let start = from;
  if (length - from < Threshold.Search && first > 0 && first <= Code.MaxOneByte) {
    while (start < length && bytes[start] !== first) start++;
    if (start === length) return -1;
  }
  return find(bytes, needleOf(text, rules), start);
}

/** The first offset from `from` on where `needle` has room and may stand, or -1. */
function nextCandidate(bytes: Uint8Array, needle: Uint8Array, from: number): number {
  const last = needle.length - 1;
  const end = bytes.length - last;
  const kernels = end - from < Threshold.Search ? null : kernelsFor(end - from);
  if (kernels) return nextCandidateInKernels(kernels, bytes, needle, from, end);
  const firstByte = needle[0];
  const lastByte = needle[last];
  for (let at = from; at < end; at++) {
    if (bytes[at + last] === lastByte && bytes[at] === firstByte) return at;
  }
  return -1;
}

/** A candidate starts before `end`. */
function nextCandidateInKernels(
  kernels: Kernels,
  bytes: Uint8Array,
  needle: Uint8Array,
  from: number,
  end: number,
): number {
  const count = Math.min(needle.length, NEEDLE_START);
  const { length } = bytes;
  for (let at = from; at < end; at += STRETCH) {
    const stop = Math.min(at + STRETCH + count - 1, length);
    loadBytes(kernels, part(bytes, at, stop));
    for (let i = 0; i < count; i++) kernels.memory[Area.Units + i] = needle[i];
    const found = kernels.findStart(stop - at, count);
    if (found >= 0) return at + found < end ? at + found : -1;
  }
  return -1;
}

/** The search of Knuth, Morris and Pratt, which never goes back in `bytes`. */
function findByBorders(bytes: Uint8Array, needle: Uint8Array, from: number): number {
  // borders[n] is the length of the longest proper prefix of the first n bytes that also ends them.
  const borders = new Uint32Array(needle.length + 1);
  const advance = (matched: number, byte: number): number => {
    while (matched > 0 && needle[matched] !== byte) matched = borders[matched];
    return needle[matched] === byte ? matched + 1 : 0;
  };
  for (let n = 1; n < needle.length; n++) borders[n + 1] = advance(borders[n], needle[n]);

  for (let at = from, matched = 0; at < bytes.length; at++) {
    matched = advance(matched, bytes[at]);
    if (matched < needle.length) continue;
    if (isWhole(bytes, at + 1 - matched, needle)) return at + 1 - matched;
    matched = borders[matched];
  }
  return -1;
}

/** For a `needle` whose bytes are at `offset`. Only a surrogate at one of its ends can be half of a pair. */
function isWhole(bytes: Uint8Array, offset: number, needle: Uint8Array): boolean {
  const { length } = needle;
  if (length < 3 || (needle[0] !== Byte.SurrogateLead && needle[length - 3] !== Byte.SurrogateLead)) {
    return true;
  }
  return isBoundary(bytes, offset) && isBoundary(bytes, offset + length);
}
