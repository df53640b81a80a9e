// Zip archives, read by their central directory and as leniently as the JVM reads them (APPNOTE.TXT, section 4.3).

import { constants } from 'node:buffer';
import { inflateRawSync } from 'node:zlib';
import { DataError } from '../failure.js';
import type { ArchiveEntry, RandomAccess } from './archive.js';
import { crc32 } from '../input/checksums.js';
import { tooLarge } from '../input/chunks.js';
import { FIRST_BYTES_INPUT, firstTwoBytes } from './first-bytes.js';
import { entryName } from './names.js';

const LOCAL_HEADER = { signature: 0x04034b50, size: 30 };
const DIRECTORY_HEADER = { signature: 0x02014b50, size: 46 };
const END_RECORD = { signature: 'PK\x05\x06', size: 22, maxComment: 0xffff };
const ZIP64_LOCATOR = { signature: 0x07064b50, size: 20 };
const ZIP64_END_RECORD = { signature: 0x06064b50, size: 56 };

/** A 32-bit field with this value has its real one in the extra field of this id. */
const ZIP64_MARK = 0xffffffff;
const ZIP64_EXTRA = 1;

const enum Method {
  Stored = 0,
  Deflated = 8,
}

const ENCRYPTED = 1;

type Limits = Parameters<ArchiveEntry['read']>;

export interface Directory {
  readonly start: number;
  readonly size: number;
  /** The bytes in front of the archive that its offsets do not count: a launcher script, or a jmod header. */
  readonly prefix: number;
  /** Where the end record starts. */
  readonly end: number;
}

/** The record of this kind at `at`, if one is there. */
function recordAt(
  source: RandomAccess,
  at: number,
  { signature, size }: { signature: number; size: number },
): Buffer | undefined {
  const record = at >= 0 ? source.read(at, size) : undefined;
  return record?.length === size && record.readUInt32LE(0) === signature ? record : undefined;
}

/** Anything may follow the end record, even its own signature, so the last that leads to a directory is the one. */
export function findDirectory(source: RandomAccess): Directory | undefined {
  const tailStart = Math.max(0, source.size - END_RECORD.maxComment - END_RECORD.size);
  const tail = source.read(tailStart, source.size);
  let empty: Directory | undefined;
  for (
    let at = tail.length - END_RECORD.size;
    at >= 0 && (at = tail.lastIndexOf(END_RECORD.signature, at)) >= 0;
    at--
  ) {
    let [end, size, offset] = [tailStart + at, tail.readUInt32LE(at + 12), tail.readUInt32LE(at + 16)];
    const locator = recordAt(source, end - ZIP64_LOCATOR.size, ZIP64_LOCATOR);
    const places = locator
      ? [end - ZIP64_LOCATOR.size - ZIP64_END_RECORD.size, Number(locator.readBigUInt64LE(8))]
      : [];
    for (const place of places) {
      const record = recordAt(source, place, ZIP64_END_RECORD);
      if (!record) continue;
      [end, size, offset] = [place, Number(record.readBigUInt64LE(40)), Number(record.readBigUInt64LE(48))];
      break;
    }
    const start = end - size;
    if (size === 0) empty ??= { start, size, prefix: start, end };
    else if (start >= offset && recordAt(source, start, DIRECTORY_HEADER)) {
      return { start, size, prefix: start - offset, end };
    }
  }
  return empty;
}

/** One system call reads this much of what is around an archive. */
const SEARCH_STEP = 1 << 20;

/** Whether an entry starts between these offsets. A launcher may well have the signature, but not all of a header. */
function hasEntry(source: RandomAccess, start: number, end: number): boolean {
  for (let from = start; from < end; from += SEARCH_STEP) {
    const bytes = source.read(from, Math.min(SEARCH_STEP + 3, end - from));
    for (let at = -1; (at = bytes.indexOf('PK\x03\x04', at + 1, 'latin1')) >= 0;) {
      const header = recordAt(source, from + at, LOCAL_HEADER);
      if (
        !header ||
        header[4] > 63 ||
        (header.readUInt16LE(8) !== Method.Stored && header.readUInt16LE(8) !== Method.Deflated)
      ) {
        continue;
      }
      const name = source.read(from + at + LOCAL_HEADER.size, header.readUInt16LE(26));
      if (
        name.length > 0 &&
        from + at + LOCAL_HEADER.size + name.length <= end &&
        name.every((byte) => byte >= 0x20)
      ) {
        return true;
      }
    }
  }
  return false;
}

