// Small vector helpers that the kernels share.
//
// Three habits in the kernels come from the code that V8 makes of them:
// - A hot loop is a `do` loop with no branch in its body, since mixed text makes a branch unpredictable.
// - A position is an index, and the area's address is the load's constant offset, which costs nothing.
// - A loop is specialised by a type parameter, since Binaryen merges copies that differ in an argument.

import { Area } from '../contract';
import { KEEP_BYTES, KEEP_UNITS } from './tables';

/** Type arguments that say whether 4-byte characters may occur. */
export type WithFourByte = u32;
export type WithoutFourByte = u16;

/** A space is one byte and one code unit in every encoding, so padding is easy to subtract again. */
const SPACE = 0x20;

// @inline
export function hasFourByte<Forms>(): bool {
  return sizeof<Forms>() == sizeof<WithFourByte>();
}

// @inline
export function bytes(value: i32): v128 {
  return i8x16.splat(<i8>value);
}

// @inline
export function units(value: i32): v128 {
  return i16x8.splat(<i16>value);
}

/** Follows `length` bytes of input with 64 spaces, which expose a cut sequence. */
export function padInput(length: i32): void {
  for (let at = 0; at < 64; at += 16) v128.store(length + at, bytes(SPACE), Area.Input);
}

/** Follows `count` code units with 32 spaces. */
export function padUnits(count: i32): void {
  for (let at = 0; at < 64; at += 16) v128.store(2 * count + at, units(SPACE), Area.Units);
}

/** Lanes that hold `10xxxxxx`. As signed bytes those are the 64 lowest values. */
// @inline
export function isContinuation(block: v128): v128 {
  return i8x16.lt_s(block, bytes(0xc0));
}

/** Whether any byte of `most` is `value` or more. */
// @inline
export function reaches(most: v128, value: i32): bool {
  return v128.any_true(i8x16.ge_u(most, bytes(value)));
}

/** Lanes whose code unit, with the bits outside `mask` cleared, is `value`. */
// @inline
export function matches(block: v128, mask: i32, value: i32): v128 {
  return i16x8.eq(v128.and(block, units(mask)), units(value));
}

/**
 * Lanes whose code unit lies in `lowest`..7F. `lowest` is 1 where NUL takes two bytes, and else 0.
 * The addition moves that range to the bottom of the signed numbers, where one comparison finds it.
 */
// @inline
export function needsOneByte(block: v128, lowest: i32): v128 {
  return i16x8.lt_s(i16x8.add(block, units(0x8000 - lowest)), units(0x8080 - lowest));
}

/** Writes the given `lanes` of `block` to the output area at `out`, and returns the offset after them. */
// @inline
export function keepBytes(block: v128, lanes: i32, out: i32): i32 {
  return keepHalf(i64x2.shuffle(block, block, 1, 1), lanes >> 8, keepHalf(block, lanes & 0xff, out));
}

// @inline
function keepHalf(half: v128, lanes: i32, out: i32): i32 {
  v128.store(out, i8x16.swizzle(half, v128.load(lanes << 4, KEEP_BYTES)), Area.Output);
  return out + popcnt(lanes);
}

/** Writes the given 16-bit `lanes` of `candidates` to the units area at `out`, and returns the offset after them. */
// @inline
export function keepUnits(candidates: v128, lanes: i32, out: i32): i32 {
  v128.store(out, i8x16.swizzle(candidates, v128.load(lanes << 4, KEEP_UNITS)), Area.Units);
  return out + 2 * popcnt(lanes);
}

// @inline
export function zipFront(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

// @inline
export function zipBack(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}
