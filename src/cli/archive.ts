// Zip archives, through yauzl. Only the `strings` command loads this.

import { Readable } from 'node:stream';
import * as zlib from 'node:zlib';
import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader, type ZipFile } from 'yauzl';
import { DataError, isSystemError } from './failure.js';
import { readAll, tooLarge } from './input.js';

export interface RandomAccess {
  readonly size: number;
  /** Gives fewer bytes at the end of the data. */
  read(start: number, length: number): Buffer;
}

export interface ArchiveEntry {
  readonly name: string;
  /** What it claims to inflate to. Reading fails as soon as it gives more. */
  readonly size: number;
  read(maxSize: number): Promise<Buffer>;
}

const END_RECORD = { signature: 'PK\x05\x06', size: 22, maxComment: 0xffff };
const ZIP64_LOCATOR = { signature: 'PK\x06\x07', size: 20 };
const ZIP64_END_RECORD_SIZE = 56;
const READ_SIZE = 64 * 1024;

export async function* readArchive(source: RandomAccess): AsyncIterable<ArchiveEntry> {
  const shift = prefixLength(source);
  try {
    // Nothing is extracted, so a name such as ../x does no harm, and must not end the listing.
    const options = { decodeStrings: false, autoClose: false };
    const zip = await fromRandomAccessReaderPromise(
      new ShiftedReader(source, shift),
      source.size - shift,
      options,
    );
    for await (const entry of zip.eachEntry()) {
      yield {
        name: entry.fileNameRaw.toString(),
        size: entry.uncompressedSize,
        read: (maxSize) =>
          readEntry(zip, entry, maxSize).catch((error: unknown) => Promise.reject(damaged('entry', error))),
      };
    }
  } catch (error) {
    throw damaged('archive', error);
  }
}

async function readEntry(zip: ZipFile, entry: Entry, maxSize: number): Promise<Buffer> {
  if (entry.uncompressedSize > maxSize) throw tooLarge(maxSize);
  const bytes = await readAll(await zip.openReadStreamPromise(entry), maxSize);
  // Node has `crc32` from 20.15.
  if ('crc32' in zlib && zlib.crc32(bytes) !== entry.crc32) throw new Error('its checksum is wrong');
  return bytes;
}

function damaged(what: string, error: unknown): Error {
  if (error instanceof DataError || isSystemError(error)) return error;
  return new DataError(`damaged ${what}: ${(error as Error).message}`);
}

/**
 * The bytes in front of the archive that its offsets do not count: a launcher script, or a jmod header.
 * That is how much further on the end records stand than the archive says that they do.
 */
function prefixLength(source: RandomAccess): number {
  const reach = END_RECORD.maxComment + END_RECORD.size + ZIP64_LOCATOR.size;
  const tailStart = Math.max(0, source.size - reach);
  const tail = source.read(tailStart, reach);
  const end =
    tail.length < END_RECORD.size
      ? -1
      : tail.lastIndexOf(END_RECORD.signature, tail.length - END_RECORD.size);
  if (end < 0) throw new DataError('not a class file or a whole zip archive');
  const locator = end - ZIP64_LOCATOR.size;
  const isZip64 = locator >= 0 && tail.toString('latin1', locator, locator + 4) === ZIP64_LOCATOR.signature;
  const shift = isZip64
    ? locator - ZIP64_END_RECORD_SIZE - Number(tail.readBigUInt64LE(locator + 8))
    : end - tail.readUInt32LE(end + 12) - tail.readUInt32LE(end + 16);
  return Math.max(0, tailStart + shift);
}

class ShiftedReader extends RandomAccessReader {
  readonly #source: RandomAccess;
  readonly #shift: number;

  constructor(source: RandomAccess, shift: number) {
    super();
    this.#source = source;
    this.#shift = shift;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.#chunks(start, end), { objectMode: false });
  }

  /** The inherited one builds a stream for each header, which takes most of the time on a large archive. */
  override read(
    buffer: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    try {
      if (this.#read(position, length).copy(buffer, offset) < length) throw new Error('it ends too soon');
      process.nextTick(done, null);
    } catch (error) {
      process.nextTick(done, error);
    }
  }

  *#chunks(start: number, end: number): Iterable<Buffer> {
    for (let at = start; at < end; at += READ_SIZE) yield this.#read(at, Math.min(READ_SIZE, end - at));
  }

  #read(position: number, length: number): Buffer {
    return this.#source.read(Math.min(this.#shift + position, this.#source.size), length);
  }
}
