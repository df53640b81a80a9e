// Taking the layers off an object stream: compression, and the notations of pasted text.

import { createGunzip, createInflate, type Gunzip } from 'node:zlib';
import { GZIP_MAGIC, hasPrefix } from '../../format/magic.js';
import { DataError } from '../failure.js';
import { beforeLineEnd, peek, readAll } from './chunks.js';
import { decodePasted } from './pasted.js';
import { wideEncodingOf } from './sniff.js';

type Chunks = AsyncIterable<Buffer>;

/** A file of Base64 of gzip may itself be compressed. Data can also be made to inflate to itself. */
const MAX_LAYERS = 4;

const HEAD_SIZE = 64;

/** Deflate expands a thousandfold at most, so this much input at a time keeps memory small. */
const INFLATE_STEP = 8 * 1024;

/** Compressed data streams. Text is read whole, up to `maxSize`. `isLoose` says that no stream header need come first. */
export async function unwrap(
  source: Chunks,
  maxSize: number,
  isLoose: boolean,
): Promise<{ chunks: Chunks; layers: number }> {
  let next: Chunks | Buffer[] = source;
  for (let layers = 0; ; layers++) {
    const { head, chunks } = await peek(next, HEAD_SIZE);
    const start = head.subarray(0, HEAD_SIZE);
    if (layers === MAX_LAYERS) return { chunks, layers };
    if (hasPrefix(start, GZIP_MAGIC)) next = inflate(chunks, createGunzip(), 'gzip');
    else if (isZlib(start)) next = inflate(chunks, createInflate(), 'zlib');
    else if (!isText(start)) return { chunks, layers };
    else {
      const bytes = await readAll(chunks, maxSize);
      const decoded = decodePasted(textOf(bytes, start), isLoose && layers === 0);
      if (!decoded) return { chunks: (await peek([bytes], 0)).chunks, layers };
      next = [decoded];
    }
  }
}

/** RFC 1950: deflate with a window of 32 KiB, no dictionary, and two bytes that are a multiple of 31. */
function isZlib([method, flags]: Uint8Array): boolean {
  return method === 0x78 && (flags & 0x20) === 0 && (256 * method + flags) % 31 === 0;
}

/** Text may come with a byte-order mark, or in UTF-16 from PowerShell. */
function textOf(bytes: Buffer, start: Buffer): string {
  return new TextDecoder(wideEncodingOf(start)?.replace('32', '16')).decode(bytes, {
    stream: bytes === start,
  });
}

function isText(start: Buffer): boolean {
  return start.length > 0 && /^[\s -~]*$/.test(textOf(start, start));
}

/** Unlike a pipe into the inflater, this gives all that came before any damage. */
async function* inflate(chunks: Chunks, inflater: Gunzip, format: string): Chunks {
  const pieces: Buffer[] = [];
  let size = 0;
  inflater.on('data', (piece: Buffer) => (size += pieces[pieces.push(piece) - 1].length));
  let outcome: Error | 'ended' | undefined;
  let wake = (): void => undefined;
  inflater
    .on('error', (error) => ((outcome = error), wake()))
    .on('end', () => ((outcome ??= 'ended'), wake()));
  async function* after(action: () => unknown): Chunks {
    if (!outcome) await new Promise<void>((resolve) => ((wake = resolve), action()));
    yield* pieces.splice(0);
    if (outcome instanceof Error) throw new DataError(`damaged ${format} data: ${outcome.message}`);
  }
  let tail: Buffer = Buffer.alloc(0);
  try {
    for await (const chunk of beforeLineEnd(chunks, () => endsWithSize(tail, size))) {
      tail = Buffer.concat([tail, chunk.subarray(-4)]).subarray(-4);
      for (let at = 0; at < chunk.length; at += INFLATE_STEP) {
        yield* after(() => inflater.write(chunk.subarray(at, at + INFLATE_STEP), (error) => error ?? wake()));
      }
    }
    yield* after(() => inflater.end());
  } finally {
    inflater.destroy();
  }
}

/** gzip ends with the size of what it holds. Its inflater would take a line end after that for another member. */
function endsWithSize(tail: Buffer, size: number): boolean {
  return tail.length === 4 && tail.readUInt32LE() === size % 2 ** 32;
}

/** The chunks from `offset` on. */
export async function* skip(chunks: Chunks, offset: number): Chunks {
  let left = offset;
  for await (const chunk of chunks) {
    if (left < chunk.length) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
  if (left > 0) throw new DataError(`--offset is ${offset}, but there are only ${offset - left} bytes`);
}