/** Throws if the archive that has been found is only a part of something else. It returns what is wrong after it. */
export function checkSurroundings(source: RandomAccess, { prefix, end }: Directory): string | undefined {
  if (prefix > 0 && /^(070701|070707|!<arch>|[^]{257}ustar)/.test(source.read(0, 262).toString('latin1'))) {
    throw new DataError(
      'unsupported archive: it is tar, cpio or ar, with a zip archive in it; unpack it first',
    );
  }
  if (hasEntry(source, 0, prefix)) {
    throw new DataError(
      `damaged archive: it was cut short or joined to another, and its only directory is that of an archive at byte ${prefix}`,
    );
  }
  return hasEntry(source, end, source.size) ? 'damaged archive: the remains of another follow it' : undefined;
}

/** The count of entries is ignored: without zip64 it wraps at 65,536, and the JVM goes by the directory's size. */
export function* zipEntries(
  source: RandomAccess,
  { start, size, prefix }: Directory,
): Iterable<ArchiveEntry> {
  const directory = source.read(start, size);
  for (let at = 0; at < size;) {
    const isHeader =
      at + DIRECTORY_HEADER.size <= directory.length &&
      directory.readUInt32LE(at) === DIRECTORY_HEADER.signature;
    const nameStart = at + DIRECTORY_HEADER.size;
    const nameEnd = isHeader ? nameStart + directory.readUInt16LE(at + 28) : Infinity;
    if (nameEnd > directory.length) {
      throw new DataError(`damaged archive: its directory breaks off at byte ${start + at}`);
    }
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    yield new ZipEntry(source, directory.subarray(at, extraEnd), nameEnd - at, prefix);
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
}

/** Nothing is extracted, so a name such as ../x does no harm. */
class ZipEntry implements ArchiveEntry {
  readonly name: string;
  readonly size: number;
  readonly storedSize: number;
  readonly #source: RandomAccess;
  readonly #header: Buffer;
  readonly #offset: number;

  constructor(source: RandomAccess, header: Buffer, nameEnd: number, prefix: number) {
    const stated = widened(
      [header.readUInt32LE(24), header.readUInt32LE(20), header.readUInt32LE(42)],
      header,
      nameEnd,
    );
    this.name = entryName(header, DIRECTORY_HEADER.size, nameEnd);
    this.size = stated[0];
    this.storedSize = stated[1];
    this.#source = source;
    this.#header = header;
    this.#offset = prefix + stated[2];
  }

  firstTwoBytes(): number | undefined {
    const method = this.#header[10] | (this.#header[11] << 8);
    const isPlain =
      !(this.#header[8] & ENCRYPTED) &&
      (method === Method.Deflated || (method === Method.Stored && this.size === this.storedSize));
    const start = isPlain ? this.#data(FIRST_BYTES_INPUT) : undefined;
    return start && (method === Method.Stored ? (start[0] << 8) | start[1] : firstTwoBytes(start));
  }

  read(...limits: Limits): ReturnType<ArchiveEntry['read']> {
    const method = this.#header.readUInt16LE(10);
    const isEncrypted = (this.#header[8] & ENCRYPTED) !== 0;
    let fault: DataError | undefined;
    try {
      if (!isEncrypted) {
        const bytes = this.#readAs(method, this.storedSize, limits);
        const flaw = this.#isSound(bytes) ? undefined : 'its checksum is wrong, which Java does not check';
        if (bytes.length === this.size) return { bytes, flaw };
        const claim = `it has ${bytes.length} bytes, not the ${this.size} that it claims`;
        // Deflated data shows where it ends. Of stored data only the checksum does.
        if (method === Method.Deflated || !flaw) return { bytes, flaw, warning: claim };
        fault = new DataError(`damaged entry: ${claim}`);
      }
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      fault = error;
    }
    // Android ignores the flag, and takes a method that it does not know for one of these. Apps use that against tools.
    for (const [other, length] of [
      [Method.Deflated, this.storedSize],
      [Method.Stored, this.size],
    ]) {
      if (!isEncrypted && other === method && length === this.storedSize) continue;
      const claim = isEncrypted ? 'be encrypted' : `have method ${method} and ${this.storedSize} bytes`;
      try {
        const bytes = this.#readAs(other, length, limits);
        if (this.#isSound(bytes)) {
          return { bytes, warning: `it falsely claims to ${claim}; Android reads it, and Java does not` };
        }
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
      }
    }
    throw fault ?? new DataError('it is encrypted, and Java cannot read that either');
  }

  #isSound(bytes: Buffer): boolean {
    return crc32(bytes) === this.#header.readUInt32LE(16);
  }

  #data(length: number): Buffer | undefined {
    const local = recordAt(this.#source, this.#offset, LOCAL_HEADER);
    return (
      local &&
      this.#source.read(
        this.#offset + LOCAL_HEADER.size + local.readUInt16LE(26) + local.readUInt16LE(28),
        length,
      )
    );
  }

  #readAs(method: Method, length: number, limits: Limits): Buffer {
    const [maxSize, spend] = limits;
    // Deflating adds far less than this to the worst data.
    const stored = this.#data(
      Math.min(length, method === Method.Stored ? maxSize + 1 : 2 * maxSize + LEAST_CHUNK),
    );
    if (!stored) throw new DataError(`damaged entry: it has no header at byte ${this.#offset}`);
    spend(stored.length);
    if (method === Method.Deflated) return inflated(stored, this.size, limits);
    if (method !== Method.Stored) {
      throw new DataError(`it is compressed by method ${method as number}, and Java cannot read that either`);
    }
    if (stored.length > maxSize) throw tooLarge(maxSize);
    return stored;
  }
}

