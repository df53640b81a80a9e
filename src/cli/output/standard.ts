// Standard output. A write that fails ends the run, under the output's name and not the input's.

import { once } from 'node:events';
import { fstatSync, writeSync } from 'node:fs';
import { report, statusSoFar } from '../failure.js';
import { stopProgress } from './progress.js';

export const STANDARD_OUTPUT = 1;

const NAME = '(standard output)';
const BATCH = 64 * 1024;

let outlivesReader = false;
let isClosed = false;

/** Node's stream for a file or a device takes a short write for a whole one, so only pipes and terminals get theirs. */
const stream = ((): NodeJS.WriteStream | null => {
  const stats = fstatSync(STANDARD_OUTPUT);
  if (stats.isFile() || stats.isBlockDevice()) return null;
  // A reader that has seen enough, such as `head`, is no failure, but it undoes none that has been found.
  return process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE') process.exit(report(error, NAME));
    if (!outlivesReader) process.exit(statusSoFar());
    isClosed = true;
  });
})();
process.stderr.on('error', () => undefined);

/** For a command whose exit status is a verdict: it goes on to that even if nobody reads its output. */
export function outliveReader(): void {
  outlivesReader = true;
}

/** Writes all of `data` to a descriptor that is open on a file. */
export function writeFully(descriptor: number, data: Uint8Array, name: string): void {
  try {
    for (let at = 0; at < data.length;) at += writeSync(descriptor, data, at);
  } catch (error) {
    process.exit(report(error, name));
  }
}

/** Writes to standard output, and waits while its reader is behind. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (!stream) return writeFully(STANDARD_OUTPUT, typeof data === 'string' ? Buffer.from(data) : data, NAME);
  if (stream.isTTY) stopProgress();
  // The listener above deals with an error.
  if (!isClosed && !stream.write(data)) await once(stream, 'drain').catch(() => undefined);
}

/** Prints many small pieces in a few large writes. */
export class Printer {
  #batch = '';

  async add(pieces: Iterable<string>): Promise<void> {
    for (const piece of pieces) {
      this.#batch += piece;
      if (this.#batch.length >= BATCH || stream?.isTTY) await this.flush();
    }
  }

  async flush(): Promise<void> {
    const batch = this.#batch;
    this.#batch = '';
    if (batch) await print(batch);
  }
}
