// Standard output. A write that fails ends the run, under the output's name and not the input's.

import { once } from 'node:events';
import { writeSync } from 'node:fs';
import { report, statusSoFar } from '../failure.js';
import { stopProgress } from './progress.js';

export type Write = (data: Uint8Array) => Promise<void> | void;

export const STANDARD_OUTPUT = 1;

const NAME = '(standard output)';
const BATCH = 64 * 1024;

let outlivesReader = false;
let isClosed = false;

/**
 * Only pipes and terminals get Node's stream. The one for a file takes a short write for a whole one, and the one for
 * what Node does not know discards everything.
 */
const stream = ((): NodeJS.WriteStream | null => {
  if (!('ref' in (process.stdout as object))) return null;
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

export function isTerminal(): boolean {
  return stream?.isTTY ?? false;
}

/** Writes all of `data` to a descriptor. A pipe or a socket may be full for a while. */
export async function writeFully(descriptor: number, data: Uint8Array, name: string): Promise<void> {
  for (let at = 0; at < data.length;) {
    try {
      at += writeSync(descriptor, data, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') process.exit(report(error, name));
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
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