/** Gives each of `values` that is marked its 64 bits from the extra fields, which start at `start`. */
function widened(values: number[], header: Buffer, start: number): number[] {
  if (!values.includes(ZIP64_MARK)) return values;
  for (let at = start; at + 4 <= header.length; at += 4 + header.readUInt16LE(at + 2)) {
    if (header.readUInt16LE(at) !== ZIP64_EXTRA) continue;
    let next = at + 4;
    return values.map((value) =>
      value === ZIP64_MARK && next + 8 <= header.length
        ? Number(header.readBigUInt64LE((next += 8) - 8))
        : value,
    );
  }
  return values;
}

/** zlib's least chunk, and the most that is allocated on an entry's word alone. */
const LEAST_CHUNK = 64;
const MAX_CHUNK = 1 << 20;

/** Deflate expands no more than this. */
const MAX_RATIO = 1032;

/** The `claimed` size only says what to try first. A try that fails counts as all that it may have inflated. */
function inflated(stored: Buffer, claimed: number, [maxSize, spend]: Limits): Buffer {
  const most = Math.min(maxSize, MAX_RATIO * stored.length, constants.MAX_LENGTH - 1);
  for (const size of claimed < most ? [claimed, most] : [most]) {
    try {
      // With a byte to spare, one chunk holds it all and zlib still sees the end.
      const chunkSize = Math.min(Math.max(size + 1, LEAST_CHUNK), MAX_CHUNK);
      const bytes = inflateRawSync(stored, { chunkSize, maxOutputLength: Math.max(size, 1) });
      spend(bytes.length);
      return bytes;
    } catch (error) {
      spend(size);
      if (!(error instanceof RangeError)) throw new DataError(`damaged entry: ${(error as Error).message}`);
    }
  }
  throw tooLarge(maxSize);
}
