// Validation: which forms does a window of bytes hold?
//
// A byte must be a continuation exactly when the byte before it is a lead, or the byte two before it
// is the lead of three. So each block is compared with itself loaded one and two bytes earlier:
//
//   block           61 C3 A9 E2 82 AC 62
//   1 earlier       .. 61 C3 A9 E2 82 AC     C0 or above: a continuation is due
//   2 earlier       .. .. 61 C3 A9 E2 82     E0 or above: a continuation is due
//   due              -  -  x  -  x  x  -
//   continuation     -  -  x  -  x  x  -     any difference is a fault
//
// The idea is Keiser and Lemire's ("Validating UTF-8 in less than one instruction per byte"). They
// classify bytes with three table look-ups; this kernel keeps running minima and maxima instead, and
// makes a further pass only over a stride in which those show a NUL, a surrogate or a 4-byte lead.
// It stops shortly before the first form that is not allowed; the scalar scanner says what that is.

import { Area, Form, Survey } from '../contract';
import { bytes, isContinuation, padInput, reaches } from './lanes';

/** Bytes between two looks at the minima and maxima. A stride that fails is gone over again in short ones. */
const STRIDE = 2048;
const SHORT_STRIDE = 64;

/** A fault shows at most this many bytes after the start of its sequence: at the second half of a pair. */
const LAG = 4;

/**
 * Surveys the first `length` bytes of the input area, of which `start` are known to be sound. It vouches for all, or for
 * a prefix. Both may end inside a character. Forms that are `allowed` and not `wanted` may be left out.
 */
export function survey(start: i32, length: i32, allowed: i32, wanted: i32): i32 {
  padInput(length);
  let forms = 0;
  let stride = STRIDE;
  for (let at = skipPlainAscii(start, length); at < length + LAG;) {
    const found = formsIn(at, min(at + stride, length + LAG), wanted | ~allowed);
    if (!(found & ~allowed)) {
      forms |= found;
      at += stride;
    } else if (stride == STRIDE) stride = SHORT_STRIDE;
    else return (max(0, at - LAG) << Survey.LengthShift) | forms;
  }
  return (length << Survey.LengthShift) | forms;
}

/** As signed bytes, 01..7F are those above zero. */
// @inline
function skipPlainAscii(at: i32, length: i32): i32 {
  // After a lead, ASCII is a fault.
  if (load<i8>(at, Area.Input - 1) < 0) return at;
  for (; at + 64 <= length; at += 64) {
    const front = i8x16.min_s(v128.load(at, Area.Input), v128.load(at, Area.Input + 16));
    const back = i8x16.min_s(v128.load(at, Area.Input + 32), v128.load(at, Area.Input + 48));
    if (i8x16.bitmask(i8x16.gt_s(i8x16.min_s(front, back), bytes(0))) != 0xffff) break;
  }
  return at;
}

function formsIn(start: i32, stop: i32, wanted: i32): i32 {
  let faults = bytes(0);
  let least = bytes(0xff);
  // A sequence may have begun in the stride before.
  let most = v128.load(start, Area.Input - LAG);
  let leastLead = bytes(0);

  let at = start;
  do {
    const block = v128.load(at, Area.Input);
    // Subtracting 40 leaves the top bit set in leads alone, and makes C0 the lowest signed value.
    const lead = i8x16.sub_sat_u(v128.load(at, Area.Input - 1), bytes(0x40));
    const due = v128.or(lead, i8x16.sub_sat_u(v128.load(at, Area.Input - 2), bytes(0x60)));
    faults = v128.or(faults, v128.xor(due, isContinuation(block)));
    least = i8x16.min_u(least, block);
    most = i8x16.max_u(most, block);
    // Clearing bit 5 of a lead that is followed by 80..9F folds an overlong E0 onto C0.
    leastLead = i8x16.min_s(leastLead, v128.and(lead, v128.or(block, bytes(0xdf))));
  } while ((at += 16) < stop);

  let forms = i8x16.all_true(least) ? 0 : Form.RawNul;
  if (reaches(most, 0xf0)) {
    forms |= reaches(most, 0xf5) ? Form.Irregular : surveyFourByte(start, stop);
  } else if (i8x16.bitmask(faults) != 0) {
    return Form.Irregular;
  }
  if (v128.any_true(i8x16.le_s(leastLead, bytes(0xc1 - 0x40)))) forms |= surveyOverlong(start, stop);
  if (wanted & (Form.Surrogate | Form.Unpaired) && reaches(most, 0xed)) {
    forms |= surveySurrogates(start, stop);
  }
  return forms;
}

