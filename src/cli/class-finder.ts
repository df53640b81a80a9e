import { readSync, statSync } from 'node:fs';
import { open, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { CLASS_MAGIC, hasPrefix } from '../format/magic.js';
import { type RandomAccess, readArchive } from './archive.js';
import { attempt, DataError, Exit, worst } from './failure.js';
import { nameOf, readAll, readChunks, STANDARD_STREAM, tooLarge } from './input.js';

/** `isInside` is false for a class file that the user named. */
export type ClassVisitor = (location: string, bytes: Uint8Array, isInside: boolean) => Promise<void>;

const CLASS_NAME = /\.class$/i;
const ARCHIVE_NAME = /\.(jar|war|ear|jmod|zip|aar)$/i;

/** An ear holds wars that hold jars. An archive can also be made to hold itself. */
const MAX_NESTING = 5;

/** Classes deflate to about half. Overlapping or nested entries can inflate without end, each within its bound. */
const MAX_INFLATION = 100;

/** Finds the classes in files, folders and archives. What cannot be read is reported, and the rest goes on. */
export class ClassFinder {
  status = Exit.Success;
  readonly #visit: ClassVisitor;
  readonly #maxSize: number;
  /** Bytes that the current file may still inflate to. */
  #allowance = 0;

  constructor(visit: ClassVisitor, maxSize: number) {
    this.#visit = visit;
    this.#maxSize = maxSize;
  }

  async search(path: string, isInside = false): Promise<void> {
    await this.#attempt(nameOf(path), async () => {
      const stats = path === STANDARD_STREAM ? undefined : statSync(path);
      if (stats?.isDirectory()) return this.#searchFolder(path);
      if (!stats?.isFile()) {
        return this.#searchFile(
          nameOf(path),
          inMemory(await readAll(readChunks(path), this.#maxSize)),
          isInside,
        );
      }
      const file = await open(path);
      await this.#searchFile(path, onDisk(file.fd, stats.size), isInside).finally(() => file.close());
    });
  }

  async #attempt(location: string, job: () => Promise<void>): Promise<void> {
    const status = await attempt(location, job);
    this.status = worst(this.status, status);
  }

  /** A link to a folder is not followed, so the walk cannot loop. */
  async #searchFolder(folder: string): Promise<void> {
    const entries = await readdir(folder, { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = join(folder, entry.name);
      const isFile = (): boolean =>
        entry.isFile() || (statSync(path, { throwIfNoEntry: false })?.isFile() ?? true);
      await this.#attempt(path, async () => {
        if (entry.isDirectory() || (isWanted(entry.name) && isFile())) await this.search(path, true);
      });
    }
  }

  #searchFile(location: string, source: RandomAccess, isInside: boolean): Promise<void> {
    this.#allowance = this.#maxSize + MAX_INFLATION * source.size;
    return this.#searchData(location, source, isInside, 0);
  }

  async #searchData(
    location: string,
    source: RandomAccess,
    isInside: boolean,
    nesting: number,
  ): Promise<void> {
    if (CLASS_NAME.test(location) || hasPrefix(source.read(0, CLASS_MAGIC.length), CLASS_MAGIC)) {
      if (source.size > this.#maxSize) throw tooLarge(this.#maxSize);
      return this.#visit(location, source.read(0, source.size), isInside);
    }
    if (nesting === MAX_NESTING) throw new DataError(`archives nest more than ${MAX_NESTING} deep`);
    for await (const entry of readArchive(source)) {
      if (!isWanted(entry.name)) continue;
      if (entry.size <= this.#maxSize && (this.#allowance -= entry.size) < 0) {
        throw new DataError(
          `it inflates to over ${MAX_INFLATION} times its size; if that is right, raise --max-size`,
        );
      }
      const inner = `${location}!/${entry.name}`;
      await this.#attempt(inner, async () =>
        this.#searchData(inner, inMemory(await entry.read(this.#maxSize)), true, nesting + 1),
      );
    }
  }
}

function isWanted(name: string): boolean {
  return CLASS_NAME.test(name) || ARCHIVE_NAME.test(name);
}

function inMemory(bytes: Buffer): RandomAccess {
  return { size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) };
}

function onDisk(fd: number, size: number): RandomAccess {
  return {
    size,
    read(start, length) {
      const buffer = Buffer.allocUnsafe(Math.min(length, size - start));
      return buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, start));
    },
  };
}
