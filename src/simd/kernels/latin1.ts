// Decoding text whose characters all lie in U+0001..U+00FF, which engines store in one byte each.
//
// Such text is the same in all three encodings, and has only the leads C2 and C3. So one pass can both check
// and convert it: a continuation after C3 gains 40, and a swizzle drops the leads.
//
//   block     61   C3   A9   C2   A3
//   becomes   61   --   E9   --   A3

import { Area } from '../contract';
import { bytes, isContinuation, keepBytes } from './lanes';

/** Bytes between two looks for a fault. */
const STRIDE = 1024;

/** Decodes `length` bytes of padded input into the output area and returns their count, or -1 for any other input. */
export function decodeLatin1(length: i32): i32 {
  let faults = bytes(0);
  let most = bytes(0);
  let at = 0;
  let out = 0;
  while (at <= length) {
    const stop = min(at + STRIDE, length + 1);
    do {
      const block = v128.load(at, Area.Input);
      const before = v128.load(at, Area.Input - 1);
      const continues = isContinuation(block);
      // Subtracting 42 leaves the top bit set in the leads from C2 up.
      faults = v128.or(faults, v128.xor(i8x16.sub_sat_u(before, bytes(0x42)), continues));
      // Flipping the low two bits makes C2 and C3 the lowest leads. A 00 counts as the highest.
      most = i8x16.max_u(most, v128.or(v128.xor(block, bytes(0x03)), i8x16.eq(block, bytes(0))));
      const values = v128.or(block, v128.and(i8x16.eq(before, bytes(0xc3)), bytes(0x40)));
      out = keepBytes(values, i8x16.bitmask(v128.xor(block, continues)) ^ 0xffff, out);
    } while ((at += 16) < stop);
    if (v128.any_true(i8x16.sub_sat_u(most, bytes(0xc1))) || i8x16.bitmask(faults) != 0) return -1;
  }
  return out - (at - length);
}
