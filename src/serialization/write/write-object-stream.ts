import { wrongType } from '../../base/arguments.js';
import type { OwnedBytes } from '../../base/bytes.js';
import type { StreamItem } from '../model/nodes.js';
import { Stream, type WriteOptions } from './stream.js';
import { TreeWriter } from './tree-writer.js';

/** The inverse of `parseObjectStream`. It gives out handles anew, so the nodes may have been edited. */
export function writeObjectStream(items: readonly StreamItem[], options?: WriteOptions): OwnedBytes {
  if (!Array.isArray(items)) throw wrongType('items', 'an array', items);
  const writer = new TreeWriter(new Stream(options));
  for (let i = 0; i < items.length; i++) writer.write(items[i] as StreamItem, i);
  return writer.stream.end();
}
