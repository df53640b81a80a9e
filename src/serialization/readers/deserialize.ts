import type { ByteSource } from '../../base/bytes.js';
import { type DeserializeOptions, ValueBuilder } from '../values/values.js';
import { readWholeStream } from './whole-stream.js';

/** One JavaScript value for each top-level item of an object stream. It runs no code from the stream. */
export function deserialize(bytes: ByteSource, options?: DeserializeOptions): unknown[] {
  return readWholeStream(
    bytes,
    options,
    (parser) => new ValueBuilder(parser, options, parser.source.bytes.length),
  );
}
