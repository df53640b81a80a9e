// Zip archives, read by their central directory and as leniently as the JVM reads them (APPNOTE.TXT, section 4.3).

import * as zlib from 'node:zlib';
import { DataError } from '../failure.js';
import type { ArchiveEntry, RandomAccess } from './archive.js';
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

export interface Directory {
  readonly start: number;
  readonly size: number;
  /** The bytes in front of the archive that its offsets do not count: a launcher script, or a jmod header. */
  readonly prefix: number;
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
    if (size === 0) empty ??= { start, size, prefix: 0 };
    else if (start >= offset && recordAt(source, start, DIRECTORY_HEADER)) {
      return { start, size, prefix: start - offset };
    }
  }
  return empty;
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
    yield toEntry(source, directory.subarray(at, extraEnd), nameEnd - at, prefix);
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
}

/** Nothing is extracted, so a name such as ../x does no harm. */
function toEntry(source: RandomAccess, header: Buffer, nameEnd: number, prefix: number): ArchiveEntry {
  const [size, storedSize, offset] = widened(
    [24, 20, 42].map((at) => header.readUInt32LE(at)),
    header,
    nameEnd,
  );
  return {
    name: entryName(header.subarray(DIRECTORY_HEADER.size, nameEnd)),
    size,
    storedSize,
    read() {
      if (header.readUInt16LE(8) & ENCRYPTED) {
        throw new DataError('it is encrypted, and Java cannot read that either');
      }
      const local = recordAt(source, prefix + offset, LOCAL_HEADER);
      if (!local) throw new DataError(`damaged entry: it has no header at byte ${prefix + offset}`);
      const stored = source.read(
        prefix + offset + LOCAL_HEADER.size + local.readUInt16LE(26) + local.readUInt16LE(28),
        storedSize,
      );
      const bytes = inflated(stored, header.readUInt16LE(10), size);
      if (bytes.length !== size) {
        throw new DataError(`damaged entry: it has ${bytes.length} bytes, not the ${size} that it claims`);
      }
      // Node has `crc32` from 20.15.
      const isSound = !('crc32' in zlib) || zlib.crc32(bytes) === header.readUInt32LE(16);
      return { bytes, flaw: isSound ? undefined : 'its checksum is wrong, which Java does not check' };
    },
  };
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

function inflated(stored: Buffer, method: Method, size: number): Buffer {
  if (method === Method.Stored) return stored;
  if (method !== Method.Deflated) {
    throw new DataError(`it is compressed by method ${method as number}, and Java cannot read that either`);
  }
  try {
    // With a byte to spare, one chunk holds it all and zlib still sees the end.
    return zlib.inflateRawSync(stored, {
      chunkSize: Math.min(Math.max(size + 1, LEAST_CHUNK), MAX_CHUNK),
      maxOutputLength: size + 1,
    });
  } catch (error) {
    throw new DataError(
      `damaged entry: ${error instanceof RangeError ? `it has more than the ${size} bytes that it claims` : (error as Error).message}`,
    );
  }
}
