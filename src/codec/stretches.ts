// Long input is read in stretches: by the kernels as far as they vouch for it, and by the scanner past each
// place where they stop. So a fault costs its surroundings, and not its whole window.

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
  for (let stint: number = Threshold.Stint; at < stop;) {
    const from = at;
    const end = windowEnd(bytes, at, stop, size);
    at = fast(from, end);
    if (at === end) continue;
    // Where faults are dense, loading a window costs more than it saves, so the scanner's turns grow.
    stint = at - from < Threshold.Stint ? Math.min(2 * stint, Window.Size) : Threshold.Stint;
    const next = windowEnd(bytes, at, stop, stint);
    at = slow(at, next);
    if (at < next) break;
  }
  return at;
}

/** The end of the whole steps that `survey` vouches for in the loaded window, which is `start`..`end` of its input. */
export function soundEnd(kernels: Kernels, start: number, end: number, survey: number): number {
  const length = soundLength(survey);
  if (start + length === end) return end;
  return start + Math.max(0, stepStartNear(kernels.memory, Area.Input + length) - Area.Input);
}
