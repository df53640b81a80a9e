// Reading the strings inside a container.

import { node } from '../host/node.js';
import { Form } from '../simd/contract.js';
import { asciiToString, isPlainAscii } from '../codec/ascii.js';
import { view } from '../base/bytes.js';
import { decodeRange } from '../codec/decode.js';
import { Cesu8Error } from '../codec/error.js';
import { FormatError } from './format-error.js';
import { Rule, type Rules, Strict } from '../codec/rules.js';
import { Threshold } from '../codec/thresholds.js';
import { dataViewOf } from './cursor.js';

/** What `DataInput.readUTF` and `ObjectInputStream` accept. */
export const READ_UTF_RULES: Rules = Strict.Mutf8 | Form.RawNul | Rule.Overlong;

/** The most bytes that a string with a 2-byte length can have. */
export const MAX_UTF_LENGTH = 0xffff;

/** Decodes `start`..`end`. A bad string is a `FormatError` at its first bad byte. */
export function readString(bytes: Uint8Array, start: number, end: number, rules: Rules): string {
  const ascii = end - start < Threshold.ScanAscii ? asciiToString(bytes, start, end) : null;
  try {
    return ascii ?? decodeRange(view(bytes, start, end), 0, end - start, rules, 0);
  } catch (error) {
    if (error instanceof Cesu8Error) throw badString(error, start);
    throw error instanceof RangeError
      ? new FormatError('limit', start, 'a string is too long for JavaScript')
      : error;
  }
}

export function badString(error: Cesu8Error, start: number): FormatError {
  const problem = `the string that starts at byte ${start} is damaged: ${error.message}`;
  return new FormatError('malformed', start + error.validUpTo, problem, error);
}

/** A slice keeps its parent string alive, so a string that a user keeps holds at most this many bytes more. */
const PARENT_SIZE = 4096;

/**
 * Reads many short strings in ascending order. One native call turns a stretch of the container into a
 * Latin-1 string, and each ASCII string is then a slice of that, which costs far less than a call.
 */
export class StringRun {
  readonly #bytes: Uint8Array;
  readonly #words: DataView;
  readonly #limit: number;
  readonly #rules: Rules;
  #parent = '';
  #parentStart = 0;

  /** No string reaches past `limit`. */
  constructor(bytes: Uint8Array, limit: number, rules: Rules) {
    this.#bytes = bytes;
    this.#words = dataViewOf(bytes);
    this.#limit = limit;
    this.#rules = rules;
  }

  read(start: number, end: number): string {
    const bytes = this.#bytes;
    if (!node || end - start >= Threshold.HostAscii || !this.#isPlainAscii(start, end)) {
      return readString(bytes, start, end, this.#rules);
    }
    if (start < this.#parentStart || end > this.#parentStart + this.#parent.length) {
      this.#parent = node.latin1Slice.call(bytes, start, Math.min(start + PARENT_SIZE, this.#limit));
      this.#parentStart = start;
    }
    return this.#parent.substring(start - this.#parentStart, end - this.#parentStart);
  }

  /** Four bytes at a time: taking 1 from each sets a top bit where one was 00. The last four may overlap. */
  #isPlainAscii(start: number, end: number): boolean {
    if (end - start < 4) return isPlainAscii(this.#bytes, start, end);
    let word = this.#words.getInt32(end - 4, true);
    let bits = word | (word - 0x01010101);
    for (let at = start; at < end - 4; at += 4) {
      word = this.#words.getInt32(at, true);
      bits |= word | (word - 0x01010101);
    }
    return (bits & 0x80808080) === 0;
  }
}
