import { type ByteSource, isMemory, toBytes } from '../../base/bytes.js';
import { chunksOf, type ChunkSource } from '../../stream/chunk-source.js';
import { END, ItemReader } from './item-reader.js';
import { WAIT } from '../parse/source.js';
import type { DeserializeOptions } from './options.js';

/**
 * The items of an object stream, each as soon as its last byte has arrived. They are those that `ObjectInput`
 * gives, however the input is cut. A chunk is copied before the next is asked for.
 */
export function readObjects(
  source: ChunkSource,
  options?: DeserializeOptions,
): AsyncIterableIterator<unknown> {
  const reader = new ItemReader(null, options);
  // Bytes are iterable too, but whoever passes them means one chunk.
  return feed(reader, isMemory(source) ? [source] : chunksOf(source));
}

export async function* feed(
  reader: ItemReader,
  chunks: AsyncIterable<ByteSource> | Iterable<ByteSource>,
): AsyncIterableIterator<unknown> {
  const { source } = reader;
  for await (const chunk of chunks) {
    source.append(toBytes(chunk, 'a chunk'));
    if (source.isReady) for (let item; (item = nextReady(reader)) !== END;) yield item;
  }
  source.isFinal = true;
  for (let item; (item = reader.next()) !== END;) yield item;
}

function nextReady(reader: ItemReader): unknown {
  try {
    return reader.next();
  } catch (error) {
    if (error === WAIT) return END;
    throw error;
  }
}
