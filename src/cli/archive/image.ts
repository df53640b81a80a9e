// The run-time image, lib/modules, from which a JDK loads its own classes.
//
// After the header come a hash table, the offset of each entry's location, the locations, their strings, and the
// entries. A location is a list of attributes: a byte with the kind above the length less one, and a big-endian value.

import { decode } from '../../codec/decode.js';
import { DataError } from '../failure.js';
import type { ArchiveEntry, RandomAccess } from './archive.js';

/** As a little-endian machine writes it. */
export const IMAGE_MAGIC = [0xda, 0xda, 0xfe, 0xca];

const HEADER_SIZE = 28;

/** A class's name fits in a constant. */
const MAX_NAME = 0xffff;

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

  for (let i = 0; i < count; i++) {
    const values = attributesAt(locations, offsets.readUInt32LE(4 * i));
    const [module, parent, base, extension] = values.slice(Kind.Module, Kind.Offset).map(text);
    // These two are the image's own directories, whose names may end in anything.
    if (module === 'modules' || module === 'packages') continue;
    const size = values[Kind.Size];
    yield {
      name: [module, parent, extension ? `${base}.${extension}` : base].filter(Boolean).join('/'),
      size,
      storedSize: size,
      read() {
        if (values[Kind.StoredSize] > 0) {
          throw new DataError("it was compressed by jlink; unpack the image with 'jimage extract'");
        }
        return { bytes: source.read(indexSize + values[Kind.Offset], size) };
      },
    };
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
