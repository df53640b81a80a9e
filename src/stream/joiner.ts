import { Window } from '../simd/contract.js';
import { Rule, type Rules } from '../codec/rules.js';
import { Fault, lengthOf, MAX_STEP_LENGTH, scan, stepStartNear, valueOf } from '../codec/scanner.js';

/** Reads the steps of `bytes` before `stop`. The first byte lies `base` bytes into the stream. */
export type StepReader<T> = (bytes: Uint8Array, stop: number, base: number) => T;

/** Holds back the unfinished end of each chunk, and puts it before the next. It keeps no view of a chunk. */
export class Joiner {
  readonly #rules: Rules;
  readonly #tail = new Uint8Array(MAX_STEP_LENGTH);
  #tailLength = 0;
  #offset = 0;
  #scratch: Uint8Array | null = null;

  /** Without `joinsPairs`, a high surrogate that may stand alone is not held back for its other half. */
  constructor(rules: Rules, joinsPairs = true) {
    this.#rules = joinsPairs ? rules | Rule.Partial : rules;
  }

  /**
   * Passes to `read` all that can be judged so far; the bytes last only for that call.
   * After the last chunk, or an error, the next chunk starts a new stream.
   */
  feed<T>(chunk: Uint8Array, isLast: boolean, read: StepReader<T>): T {
    const bytes = this.#tailLength === 0 ? chunk : this.#join(chunk);
    const stop = isLast ? bytes.length : unfinishedFrom(bytes, this.#rules);
    const base = this.#offset;
    const scratch = this.#scratch;
    // If `read` throws, this is the state that remains, and the error is free to keep the scratch bytes.
    this.#tailLength = this.#offset = 0;
    this.#scratch = null;
    const result = read(bytes, stop, base);
    if (!isLast) {
      for (let at = stop; at < bytes.length; at++) this.#tail[this.#tailLength++] = bytes[at];
      this.#offset = base + stop;
      this.#scratch = scratch;
    }
    return result;
  }

  #join(chunk: Uint8Array): Uint8Array {
    const length = this.#tailLength + chunk.length;
    let joined = this.#scratch;
    if (joined === null || joined.length < length) {
      joined = new Uint8Array(chunk.length + MAX_STEP_LENGTH);
      // Allocation costs a third of decoding, so a buffer of a usual size is kept for the next chunk.
      if (chunk.length <= Window.Size) this.#scratch = joined;
    }
    joined.set(this.#tail);
    joined.set(chunk, this.#tailLength);
    return joined.subarray(0, length);
  }
}

/** Where the step starts that more input could still change, or the end if there is none. */
function unfinishedFrom(bytes: Uint8Array, rules: Rules): number {
  let at = bytes.length > MAX_STEP_LENGTH ? stepStartNear(bytes, bytes.length - MAX_STEP_LENGTH) : 0;
  while (at < bytes.length) {
    const found = scan(bytes, at, bytes.length, rules);
    if (valueOf(found) === Fault.Truncated) break;
    at += lengthOf(found);
  }
  return at;
}
