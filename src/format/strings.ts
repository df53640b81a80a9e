// Reading the strings inside a container.

import { Form } from '../simd/contract.js';
import { asciiToString } from '../codec/ascii.js';
import { view } from '../base/bytes.js';
import { decodeRange } from '../codec/decode.js';
import { Cesu8Error } from '../codec/error.js';
import { FormatError } from './format-error.js';
import { type Options, readingRules, Rule, type Rules, Strict } from '../codec/rules.js';
import { Threshold } from '../codec/thresholds.js';

/** What `DataInput.readUTF` and `ObjectInputStream` accept. */
export const READ_UTF_RULES: Rules = Strict.Mutf8 | Form.RawNul | Rule.Overlong;

/** Those rules, and what `options` allow on top of them. */
export function readUtfRules(options?: Options): Rules {
  return READ_UTF_RULES | readingRules('mutf-8', options);
}

/** The most bytes that a string with a 2-byte length can have. */
export const MAX_UTF_LENGTH = 0xffff;

/** The strings of a container as bytes, and the rules by which it reads them. */
export interface RawStrings {
  readonly strings: readonly Uint8Array[];
  readonly rules: Rules;
}

/** Decodes `start`..`end`. A bad string is a `FormatError` at its first bad byte, counted from `base`. */
export function readString(bytes: Uint8Array, start: number, end: number, rules: Rules, base = 0): string {
  const ascii = end - start < Threshold.ScanAscii ? asciiToString(bytes, start, end) : null;
  try {
    return ascii ?? decodeRange(view(bytes, start, end), 0, end - start, rules, 0);
  } catch (error) {
    if (error instanceof Cesu8Error) throw badString(error, base + start);
    throw error instanceof RangeError
      ? new FormatError('limit', base + start, 'a string is too long for JavaScript')
      : error;
  }
}

/** A cause's own offset counts from the start of its string, and a second number in a message would only confuse. */
export function withoutOffset(message: string): string {
  return message.replace(/ at byte \d+/, '');
}

export function badString(error: Cesu8Error, start: number): FormatError {
  const problem = `a string holds ${withoutOffset(error.message)}`;
  return new FormatError('malformed', start + error.validUpTo, problem, error);
}
