// Taking the layers off an object stream, and putting them back: compression, notations, and what comes before it.

import { hasPrefix, STREAM_MAGIC } from '../../format/magic.js';
import { Tc } from '../../serialization/model/protocol.js';
import { DataError } from '../failure.js';
import { type Alphabet, alphabetOf, type Base64Writer } from '../output/base64.js';
import { peek, readAll } from './chunks.js';
import type { Compression } from './frames.js';
import { inflate } from './inflate.js';
import { compressed, HEAD_SIZE, MAX_LAYERS, narrowed, outerLayerOf } from './layers.js';
import { BASE64 } from './notations.js';
import { areRows, checkNotRuined, decodePasted, severalValues } from './pasted.js';

type Chunks = AsyncIterable<Buffer>;

/** A layer as `edit` writes it again. Any notation other than Base64 becomes hexadecimal. */
export type Layer =
  | { readonly kind: Compression }
  | { readonly kind: 'hex' }
  | { readonly kind: 'base64'; readonly alphabet: Alphabet | undefined }
  /** The bytes before `--offset`. */
  | { readonly kind: 'prefix'; readonly pieces: readonly Buffer[] };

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

/** Where the text as a whole gives no stream at the offset, that counts in the text. */
export async function unwrap(source: Chunks, options: Unwrapping): Promise<Unwrapped> {
  const { maxHeld, offset, hasHeader } = options;
  const check = ({ bytes }: Text): void => {
    if (options.refusesRows && areRows(bytes.toString('latin1'))) throw severalValues();
  };
  if (offset === 0) return peel(source, [], maxHeld, !hasHeader, check);
  let text: Text | undefined;
  const whole = fromOffset(
    peel(source, [], maxHeld, true, (found) => {
      text ??= found;
    }),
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
    [...around, { kind: 'prefix', pieces: prefix }],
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
    if (!isLoose) checkNotRuined(head);
    const layer = count < MAX_LAYERS ? outerLayerOf(head) : undefined;
    if (layer === undefined) return { chunks, layers };
    if (layer !== 'text') {
      next = inflate(chunks, layer);
      layers.push({ kind: layer });
      continue;
    }
    const bytes = await readAll(chunks, maxSize);
    const text = narrowed(bytes);
    onText?.({ bytes: text, layers: [...layers] });
    const decoded = decodePasted(text, isLoose && count === 0, maxSize);
    if (!decoded) return { chunks: (await peek([bytes], 0)).chunks, layers };
    next = [decoded.bytes];
    // Quotes around another notation are no layer of their own.
    if (layers.at(-1)?.kind === 'hex' && count > 0) layers.pop();
    const isBase64 = decoded.notation === BASE64;
    layers.push(
      isBase64 ? { kind: 'base64', alphabet: alphabetOf(text.toString('latin1')) } : { kind: 'hex' },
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
export function wrap(
  stream: Buffer,
  layers: readonly Layer[],
  base64: Base64Writer,
): { bytes: Buffer; isText: boolean } {
  const bytes = layers.reduceRight((inner, layer) => enclosed(inner, layer, base64), stream);
  const outermost = layers.find(({ kind }) => kind !== 'prefix')?.kind;
  const isText = outermost === 'hex' || outermost === 'base64';
  return { bytes: isText ? Buffer.concat([bytes, Buffer.from('\n')]) : bytes, isText };
}

function enclosed(bytes: Buffer, layer: Layer, base64: Base64Writer): Buffer {
  switch (layer.kind) {
    case 'prefix':
      return Buffer.concat([...layer.pieces, bytes]);
    case 'hex':
      return Buffer.from(bytes.toString('hex'));
    case 'base64':
      return Buffer.from(base64.writeBare(bytes, layer.alphabet));
    default:
      return compressed(bytes, layer.kind);
  }
}
