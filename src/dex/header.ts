// The header of a DEX file, from "Dalvik executable format". Its numbers are little-endian.

import { view } from '../base/bytes.js';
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
  // From version 41
  ContainerSize = 112,
  HeaderOffset = 116,
}

const ENDIAN_TAG = 0x12345678;
const SWAPPED_ENDIAN_TAG = 0x78563412;

const FIRST_VERSION = 35;

/** This is a container of logical files, one after another. Their offsets count from its start, so they can share data. */
const LAST_VERSION = 41;
const CONTAINER_HEADER_SIZE = 0x78;

export interface Header {
  readonly version: number;
  /** Bytes after this many are no part of the file, or of its container. */
  readonly size: number;
  readonly count: number;
  /** Where the offsets of the strings start. They are known to lie within the file. */
  readonly ids: number;
  /** Where the header of the next logical file is, if there is one. */
  readonly next: number | undefined;
}

/** The first header, or with `first` the one at `at` in the same container. */
export function readHeader(bytes: Uint8Array, at = 0, first?: Header): Header {
  if (hasPrefix(bytes, COMPACT_DEX_MAGIC)) {
    throw new FormatError('unsupported', 0, "this is compact DEX, the runtime's own format");
  }
  const header = view(bytes, at, first?.size);
  if (!first) checkMagic(header, DEX_MAGIC, 'a DEX file');
  else if (!hasPrefix(header, DEX_MAGIC)) {
    throw new FormatError('malformed', at, 'the next file of the container has no header');
  }
  const version = versionOf(header, at);
  const isContainer = version === LAST_VERSION;
  const headerSize = isContainer ? CONTAINER_HEADER_SIZE : HEADER_SIZE;
  if (header.length < headerSize) throw truncated(at, 'the header', headerSize, header.length);
  const read = (field: Field): number => dataViewOf(header).getUint32(field, true);
  const malformed = (field: Field, problem: string): FormatError =>
    new FormatError('malformed', at + field, problem);
  const [fileSize, tag, count, ids] = [
    Field.FileSize,
    Field.EndianTag,
    Field.StringCount,
    Field.StringIds,
  ].map(read);
  if (tag === SWAPPED_ENDIAN_TAG) {
    throw new FormatError(
      'unsupported',
      at + Field.EndianTag,
      'the file is big-endian, which Android does not read',
    );
  }
  if (tag !== ENDIAN_TAG) throw malformed(Field.EndianTag, 'the header has no endian tag');
  const size = isContainer ? read(Field.ContainerSize) : fileSize;
  if (first && (!isContainer || size !== first.size)) {
    throw malformed(Field.Version, 'the header has another version or size than its container');
  }
  if (size > bytes.length) throw truncated(0, 'the file', size, bytes.length);
  if (fileSize < headerSize) {
    throw malformed(Field.FileSize, `the file's size, ${fileSize}, is less than its header's`);
  }
  if (at + fileSize > size) {
    throw malformed(Field.FileSize, `a file of ${fileSize} bytes does not fit in its container of ${size}`);
  }
  if (isContainer && read(Field.HeaderOffset) !== at) {
    throw malformed(Field.HeaderOffset, `the header claims to be at offset ${read(Field.HeaderOffset)}`);
  }
  if (count > 0 && (ids < headerSize || ids + 4 * count > size)) {
    throw malformed(
      Field.StringCount,
      `a table of ${count} strings at offset ${ids} does not fit in the file`,
    );
  }
  return { version, size, count, ids, next: at + fileSize < size ? at + fileSize : undefined };
}

/** Three digits and a 00. */
function versionOf(header: Uint8Array, at: number): number {
  const text = String.fromCharCode(...header.subarray(Field.Version, Field.Version + 4));
  if (text.length < 4) throw truncated(at, 'the header', HEADER_SIZE, header.length);
  if (!/^\d{3}$/.test(text.slice(0, 3)) || text[3] !== '\0') {
    throw new FormatError('malformed', at + Field.Version, 'the header has no version');
  }
  const version = parseInt(text, 10);
  if (version >= FIRST_VERSION && version <= LAST_VERSION) return version;
  throw new FormatError(
    'unsupported',
    at + Field.Version,
    `the file has version ${text.slice(0, 3)}, not 0${FIRST_VERSION} to 0${LAST_VERSION}`,
  );
}
