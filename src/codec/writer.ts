// The one statement of how a code point is written.

import { Form } from '../simd/contract.js';
import type { Rules } from './rules.js';
import { Byte, Code, highSurrogateOf, lowSurrogateOf } from './unicode.js';

export function codePointLength(code: number, rules: Rules): number {
  if (code <= Code.MaxOneByte) return code !== 0 || rules & Form.RawNul ? 1 : 2;
  if (code <= Code.MaxTwoBytes) return 2;
  if (code <= Code.MaxUnit) return 3;
  return rules & Form.FourByte ? 4 : 6;
}

/** Writes `code` at `at`, where there must be room, and returns the offset after it. */
export function writeCodePoint(code: number, target: Uint8Array, at: number, rules: Rules): number {
  if (code <= Code.MaxOneByte && (code !== 0 || rules & Form.RawNul)) {
    target[at] = code;
    return at + 1;
  }
  if (code <= Code.MaxTwoBytes) {
    target[at] = Byte.LeadOfTwo | (code >> 6);
    target[at + 1] = continuation(code);
    return at + 2;
  }
  return code <= Code.MaxUnit ? writeThree(code, target, at) : writeSupplementary(code, target, at, rules);
}

function writeSupplementary(code: number, target: Uint8Array, at: number, rules: Rules): number {
  if (!(rules & Form.FourByte)) {
    return writeThree(lowSurrogateOf(code), target, writeThree(highSurrogateOf(code), target, at));
  }
  target[at] = Byte.LeadOfFour | (code >> 18);
  target[at + 1] = continuation(code >> 12);
  target[at + 2] = continuation(code >> 6);
  target[at + 3] = continuation(code);
  return at + 4;
}

function writeThree(unit: number, target: Uint8Array, at: number): number {
  target[at] = Byte.LeadOfThree | (unit >> 12);
  target[at + 1] = continuation(unit >> 6);
  target[at + 2] = continuation(unit);
  return at + 3;
}

function continuation(bits: number): number {
  return Byte.Continuation | (bits & Byte.Payload);
}
