// Transcoding that only shortens: `C0 80` to `00`, and a pair of surrogates to one 4-byte character.
//
// Every byte stays in its lane. Some lanes get new values from the bytes before them, and a swizzle
// drops the rest. With p as the plane, which is one more than the four bits hhhh:
//
//   block     ED   1010hhhh   10aaaabb   ED   1011cccc   10dddddd   C0   80
//   becomes   --   11110ppp   10ppaaaa   --   10bbcccc   10dddddd   --   00
//
// The other direction lengthens, which no swizzle of one block can do. That is `expand.ts`.

import { Area, Form } from '../contract';
import { bytes, keepBytes, padInput } from './lanes';

/** The general path runs for this many bytes before the faster ones are tried again. */
const STINT = 128;

/** The length of the output so far. Each path returns how far it has read. */
let written = 0;

/**
 * Rewrites `length` surveyed bytes into the output area, and returns their new length. Surrogates are
 * joined, and so must be paired, unless they are among the target's `forms`.
 */
export function shrink(length: i32, forms: i32): i32 {
  padInput(length);
  const joins = !(forms & Form.Surrogate);
  // No valid input has the byte FF.
  const surrogateLead = bytes(joins ? 0xed : 0xff);
  let at = (written = 0);
  while ((at = copyUnchanged(at, length, surrogateLead)) < length) {
    const lead = ctz(i8x16.bitmask(startsHigh(at)) | 0x100);
    if (joins && lead < 6 && isFourPairs(at + lead)) {
      written = shrinkBlock(at, written, (1 << lead) - 1, surrogateLead);
      at = joinPairs(at + lead);
    } else {
      at = shrinkAny(at, min(at + STINT, length), surrogateLead);
    }
  }
  return written - (at - length);
}

// @inline
function copyUnchanged(at: i32, length: i32, surrogateLead: v128): i32 {
  let out = written;
  for (; at < length; at += 16, out += 16) {
    const block = v128.load(at, Area.Input);
    const earlier = v128.load(at, Area.Input - 2);
    const hasSurrogate = v128.or(i8x16.eq(block, surrogateLead), i8x16.eq(earlier, surrogateLead));
    if (
      v128.any_true(
        v128.or(hasSurrogate, v128.or(i8x16.eq(block, bytes(0xc0)), i8x16.eq(earlier, bytes(0xc0)))),
      )
    ) {
      break;
    }
    v128.store(out, block, Area.Output);
  }
  written = out;
  return at;
}

function shrinkAny(at: i32, stop: i32, surrogateLead: v128): i32 {
  let out = written;
  do out = shrinkBlock(at, out, 0xffff, surrogateLead);
  while ((at += 16) < stop);
  written = out;
  return at;
}

/** Writes what comes of the given `lanes` of one block. */
// @inline
function shrinkBlock(at: i32, out: i32, lanes: i32, surrogateLead: v128): i32 {
  const block = v128.load(at, Area.Input);
  const before = v128.load(at, Area.Input - 1);
  const twoBefore = v128.load(at, Area.Input - 2);
  // Less 9F, the second byte of a high surrogate is its plane, 01..10, and that of a low one is 11..20.
  const plane = i8x16.sub_sat_u(v128.and(block, i8x16.eq(before, surrogateLead)), bytes(0x9f));
  const planeBefore = i8x16.sub_sat_u(v128.and(before, i8x16.eq(twoBefore, surrogateLead)), bytes(0x9f));
  const isThird = i8x16.gt_s(plane, bytes(0x10));
  const isFirst = v128.xor(i8x16.gt_s(plane, bytes(0)), isThird);
  const isSecond = v128.xor(i8x16.gt_s(planeBefore, bytes(0)), i8x16.gt_s(planeBefore, bytes(0x10)));

  const first = v128.or(v128.and(i16x8.shr_u(plane, 2), bytes(0x0f)), bytes(0xf0));
  // The second and third bytes both have two bits from an earlier byte, and four of their own.
  const upper = v128.and(v128.bitselect(twoBefore, planeBefore, isThird), bytes(0x03));
  const lower = v128.and(v128.bitselect(block, i16x8.shr_u(block, 2), isThird), bytes(0x0f));
  const middle = v128.or(v128.or(i16x8.shl(upper, 4), lower), bytes(0x80));
  const others = v128.andnot(block, i8x16.eq(before, bytes(0xc0)));
  const result = v128.bitselect(first, v128.bitselect(middle, others, v128.or(isSecond, isThird)), isFirst);

  const startsSurrogate = v128.and(
    i8x16.eq(block, surrogateLead),
    i8x16.gt_s(v128.load(at, Area.Input + 1), bytes(0x9f)),
  );
  const kept = lanes & ~i8x16.bitmask(v128.or(startsSurrogate, i8x16.eq(block, bytes(0xc0))));
  return keepBytes(result, kept, out);
}

// @inline
function startsHigh(at: i32): v128 {
  const second = v128.and(v128.load(at, Area.Input + 1), bytes(0xf0));
  return v128.and(i8x16.eq(v128.load(at, Area.Input), bytes(0xed)), i8x16.eq(second, bytes(0xa0)));
}

/** Whether `ED Ax` stands at 0, 6, 12 and 18. */
// @inline
function isFourPairs(at: i32): bool {
  const high = i16x8.splat(<i16>0xa0ed);
  const differences = v128.or(
    v128.xor(v128.load(at, Area.Input), high),
    v128.xor(v128.load(at, Area.Input + 12), high),
  );
  return !v128.any_true(v128.and(differences, i16x8(<i16>0xf0ff, 0, 0, <i16>0xf0ff, 0, 0, 0, 0)));
}

/** A run of pairs needs no table: each becomes one 32-bit lane, [hhhh, aaaabb, cccc, dddddd]. */
function joinPairs(at: i32): i32 {
  const payloads = i8x16(1, 2, 4, 5, 7, 8, 10, 11, 0, 0, 0, 0, 0, 0, 0, 0);
  let out = written;
  do {
    const front = i8x16.swizzle(v128.load(at, Area.Input), payloads);
    const back = i8x16.swizzle(v128.load(at, Area.Input + 12), payloads);
    const pairs = i32x4.sub(i64x2.shuffle(front, back, 0, 2), i32x4.splat(0x9f));
    const down = v128.and(i32x4.shr_u(pairs, 2), i32x4.splat(0x0f07));
    const up = i32x4.shl(v128.and(pairs, i32x4.splat(0x0303)), 12);
    const still = v128.or(v128.and(pairs, i32x4.splat(0xff8f8000)), i32x4.splat(0xf0));
    v128.store(out, v128.or(v128.or(down, up), still), Area.Output);
    out += 16;
  } while (isFourPairs((at += 24)));
  written = out;
  return at;
}
