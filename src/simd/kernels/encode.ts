// Encoding: UTF-16 code units to bytes.
//
// Every lane builds all three bytes that its code unit could need, and a swizzle keeps those it does need.
//
//   unit       0061   00E9   20AC
//   lead       (E0)   (E0)    E2
//   middle     (C1)    C3     82
//   last        61     A9     AC
//   packed     61 C3 A9 E2 82 AC
//
// In UTF-8 each half of a pair gives two of the character's four bytes, so it packs as a 2-byte unit.

import { Area, Form } from '../contract';
import { hasFourByte, matches, needsOneByte, padUnits, units, WithFourByte, WithoutFourByte } from './lanes';
import { PACK_THREE, PACK_TWO } from './tables';

/** A slower path runs for this many bytes of code units before the faster ones are tried again. */
const STINT = 256;

/** The length of the output so far. Each path returns how far it has read. */
let written = 0;

/**
 * Encodes `count` code units into the output area, writing the `forms` of the target encoding, and
 * returns the byte count. With `Form.FourByte`, every surrogate must be paired.
 */
export function encode(count: i32, forms: i32): i32 {
  padUnits(count);
  const end = 2 * count;
  const lowest = forms & Form.RawNul ? 0 : 1;
  let at = (written = 0);
  while ((at = encodeAscii(at, end, lowest)) < end) {
    const stop = min(at + STINT, end);
    if (isBelow800(at)) at = encodeBelow800(at, stop, lowest);
    else if (forms & Form.FourByte) at = encodeAny<WithFourByte>(at, stop, lowest);
    else if (!isFrom800(at)) at = encodeAny<WithoutFourByte>(at, stop, lowest);
    // What ends such a run is mostly a lone line feed or digit, so the next one is looked for soon.
    else if ((at = encodeFrom800(at)) < end) at = encodeAny<WithoutFourByte>(at, min(at + 32, end), lowest);
  }
  return written - ((at - end) >> 1);
}

// @inline
function encodeAscii(at: i32, end: i32, lowest: i32): i32 {
  let out = written;
  for (; at < end; at += 32, out += 16) {
    const first = v128.load(at, Area.Units);
    const second = v128.load(at, Area.Units + 16);
    if (i8x16.bitmask(v128.and(needsOneByte(first, lowest), needsOneByte(second, lowest))) != 0xffff) break;
    v128.store(out, i8x16.narrow_i16x8_u(first, second), Area.Output);
  }
  written = out;
  return at;
}

// @inline
function isBelow800(at: i32): bool {
  return !v128.any_true(i16x8.shr_u(v128.or(v128.load(at, Area.Units), v128.load(at, Area.Units + 16)), 11));
}

function encodeBelow800(at: i32, stop: i32, lowest: i32): i32 {
  let out = written;
  do {
    const first = v128.load(at, Area.Units);
    const second = v128.load(at, Area.Units + 16);
    const firstSingle = needsOneByte(first, lowest);
    const secondSingle = needsOneByte(second, lowest);
    const needs = i8x16.bitmask(i8x16.narrow_i16x8_s(firstSingle, secondSingle)) ^ 0xffff;
    out = packTwo(lastTwoBytes(first, firstSingle, units(0xc0)), needs & 0xff, out);
    out = packTwo(lastTwoBytes(second, secondSingle, units(0xc0)), needs >> 8, out);
  } while ((at += 32) < stop && isBelow800(at));
  written = out;
  return at;
}

// @inline
function isFrom800(at: i32): bool {
  return i16x8.all_true(
    i16x8.shr_u(i16x8.min_u(v128.load(at, Area.Units), v128.load(at, Area.Units + 16)), 11),
  );
}

/** Units that all take three bytes need no table. The padding ends the run. */
function encodeFrom800(at: i32): i32 {
  let out = written;
  do {
    storeThrees(v128.load(at, Area.Units), out);
    storeThrees(v128.load(at, Area.Units + 16), out + 24);
    out += 48;
  } while (isFrom800((at += 32)));
  written = out;
  return at;
}

