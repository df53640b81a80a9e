import { closeSync, openSync, readdirSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { CLASS_MAGIC, COMPACT_DEX_MAGIC, DEX_MAGIC, hasPrefix } from '../../format/magic.js';
import { attempt, DataError, Exit, report, warn, worst } from '../failure.js';
import { nameOf, readAll, readChunks, STANDARD_STREAM, tooLarge } from '../input/chunks.js';
import { type ArchiveEntry, inMemory, onDisk, type RandomAccess } from './archive.js';
import { IMAGE_MAGIC, imageEntries } from './image.js';
import { fileName } from './names.js';
import { findDirectory, zipEntries } from './zip.js';

export interface Found {
  readonly kind: 'class' | 'dex';
  readonly location: string;
  readonly bytes: Uint8Array;
  /** False for a file that the user named. */
  readonly isInside: boolean;
}

/** The JVM also finds a class in an entry whose name ends in a slash. */
const CLASS_NAME = /\.class\/?$/i;
const SURE_NAME = /\.(class|jar|war|ear|jmod|zip|aar)\/?$/i;

/** Other formats use these endings too, so such a file that is none of ours only gets a warning. */
const LIKELY_NAME = /\.(dex|apk|apks|xapk|aab|rar|sar|par|har|kar|nar|hpi|jpi)\/?$/i;

/** macOS keeps a file's attributes in a companion, `._Name`. */
const COMPANION_NAME = /(^|\/)\._[^/]*$/;

/** An ear holds wars that hold jars. An archive can also be made to hold itself. */
const MAX_NESTING = 5;

/** Classes deflate to about half. Overlapping or nested entries can inflate without end, each within its bound. */
const MAX_INFLATION = 100;

/** A file or folder. Its name in the file system need not be UTF-8. */
interface Place {
  readonly path: Buffer;
  readonly location: string;
}

/** Finds the classes and DEX files in files, folders and archives. What cannot be read is reported, and the rest goes on. */
export class Finder {
  status = Exit.Success;
  readonly #visit: (found: Found) => Promise<void>;
  readonly #maxSize: number;
  /** Bytes that the current file may still inflate to. */
  #allowance = 0;
  /** How often the current path has given something, or a message. */
  #outcomes = 0;
  readonly #folders = new Set<string>();
  #linkedFolders: Place[] = [];

  constructor(visit: (found: Found) => Promise<void>, maxSize: number) {
    this.#visit = visit;
    this.#maxSize = maxSize;
  }

  async search(path: string): Promise<void> {
    this.#outcomes = 0;
    this.#folders.clear();
    this.#linkedFolders = [];
    await this.#attempt(nameOf(path), async () => {
      const stats = path === STANDARD_STREAM ? undefined : statSync(path);
      const place = { path: Buffer.from(path), location: path };
      if (stats?.isDirectory()) return this.#searchFolder(place);
      if (stats?.isFile()) return this.#searchFile(place, stats, false);
      return this.#searchTop(nameOf(path), inMemory(await readAll(readChunks(path), this.#maxSize)), false);
    });
    // Links come last, so that a folder is listed under its real name if it has one here.
    for (const link of this.#linkedFolders) {
      await this.#attempt(link.location, () => this.#searchFolder(link));
    }
    if (this.#outcomes === 0) warn(`${nameOf(path)}: warning: it holds no class and no DEX file`);
  }

  async #attempt(location: string, job: () => Promise<Exit | void>): Promise<void> {
    const status = await attempt(location, job);
    if (status !== Exit.Success) this.#outcomes++;
    this.status = worst(this.status, status);
  }

  /** No folder is walked twice, so links cannot make a loop. */
  async #searchFolder({ path, location }: Place): Promise<void> {
    const { dev, ino } = statSync(path, { bigint: true });
    if (this.#folders.has(`${dev} ${ino}`)) return;
    this.#folders.add(`${dev} ${ino}`);
    const places = readdirSync(path, { encoding: 'buffer', withFileTypes: true }).map((entry) => {
      const name = entry.name as unknown as Buffer;
      return {
        entry,
        path: Buffer.concat([path, Buffer.from('/'), name]),
        location: join(location, fileName(name)),
      };
    });
    for (const place of places.sort((a, b) => (a.location < b.location ? -1 : 1))) {
      await this.#attempt(place.location, async () => {
        if (place.entry.isDirectory()) return this.#searchFolder(place);
        if (place.entry.isSymbolicLink() && isFolder(place.path)) return void this.#linkedFolders.push(place);
        const stats = isWanted(place.location) ? statSync(place.path) : undefined;
        if (stats?.isFile()) await this.#searchFile(place, stats, true);
      });
    }
  }

  async #searchFile({ path, location }: Place, { size }: Stats, isInside: boolean): Promise<void> {
    const fd = openSync(path, 'r');
    await this.#searchTop(location, onDisk(fd, size), isInside).finally(() => closeSync(fd));
  }

  #searchTop(location: string, source: RandomAccess, isInside: boolean): Promise<void> {
    this.#allowance = this.#maxSize + MAX_INFLATION * source.size;
    return this.#searchData(location, source, isInside, 0);
  }

  async #searchData(
    location: string,
    source: RandomAccess,
    isInside: boolean,
    nesting: number,
  ): Promise<void> {
    const start = source.read(0, CLASS_MAGIC.length);
    const isDex = hasPrefix(start, DEX_MAGIC) || hasPrefix(start, COMPACT_DEX_MAGIC);
    const isCompanion = isInside && COMPANION_NAME.test(location);
    if (isDex || hasPrefix(start, CLASS_MAGIC) || (CLASS_NAME.test(location) && !isCompanion)) {
      if (source.size > this.#maxSize) throw tooLarge(this.#maxSize);
      this.#outcomes++;
      return this.#visit({
        kind: isDex ? 'dex' : 'class',
        location,
        bytes: source.read(0, source.size),
        isInside,
      });
    }
    if (hasPrefix(start, IMAGE_MAGIC)) return this.#searchEntries(location, imageEntries(source), nesting);
    const directory = findDirectory(source);
    if (directory) return this.#searchEntries(location, zipEntries(source, directory), nesting);
    if (isCompanion) return;
    const problem = 'not a class file or a whole zip archive, and no DEX file';
    if (!isInside || SURE_NAME.test(location) || start.toString('latin1', 0, 2) === 'PK') {
      throw new DataError(problem);
    }
    this.#outcomes++;
    warn(`${location}: warning: ${problem}`);
  }

  async #searchEntries(location: string, entries: Iterable<ArchiveEntry>, nesting: number): Promise<void> {
    if (nesting === MAX_NESTING) throw new DataError(`archives nest more than ${MAX_NESTING} deep`);
    for (const entry of entries) {
      if (!isWanted(entry.name) || (entry.size === 0 && entry.name.endsWith('/'))) continue;
      const size = Math.max(entry.size, entry.storedSize);
      if (size <= this.#maxSize && (this.#allowance -= size) < 0) {
        throw new DataError(
          `it inflates to over ${MAX_INFLATION} times its size; if that is right, raise --max-size`,
        );
      }
      const inner = `${location}!/${entry.name}`;
      await this.#attempt(inner, async () => {
        if (size > this.#maxSize) throw tooLarge(this.#maxSize);
        const { bytes, flaw } = entry.read();
        const status = flaw ? report(new DataError(flaw), inner) : Exit.Success;
        await this.#searchData(inner, inMemory(bytes), true, nesting + 1);
        return status;
      });
    }
  }
}

function isWanted(name: string): boolean {
  return SURE_NAME.test(name) || LIKELY_NAME.test(name);
}

/** A link that leads nowhere, or to itself, is reported only if its name is wanted. */
function isFolder(path: Buffer): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
