// The header of a DEX file, from "Dalvik executable format". Its numbers are little-endian.

import { dataViewOf, truncated } from '../format/cursor.js';
import { FormatError } from '../format/format-error.js';
import { checkMagic, COMPACT_DEX_MAGIC, DEX_MAGIC, hasPrefix } from '../format/magic.js';

export const HEADER_SIZE = 0x70;

/** Offsets in the header. */
const enum Field {
  Version = 4,
  FileSize = 32,
  EndianTag = 40,
  StringCount = 56,
  StringIds = 60,
}

const ENDIAN_TAG = 0x12345678;
const SWAPPED_ENDIAN_TAG = 0x78563412;

/** Version 41 is a container of several files, whose offsets count from its start. */
const FIRST_VERSION = 35;
const LAST_VERSION = 40;

export interface Header {
  readonly version: number;
  /** Bytes after this many are no part of the file. */
  readonly size: number;
  readonly count: number;
  /** Where the offsets of the strings start. They are known to lie within the file. */
  readonly ids: number;
}

export function readHeader(bytes: Uint8Array): Header {
  if (hasPrefix(bytes, COMPACT_DEX_MAGIC)) {
    throw new FormatError('unsupported', 0, "this is compact DEX, the runtime's own format");
  }
  checkMagic(bytes, DEX_MAGIC, 'a DEX file');
  const version = versionOf(bytes);
  if (bytes.length < HEADER_SIZE) throw truncated(0, 'the header', HEADER_SIZE, bytes.length);
  const data = dataViewOf(bytes);
  const [size, tag, count, ids] = [Field.FileSize, Field.EndianTag, Field.StringCount, Field.StringIds].map(
    (at) => data.getUint32(at, true),
  );
  if (tag === SWAPPED_ENDIAN_TAG) {
    throw new FormatError(
      'unsupported',
      Field.EndianTag,
      'the file is big-endian, which Android does not read',
    );
  }
  if (tag !== ENDIAN_TAG) throw new FormatError('malformed', Field.EndianTag, 'the header has no endian tag');
  if (size > bytes.length) throw truncated(0, 'the file', size, bytes.length);
  if (size < HEADER_SIZE) {
    throw new FormatError('malformed', Field.FileSize, `the file's size, ${size}, is less than its header's`);
  }
  if (count > 0 && (ids < HEADER_SIZE || ids + 4 * count > size)) {
    throw new FormatError(
      'malformed',
      Field.StringCount,
      `a table of ${count} strings at offset ${ids} does not fit in the file`,
    );
  }
  return { version, size, count, ids };
}

/** Three digits and a 00. */
function versionOf(bytes: Uint8Array): number {
  const text = String.fromCharCode(...bytes.subarray(Field.Version, Field.Version + 4));
  if (text.length < 4) throw truncated(0, 'the header', HEADER_SIZE, bytes.length);
  if (!/^\d{3}$/.test(text.slice(0, 3)) || text[3] !== '\0') {
    throw new FormatError('malformed', Field.Version, 'the header has no version');
  }
  const version = parseInt(text, 10);
  if (version >= FIRST_VERSION && version <= LAST_VERSION) return version;
  throw new FormatError(
    'unsupported',
    Field.Version,
    `the file has version ${text.slice(0, 3)}, not 0${FIRST_VERSION} to 0${LAST_VERSION}`,
  );
}
