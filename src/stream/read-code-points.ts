import { wrongType } from '../base/arguments.js';
import { type ByteSource, toBytes } from '../base/bytes.js';
import type { Encoding } from '../codec/encoding.js';
import { Cesu8Error } from '../codec/error.js';
import { type Options, readingRules, type Rules } from '../codec/rules.js';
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

export type ChunkSource = AsyncIterable<ByteSource> | Iterable<ByteSource> | ReadableStream<ByteSource>;

const LINE_FEED = 0x0a;

/** Reads a Node stream, a Web stream or any iterable of chunks. Its `Cesu8Error`s have a position too. */
export function readCodePoints(
  source: ChunkSource,
  encoding: Encoding,
  options?: Options,
): AsyncIterableIterator<PositionedCodePoint> {
  const rules = readingRules(encoding, options);
  if (typeof source === 'object' && source !== null) {
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return read(source, rules);
    // Some browsers' streams are not iterable.
    if ('getReader' in source) return read(iterate(source), rules);
  }
  throw wrongType('source', 'a stream or an iterable of chunks', source);
}

async function* read(source: ChunkSource, rules: Rules): AsyncIterableIterator<PositionedCodePoint> {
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

async function* iterate(stream: ReadableStream<ByteSource>): AsyncIterable<ByteSource> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel().finally(() => reader.releaseLock());
  }
}
