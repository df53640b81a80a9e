// Where `convert` and `edit` write.

import { fstatSync, lstatSync, readlinkSync, realpathSync, type Stats, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { isatty } from 'node:tty';
import { type Exit, UsageError } from '../failure.js';
import { STANDARD_STREAM, statsOf } from '../input/chunks.js';
import { replace, writeToDevice } from './replace.js';
import { print, STANDARD_OUTPUT, type Write, writeFully } from './standard.js';

/** Writes the output. `inPlace` is the file that gets each write at once, and so must not be an input. */
export type Job = (write: Write, inPlace?: Stats) => Promise<Exit>;

/** Runs `job` on the output that `path` names. A file is replaced with what it wrote only if it succeeds. */
export async function writeTo(path: string, job: Job, isBinary = false): Promise<Exit> {
  const check = (descriptor: number): void => {
    if (isBinary && isatty(descriptor)) {
      throw new UsageError('the output is binary, and is not sent to a terminal; use -o, or a pipe');
    }
  };
  const existing = path === STANDARD_STREAM ? undefined : statSync(path, { throwIfNoEntry: false });
  const target = path === STANDARD_STREAM ? STANDARD_OUTPUT : follow(path);
  if (typeof target === 'number') {
    check(target);
    return job(
      target === STANDARD_OUTPUT ? print : (data) => writeFully(target, data, path),
      fstatSync(target),
    );
  }
  if (!existing || existing.isFile()) return replace(target, path, existing, job);
  return writeToDevice(path, (write, descriptor) => (check(descriptor), job(write)));
}

/** What `path` leads to through links, though that may not exist yet; for a name such as /dev/stdout, the descriptor. */
function follow(path: string): string | number {
  for (let next = path; ;) {
    const folder = realpathSync.native(dirname(next));
    if ([`/proc/${process.pid}/fd`, '/dev/fd'].includes(folder) && /^\d+$/.test(basename(next))) {
      return Number(basename(next));
    }
    if (!lstatSync(next, { throwIfNoEntry: false })?.isSymbolicLink()) {
      return next.endsWith('/') ? next : join(folder, basename(next));
    }
    const link = readlinkSync(next);
    // Joining would fold `..` without looking at the links before it.
    next = isAbsolute(link) ? link : `${folder}/${link}`;
  }
}

/** An empty file that is read before anything is written does no harm. One that cannot be found is reported in its turn. */
export function wouldReadOwnOutput(path: string, output: Stats, isFirst: boolean): boolean {
  try {
    const { dev, ino, size } = statsOf(path);
    return output.isFile() && dev === output.dev && ino === output.ino && (size > 0 || !isFirst);
  } catch {
    return false;
  }
}
