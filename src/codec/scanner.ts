// The one statement of how bytes are read. Every error, tolerance and tail goes through `scan`.

import { Form } from '../simd/contract.js';
import { Rule, type Rules } from './rules.js';
import { Byte, Code, isContinuation, isHighSurrogate, isSurrogate, joinSurrogates } from './unicode.js';

/**
 * What `scan` found, packed so that no object is made. The low three bits are a length in bytes. Above
 * them is a code point, or a `Fault`, which makes the step negative.
 */
export type Step = number;

export const enum Fault {
  InvalidLead = -1,
  InvalidContinuation = -2,
  Truncated = -3,
  Overlong = -4,
  OutOfRange = -5,
  Surrogate = -6,
  FourByte = -7,
  RawNul = -8,
}

/** The longest step: a pair of surrogates. */
export const MAX_STEP_LENGTH = 6;

export function step(value: number, length: number): Step {
  return (value << 3) | length;
}

export function lengthOf(found: Step): number {
  return found & 7;
}

/** The code point, or the fault. */
export function valueOf(found: Step): number {
  return found >> 3;
}

/** Reads the character, or the error, that starts at `at`. A pair of surrogates is one character. */
export function scan(bytes: Uint8Array, at: number, end: number, rules: Rules): Step {
  // These are the whole sequences on which no rule bears. The function is small so that V8 inlines it.
  const lead = bytes[at];
  if (lead <= Code.MaxOneByte) {
    if (lead !== 0) return (lead << 3) | 1;
  } else if (lead < Byte.LeadOfThree) {
    const second = at + 1 < end ? bytes[at + 1] ^ Byte.Continuation : 0xff;
    if (lead > 0xc1 && second <= Byte.Payload) return ((lead & 0x1f) << 9) | (second << 3) | 2;
  } else if (lead < Byte.LeadOfFour && lead !== Byte.SurrogateLead && at + 2 < end) {
    const second = bytes[at + 1] ^ Byte.Continuation;
    const third = bytes[at + 2] ^ Byte.Continuation;
    const unit = ((lead & 0x0f) << 12) | (second << 6) | third;
    if ((second | third) <= Byte.Payload && unit > Code.MaxTwoBytes) return (unit << 3) | 3;
  }
  return scanByRules(bytes, at, end, rules);
}

function scanByRules(bytes: Uint8Array, at: number, end: number, rules: Rules): Step {
  const lead = bytes[at];
  if (lead === 0) return step(rules & Form.RawNul ? 0 : Fault.RawNul, 1);
  if (lead < Byte.LeadOfTwo || lead > Byte.MaxLead) return step(Fault.InvalidLead, 1);
  if (lead <= 0xc1 && !(rules & (lead === 0xc0 ? Form.EncodedNul : Rule.Overlong))) {
    return step(Fault.Overlong, 1);
  }

  if (at + 1 === end) return step(Fault.Truncated, 1);
  const second = bytes[at + 1];
  if (!isContinuation(second)) return step(Fault.InvalidContinuation, 1);
  if (lead < Byte.LeadOfThree) {
    const code = ((lead & 0x1f) << 6) | (second & Byte.Payload);
    return code > Code.MaxOneByte || code === 0 || rules & Rule.Overlong
      ? step(code, 2)
      : step(Fault.Overlong, 1);
  }
  return lead < Byte.LeadOfFour ? scanThree(bytes, at, end, rules) : scanFour(bytes, at, end, rules);
}

// Two bytes fix the range of a longer sequence. One that is out of bounds is an error of its lead alone.

function scanThree(bytes: Uint8Array, at: number, end: number, rules: Rules): Step {
  const upper = ((bytes[at] & 0x0f) << 12) | ((bytes[at + 1] & Byte.Payload) << 6);
  if (upper <= Code.MaxTwoBytes && !(rules & Rule.Overlong)) return step(Fault.Overlong, 1);
  if (isSurrogate(upper) && !(rules & Form.Surrogate)) return step(Fault.Surrogate, 1);

  if (at + 2 === end) return step(Fault.Truncated, 2);
  if (!isContinuation(bytes[at + 2])) return step(Fault.InvalidContinuation, 2);
  const unit = upper | (bytes[at + 2] & Byte.Payload);
  if (!isSurrogate(unit)) return step(unit, 3);

  if (isHighSurrogate(unit)) {
    const matched = matchSurrogate(bytes, at + 3, end, Byte.LowSecond);
    if (matched === 3) {
      return step(joinSurrogates(unit, (bytes[at + 4] << 6) | (bytes[at + 5] & Byte.Payload)), 6);
    }
    const isCut = at + 3 + matched === end;
    if (isCut && (rules & Rule.Partial || !(rules & Form.Unpaired))) {
      return step(Fault.Truncated, 3 + matched);
    }
  }
  return step(rules & Form.Unpaired ? unit : Fault.Surrogate, 3);
}

function scanFour(bytes: Uint8Array, at: number, end: number, rules: Rules): Step {
  let code = ((bytes[at] & 0x07) << 6) | (bytes[at + 1] & Byte.Payload);
  if (code << 12 <= Code.MaxUnit) return step(Fault.Overlong, 1);
  if (code << 12 > Code.Max) return step(Fault.OutOfRange, 1);

  for (let length = 2; length < 4; length++) {
    if (at + length === end) return step(Fault.Truncated, length);
    if (!isContinuation(bytes[at + length])) return step(Fault.InvalidContinuation, length);
    code = (code << 6) | (bytes[at + length] & Byte.Payload);
  }
  return step(rules & Form.FourByte ? code : Fault.FourByte, 4);
}

/** How many of the three bytes of a high or low surrogate stand at `at`. */
function matchSurrogate(bytes: Uint8Array, at: number, end: number, half: Byte): number {
  if (at >= end || bytes[at] !== Byte.SurrogateLead) return 0;
  if (at + 1 === end || (bytes[at + 1] & 0xf0) !== half) return 1;
  return at + 2 === end || !isContinuation(bytes[at + 2]) ? 2 : 3;
}

/** Where the first error in `start`..`stop` begins, or `stop`. Both must be places where a step starts. */
export function skipValid(bytes: Uint8Array, start: number, stop: number, rules: Rules): number {
  let at = start;
  while (at < stop) {
    const found = scan(bytes, at, bytes.length, rules);
    if (found < 0) break;
    at += lengthOf(found);
  }
  return at;
}

/**
 * A place at or just before `at` where a step starts, whatever the rules, and in damaged input too.
 * Input that is cut there reads the same in two parts as in one.
 */
export function stepStartNear(bytes: Uint8Array, at: number): number {
  let start = at;
  while (start > 0 && at - start < 3 && isContinuation(bytes[start])) start--;
  // No sequence has four continuations, so the last of four stands alone.
  if (isContinuation(bytes[start])) return at;
  return start >= 3 && matchSurrogate(bytes, start - 3, start, Byte.HighSecond) === 3 ? start - 3 : start;
}

/** Where a window of at most `size` bytes from `start` ends, so that it splits no step. */
export function windowEnd(bytes: Uint8Array, start: number, stop: number, size: number): number {
  return stop - start <= size ? stop : stepStartNear(bytes, start + size);
}
