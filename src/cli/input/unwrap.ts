// Taking the layers off an object stream, and putting them back: compression, notations, and what comes before it.

import { deflateSync, gzipSync } from 'node:zlib';
import { GZIP_MAGIC, hasPrefix, STREAM_MAGIC } from '../../format/magic.js';
import { Tc } from '../../serialization/model/protocol.js';
import { DataError } from '../failure.js';
import { peek, readAll } from './chunks.js';
import { type Compression, inflate, isZlib } from './inflate.js';
import { BASE64 } from './notations.js';
import { areRows, checkNotRuined, decodePasted, isText, narrowed, severalValues } from './pasted.js';

type Chunks = AsyncIterable<Buffer>;

/** A list has the bytes that come before the stream. */
export type Layer = Compression | 'base64' | 'base64url' | 'hex' | Buffer[];

export interface Unwrapped {
  readonly chunks: Chunks;
  /** Outermost first. */
  readonly layers: readonly Layer[];
}

/** The outermost text, and the layers around that. */
interface Text {
  readonly bytes: Buffer;
  readonly layers: readonly Layer[];
}

export interface Unwrapping {
  /** Text is read whole, up to this size. Compressed data streams. */
  readonly maxHeld: number;
  readonly offset: number;
  readonly hasHeader: boolean;
  /** Whether the bytes before `offset` are wanted. */
  readonly keepsPrefix?: boolean;
  /** Whether lines that each begin a stream are refused, and not read as one. */
  readonly refusesRows?: boolean;
}

/** A file of Base64 of gzip may itself be compressed. Data can also be made to inflate to itself. */
const MAX_LAYERS = 5;

/** Enough for the tables at the start of deflate data. */
const HEAD_SIZE = 1024;

/** Where the text as a whole gives no stream at the offset, that counts in the text. */
export async function unwrap(source: Chunks, options: Unwrapping): Promise<Unwrapped> {
  const { maxHeld, offset, hasHeader } = options;
  const check = ({ bytes }: Text): void => {
    if (options.refusesRows && areRows(bytes.toString('latin1'))) throw severalValues();
  };
  if (offset === 0) return peel(source, [], maxHeld, !hasHeader, check);
  let text: Text | undefined;
  const whole = fromOffset(
    peel(source, [], maxHeld, true, (found) => (text ??= found)),
    options,
    false,
  );
  const first = await whole.catch(() => undefined);
  if (first?.isStream || !text) return whole;
  // If this throws, what stands there starts like a stream and is damaged.
  const second = await fromOffset(
    { chunks: (await peek([text.bytes], 0)).chunks, layers: text.layers },
    options,
    !hasHeader,
  );
  return second.isStream ? second : whole;
}

/** What starts at the offset may have layers of its own. */
async function fromOffset(
  outer: Unwrapped | Promise<Unwrapped>,
  options: Unwrapping,
  isLoose: boolean,
): Promise<Unwrapped & { isStream: boolean }> {
  const { chunks: all, layers: around } = await outer;
  const prefix: Buffer[] = [];
  const inner = await peel(
    skip(all, options.offset, options.keepsPrefix ? prefix : undefined),
    [...around, prefix],
    options.maxHeld,
    isLoose,
  );
  const { head, chunks } = await peek(inner.chunks, STREAM_MAGIC.length);
  return {
    chunks,
    layers: inner.layers,
    isStream: options.hasHeader ? hasPrefix(head, STREAM_MAGIC) : head[0] >= Tc.Null && head[0] <= Tc.Enum,
  };
}

/** `isLoose` says that no stream header need come first. */
async function peel(
  source: Chunks,
  around: readonly Layer[],
  maxSize: number,
  isLoose: boolean,
  onText?: (text: Text) => void,
): Promise<Unwrapped> {
  const layers = [...around];
  let next: Chunks | Buffer[] = source;
  for (let count = 0; ; count++) {
    const { head, chunks } = await peek(next, HEAD_SIZE);
    const start = head.subarray(0, HEAD_SIZE);
    const compression = hasPrefix(start, GZIP_MAGIC) ? 'gzip' : isZlib(start) ? 'zlib' : undefined;
    if (!isLoose) checkNotRuined(start);
    if (count === MAX_LAYERS || !(compression || isText(start))) return { chunks, layers };
    if (compression) {
      next = inflate(chunks, compression);
      layers.push(compression);
      continue;
    }
    const bytes = await readAll(chunks, maxSize);
    const text = narrowed(bytes);
    onText?.({ bytes: text, layers: [...layers] });
    const decoded = decodePasted(text, isLoose && count === 0, maxSize);
    if (!decoded) return { chunks: (await peek([bytes], 0)).chunks, layers };
    next = [decoded.bytes];
    // Quotes around another notation are no layer of their own.
    if (layers.at(-1) === 'hex' && count > 0) layers.pop();
    layers.push(
      decoded.notation !== BASE64 ? 'hex' : text.includes('-') || text.includes('_') ? 'base64url' : 'base64',
    );
  }
}

/** The chunks from `offset` on. */
async function* skip(chunks: Chunks, offset: number, prefix: Buffer[] | undefined): Chunks {
  let left = offset;
  for await (const chunk of chunks) {
    if (left > 0) prefix?.push(chunk.subarray(0, left));
    if (left < chunk.length) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
  if (left > 0) throw new DataError(`--offset is ${offset}, but there are only ${offset - left} bytes`);
}

/** `stream` in these layers. Text ends in a line end. */
export function wrap(stream: Uint8Array, layers: readonly Layer[]): { bytes: Buffer; isText: boolean } {
  let [bytes, isText]: [Buffer, boolean] = [
    Buffer.from(stream.buffer, stream.byteOffset, stream.length),
    false,
  ];
  for (const layer of [...layers].reverse()) {
    if (Array.isArray(layer)) bytes = Buffer.concat([...layer, bytes]);
    else {
      isText = layer !== 'gzip' && layer !== 'zlib';
      bytes =
        layer === 'gzip'
          ? gzipSync(bytes)
          : layer === 'zlib'
            ? deflateSync(bytes)
            : Buffer.from(bytes.toString(layer));
    }
  }
  return { bytes: isText ? Buffer.concat([bytes, Buffer.from('\n')]) : bytes, isText };
}
