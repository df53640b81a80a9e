// Comparing: for how many bytes do two texts agree?
//
//   input area    61  C3  A9  62
//   output area   61  C3  A8  62
//   equal          x   x   -   x     the first lane that is not, counted from the start, is the answer

import { Area } from '../contract';

/** The index of the first of `length` bytes at which the input area and the output area differ, or `length`. */
export function countSame(length: i32): i32 {
  let at = 0;
  while (at < length && !v128.any_true(v128.or(differenceAt(at), differenceAt(at + 16)))) at += 32;
  const equal = equalAt(at) | (equalAt(at + 16) << 16);
  return min(at + ctz(~equal), length);
}

// @inline
function equalAt(at: i32): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(at, Area.Input), v128.load(at, Area.Output)));
}

// @inline
function differenceAt(at: i32): v128 {
  return v128.xor(v128.load(at, Area.Input), v128.load(at, Area.Output));
}
