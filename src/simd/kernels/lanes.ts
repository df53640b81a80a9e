// Small vector helpers that the kernels share.

import { Area } from '../contract';

/** A space is one byte and one code unit in every encoding, so padding is easy to subtract again. */
const SPACE = 0x20;

// @inline
export function bytes(value: i32): v128 {
  return i8x16.splat(<i8>value);
}

// @inline
export function units(value: i32): v128 {
  return i16x8.splat(<i16>value);
}

/** Follows the input with 80 spaces, which expose a cut sequence. Returns the end of the input. */
// @inline
export function padInput(length: i32): usize {
  const end = <usize>(Area.Input + length);
  for (let at = end; at < end + 80; at += 16) v128.store(at, bytes(SPACE));
  return end;
}

/** Follows the code units with 32 spaces. Returns the end of the code units. */
// @inline
export function padUnits(count: i32): usize {
  const end = <usize>(Area.Units + 2 * count);
  for (let at = end; at < end + 64; at += 16) v128.store(at, units(SPACE));
  return end;
}

/** Lanes that hold `10xxxxxx`. As signed bytes those are the 64 lowest values. */
// @inline
export function isContinuation(block: v128): v128 {
  return i8x16.lt_s(block, bytes(0xc0));
}

/** Lanes whose code unit, with the bits outside `mask` cleared, is `value`. */
// @inline
export function matches(block: v128, mask: i32, value: i32): v128 {
  return i16x8.eq(v128.and(block, units(mask)), units(value));
}

/** Lanes whose code unit lies in `lowest`..7F. `lowest` is 1 where NUL takes two bytes, and else 0. */
// @inline
export function needsOneByte(block: v128, lowest: v128): v128 {
  // Saturation leaves zero exactly where a unit is within both bounds.
  const outside = v128.or(i16x8.sub_sat_u(block, units(0x7f)), i16x8.sub_sat_u(lowest, block));
  return i16x8.eq(outside, units(0));
}