// @inline
function storeThrees(block: v128, out: i32): void {
  // Each 32-bit lane becomes [lead, middle, last, unused].
  const front = v128.or(i16x8.shr_u(block, 12), v128.and(i16x8.shl(block, 2), units(0x3f00)));
  const start = v128.or(front, units(0x80e0));
  const last = v128.or(v128.and(block, units(0x3f)), units(0x80));
  const dropUnused = i8x16(0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
  v128.store(
    out,
    i8x16.swizzle(i16x8.shuffle(start, last, 0, 8, 1, 9, 2, 10, 3, 11), dropUnused),
    Area.Output,
  );
  v128.store(
    out,
    i8x16.swizzle(i16x8.shuffle(start, last, 4, 12, 5, 13, 6, 14, 7, 15), dropUnused),
    Area.Output + 12,
  );
}

function encodeAny<Forms>(at: i32, stop: i32, lowest: i32): i32 {
  let out = written;
  do {
    let block = v128.load(at, Area.Units);
    const single = needsOneByte(block, lowest);
    let short = matches(block, 0xf800, 0);
    // The middle byte is the lead 110xxxxx of a 2-byte sequence, or else a continuation.
    let middleTag = v128.or(v128.and(short, units(0x40)), units(0x80));
    const lead = v128.or(i16x8.shr_u(block, 12), units(0xe0));

    if (hasFourByte<Forms>()) {
      const isHigh = matches(block, 0xfc00, 0xd800);
      const isLow = matches(block, 0xfc00, 0xdc00);
      // The high half carries bits 20..12 of the code point. The low half carries bits 11..0, two of
      // which come from the unit before it.
      const upper = i16x8.shr_u(i16x8.sub(block, units(0xd800 - (0x10000 >> 10))), 2);
      const lower = v128.bitselect(block, i16x8.shl(v128.load(at, Area.Units - 2), 10), units(0x03ff));
      block = v128.bitselect(upper, v128.bitselect(lower, block, isLow), isHigh);
      middleTag = v128.or(middleTag, v128.and(isHigh, units(0xf0)));
      short = v128.or(short, v128.or(isHigh, isLow));
    }

    const tail = lastTwoBytes(block, single, middleTag);
    // Two bits a unit: the lower says that it needs its middle byte, the upper that it needs its lead.
    const needs = i8x16.bitmask(v128.or(single, i16x8.shl(short, 8))) ^ 0xffff;
    out = packThree(i16x8.shuffle(tail, lead, 0, 8, 1, 9, 2, 10, 3, 11), needs & 0xff, out);
    out = packThree(i16x8.shuffle(tail, lead, 4, 12, 5, 13, 6, 14, 7, 15), needs >> 8, out);
  } while ((at += 16) < stop);
  written = out;
  return at;
}

/** Each lane as [middle, last]. The last byte of a `single` lane is the unit itself. */
// @inline
function lastTwoBytes(block: v128, single: v128, middleTag: v128): v128 {
  const middle = v128.or(v128.and(i16x8.shr_u(block, 6), units(0x3f)), middleTag);
  const last = v128.bitselect(block, units(0x80), v128.or(single, units(0x3f)));
  return v128.or(middle, i16x8.shl(last, 8));
}

// @inline
function packTwo(lanes: v128, row: i32, out: i32): i32 {
  v128.store(out, i8x16.swizzle(lanes, v128.load(row << 4, PACK_TWO)), Area.Output);
  return out + 8 + popcnt(row);
}

// @inline
function packThree(lanes: v128, row: i32, out: i32): i32 {
  v128.store(out, i8x16.swizzle(lanes, v128.load(row << 4, PACK_THREE)), Area.Output);
  return out + 4 + popcnt(row);
}
