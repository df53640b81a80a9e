// Searching: where do the first bytes of a needle occur?
//
// Two of the needle's bytes are compared with 16 places at once, which is Wojciech Muła's idea ("SIMD-friendly
// algorithms for substring searching"). He takes the first and the last. Here the first is the one that ends the first
// character, since all letters of a script such as Cyrillic start with much the same byte.
//
//   needle        n  e  t
//   block         n  o  t  .  n  e  t
//   n here        x  -  -  -  x  -  -
//   t two later   x  -  -  -  x  -  -     both are candidates, and one more comparison tells which is a match

import { Area } from '../contract';
import { bytes } from './lanes';

/**
 * The first place in `length` bytes of the input area that starts with the `count` bytes in the units area, or -1.
 * `count` is from 1 to 16.
 */
export function findStart(length: i32, count: i32): i32 {
  const needle = v128.load(0, Area.Units);
  const last = count - 1;
  let early = 0;
  while (early < last && (load<u8>(early, Area.Units + 1) & 0xc0) == 0x80) early++;
  const earlyByte = bytes(load<u8>(early, Area.Units));
  const lastByte = bytes(load<u8>(last, Area.Units));
  for (let at = 0; at + last < length; at += 16) {
    const hasEarly = i8x16.eq(v128.load(at + early, Area.Input), earlyByte);
    let candidates = i8x16.bitmask(v128.and(hasEarly, i8x16.eq(v128.load(at + last, Area.Input), lastByte)));
    for (; candidates != 0; candidates &= candidates - 1) {
      const start = at + ctz(candidates);
      const agreeing = ctz(~i8x16.bitmask(i8x16.eq(v128.load(start, Area.Input), needle)));
      if (agreeing >= count) return start + last < length ? start : -1;
    }
  }
  return -1;
}
