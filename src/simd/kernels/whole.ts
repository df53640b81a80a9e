// Checking and decoding a window in one call, by the pass that suits the text at its start.

import { Area, Decoded, Form, Survey } from '../contract';
import { decodeFrom } from './decode';
import { bytes, padInput, reaches } from './lanes';
import { decodeLatin1 } from './latin1';
import { survey } from './survey';
import { decodeTwos, twosWritten } from './twos';

/** The pass is chosen by the greatest of this many bytes. */
const SAMPLE = 512;

/** How far the last `decodeWhole` had read before its survey began. */
let read = 0;

/** Decodes `length` bytes of input. `Decoded` explains the result. */
export function decodeWhole(length: i32, allowed: i32, wantsLatin1: bool): i32 {
  padInput(length);
  const stop = min(length, SAMPLE);
  let most = bytes(0);
  for (let at = 0; at < stop; at += 32) {
    most = i8x16.max_u(most, i8x16.max_u(v128.load(at, Area.Input), v128.load(at, Area.Input + 16)));
  }

  read = 0;
  if (wantsLatin1 && !reaches(most, 0xc4)) {
    const size = decodeLatin1(length);
    if (size >= 0) return size | Decoded.Latin1;
  } else if (!reaches(most, 0xe0) && reaches(most, 0xc2)) {
    read = decodeTwos(length);
    if (read > length) return (twosWritten >> 1) - (read - length);
  }
  const found = survey(read, length, allowed, 0);
  return found >> Survey.LengthShift < length ? ~found : decodeOn(length, found & Form.All);
}

/** After `decodeWhole` has met a fault: decodes the `length` bytes before it, which hold these `forms`. */
export function decodePrefix(length: i32, forms: i32): i32 {
  padInput(length);
  if (length < read) read = 0;
  return decodeOn(length, forms);
}

// @inline
function decodeOn(length: i32, forms: i32): i32 {
  return decodeFrom(read, read ? twosWritten : 0, length, forms);
}
