import { wrongType } from '../base/arguments.js';
import { type ByteSource, isMemory, toBytes } from '../base/bytes.js';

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

/** Takes chunks one at a time, and can let go of the source even while it waits for one. */
export class ChunkReader {
  readonly #pull: () => Promise<IteratorResult<ByteSource, unknown>> | IteratorResult<ByteSource, unknown>;
  readonly #release: () => unknown;
  #failure: { readonly error: unknown } | undefined;
  #isClosed = false;
  /** While a chunk is awaited. */
  #reject: ((error: unknown) => void) | undefined;

  constructor(given: ChunkSource) {
    // Bytes are iterable too, but whoever passes them means one chunk.
    const source = isMemory(given) ? [given] : given;
    const chunks = chunksOf(source);
    if ('getReader' in source) {
      const reader = source.getReader();
      this.#pull = () => reader.read() as Promise<IteratorResult<ByteSource>>;
      this.#release = () =>
        reader
          .cancel()
          .catch(() => undefined)
          .then(() => reader.releaseLock());
      return;
    }
    const iterator =
      Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]();
    this.#pull = () => iterator.next();
    this.#release = () => {
      // An iterator ends only after the chunk that it waits for, which may never come.
      if ('destroy' in source && typeof source.destroy === 'function') {
        (source as { destroy(): void }).destroy();
      }
      const ended = Promise.resolve(iterator.return?.());
      return this.#reject ? void ended.catch(() => undefined) : ended;
    };
  }

  checkOpen(): void {
    if (this.#isClosed) throw closed();
  }

  /** The next chunk, or `undefined` at the end. A failure is final. */
  async next(): Promise<Uint8Array | undefined> {
    this.checkOpen();
    if (this.#failure) throw this.#failure.error;
    try {
      const result = await new Promise<IteratorResult<ByteSource, unknown>>((resolve, reject) => {
        this.#reject = reject;
        Promise.resolve(this.#pull()).then(resolve, reject);
      });
      return result.done ? undefined : toBytes(result.value, 'a chunk');
    } catch (error) {
      this.#failure = { error };
      throw error;
    } finally {
      this.#reject = undefined;
    }
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#reject?.(closed());
    await this.#release();
  }
}

const closed = (): Error => new TypeError('the input has been closed; read all that you need before close()');
