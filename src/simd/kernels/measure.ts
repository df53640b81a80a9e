// What must be known of code units before they are encoded: their length in bytes, and their pairing.
//
// A true comparison is -1 in its lane, so adding comparisons counts the bytes that units do not need:
//
//   unit          0061  00E9  20AC
//   below 80       -1     0     0
//   below 800      -1    -1     0
//   3 + the sum     1     2     3

import { Area, Form } from '../contract';
import { matches, needsOneByte, padUnits, units } from './lanes';

/** The length that `encode` would return, on the same terms. */
export function measure(count: i32, forms: i32): i32 {
  padUnits(count);
  const lowest = forms & Form.RawNul ? 0 : 1;
  const pairsAreShort = units(forms & Form.FourByte ? -1 : 0);
  let sums = units(0);
  let at = 0;
  do {
    const block = v128.load(at, Area.Units);
    const short = v128.or(matches(block, 0xf800, 0), v128.and(matches(block, 0xf800, 0xd800), pairsAreShort));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(short, needsOneByte(block, lowest))));
  } while ((at += 16) < 2 * count);
  sums = i32x4.add(sums, i32x4.shuffle(sums, sums, 2, 3, 0, 1));
  const padding = (at >> 1) - count;
  return 3 * (count + padding) + i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1) - padding;
}

/** Surrogates are paired when the low ones are exactly the units that follow high ones. */
export function hasUnpaired(count: i32): bool {
  padUnits(count);
  let unpaired = units(0);
  let at = 0;
  do {
    const isLow = matches(v128.load(at, Area.Units), 0xfc00, 0xdc00);
    unpaired = v128.or(unpaired, v128.xor(isLow, matches(v128.load(at, Area.Units - 2), 0xfc00, 0xd800)));
  } while ((at += 16) <= 2 * count);
  return v128.any_true(unpaired);
}
