// Long input is read in stretches: by the kernels as far as they vouch for it, and by the scanner past each
// place where they stop. So a fault costs its surroundings, and not its whole window.

import { part } from '../base/bytes.js';
import { Area, Window } from '../simd/contract.js';
import type { Kernels } from '../simd/loader.js';
import { soundLength } from '../simd/window.js';
import { stepStartNear, windowEnd } from './scanner.js';
import { Threshold } from './thresholds.js';

/** Reads from `start` towards `end`, and returns how far it got. Both are places where a step starts. */
export type StretchReader = (start: number, end: number) => number;

/**
 * Gives `fast` windows of at most `size` bytes, and `slow` the place after each that it does not finish.
 * Returns `stop`, or else where `slow` gave up.
 */
export function readStretches(
  bytes: Uint8Array,
  start: number,
  stop: number,
  size: number,
  fast: StretchReader,
  slow: StretchReader,
): number {
  let at = start;
  let stint: number = Threshold.Stint;
  let reach = size;
  while (at < stop) {
    const from = at;
    const end = windowEnd(bytes, at, stop, reach);
    at = fast(from, end);
    // All of a window is copied, however soon the next fault comes, so its size follows the last stretch's.
    reach = Math.min(size, 4 * (at - from) + Threshold.HostAscii);
    if (at === end) continue;
    // Where faults are dense, loading a window costs more than it saves, so the scanner's turns grow.
    stint = at - from < Threshold.Stint ? Math.min(2 * stint, Window.Size) : Threshold.Stint;
    const next = windowEnd(bytes, at, stop, stint);
    at = slow(at, next);
    if (at < next) break;
  }
  return at;
}

/**
 * Whether each window of `bytes` passes `test`. A host's routine reads all that it is given, so a caller that resumes
 * after each error would take quadratic time if it were given all the rest. The windows grow, up to `maxSize`.
 */
export function everyWindow(
  bytes: Uint8Array,
  test: (window: Uint8Array) => boolean,
  maxSize = Infinity,
): boolean {
  const { length } = bytes;
  for (let at = 0, end: number; at < length; at = end) {
    end = windowEnd(bytes, at, length, Math.min(Window.Size + 8 * at, maxSize));
    if (!test(part(bytes, at, end))) return false;
  }
  return true;
}

/** The end of the whole steps that `survey` vouches for in the loaded window, which is `start`..`end` of its input. */
export function soundEnd(kernels: Kernels, start: number, end: number, survey: number): number {
  const length = soundLength(survey);
  if (start + length === end) return end;
  return start + Math.max(0, stepStartNear(kernels.memory, Area.Input + length) - Area.Input);
}
