import { hex } from '../../base/bytes.js';
import type { Cesu8Error } from '../../codec/error.js';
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
      yield [chunk, false];
    }
    yield [Buffer.alloc(0), true];
  }

  /** ASCII in UTF-16 is valid UTF-8, with a NUL beside each letter, so input that passed may still be wrong. */
  warnIfWide(): void {
    if (wideEncodingOf(this.#head)) warn(`${nameOf(this.#path)}: warning: ${guessFromStart(this.#head)}`);
  }

  /** `error` must have come from the latest chunk. It may start in the few bytes held back before that. */
  explain(error: Cesu8Error): DataError {
    const inChunk = error.validUpTo - this.#offset;
    const line = 1 + this.#lineFeeds + countLineFeeds(this.#chunk.subarray(0, Math.max(0, inChunk)));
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
    return new DataError(`line ${line}: ${error.message}`, details);
  }
}

function countLineFeeds(bytes: Buffer): number {
  let count = 0;
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) count++;
  return count;
}
