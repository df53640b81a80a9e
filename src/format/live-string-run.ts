// A `StringRun` for bytes that their owner may change between reads.
//
// The parent string is made from a copy of the bytes. A string that is plain ASCII and equals the copy at its
// place is that slice of the parent, whoever made the copy and whenever. So all runs share one copy, since a new
// buffer costs more than a run saves.

import { view } from '../base/bytes.js';
import type { Rules } from '../codec/rules.js';
import { Threshold } from '../codec/thresholds.js';
import { host } from '../host/index.js';
import { dataViewOf } from './cursor.js';
import { oddBits, PARENT_SIZE } from './string-run.js';
import { readString } from './strings.js';

/** Bytes between two strings, below which more are likely to follow within one parent. */
const NEAR = 128;

const { latin1Slice } = host;

const copy = /* @__PURE__ */ new Uint8Array(PARENT_SIZE);
const copied = /* @__PURE__ */ dataViewOf(copy);
let parent = '';

export class LiveStringRun {
  readonly #bytes: Uint8Array;
  readonly #data: DataView;
  readonly #rules: Rules;
  #parentStart = -PARENT_SIZE;
  #lastEnd = 0;

  constructor(bytes: Uint8Array, rules: Rules) {
    this.#bytes = bytes;
    this.#data = dataViewOf(bytes);
    this.#rules = rules;
  }

  read(start: number, end: number): string {
    const isCovered =
      (start >= this.#parentStart && end <= this.#parentStart + parent.length) || this.#cover(start, end);
    this.#lastEnd = end;
    const shift = this.#parentStart;
    if (isCovered && end - start >= 4 && this.#isPlainCopy(start, end, shift)) {
      return parent.substring(start - shift, end - shift);
    }
    return readString(this.#bytes, start, end, this.#rules);
  }

  /** Makes a parent that starts at `start`, where that is likely to pay, and says whether it did. */
  #cover(start: number, end: number): boolean {
    const gap = start - this.#lastEnd;
    if (!latin1Slice || gap < 0 || gap >= NEAR || end - start >= Threshold.HostAscii) return false;
    const size = Math.min(PARENT_SIZE, this.#bytes.length - start);
    copy.set(view(this.#bytes, start, start + size));
    parent = latin1Slice.call(copy, 0, size);
    this.#parentStart = start;
    return true;
  }

  /** Four bytes at a time. The last four may overlap. */
  #isPlainCopy(start: number, end: number, shift: number): boolean {
    const data = this.#data;
    const last = data.getInt32(end - 4, true);
    let differences = last ^ copied.getInt32(end - 4 - shift, true);
    let odd = oddBits(last);
    for (let at = start; at < end - 4; at += 4) {
      const word = data.getInt32(at, true);
      differences |= word ^ copied.getInt32(at - shift, true);
      odd |= oddBits(word);
    }
    return (differences | odd) === 0;
  }
}
