// Decoding one code point at a time. A pair of surrogates is one code point.

import { wrongType } from '../base/arguments.js';
import { type ByteSource, checkIntact, isMemory, toBytes } from '../base/bytes.js';
import type { EncodingName } from '../codec/encoding.js';
import { Cesu8Error } from '../codec/error.js';
import { type Options, readingRules, Rule, type Rules } from '../codec/rules.js';
import { lengthOf, scan, valueOf } from '../codec/scanner.js';
import { Code } from '../codec/unicode.js';
import { ByteQueue } from './byte-queue.js';

export type OffsetAndCodePoint = [offset: number, codePoint: number];

/** Lazily reads bytes, or an iterable of byte values, of which it pulls no more than it needs. */
export function codePoints(
  source: ByteSource | Iterable<number>,
  encoding: EncodingName,
  options?: Options,
): IterableIterator<OffsetAndCodePoint> {
  const rules = readingRules(encoding, options);
  if (isMemory(source)) {
    const bytes = toBytes(source, 'source');
    return codePointsIn(bytes, bytes.length, rules, 0);
  }
  if (typeof source !== 'object' || typeof source?.[Symbol.iterator] !== 'function') {
    throw wrongType('source', 'bytes or an iterable of bytes', source);
  }
  return codePointsOf(source, new ByteQueue(rules));
}

/** The steps before `stop`, in bytes that lie `base` into their stream. */
export function codePointsIn(
  bytes: Uint8Array,
  stop: number,
  rules: Rules,
  base: number,
): IterableIterator<OffsetAndCodePoint> {
  const { length } = bytes;
  return (function* (): IterableIterator<OffsetAndCodePoint> {
    for (let at = 0; at < stop;) {
      const found = scan(checkIntact(bytes, length), at, length, rules);
      if (found < 0 && !(rules & Rule.Lossy)) throw new Cesu8Error(bytes, at, found, rules, base);
      yield [base + at, found < 0 ? Code.Replacement : valueOf(found)];
      at += lengthOf(found);
    }
  })();
}

function* codePointsOf(source: Iterable<number>, queue: ByteQueue): IterableIterator<OffsetAndCodePoint> {
  for (const byte of source) {
    queue.add(byte);
    for (let found; (found = queue.peek(false)) !== null;) yield [queue.offset, queue.take(found)];
  }
  for (let found; (found = queue.peek(true)) !== null;) yield [queue.offset, queue.take(found)];
}

/**
 * Takes one byte at a time. A call that throws drops the bytes of that one error and keeps all others,
 * so decoding can go on.
 */
export class CodePointDecoder {
  readonly #queue: ByteQueue;
  #ready: number[] = [];

  constructor(encoding: EncodingName, options?: Options) {
    this.#queue = new ByteQueue(readingRules(encoding, options));
  }

  /** The code points that `byte` completes. If an error comes after some, the next call throws it. */
  push(byte: number): number[] {
    this.#queue.add(byte);
    return this.#drain(false);
  }

  /** The code points that were held back. Throws for a cut sequence; call it again for what remains. */
  finish(): number[] {
    const rest = this.#drain(true);
    this.#queue.offset = 0;
    return rest;
  }

  #drain(isLast: boolean): number[] {
    const queue = this.#queue;
    const ready = this.#ready;
    const held = ready.length;
    for (let found; (found = queue.peek(isLast)) !== null;) {
      if (!isLast && ready.length > held && queue.isError(found)) break;
      ready.push(queue.take(found));
    }
    this.#ready = [];
    return ready;
  }
}
