// gzip (RFC 1952) and zlib (RFC 1950), with any number of members. Node is given only the deflate data: its own
// readers stop after one zlib stream, ignore what follows a 00, and drop the output of a call that fails.

import { constants, createInflateRaw, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { GZIP_MAGIC, hasPrefix, STREAM_MAGIC } from '../../format/magic.js';
import { DataError } from '../failure.js';
import { adler32, crc32 } from './checksums.js';

type Chunks = AsyncIterable<Buffer>;

export type Compression = 'gzip' | 'zlib';

export const DEFLATE = 8;

/** Deflate expands a thousandfold at most, so this much input at a time keeps memory small. */
const STEP = 8 * 1024;

/** Up to this much of a member is inflated again after a fault, to get all that came before it. */
const MAX_REPLAYED = 16 * 2 ** 20;

const enum Flag {
  HeaderCrc = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
  Reserved = 0xe0,
}

/** Deflate with a window of up to 32 KiB, no dictionary, and two bytes that are a multiple of 31. */
function isZlibHeader([method, flags]: Uint8Array): boolean {
  return (method & 0x8f) === DEFLATE && (flags & 0x20) === 0 && (256 * method + flags) % 31 === 0;
}

/** What `bytes` inflate to, as far as they go, or `undefined` at damage. */
function inflatePart(bytes: Buffer): Buffer | undefined {
  try {
    return inflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}

/** What the start of gzip or zlib data inflates to, or `undefined` at damage. */
export function startOfInflated(bytes: Buffer, isGzip: boolean): Buffer | undefined {
  try {
    // The checksum at the end is left out, so that a wrong one is found later, and reported.
    const start = bytes.subarray(0, Math.min(1024, bytes.length - (isGzip ? 8 : 4)));
    return (isGzip ? gunzipSync : inflateSync)(start, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}

/** Text can start like the header of a small window, as in `HK`, so there the data must inflate to a stream. */
export function isZlib(start: Buffer): boolean {
  return (
    isZlibHeader(start) &&
    (start[0] === 0x78 || hasPrefix(inflatePart(start.subarray(2, 1024)) ?? start, STREAM_MAGIC))
  );
}

/** Chunks, of which a part can be put back. */
class Input {
  offset = 0;
  readonly #chunks: AsyncIterator<Buffer>;
  #rest: Buffer = Buffer.alloc(0);

  constructor(chunks: Chunks) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  /** At least `size` bytes, unless the input ends first. */
  async peek(size: number): Promise<Buffer> {
    while (this.#rest.length < size) {
      const next = await this.#chunks.next();
      if (next.done) break;
      this.#rest = this.#rest.length > 0 ? Buffer.concat([this.#rest, next.value]) : next.value;
    }
    return this.#rest;
  }

  pass(size: number): void {
    this.#rest = this.#rest.subarray(size);
    this.offset += size;
  }

  async take(size: number): Promise<Buffer> {
    const bytes = (await this.peek(size)).subarray(0, size);
    if (bytes.length < size) throw new Damage('unexpected end of file');
    this.pass(size);
    return bytes;
  }

  /** Passes bytes for as long as `isPassed` holds. */
  async passWhile(isPassed: (byte: number) => boolean): Promise<void> {
    for (let bytes = await this.peek(1); bytes.length > 0; bytes = await this.peek(1)) {
      const end = bytes.findIndex((byte) => !isPassed(byte));
      this.pass(end < 0 ? bytes.length : end);
      if (end >= 0) return;
    }
  }

  async close(): Promise<void> {
    await this.#chunks.return?.();
  }
}

class Damage extends Error {}

/** Zeros and line ends may stand between members, and after the last. */
function isPadding(byte: number): boolean {
  return byte === 0 || byte === 0x0a || byte === 0x0d;
}

/** It gives all that came before any damage. */
export async function* inflate(chunks: Chunks, format: Compression): Chunks {
  const input = new Input(chunks);
  try {
    for (let next = await input.peek(2); next.length > 0; next = await input.peek(2)) {
      if (hasPrefix(next, GZIP_MAGIC)) yield* gzipMember(input);
      else if (isZlibHeader(next)) yield* zlibMember(input);
      else throw new Damage('other bytes follow its end');
      await input.passWhile(isPadding);
    }
  } catch (error) {
    throw error instanceof Damage
      ? new DataError(`damaged ${format} data: ${error.message} (at byte ${input.offset})`)
      : error;
  } finally {
    await input.close();
  }
}

async function* gzipMember(input: Input): Chunks {
  const [, , method, flags] = await input.take(10);
  if (method !== DEFLATE || flags & Flag.Reserved) {
    throw new Damage('its header has an unknown method or flag');
  }
  if (flags & Flag.Extra) await input.take((await input.take(2)).readUInt16LE());
  for (const flag of [Flag.Name, Flag.Comment]) {
    if (!(flags & flag)) continue;
    await input.passWhile((byte) => byte !== 0);
    await input.take(1);
  }
  if (flags & Flag.HeaderCrc) await input.take(2);
  let [sum, size] = [0, 0];
  for await (const piece of deflated(input)) {
    [sum, size] = [crc32(piece, sum), size + piece.length];
    yield piece;
  }
  const trailer = await input.take(8);
  if (trailer.readUInt32LE(0) !== sum || trailer.readUInt32LE(4) !== size % 2 ** 32) {
    throw new Damage('its checksum or its size is wrong');
  }
}

async function* zlibMember(input: Input): Chunks {
  input.pass(2);
  let sum = 1;
  for await (const piece of deflated(input)) {
    sum = adler32(piece, sum);
    yield piece;
  }
  if ((await input.take(4)).readUInt32BE() !== sum) throw new Damage('its checksum is wrong');
}

/** The inflater takes no input after the end of the data, which is how that end shows. */
async function* deflated(input: Input): Chunks {
  const inflater = createInflateRaw();
  const pieces: Buffer[] = [];
  let [size, fed] = [0, [] as Buffer[]];
  let settle: (error?: Error | null) => void;
  inflater
    .on('data', (piece: Buffer) => {
      pieces.push(piece);
      size += piece.length;
    })
    .on('error', (error) => settle(error));
  try {
    for (let isEnded = false; !isEnded;) {
      const step = (await input.peek(1)).subarray(0, STEP);
      if (step.length === 0) throw new Damage('unexpected end of file');
      const before = inflater.bytesWritten;
      const error = await new Promise<Error | null | undefined>((resolve) => {
        settle = resolve;
        inflater.write(step, resolve);
      });
      // Output may still wait in the stream.
      while (inflater.read() !== null);
      yield* pieces.splice(0);
      if (error) {
        if (Math.max(size, before) <= MAX_REPLAYED) {
          yield beforeFault(Buffer.concat([...fed, step]), before).subarray(size);
        }
        throw new Damage(error.message);
      }
      if (before <= MAX_REPLAYED) fed.push(step);
      else fed = [];
      input.pass(inflater.bytesWritten - before);
      isEnded = inflater.bytesWritten - before < step.length;
    }
  } finally {
    inflater.destroy();
  }
}

/** What the longest start of `bytes` that has no fault inflates to. The first `sound` have none. */
function beforeFault(bytes: Buffer, sound: number): Buffer {
  for (let faulty = bytes.length; faulty - sound > 1;) {
    const middle = (sound + faulty) >> 1;
    if (inflatePart(bytes.subarray(0, middle))) sound = middle;
    else faulty = middle;
  }
  return inflatePart(bytes.subarray(0, sound)) ?? Buffer.alloc(0);
}
