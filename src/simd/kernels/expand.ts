// Transcoding that only lengthens: `00` to `C0 80`, and a 4-byte character to a pair of surrogates.
//
// Each block is copied whole, and the position then moves on only to the first byte that must change. That one
// character is written by scalar code, over the rest of the copy. With hhhh as the plane less one:
//
//   input     61   11110ppp  10ppaaaa  10bbcccc  10dddddd   62
//   output    61   ED  1010hhhh  10aaaabb  ED  1011cccc  10dddddd   62
//
// Each such character costs a mispredicted branch, so where they are dense, the way through code units is faster.

import { Area, Form } from '../contract';
import { bytes, padInput } from './lanes';

/** To tell the density, at most this many blocks are looked at, evenly spread, and at most one in eight. */
const SAMPLE = 32;

/** The two ways are equally fast at about one change in this many bytes. */
const LEAST_DISTANCE = 12;

/**
 * Rewrites `length` surveyed bytes into the output area, in these `forms`, and returns their new length. It returns
 * -1 instead if too many of them must change.
 */
export function expand(length: i32, forms: i32): i32 {
  padInput(length);
  // No valid input has the byte FF.
  const nul = bytes(forms & Form.RawNul ? 0xff : 0);
  if (isDense(length, nul)) return -1;
  let at = 0;
  let out = 0;
  while (at < length) {
    const front = v128.load(at, Area.Input);
    const back = v128.load(at, Area.Input + 16);
    v128.store(out, front, Area.Output);
    v128.store(out, back, Area.Output + 16);
    const changes = changesIn(front, nul) | (changesIn(back, nul) << 16);
    if (changes == 0) {
      at += 32;
      out += 32;
      continue;
    }
    at += ctz(changes);
    out += ctz(changes);
    const character = load<u32>(at, Area.Input);
    if (<u8>character == 0) {
      store<u16>(out, 0x80c0, Area.Output);
      at += 1;
      out += 2;
    } else {
      writePair(character, out);
      at += 4;
      out += 6;
    }
  }
  return out - (at - length);
}

// @inline
function changesIn(block: v128, nul: v128): i32 {
  return i8x16.bitmask(v128.or(i8x16.ge_u(block, bytes(0xf0)), i8x16.eq(block, nul)));
}

// @inline
function isDense(length: i32, nul: v128): bool {
  const stride = max(length / SAMPLE, 8 * 16);
  let balance = 0;
  for (let at = 0; at < length; at += stride) {
    balance += LEAST_DISTANCE * popcnt(changesIn(v128.load(at, Area.Input), nul)) - 16;
  }
  return balance > 0;
}

/** The first byte of the `character` is its lowest. */
// @inline
function writePair(character: u32, out: i32): void {
  const plane = ((character & 0x07) << 2) | ((character >> 12) & 0x03);
  const highPayload = ((character >> 6) & 0x3c) | ((character >> 20) & 0x03);
  store<u32>(out, 0xed80a0ed | ((plane - 1) << 8) | (highPayload << 16), Area.Output);
  store<u16>(out, 0xb0 | ((character >> 16) & 0xff0f), Area.Output + 4);
}