/** Checks the structure again, now allowing for three continuations. */
function surveyFourByte(start: i32, stop: i32): i32 {
  let faults = bytes(0);
  let at = start;
  do {
    const block = v128.load(at, Area.Input);
    const before = v128.load(at, Area.Input - 1);
    const due = v128.or(
      v128.or(
        i8x16.sub_sat_u(before, bytes(0x40)),
        i8x16.sub_sat_u(v128.load(at, Area.Input - 2), bytes(0x60)),
      ),
      i8x16.sub_sat_u(v128.load(at, Area.Input - 3), bytes(0x70)),
    );
    // F0 80..8F is overlong, and F4 90..BF is above U+10FFFF.
    const forbiddenLead = v128.xor(bytes(0xf4), v128.and(i8x16.lt_s(block, bytes(0x90)), bytes(0xf4 ^ 0xf0)));
    faults = v128.or(faults, v128.or(v128.xor(due, isContinuation(block)), i8x16.eq(before, forbiddenLead)));
  } while ((at += 16) < stop);
  return i8x16.bitmask(faults) != 0 ? Form.Irregular : Form.FourByte;
}

/** Tells `C0 80` from the other overlong forms, and from `E1 80..9F`, which the first pass folds onto C1. */
function surveyOverlong(start: i32, stop: i32): i32 {
  let faults = bytes(0);
  let nuls = bytes(0);
  let at = start;
  do {
    const block = v128.load(at, Area.Input);
    const before = v128.load(at, Area.Input - 1);
    const isAfterC0 = i8x16.eq(before, bytes(0xc0));
    const notNul = v128.andnot(isAfterC0, i8x16.eq(block, bytes(0x80)));
    const threeBytes = v128.and(i8x16.eq(before, bytes(0xe0)), i8x16.lt_s(block, bytes(0xa0)));
    faults = v128.or(faults, v128.or(v128.or(notNul, i8x16.eq(before, bytes(0xc1))), threeBytes));
    nuls = v128.or(nuls, isAfterC0);
  } while ((at += 16) < stop);
  if (v128.any_true(faults)) return Form.Irregular;
  return v128.any_true(nuls) ? Form.EncodedNul : 0;
}

/** `ED Ax` starts a high surrogate and `ED Bx` a low one. Each low must lie three bytes after a high. */
function surveySurrogates(start: i32, stop: i32): i32 {
  let most = bytes(0);
  let unpaired = bytes(0);
  let previous = halvesOf(v128.load(start, Area.Input - 16), v128.load(start, Area.Input - 17));
  let at = start;
  do {
    const second = halvesOf(v128.load(at, Area.Input), v128.load(at, Area.Input - 1));
    // prettier-ignore
    const earlier = i8x16.shuffle(previous, second, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
    unpaired = v128.or(unpaired, v128.xor(i8x16.eq(second, bytes(0xb0)), i8x16.eq(earlier, bytes(0xa0))));
    most = i8x16.max_u(most, second);
    previous = second;
  } while ((at += 16) < stop);
  return (reaches(most, 0xa0) ? Form.Surrogate : 0) | (v128.any_true(unpaired) ? Form.Unpaired : 0);
}

/** The upper four bits of each byte that follows `ED`, and zero for any other. */
// @inline
function halvesOf(block: v128, before: v128): v128 {
  return v128.and(v128.and(block, bytes(0xf0)), i8x16.eq(before, bytes(0xed)));
}
