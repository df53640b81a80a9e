// Could the UTF-8 that a host's encoder wrote differ from the same text in another encoding?
//
// Only through a NUL, which is the least byte, or a 4-byte character, whose lead is among the greatest. A host
// also writes U+FFFD, EF BF BD, for an unpaired surrogate. Taking 1 from each byte wraps 00 around to FF, so
// one maximum finds all three. The other characters that start with EF look like U+FFFD to it.
//
//   block    61  C3  A9  00  F0
//   less 1   60  C2  A8  FF  EF     EF or above: it differs. At most EE: it may have been replaced.

import { Area, Difference } from '../contract';
import { bytes, reaches } from './lanes';

/** Looks at the first `length` bytes of the output area. */
export function findDifference(length: i32): i32 {
  for (let at = 0; at < 64; at += 16) v128.store(length + at, bytes(1), Area.Output);
  let most = bytes(0);
  let at = 0;
  do {
    const front = i8x16.max_u(lessOne(v128.load(at, Area.Output)), lessOne(v128.load(at, Area.Output + 16)));
    const back = i8x16.max_u(
      lessOne(v128.load(at, Area.Output + 32)),
      lessOne(v128.load(at, Area.Output + 48)),
    );
    most = i8x16.max_u(most, i8x16.max_u(front, back));
  } while ((at += 64) < length);
  if (reaches(most, 0xef)) return Difference.Certain;
  return reaches(most, 0xee) ? Difference.MaybeReplaced : Difference.None;
}

// @inline
function lessOne(block: v128): v128 {
  return i8x16.sub(block, bytes(1));
}
