// Comparing texts by their bytes. Both must be in one variant, where each code unit has exactly one form.

import { part } from '../base/bytes.js';
import { decodeRange } from '../codec/decode.js';
import { type Rules, Strict } from '../codec/rules.js';
import { Threshold } from '../codec/thresholds.js';
import { Byte, Code, isContinuation, unitAt } from '../codec/unicode.js';
import { areSameOnHost } from '../host/compare.js';
import { Area, Form } from '../simd/contract.js';
import { type Kernels, kernelsFor } from '../simd/loader.js';
import { loadBytes, loadText } from '../simd/window.js';
import { needleOf } from './needle.js';

/** Most texts that differ do so within this many bytes, and are then spared any copy. */
const HEAD = 8;

/** The same in code units. It spares encoding the rest of a string. */
export const HEAD_UNITS = 3;

/** The kernels are given this many bytes at a time, so that an early end costs little, and the copies stay in the cache. */
export const STRETCH = 8 * 1024;

/** How many of the `count` bytes from `offset` in `bytes` are the same as those at the start of `other`. */
export function countSame(bytes: Uint8Array, offset: number, other: Uint8Array, count: number): number {
  if (count < Threshold.Search) return countSameByLoop(bytes, offset, other, count);
  const same = countSameByLoop(bytes, offset, other, HEAD);
  if (same < HEAD) return same;
  const kernels = kernelsFor(count);
  return kernels
    ? countSameInKernels(kernels, bytes, offset, other, count)
    : countSameByLoop(bytes, offset, other, count);
}

function countSameByLoop(bytes: Uint8Array, offset: number, other: Uint8Array, count: number): number {
  let same = 0;
  while (same < count && bytes[offset + same] === other[same]) same++;
  return same;
}

function countSameInKernels(
  kernels: Kernels,
  bytes: Uint8Array,
  offset: number,
  other: Uint8Array,
  count: number,
): number {
  for (let at = 0; at < count; at += STRETCH) {
    const end = Math.min(at + STRETCH, count);
    const ours = part(bytes, offset + at, offset + end);
    kernels.memory.set(part(other, at, end), Area.Output);
    loadBytes(kernels, ours);
    const same = at + kernels.countSame(end - at);
    if (same < end) return same;
  }
  return count;
}

/** Whether `bytes` have all of `needle` at `offset`, where they must have room for it. */
export function hasBytesAt(bytes: Uint8Array, offset: number, needle: Uint8Array): boolean {
  const { length } = needle;
  if (length >= Threshold.HostCompare && bytes[offset] === needle[0]) {
    const verdict = areSameOnHost(part(bytes, offset, offset + length), needle);
    if (verdict !== null) return verdict;
  }
  return countSame(bytes, offset, needle, length) === length;
}

/** Whether `bytes` are those of `text` by `rules`, which must allow any code unit. */
export function areBytesOf(bytes: Uint8Array, text: string, rules: Rules): boolean {
  const { length } = bytes;
  // A code unit takes one to three bytes.
  if (text.length > length || 3 * text.length < length) return false;
  if (text.length < Threshold.HostUtf8) return compareWithString(bytes, text, rules) === 0;
  // Where a longer text differs does not matter here, so the host may compare it.
  if (compareWithText(bytes, text, HEAD_UNITS) !== 0) return false;
  const needle = needleOf(text, rules);
  return needle.length === length && hasBytesAt(bytes, 0, needle);
}

/** As `compareUnits`, with a string that is written by `rules`. Those must allow any code unit. */
export function compareWithString(bytes: Uint8Array, text: string, rules: Rules): number {
  if (text.length < Threshold.CompareText) return compareWithText(bytes, text, text.length);
  const difference = compareWithText(bytes, text, HEAD_UNITS);
  if (difference !== 0) return difference;
  const kernels = kernelsToCompare(bytes, text);
  return kernels ? compareInKernels(kernels, bytes, text, rules) : compareUnits(bytes, needleOf(text, rules));
}

/** The kernels, if both texts are short enough. The host's routines are better for a longer string. */
function kernelsToCompare(bytes: Uint8Array, text: string): Kernels | null {
  const isShort = text.length < Threshold.HostUtf8 && bytes.length <= STRETCH;
  return isShort ? kernelsFor(bytes.length) : null;
}

/** The encoder leaves its bytes where they are compared, which spares two copies. */
function compareInKernels(kernels: Kernels, bytes: Uint8Array, text: string, rules: Rules): number {
  loadBytes(kernels, bytes);
  loadText(kernels, text, rules);
  const length = kernels.encode(text.length, rules);
  const shorter = Math.min(length, bytes.length);
  const same = kernels.countSame(shorter);
  if (same === shorter) return length === bytes.length ? 0 : countUnits(bytes, 0) - text.length;
  const at = unitStart(bytes, same);
  return unitIn(bytes, at) - unitIn(kernels.memory, Area.Output + at);
}

/** The value of Java's `compareTo`: the difference of the first code units that differ, or else of the lengths. */
export function compareUnits(left: Uint8Array, right: Uint8Array): number {
  const shorter = Math.min(left.length, right.length);
  const same = countSame(left, 0, right, shorter);
  if (same === shorter) return countUnits(left, same) - countUnits(right, same);
  const at = unitStart(left, same);
  return unitIn(left, at) - unitIn(right, at);
}

/** As `compareUnits`, with no need for the bytes of `text`. It gives 0 too if the first `limit` of more code units agree. */
export function compareWithText(bytes: Uint8Array, text: string, limit: number): number {
  const { length } = bytes;
  const count = Math.min(text.length, limit);
  let at = 0;
  for (let i = 0; i < count; i++) {
    if (at >= length) return i - text.length;
    const lead = bytes[at];
    const difference = (lead <= Code.MaxOneByte ? lead : unitIn(bytes, at)) - unitAt(text, i);
    if (difference !== 0) return difference;
    if (lead <= Code.MaxOneByte) at += 1;
    else at += lead < Byte.LeadOfThree ? 2 : 3;
  }
  return count < text.length ? 0 : countUnits(bytes, at);
}

/** Where the code unit starts that the byte at `offset` belongs to. */
function unitStart(bytes: Uint8Array, offset: number): number {
  let at = offset;
  while (at > 0 && isContinuation(bytes[at])) at--;
  return at;
}

/** The code unit whose one to three bytes start at `at`. */
function unitIn(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead <= Code.MaxOneByte) return lead;
  const second = bytes[at + 1] & Byte.Payload;
  if (lead < Byte.LeadOfThree) return ((lead & 0x1f) << 6) | second;
  return ((lead & 0x0f) << 12) | (second << 6) | (bytes[at + 2] & Byte.Payload);
}

/** The code units from `start` on. That may be the middle of a pair. */
function countUnits(bytes: Uint8Array, start: number): number {
  const { length } = bytes;
  const rules = Strict.Mutf8 | Form.RawNul;
  if (length - start >= Threshold.ScanAscii) return decodeRange(bytes, start, length, rules, 0).length;
  let count = 0;
  for (let at = start; at < length; at++) {
    if (!isContinuation(bytes[at])) count++;
  }
  return count;
}
