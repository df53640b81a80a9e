// Decoding: surveyed bytes to UTF-16 code units.
//
// Every lane computes the code unit that would end at its byte, from that byte and the two before it.
// A sequence ends where the next byte is no continuation; a swizzle packs those lanes and drops the rest.
//
//   block        61    C3    A9    E2    82    AC
//   candidate    0061  ....  00E9  ....  ....  20AC
//   ends          x     -     x     -     -     x
//   packed       0061 00E9 20AC
//
// A 4-byte character ends twice: its high surrogate at the third byte, and its low one at the fourth.

import { Area, Form } from '../contract';
import {
  bytes,
  hasFourByte,
  isContinuation,
  keepUnits,
  padInput,
  units,
  WithFourByte,
  WithoutFourByte,
  zipBack,
  zipFront,
} from './lanes';

/** Decodes `length` bytes, in which the survey found `forms`, into the units area. Returns the count. */
export function decode(length: i32, forms: i32): i32 {
  padInput(length);
  return decodeFrom(0, 0, length, forms);
}

/** Goes on at `at` in padded input, where the characters that end before it have been written up to `out`. */
export function decodeFrom(at: i32, out: i32, length: i32, forms: i32): i32 {
  return forms & Form.FourByte
    ? decodeAll<WithFourByte>(at, out, length)
    : decodeAll<WithoutFourByte>(at, out, length);
}

function decodeAll<Forms>(at: i32, out: i32, length: i32): i32 {
  while (at < length) {
    if (isAscii(at)) {
      out = widen(v128.load(at, Area.Input + 16), widen(v128.load(at, Area.Input), out));
      at += 32;
      continue;
    }
    let isDense: bool;
    do {
      const before = out;
      out = decodeBlock<Forms>(at + 16, decodeBlock<Forms>(at, out));
      at += 32;
      // So few units from 32 bytes means that nearly all took three.
      isDense = !hasFourByte<Forms>() && out - before <= 2 * 11;
    } while (at < length && !isDense && !isAscii(at));
    if (!isDense) continue;

    while ((load<u8>(at, Area.Input) & 0xc0) == 0x80) at--;
    if (!areThrees(at)) continue;
    do {
      v128.store(out, decodeThrees(at), Area.Units);
      out += 16;
    } while (areThrees((at += 24)));
  }
  return (out >> 1) - (at - length);
}

/** Two blocks share one test, which keeps the branch predictable in mixed text. */
// @inline
function isAscii(at: i32): bool {
  return i8x16.bitmask(v128.or(v128.load(at, Area.Input), v128.load(at, Area.Input + 16))) == 0;
}

/** Whether eight 3-byte sequences start at `at`. The padding ends such a run. */
// @inline
function areThrees(at: i32): bool {
  const leads = v128.and(bytes(0xe0), i8x16(-1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, 0, 0, 0, 0));
  return !v128.any_true(
    v128.andnot(leads, v128.and(v128.load(at, Area.Input), v128.load(at, Area.Input + 12))),
  );
}

/** They need no table. Each half is sorted into four [last, middle] lanes and four leads. */
// @inline
function decodeThrees(at: i32): v128 {
  const order = i8x16(2, 1, 5, 4, 8, 7, 11, 10, 0, 0, 3, 3, 6, 6, 9, 9);
  const front = i8x16.swizzle(v128.load(at, Area.Input), order);
  const back = i8x16.swizzle(v128.load(at, Area.Input + 12), order);
  const tails = i64x2.shuffle(front, back, 0, 2);
  const lower = v128.or(v128.and(tails, units(0x003f)), v128.and(i16x8.shr_u(tails, 2), units(0x0fc0)));
  return v128.or(lower, i16x8.shl(i64x2.shuffle(front, back, 1, 3), 12));
}

// @inline
function widen(ascii: v128, out: i32): i32 {
  v128.store(out, i16x8.extend_low_i8x16_u(ascii), Area.Units);
  v128.store(out, i16x8.extend_high_i8x16_u(ascii), Area.Units + 16);
  return out + 32;
}

// @inline
function decodeBlock<Forms>(at: i32, out: i32): i32 {
  const last = v128.load(at, Area.Input);
  const twoBefore = v128.load(at, Area.Input - 2);
  // Zero where the last byte is ASCII, so that such a lane comes through unchanged.
  const middle = v128.and(v128.load(at, Area.Input - 1), isContinuation(last));
  // The payload of a 3-byte lead is what it has above E0; any other byte gives zero.
  let lead = i8x16.sub_sat_u(twoBefore, bytes(0xe0));
  if (hasFourByte<Forms>()) lead = v128.and(lead, bytes(0x0f));

  // 1110aaaa 10bbbbcc 10dddddd becomes aaaabbbb ccdddddd. WebAssembly shifts 16-bit lanes fastest,
  // so bits that would cross into the next byte are masked off.
  const low = v128.or(v128.and(last, bytes(0x7f)), i16x8.shl(v128.and(middle, bytes(0x03)), 6));
  const high = v128.or(i16x8.shr_u(v128.and(middle, bytes(0x3c)), 2), i16x8.shl(lead, 4));
  let front = zipFront(low, high);
  let back = zipBack(low, high);
  let ends = i8x16.bitmask(isContinuation(v128.load(at, Area.Input + 1))) ^ 0xffff;

  if (hasFourByte<Forms>()) {
    const third = i8x16.ge_u(twoBefore, bytes(0xf0));
    const fourth = i8x16.ge_u(v128.load(at, Area.Input - 3), bytes(0xf0));
    front = toSurrogates(front, zipFront(third, third), zipFront(fourth, fourth));
    back = toSurrogates(back, zipBack(third, third), zipBack(fourth, fourth));
    ends |= i8x16.bitmask(third);
  }
  return keepUnits(back, ends >> 8, keepUnits(front, ends & 0xff, out));
}

/** At its third byte a 4-byte character's candidate is the code point >> 6; at its fourth, the low 12 bits. */
// @inline
function toSurrogates(candidates: v128, third: v128, fourth: v128): v128 {
  const high = i16x8.add(i16x8.shr_u(candidates, 4), units(0xd800 - (0x10000 >> 10)));
  const low = v128.or(v128.and(candidates, units(0x03ff)), units(0xdc00));
  return v128.bitselect(high, v128.bitselect(low, candidates, fourth), third);
}
