import { createReadStream, fstatSync, statSync } from 'node:fs';
import { DataError } from './failure.js';
import { showProgress } from './progress.js';

export const STANDARD_STREAM = '-';

export function nameOf(path: string): string {
  return path === STANDARD_STREAM ? '(standard input)' : path;
}

export async function* readChunks(path: string): AsyncIterable<Buffer> {
  const stats = path === STANDARD_STREAM ? fstatSync(0) : statSync(path);
  // `process.stdin` makes a folder look like an empty file. Reading the descriptor gives the real error.
  const stdin = (): AsyncIterable<Buffer> =>
    stats.isDirectory() ? createReadStream('', { fd: 0 }) : process.stdin;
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
    if ((size += chunk.length) > maxSize) throw tooLarge(maxSize);
    pieces.push(chunk);
  }
  return Buffer.concat(pieces);
}
