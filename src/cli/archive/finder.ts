import { closeSync, openSync, readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { join } from 'node:path';
import { attempt, DataError, Exit, isSystemError, reasonOf, report, warn, worst } from '../failure.js';
import { nameOf, readAll, readChunks, STANDARD_STREAM, tooLarge } from '../input/chunks.js';
import { type ArchiveEntry, inMemory, onDisk, type RandomAccess } from './archive.js';
import { imageEntries } from './image.js';
import {
  androidWrapperOf,
  CLASS_NAME,
  COMPANION_NAME,
  FOREIGN_NAME,
  isLookalike,
  isWanted,
  kindOf,
  mayHoldClasses,
  START_SIZE,
  SURE_NAME,
} from './kinds.js';
import { doubleBackslashes, fileName } from './names.js';
import { checkSurroundings, findDirectory, zipEntries } from './zip.js';

interface Located {
  readonly location: string;
  /** The same, with the backslashes of its names doubled, so that no escape can be taken for one. */
  readonly escaped: string;
}

export interface Found extends Located {
  readonly kind: 'class' | 'dex';
  readonly bytes: Uint8Array;
  /** False for a file that the user named. */
  readonly isInside: boolean;
}

/** An ear holds wars that hold jars. An archive can also be made to hold itself. */
const MAX_NESTING = 5;

/** Classes deflate to about half. Overlapping or nested entries can inflate without end, each within its bound. */
const MAX_INFLATION = 100;

const NOT_OPENED = 'this kind of archive is not looked into; if it may hold classes, unpack it first';

/** A file or folder. Its name in the file system need not be UTF-8. */
interface Place extends Located {
  readonly path: Buffer;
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
      const place = {
        path: Buffer.from(path),
        location: nameOf(path),
        escaped: doubleBackslashes(nameOf(path)),
      };
      if (stats?.isDirectory()) return this.#searchFolder(place);
      if (stats?.isFile()) return this.#searchFile(place, stats, false);
      return this.#searchTop(place, inMemory(await readAll(readChunks(path), this.#maxSize)), false);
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
  async #searchFolder({ path, location, escaped }: Place): Promise<void> {
    const { dev, ino } = statSync(path, { bigint: true });
    // Some network file systems give every folder the inode 0.
    const identity = ino === 0n ? realpathSync.native(path, 'latin1') : `${dev} ${ino}`;
    if (this.#folders.has(identity)) return;
    this.#folders.add(identity);
    const places = readdirSync(path, { encoding: 'buffer', withFileTypes: true }).map((entry) => {
      const name = entry.name as unknown as Buffer;
      return {
        entry,
        path: Buffer.concat([path, Buffer.from('/'), name]),
        location: join(location, fileName(name)),
        escaped: join(escaped, fileName(name, doubleBackslashes)),
      };
    });
    for (const place of places.sort((a, b) => (a.location < b.location ? -1 : 1))) {
      await this.#attempt(place.location, async () => {
        if (place.entry.isDirectory()) return this.#searchFolder(place);
        if (place.entry.isSymbolicLink() && isFolder(place.path)) return void this.#linkedFolders.push(place);
        if (FOREIGN_NAME.test(place.location)) return this.#warn(place, NOT_OPENED);
        const search = async (): Promise<void> => {
          const stats = statSync(place.path);
          if (stats.isFile()) await this.#searchFile(place, stats, true);
        };
        if (isWanted(place.location)) return search();
        // A link that leads nowhere holds nothing.
        await search().catch((error: unknown) => {
          if (!isSystemError(error)) throw error;
          if (error.code !== 'ENOENT' && error.code !== 'ELOOP') {
            this.#warn(place, `it was not looked into: ${reasonOf(error)}`);
          }
        });
      });
    }
  }

  #warn({ location }: Located, problem: string): void {
    this.#outcomes++;
    warn(`${location}: warning: ${problem}`);
  }

  async #searchFile(place: Place, { size }: Stats, isInside: boolean): Promise<void> {
    const fd = openSync(place.path, 'r');
    await this.#searchTop(place, onDisk(fd, size), isInside).finally(() => closeSync(fd));
  }

  #searchTop(place: Located, source: RandomAccess, isInside: boolean): Promise<void> {
    this.#allowance = this.#maxSize + MAX_INFLATION * source.size;
    return this.#searchData(place, source, isInside, 0);
  }

  async #searchData(place: Located, source: RandomAccess, isInside: boolean, nesting: number): Promise<void> {
    const { location, escaped } = place;
    const start = source.read(0, START_SIZE);
    const kind = kindOf(start);
    const isNamed = !isInside || isWanted(location);
    if (!isNamed && (!kind || isLookalike(kind, start))) return;
    const isCompanion = isInside && COMPANION_NAME.test(location);
    if (kind === 'dex' || kind === 'class' || (CLASS_NAME.test(location) && !isCompanion)) {
      if (source.size > this.#maxSize) throw tooLarge(this.#maxSize);
      this.#outcomes++;
      return this.#visit({
        kind: kind === 'dex' ? kind : 'class',
        location,
        escaped,
        bytes: source.read(0, source.size),
        isInside,
      });
    }
    const wrapper = androidWrapperOf(start, source);
    if (wrapper) {
      const problem = `it is Android's ${wrapper} format, which is not looked into; extract the DEX files in it first`;
      if (!isInside) throw new DataError(problem);
      return this.#warn(place, problem);
    }
    if (kind === 'image') return this.#searchEntries(place, imageEntries(source), nesting);
    const directory = findDirectory(source);
    if (directory) {
      const flaw = checkSurroundings(source, directory);
      await this.#searchEntries(place, zipEntries(source, directory), nesting);
      if (flaw) throw new DataError(flaw);
    } else if (!isCompanion && (isNamed || kind === 'zip')) {
      const problem = 'not a class file or a whole zip archive, and no DEX file';
      if (!isInside || SURE_NAME.test(location) || (isNamed && kind === 'zip')) throw new DataError(problem);
      this.#warn(place, problem);
    }
  }

  async #searchEntries(outer: Located, entries: Iterable<ArchiveEntry>, nesting: number): Promise<void> {
    if (nesting === MAX_NESTING) throw new DataError(`archives nest more than ${MAX_NESTING} deep`);
    for (const entry of entries) {
      const { name } = entry;
      const [isNamed, isForeign] = [isWanted(name), FOREIGN_NAME.test(name)];
      if (
        isNamed
          ? entry.size === 0 && name.endsWith('/')
          : !isForeign &&
            (Math.max(entry.size, entry.storedSize) < START_SIZE || !mayHoldClasses(entry.firstTwoBytes()))
      ) {
        continue;
      }
      const place = {
        location: `${outer.location}!/${name}`,
        escaped: `${outer.escaped}!/${doubleBackslashes(name)}`,
      };
      if (isForeign) {
        this.#warn(place, NOT_OPENED);
        continue;
      }
      if (this.#allowance < 0) {
        throw new DataError(
          `it inflates to over ${MAX_INFLATION} times its size; if that is right, raise --max-size`,
        );
      }
      await this.#attempt(place.location, () => this.#searchEntry(place, entry, isNamed, nesting));
    }
  }

  async #searchEntry(
    place: Located,
    entry: ArchiveEntry,
    isNamed: boolean,
    nesting: number,
  ): Promise<Exit | void> {
    let read;
    try {
      read = entry.read(this.#maxSize, (size) => (this.#allowance -= size));
    } catch (error) {
      if (isNamed || !(error instanceof DataError)) throw error;
      return this.#warn(place, `it was not looked into: ${error.message}`);
    }
    const { bytes, flaw, warning } = read;
    const kind = kindOf(bytes);
    if (!isNamed && (!kind || kind === 'program' || isLookalike(kind, bytes))) return;
    if (warning) this.#warn(place, warning);
    const status = flaw ? report(new DataError(flaw), place.location) : Exit.Success;
    await this.#searchData(place, inMemory(bytes), true, nesting + 1);
    return status;
  }
}

/** A link that leads nowhere, or to itself, is reported only if its name is wanted. */
function isFolder(path: Buffer): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
