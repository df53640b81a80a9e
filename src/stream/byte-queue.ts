import { toByte } from '../base/bytes.js';
import { Cesu8Error } from '../codec/error.js';
import { Rule, type Rules } from '../codec/rules.js';
import { Fault, lengthOf, MAX_STEP_LENGTH, scan, type Step, valueOf } from '../codec/scanner.js';
import { Code } from '../codec/unicode.js';

/** The few bytes that have arrived one at a time and are not yet read. */
export class ByteQueue {
  /** The stream offset of the first of them. */
  offset = 0;
  readonly #rules: Rules;
  // Its users take a step for each byte that they add to a queue that has one ready.
  readonly #bytes = new Uint8Array(MAX_STEP_LENGTH + 1);
  #length = 0;

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  add(byte: unknown): void {
    this.#bytes[this.#length] = toByte(byte, 'bytes', this.offset + this.#length);
    this.#length++;
  }

  /** The next step, or `null` until more bytes settle it. */
  peek(isLast: boolean): Step | null {
    if (this.#length === 0) return null;
    const found = scan(this.#bytes, 0, this.#length, isLast ? this.#rules : this.#rules | Rule.Partial);
    return !isLast && valueOf(found) === Fault.Truncated ? null : found;
  }

  isError(found: Step): boolean {
    return found < 0 && !(this.#rules & Rule.Lossy);
  }

  /** Removes the step that `peek` found, and returns its code point or throws its error. */
  take(found: Step): number {
    const error =
      this.isError(found) &&
      new Cesu8Error(this.#bytes.slice(0, this.#length), 0, found, this.#rules, this.offset);
    const length = lengthOf(found);
    this.#length -= length;
    this.offset += length;
    for (let i = 0; i < this.#length; i++) this.#bytes[i] = this.#bytes[i + length];
    if (error) throw error;
    return found < 0 ? Code.Replacement : valueOf(found);
  }
}
