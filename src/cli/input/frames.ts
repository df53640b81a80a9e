// What gzip (RFC 1952) and zlib (RFC 1950) put around deflate data. Input may have any number of such members.
// Both readers in `inflate.ts` go by this file, so that they accept the same data.

import { GZIP_MAGIC, hasPrefix } from '../../format/magic.js';
import { adler32, crc32 } from './checksums.js';

export type Compression = 'gzip' | 'zlib';

export const DEFLATE = 8;

/** A fault in compressed data. Whoever catches it adds the offset. */
export class Damage extends Error {}

export const cutShort = (): Damage => new Damage('unexpected end of file');

export interface Frame {
  /** The length of the header, or `undefined` if `start` does not hold all of it. */
  readonly headerLength: (start: Buffer) => number | undefined;
  readonly trailerLength: number;
  /** With no `before`, it starts a new sum. */
  readonly checksum: (bytes: Uint8Array, before?: number) => number;
  readonly checkTrailer: (trailer: Buffer, sum: number, size: number) => void;
}

const GZIP: Frame = {
  headerLength: gzipHeaderLength,
  trailerLength: 8,
  checksum: crc32,
  checkTrailer(trailer, sum, size) {
    if (trailer.readUInt32LE(0) !== sum || trailer.readUInt32LE(4) !== size % 2 ** 32) {
      throw new Damage('its checksum or its size is wrong');
    }
  },
};

const ZLIB: Frame = {
  headerLength: () => 2,
  trailerLength: 4,
  checksum: adler32,
  checkTrailer(trailer, sum) {
    if (trailer.readUInt32BE() !== sum) throw new Damage('its checksum is wrong');
  },
};

/** The frame of the member that starts with `start`. */
export function frameAt(start: Buffer): Frame {
  if (hasPrefix(start, GZIP_MAGIC)) return GZIP;
  if (isZlibHeader(start)) return ZLIB;
  throw new Damage('other bytes follow its end');
}

/** Zeros and line ends may stand between members, and after the last. */
export function isPadding(byte: number): boolean {
  return byte === 0 || byte === 0x0a || byte === 0x0d;
}

/** Deflate with a window of up to 32 KiB, no dictionary, and two bytes that are a multiple of 31. */
export function isZlibHeader([method, flags]: Uint8Array): boolean {
  return (method & 0x8f) === DEFLATE && (flags & 0x20) === 0 && (256 * method + flags) % 31 === 0;
}

/** The four headers for a window of `256 << window` bytes. They differ in how hard the data was compressed. */
export function zlibHeaders(window: number): Buffer[] {
  const method = (window << 4) | DEFLATE;
  return [0, 1, 2, 3].map((level) => {
    const remainder = (256 * method + (level << 6)) % 31;
    return Buffer.of(method, (level << 6) + 31 - remainder);
  });
}

const enum Flag {
  HeaderCrc = 2,
  Extra = 4,
  Name = 8,
  Comment = 16,
  Reserved = 0xe0,
}

const FIXED_HEADER = 10;

function gzipHeaderLength(start: Buffer): number | undefined {
  if (start.length < FIXED_HEADER) return undefined;
  const [, , method, flags] = start;
  if (method !== DEFLATE || flags & Flag.Reserved) {
    throw new Damage('its header has an unknown method or flag');
  }
  let length = FIXED_HEADER;
  if (flags & Flag.Extra) {
    if (start.length < length + 2) return undefined;
    length += 2 + start.readUInt16LE(length);
  }
  for (const flag of [Flag.Name, Flag.Comment]) {
    if (!(flags & flag)) continue;
    const terminator = start.indexOf(0, length);
    if (terminator < 0) return undefined;
    length = terminator + 1;
  }
  if (flags & Flag.HeaderCrc) length += 2;
  return length <= start.length ? length : undefined;
}
