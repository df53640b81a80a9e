// Where `convert` and `edit` write.

import { randomUUID } from 'node:crypto';
import {
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { access, type FileHandle, open, rename } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join } from 'node:path';
import { isatty } from 'node:tty';
import { Exit, isSystemError, reasonOf, report, UsageError, warn } from '../failure.js';
import { STANDARD_STREAM } from '../input/chunks.js';
import { print, STANDARD_OUTPUT, writeFully } from './standard.js';

export type Write = (data: Uint8Array) => Promise<void> | void;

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
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile()) {
    return withFile(await open(path, 'w'), async (file) => (check(file.fd), job(writerOf(file, path))));
  }

  // Renaming would ignore that the target is read-only.
  if (existing) await access(target, constants.W_OK);
  const temporary = join(dirname(target), `.cesu8str-${randomUUID()}.tmp`);
  removeAtExit(temporary);
  const status = await withFile(await create(temporary, existing !== undefined), async (file) => {
    const result = await job(writerOf(file, path));
    if (result !== Exit.Success) return result;
    if (existing) await inherit(file, existing, path);
    await file.sync();
    return result;
  });
  if (status === Exit.Success) await rename(temporary, target);
  return status;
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

async function create(temporary: string, isPrivate: boolean): Promise<FileHandle> {
  try {
    return await open(temporary, 'wx', isPrivate ? 0o600 : 0o666);
  } catch (cause) {
    if (!isSystemError(cause)) throw cause;
    throw new Error(`cannot make a new file in the folder ${dirname(temporary)}: ${reasonOf(cause)}`, {
      cause,
    });
  }
}

/** Only root may give a file away, but any member of its group may keep that. The conversion should fail for neither. */
async function inherit(file: FileHandle, { uid, gid, mode }: Stats, path: string): Promise<void> {
  await file
    .chown(uid, gid)
    .catch(() => file.chown(-1, gid))
    .catch(() => warn(`${path}: warning: its group could not be kept`));
  await file.chmod(mode);
}

function withFile(file: FileHandle, job: (file: FileHandle) => Promise<Exit>): Promise<Exit> {
  return job(file).finally(() => file.close());
}

/** Like standard output, a file that cannot be written ends the run, under its own name and not the input's. */
function writerOf(file: FileHandle, path: string): Write {
  return (data) => file.writeFile(data).catch((error: unknown) => process.exit(report(error, path)));
}

function removeAtExit(path: string): void {
  const remove = (): void => rmSync(path, { force: true });
  process.on('exit', remove);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => {
      remove();
      process.kill(process.pid, signal);
    });
  }
}
