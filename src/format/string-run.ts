// Reading many short strings in ascending order. One native call turns a stretch of the container into a
// Latin-1 string, and each ASCII string is then a slice of that, which costs far less than a call.

import { isPlainAscii } from '../codec/ascii.js';
import type { Rules } from '../codec/rules.js';
import { Threshold } from '../codec/thresholds.js';
import { host } from '../host/index.js';
import { dataViewOf } from './cursor.js';
import { readString } from './strings.js';

/** A slice keeps its parent string alive, so a string that a user keeps holds at most this many bytes more. */
export const PARENT_SIZE = 4096;

const { latin1Slice } = host;

/** For bytes that do not change while it is in use. */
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
    // Going back would make a parent for each string, and each would keep its own alive.
    if (
      !latin1Slice ||
      start < this.#parentStart ||
      end - start >= Threshold.HostAscii ||
      !this.#isPlainAscii(start, end)
    ) {
      return readString(bytes, start, end, this.#rules);
    }
    if (end > this.#parentStart + this.#parent.length) {
      this.#parent = latin1Slice.call(bytes, start, Math.min(start + PARENT_SIZE, this.#limit));
      this.#parentStart = start;
    }
    return this.#parent.substring(start - this.#parentStart, end - this.#parentStart);
  }

  /** Four bytes at a time. The last four may overlap. */
  #isPlainAscii(start: number, end: number): boolean {
    if (end - start < 4) return isPlainAscii(this.#bytes, start, end);
    let bits = oddBits(this.#words.getInt32(end - 4, true));
    for (let at = start; at < end - 4; at += 4) bits |= oddBits(this.#words.getInt32(at, true));
    return bits === 0;
  }
}

/** Zero if all four bytes are in 01..7F: taking 1 from each sets a top bit where one was 00. */
export function oddBits(word: number): number {
  return (word | (word - 0x01010101)) & 0x80808080;
}
