// Decoding text whose characters all lie in U+0001..U+07FF, as Greek, Cyrillic, Hebrew and Arabic do.
//
// Such text is the same in all three encodings, and has only the leads C2..DF. So one pass can both check and
// convert it, in two thirds of the time that a survey and the general decoder take.
//
//   block       20    D0    B4    D0    B0
//   candidate   0020  ....  0434  ....  0430
//   no lead      x     -     x     -     x

import { Area } from '../contract';
import { bytes, isContinuation, keepUnits, zipBack, zipFront } from './lanes';

/** Bytes between two looks for a fault. */
const STRIDE = 1024;

/** How far `decodeTwos` has written in the units area. */
export let twosWritten = 0;

/**
 * Decodes padded input up to the first stride that holds anything else, or through the first that is all ASCII, and
 * returns how far that is. It may be inside a character. At the end, it is past `length`.
 */
export function decodeTwos(length: i32): i32 {
  let faults = bytes(0);
  let most = bytes(0);
  let leastLead = bytes(0);
  let at = 0;
  let out = (twosWritten = 0);
  while (at <= length) {
    const start = at;
    const stop = min(at + STRIDE, length + 1);
    do {
      const block = v128.load(at, Area.Input);
      const continues = isContinuation(block);
      // Subtracting 40 leaves the top bit set in leads alone, and makes C0 the lowest signed value.
      const lead = i8x16.sub_sat_u(v128.load(at, Area.Input - 1), bytes(0x40));
      faults = v128.or(faults, v128.xor(lead, continues));
      leastLead = i8x16.min_s(leastLead, lead);
      // Taking 1 wraps 00 around to the greatest byte.
      most = i8x16.max_u(most, i8x16.sub(block, bytes(1)));

      // 110bbbcc 10dddddd becomes 00000bbb ccdddddd.
      const payload = i8x16.sub_sat_u(lead, bytes(0x80));
      const low = v128.or(v128.and(block, bytes(0x7f)), i16x8.shl(v128.and(payload, bytes(0x03)), 6));
      const high = i16x8.shr_u(v128.and(payload, bytes(0x3c)), 2);
      const ends = i8x16.bitmask(v128.xor(block, continues)) ^ 0xffff;
      out = keepUnits(zipBack(low, high), ends >> 8, keepUnits(zipFront(low, high), ends & 0xff, out));
    } while ((at += 16) < stop);

    const others = v128.or(i8x16.ge_u(most, bytes(0xe0 - 1)), i8x16.le_s(leastLead, bytes(0xc1 - 0x40)));
    if (i8x16.bitmask(v128.or(faults, others)) != 0) return start;
    // The general decoder is the faster on runs of ASCII.
    const isAscii = out - twosWritten == 2 * STRIDE;
    twosWritten = out;
    if (isAscii) break;
  }
  return at;
}
