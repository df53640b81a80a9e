import { wrongType } from '../base/arguments.js';
import type { ByteSource } from '../base/bytes.js';

/** As much of a Web stream as is used, so that the types need neither the DOM's nor Node's. */
interface ReadableLike {
  getReader(): {
    read(): Promise<{ done: boolean; value?: ByteSource }>;
    cancel(): Promise<void>;
    releaseLock(): void;
  };
}

/** A Node stream, a Web stream or any iterable of chunks. */
export type ChunkSource = AsyncIterable<ByteSource> | Iterable<ByteSource> | ReadableLike;

export function chunksOf(source: ChunkSource): AsyncIterable<ByteSource> | Iterable<ByteSource> {
  if (typeof source === 'object' && source !== null) {
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return source;
    // Some browsers' streams are not iterable.
    if ('getReader' in source) return iterate(source);
  }
  throw wrongType('source', 'a stream or an iterable of chunks', source);
}

async function* iterate(stream: ReadableLike): AsyncIterable<ByteSource> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      yield next.value as ByteSource;
    }
  } finally {
    await reader.cancel().finally(() => reader.releaseLock());
  }
}
