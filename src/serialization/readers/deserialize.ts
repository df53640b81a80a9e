import type { ByteSource } from '../../base/bytes.js';
import type { StreamItem } from '../model/nodes.js';
import { TreeBuilder } from '../values/tree.js';
import { ValueBuilder } from '../values/values.js';
import type { DeserializeOptions, ParseOptions } from './options.js';
import { readWholeStream } from './whole-stream.js';

/**
 * One JavaScript value for each top-level item of an object stream. It runs no code from the stream.
 *
 * @example
 * deserialize([0xac, 0xed, 0, 5, 0x74, 0, 2, 0x68, 0x69]); // → ['hi']
 */
export function deserialize(bytes: ByteSource, options?: DeserializeOptions): unknown[] {
  return readWholeStream(
    bytes,
    options,
    (parser, ledger) => new ValueBuilder(parser, ledger, options, parser.source.bytes.length),
  ).items;
}

/** The top-level items of an object stream, as they were written. It runs no code from the stream. */
export function parseObjectStream(bytes: ByteSource, options?: ParseOptions): StreamItem[] {
  return readWholeStream(bytes, options, (parser, ledger) => new TreeBuilder(parser, ledger)).items;
}
