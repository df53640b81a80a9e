import { hex } from '../../base/bytes.js';
import type { Cesu8Error } from '../../codec/error.js';
import { textProblem } from '../advice.js';
import { DataError, warn } from '../failure.js';
import { LINE_FEED, nameOf, readChunks } from './chunks.js';
import { guessFromStart, guessFromSurroundings, wideEncodingOf } from './sniff.js';

const HEAD_SIZE = 1024;
/** Bytes on each side of a fault: for guessing its cause, and for showing it. */
const SURROUNDINGS = 128;
const SHOWN = 6;

/** A text file in chunks, with enough memory of them to explain a fault in the latest. */
export class TextSource {
  readonly #path: string;
  #head: Buffer = Buffer.alloc(0);
  #chunk: Buffer = Buffer.alloc(0);
  /** What came before the chunk: its end, its size and its line feeds. */
  #before: Buffer = Buffer.alloc(0);
  #offset = 0;
  #lineFeeds = 0;
  /** How far into the chunk line feeds have been counted, and their number. */
  #counted = [0, 0];

  constructor(path: string) {
    this.#path = path;
  }

  /** Each chunk, then an empty one that is the last. */
  async *[Symbol.asyncIterator](): AsyncIterableIterator<[chunk: Buffer, isLast: boolean]> {
    for await (const chunk of readChunks(this.#path)) {
      if (this.#head.length < HEAD_SIZE) {
        this.#head = Buffer.concat([this.#head, chunk]).subarray(0, HEAD_SIZE);
      }
      this.#before = Buffer.concat([this.#before, this.#chunk.subarray(-SURROUNDINGS)]).subarray(
        -SURROUNDINGS,
      );
      this.#offset += this.#chunk.length;
      this.#lineFeeds += countLineFeeds(this.#chunk);
      this.#chunk = chunk;
      this.#counted = [0, 0];
      yield [chunk, false];
    }
    yield [Buffer.alloc(0), true];
  }

  /** ASCII in UTF-16 is valid UTF-8, with a NUL beside each letter, so input that passed may still be wrong. */
  warnIfWide(): void {
    if (wideEncodingOf(this.#head)) warn(`${nameOf(this.#path)}: warning: ${guessFromStart(this.#head)}`);
  }

  /** The line and the fault. `error` must have come from the latest chunk, and may start in the few bytes held back before that. */
  describe(error: Cesu8Error, keepsUnpaired = true): string {
    const inChunk = Math.max(0, error.validUpTo - this.#offset);
    const [from, count] = inChunk < this.#counted[0] ? [0, 0] : this.#counted;
    this.#counted = [inChunk, count + countLineFeeds(this.#chunk.subarray(from, inChunk))];
    return `line ${1 + this.#lineFeeds + this.#counted[1]}: ${textProblem(error, keepsUnpaired)}`;
  }

  /** The same, with the bytes around it and a likely cause. */
  explain(error: Cesu8Error, keepsUnpaired?: boolean): DataError {
    const inChunk = error.validUpTo - this.#offset;
    const bytes = Buffer.concat([this.#before, this.#chunk]);
    const start = this.#before.length + inChunk;
    const end = error.errorLen === null ? bytes.length : start + error.errorLen;
    const shown = [
      hex(bytes.subarray(Math.max(0, start - SHOWN), start)),
      `[${hex(bytes.subarray(start, end))}]`,
      hex(bytes.subarray(end, end + SHOWN)),
    ];
    // A whole surrogate, 4-byte character or NUL points to one of our own encodings, and the message says which.
    const isOurs = error.kind === 'surrogate' || error.kind === 'four-byte' || error.kind === 'raw-nul';
    const nearby = bytes.subarray(Math.max(0, start - SURROUNDINGS), end + SURROUNDINGS);
    const guess = guessFromStart(this.#head) ?? (isOurs ? undefined : guessFromSurroundings(nearby));
    const details = [`bytes: ${shown.join(' ').trim()}`, ...(guess ? [`likely cause: ${guess}`] : [])];
    return new DataError(this.describe(error, keepsUnpaired), details);
  }
}

function countLineFeeds(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
  return count;
}
