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
  const end = padUnits(count);
  const lowest = units(forms & Form.RawNul ? 0 : 1);
  const pairsAreShort = units(forms & Form.FourByte ? -1 : 0);
  let at = <usize>Area.Units;
  let sums = units(0);
  for (; at < end; at += 16) {
    const block = v128.load(at);
    const short = v128.or(matches(block, 0xf800, 0), v128.and(matches(block, 0xf800, 0xd800), pairsAreShort));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(i16x8.add(short, needsOneByte(block, lowest))));
  }
  const sum =
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3);
  const padding = (<i32>(at - end)) >> 1;
  return 3 * (count + padding) + sum - padding;
}

/** Surrogates are paired when the low ones are exactly the units that follow high ones. */
export function hasUnpaired(count: i32): bool {
  const end = padUnits(count);
  let unpaired = units(0);
  for (let at = <usize>Area.Units; at <= end; at += 16) {
    const isLow = matches(v128.load(at), 0xfc00, 0xdc00);
    unpaired = v128.or(unpaired, v128.xor(isLow, matches(v128.load(at - 2), 0xfc00, 0xd800)));
  }
  return v128.any_true(unpaired);
}
