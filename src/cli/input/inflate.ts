// Inflating gzip and zlib data: in chunks for a whole input, and at once for a column. Node is given only the deflate
// data, because its own readers stop after one zlib stream, ignore what follows a 00, and drop the output of a call
// that fails.

import { constants, createInflateRaw, inflateRawSync } from 'node:zlib';
import { DataError } from '../failure.js';
import { tooLarge } from './chunks.js';
import { type Compression, cutShort, Damage, type Frame, frameAt, isPadding } from './frames.js';
import { DamagedValue } from './row-errors.js';

type Chunks = AsyncIterable<Buffer>;

/** Deflate expands a thousandfold at most, so this much input at a time keeps memory small. */
const STEP = 8 * 1024;

/** Up to this much of a member is inflated again after a fault, to get all that came before it. */
const MAX_REPLAYED = 16 * 2 ** 20;

/** No real header is as long. It may hold a name and a comment, for which the format has no limit. */
const MAX_HEADER = 2 ** 20;

/** What `bytes` inflate to, as far as they go, or `undefined` at damage. */
function inflatePart(bytes: Buffer): Buffer | undefined {
  try {
    return inflateRawSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}

/** What the start of gzip or zlib data inflates to, or `undefined` at damage. */
export function startOfInflated(bytes: Buffer): Buffer | undefined {
  try {
    const header = frameAt(bytes).headerLength(bytes);
    return header === undefined ? Buffer.alloc(0) : inflatePart(bytes.subarray(header, header + 1024));
  } catch (error) {
    if (error instanceof Damage) return undefined;
    throw error;
  }
}

/** All that gzip or zlib data inflates to. */
export function inflateWhole(bytes: Buffer, maxSize: number): Buffer {
  const pieces: Buffer[] = [];
  let size = 0;
  let at = 0;
  try {
    while (at < bytes.length) {
      const { data, length } = inflateMember(bytes.subarray(at), maxSize - size);
      pieces.push(data);
      size += data.length;
      at += length;
      while (isPadding(bytes[at])) at++;
    }
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(maxSize);
    throw new DamagedValue(`damaged compressed data: ${(error as Error).message}`);
  }
  return pieces.length === 1 ? pieces[0] : Buffer.concat(pieces);
}

/** The data of the member that `bytes` start with, and the length of that member. More than `room` is a `RangeError`. */
function inflateMember(bytes: Buffer, room: number): { data: Buffer; length: number } {
  const frame = frameAt(bytes);
  const header = frame.headerLength(bytes);
  if (header === undefined) throw cutShort();
  const options = { info: true, maxOutputLength: Math.min(Math.max(room, 1), 2 ** 31) };
  const result: unknown = inflateRawSync(bytes.subarray(header), options);
  const { buffer: data, engine } = result as { buffer: Buffer; engine: { bytesWritten: number } };
  const end = header + engine.bytesWritten;
  const length = end + frame.trailerLength;
  if (length > bytes.length) throw cutShort();
  frame.checkTrailer(bytes.subarray(end, length), frame.checksum(data), data.length);
  return { data, length };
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
    if (bytes.length < size) throw cutShort();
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

/** It gives all that came before any damage. */
export async function* inflate(chunks: Chunks, format: Compression): Chunks {
  const input = new Input(chunks);
  try {
    for (let next = await input.peek(2); next.length > 0; next = await input.peek(2)) {
      yield* member(input, frameAt(next));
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

async function* member(input: Input, frame: Frame): Chunks {
  await passHeader(input, frame);
  let sum = frame.checksum(Buffer.alloc(0));
  let size = 0;
  for await (const piece of deflated(input)) {
    sum = frame.checksum(piece, sum);
    size += piece.length;
    yield piece;
  }
  frame.checkTrailer(await input.take(frame.trailerLength), sum, size);
}

async function passHeader(input: Input, frame: Frame): Promise<void> {
  let start = await input.peek(1);
  let length = frame.headerLength(start);
  while (length === undefined) {
    if (start.length > MAX_HEADER) throw new Damage('its header does not end');
    const more = await input.peek(start.length + 1);
    if (more.length === start.length) throw cutShort();
    start = more;
    length = frame.headerLength(start);
  }
  input.pass(length);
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
      if (step.length === 0) throw cutShort();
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
