import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { constants, rmSync, statSync } from 'node:fs';
import { access, type FileHandle, open, realpath, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Exit, report } from './failure.js';
import { stopProgress } from './progress.js';

export type Write = (data: Uint8Array) => Promise<void>;

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? Exit.Success : report(error, '(standard output)')),
);
process.stderr.on('error', () => undefined);

/** Writes to standard output, and waits while its reader is behind. */
export async function print(data: string | Uint8Array): Promise<void> {
  if (process.stdout.isTTY) stopProgress();
  if (!process.stdout.write(data)) await once(process.stdout, 'drain');
}

/** Prints many small pieces in a few large writes. */
export async function printAll(pieces: Iterable<string>): Promise<void> {
  let batch = '';
  for (const piece of pieces) {
    batch += piece;
    if (batch.length < 64 * 1024) continue;
    await print(batch);
    batch = '';
  }
  if (batch) await print(batch);
}

/** Runs `job`, and replaces the file at `path` with what it wrote only if it succeeds. */
export async function replaceFile(path: string, job: (write: Write) => Promise<Exit>): Promise<Exit> {
  const existing = statSync(path, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, only written to.
  if (existing && !existing.isFile()) {
    return withFile(await open(path, 'w'), (file) => job(writerOf(file, path)));
  }

  // Renaming would replace a link and not its target, and would ignore that the target is read-only.
  const target = existing ? await realpath(path) : path;
  if (existing) await access(target, constants.W_OK);
  const temporary = join(dirname(target), `.cesu8str-${randomUUID()}.tmp`);
  removeAtExit(temporary);
  const status = await withFile(await open(temporary, 'wx', existing ? 0o600 : 0o666), async (file) => {
    const result = await job(writerOf(file, path));
    if (result !== Exit.Success) return result;
    if (existing) {
      // Only root may give a file away, and the conversion should not fail for that.
      await file.chown(existing.uid, existing.gid).catch(() => undefined);
      await file.chmod(existing.mode);
    }
    await file.sync();
    return result;
  });
  if (status === Exit.Success) await rename(temporary, target);
  return status;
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
