import { createReadStream, fstatSync, type Stats, statSync } from 'node:fs';
import { DataError } from '../failure.js';
import { showProgress } from '../output/progress.js';

export const STANDARD_STREAM = '-';

export const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const CHUNK = 64 * 1024;

export function nameOf(path: string): string {
  return path === STANDARD_STREAM ? '(standard input)' : path;
}

export function statsOf(path: string): Stats {
  return path === STANDARD_STREAM ? fstatSync(0) : statSync(path);
}

export async function* readChunks(path: string): AsyncIterable<Buffer> {
  const stats = statsOf(path);
  // `process.stdin` is empty for a folder, a block device, and whatever else Node has no socket for.
  const stdin = (): AsyncIterable<Buffer> =>
    'ref' in process.stdin ? process.stdin : createReadStream('', { fd: 0 });
  let done = 0;
  for await (const chunk of path === STANDARD_STREAM
    ? stdin()
    : (createReadStream(path) as AsyncIterable<Buffer>)) {
    yield chunk;
    done += chunk.length;
    const share = (): string => (stats.size >= done ? ` (${Math.floor((100 * done) / stats.size)}%)` : '');
    showProgress(() => `${nameOf(path)}: ${Math.round(done / 1e6)} MB${share()}`);
  }
}

export function tooLarge(maxSize: number): DataError {
  return new DataError(`it holds more than ${maxSize} bytes; if that is right, raise --max-size`);
}

export async function readAll(chunks: AsyncIterable<Buffer>, maxSize: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    size += chunk.length;
    if (size > maxSize) throw tooLarge(maxSize);
    pieces.push(chunk);
  }
  return Buffer.concat(pieces);
}

/** The start of some chunks, and all of them again. */
export interface Peeked {
  /** At least as many bytes as were asked for, unless the chunks ended or failed first. */
  readonly head: Buffer;
  /** Whether `head` is all that there is. */
  readonly isWhole: boolean;
  readonly chunks: AsyncIterable<Buffer>;
}

/** A failure is kept for its turn, after the bytes that came before it. */
export async function peek(source: AsyncIterable<Buffer> | Iterable<Buffer>, size: number): Promise<Peeked> {
  const rest = (async function* (): AsyncGenerator<Buffer, void> {
    yield* source;
  })();
  const pieces: Buffer[] = [];
  let failure: { readonly error: unknown } | undefined;
  let isWhole = false;
  try {
    for (let length = 0; length < size && !isWhole;) {
      const { value } = await rest.next();
      if (value) {
        pieces.push(value);
        length += value.length;
      } else isWhole = true;
    }
  } catch (error) {
    failure = { error };
  }
  const head = Buffer.concat(pieces);
  async function* chunks(): AsyncIterable<Buffer> {
    try {
      for (let at = 0; at < head.length; at += CHUNK) yield head.subarray(at, at + CHUNK);
      if (failure) throw failure.error;
      yield* rest;
    } finally {
      await rest.return();
    }
  }
  return { head, isWhole, chunks: chunks() };
}

export function withoutLineEnd(bytes: Buffer): Buffer {
  return bytes.at(-1) !== LINE_FEED ? bytes : bytes.subarray(0, bytes.at(-2) === CARRIAGE_RETURN ? -2 : -1);
}

/** Drops the line end that a shell puts after binary data, if all that came before it `isComplete`. */
export async function* beforeLineEnd(
  chunks: AsyncIterable<Buffer>,
  isComplete: () => boolean,
): AsyncIterable<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for await (const chunk of chunks) {
    const bytes = held.length > 0 ? Buffer.concat([held, chunk]) : chunk;
    // A carriage return may yet get its line feed.
    const body = bytes.at(-1) === CARRIAGE_RETURN ? bytes.subarray(0, -1) : withoutLineEnd(bytes);
    held = bytes.subarray(body.length);
    yield body;
  }
  // Its first byte may be the last of the data.
  for (; held.length > 0 && !(isComplete() && held.at(-1) === LINE_FEED); held = held.subarray(1)) {
    yield held.subarray(0, 1);
  }
}
