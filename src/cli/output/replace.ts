// Writing to a named file, which is replaced whole or not at all.

import { constants, rmSync, type Stats } from 'node:fs';
import { access, type FileHandle, open, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Exit, isSystemError, reasonOf, report, warn } from '../failure.js';
import type { Write } from './standard.js';

/** A device or a pipe cannot be replaced, only written to. */
export async function writeToDevice(
  path: string,
  job: (write: Write, descriptor: number) => Promise<Exit>,
): Promise<Exit> {
  return withFile(await open(path, 'w'), async (file) => job(writerOf(file, path), file.fd));
}

/** Replaces `target`, to which `path` leads, with what `job` writes, if that succeeds. */
export async function replace(
  target: string,
  path: string,
  existing: Stats | undefined,
  job: (write: Write) => Promise<Exit>,
): Promise<Exit> {
  // Renaming would ignore that the target is read-only.
  if (existing) await access(target, constants.W_OK);
  const temporary = join(dirname(target), `.cesu8str-${crypto.randomUUID()}.tmp`);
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
