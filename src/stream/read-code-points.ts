import { type ByteSource, toBytes } from '../base/bytes.js';
import type { EncodingName } from '../codec/encoding.js';
import { Cesu8Error } from '../codec/error.js';
import { type Options, readingRules, type Rules } from '../codec/rules.js';
import { chunksOf, type ChunkSource } from './chunk-source.js';
import { codePointsIn } from './code-points.js';
import { Joiner } from './joiner.js';

export interface PositionedCodePoint {
  readonly codePoint: number;
  /** Bytes from the start of the stream. */
  readonly offset: number;
  /** From 1. A line ends after U+000A. */
  readonly line: number;
  /** From 1, in code points. */
  readonly column: number;
}

const LINE_FEED = 0x0a;

/** Reads a Node stream, a Web stream or any iterable of chunks. Its `Cesu8Error`s have a position too. */
export function readCodePoints(
  source: ChunkSource,
  encoding: EncodingName,
  options?: Options,
): AsyncIterableIterator<PositionedCodePoint> {
  const rules = readingRules(encoding, options);
  return read(chunksOf(source), rules);
}

async function* read(
  source: ReturnType<typeof chunksOf>,
  rules: Rules,
): AsyncIterableIterator<PositionedCodePoint> {
  const joiner = new Joiner(rules);
  let line = 1;
  let column = 1;

  function* place(chunk: ByteSource, isLast: boolean): IterableIterator<PositionedCodePoint> {
    // The copy lets the source refill its buffer while the consumer is still in this chunk.
    const found = joiner.feed(toBytes(chunk, 'a chunk'), isLast, (bytes, stop, base) =>
      codePointsIn(new Uint8Array(bytes), stop, rules, base),
    );
    try {
      for (const [offset, codePoint] of found) {
        yield { codePoint, offset, line, column };
        if (codePoint === LINE_FEED) line++;
        column = codePoint === LINE_FEED ? 1 : column + 1;
      }
    } catch (error) {
      throw error instanceof Cesu8Error
        ? Object.assign(error, { offset: error.validUpTo, line, column })
        : error;
    }
  }

  for await (const chunk of source) for (const item of place(chunk, false)) yield item;
  for (const item of place([], true)) yield item;
}
