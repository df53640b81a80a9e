// The run-time image, lib/modules, from which a JDK loads its own classes.
//
// After the header come a hash table, the offset of each entry's location, the locations, their strings, and the
// entries. A location is a list of attributes: a byte with the kind above the length less one, and a big-endian value.

import { inflateSync } from 'node:zlib';
import { quote } from '../../base/escape.js';
import { decode } from '../../codec/decode.js';
import { DataError } from '../failure.js';
import { tooLarge } from '../input/chunks.js';
import type { ArchiveEntry, RandomAccess } from './archive.js';

/** As a little-endian machine writes it. */
export const IMAGE_MAGIC = [0xda, 0xda, 0xfe, 0xca];

const HEADER_SIZE = 28;

/** A class's name fits in a constant. */
const MAX_NAME = 0xffff;

/** What jlink has compressed starts with this header: the number, two sizes of 8 bytes, and the offset of the method's name. */
const COMPRESSED = { magic: 0xcafefafa, nameAt: 20, size: 29 };

const enum Kind {
  End,
  Module,
  Parent,
  Base,
  Extension,
  Offset,
  StoredSize,
  Size,
}

const damaged = (): DataError =>
  new DataError('damaged run-time image: its index is cut or points outside itself');

export function* imageEntries(source: RandomAccess): Iterable<ArchiveEntry> {
  const header = source.read(0, HEADER_SIZE);
  if (header.length < HEADER_SIZE) throw damaged();
  if (header.readUInt16LE(6) !== 1) {
    throw new DataError(`the run-time image has version ${header.readUInt16LE(6)}, not 1`);
  }
  const [count, locationsSize, stringsSize] = [16, 20, 24].map((at) => header.readUInt32LE(at));
  const indexSize = HEADER_SIZE + 8 * count + locationsSize + stringsSize;
  if (indexSize > source.size) throw damaged();
  const offsets = source.read(HEADER_SIZE + 4 * count, 4 * count);
  const locations = source.read(HEADER_SIZE + 8 * count, locationsSize);
  const strings = source.read(indexSize - stringsSize, stringsSize);
  const text = (at: number): string => {
    const length = strings.subarray(at, at + MAX_NAME).indexOf(0);
    if (length < 0) throw damaged();
    return decode(strings.subarray(at, at + length), 'mutf-8', { lossy: true });
  };

  const methodOf = (stored: Buffer): string | undefined =>
    stored.length >= COMPRESSED.size && stored.readUInt32LE() === COMPRESSED.magic
      ? text(stored.readUInt32LE(COMPRESSED.nameAt))
      : undefined;

  const unsupported = new Map<string, number>();
  for (let i = 0; i < count; i++) {
    const values = attributesAt(locations, offsets.readUInt32LE(4 * i));
    const [module, parent, base, extension] = values.slice(Kind.Module, Kind.Offset).map(text);
    // These two are the image's own directories, whose names may end in anything.
    if (module === 'modules' || module === 'packages') continue;
    const [start, size, storedSize] = [
      indexSize + values[Kind.Offset],
      values[Kind.Size],
      values[Kind.StoredSize],
    ];
    const method = storedSize > 0 ? (methodOf(source.read(start, COMPRESSED.size)) ?? '') : undefined;
    if (method !== undefined && method !== 'zip') {
      unsupported.set(method, (unsupported.get(method) ?? 0) + 1);
      continue;
    }
    yield {
      name: [module, parent, extension ? `${base}.${extension}` : base].filter(Boolean).join('/'),
      size,
      storedSize,
      firstTwoBytes: () =>
        method ? undefined : source.read(start, 2).reduce((two, byte) => (two << 8) | byte, 0),
      read(maxSize, spend) {
        if (Math.max(size, storedSize) > maxSize) throw tooLarge(maxSize);
        spend(Math.max(size, storedSize));
        const bytes = method
          ? unzipped(source.read(start + COMPRESSED.size, storedSize - COMPRESSED.size), size)
          : source.read(start, size);
        const inner = method && methodOf(bytes);
        if (inner) throw cannotRead('it', inner);
        if (bytes.length !== size) {
          throw new DataError(`damaged entry: it has ${bytes.length} bytes, not the ${size} that it claims`);
        }
        return { bytes };
      },
    };
  }
  for (const [method, entries] of unsupported) throw cannotRead(`each of ${entries} entries`, method);
}

function cannotRead(what: string, method: string): DataError {
  return new DataError(
    `${what} was compressed by jlink with ${quote(method)}, and only zip is read; unpack the image with 'jimage extract'`,
  );
}

function unzipped(stored: Buffer, size: number): Buffer {
  try {
    return inflateSync(stored, { maxOutputLength: size + COMPRESSED.size });
  } catch (error) {
    throw new DataError(`damaged entry: ${(error as Error).message}`);
  }
}

/** By kind. One that is left out is 0. */
function attributesAt(locations: Buffer, start: number): number[] {
  const values = new Array<number>(Kind.Size + 1).fill(0);
  for (let at = start, count = 0; locations[at] >> 3 !== Kind.End; count++) {
    const [kind, length] = [locations[at] >> 3, (locations[at] & 7) + 1];
    if (count > Kind.Size || at + length >= locations.length) throw damaged();
    values[kind] = locations
      .subarray(at + 1, (at += 1 + length))
      .reduce((value, byte) => 256 * value + byte, 0);
  }
  return values;
}
