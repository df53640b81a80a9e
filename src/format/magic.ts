import { hex, view } from '../base/bytes.js';
import { FormatError } from './format-error.js';

export const CLASS_MAGIC = [0xca, 0xfe, 0xba, 0xbe];
export const STREAM_MAGIC = [0xac, 0xed];
export const GZIP_MAGIC = [0x1f, 0x8b];
export const DEX_MAGIC = [0x64, 0x65, 0x78, 0x0a];
export const COMPACT_DEX_MAGIC = [0x63, 0x64, 0x65, 0x78];
const ZIP_MAGIC = [0x50, 0x4b, 0x03, 0x04];

const LOOKALIKES: readonly (readonly [readonly number[], string])[] = [
  [GZIP_MAGIC, 'gzip data; decompress it first'],
  [ZIP_MAGIC, 'a zip or jar archive; extract it first'],
  [CLASS_MAGIC, 'a class file'],
  [STREAM_MAGIC, 'an object stream'],
  [[...DEX_MAGIC, 0x30], 'a DEX file'],
  [[0xc2, 0xac, 0xc3, 0xad], 'an object stream that was read as Latin-1 text and saved as UTF-8'],
  [[0xef, 0xbf, 0xbd, 0xef], 'binary data that was ruined by being read as UTF-8 text'],
];

/** How the magic numbers of a stream, a class file and gzip begin when they are written as text. */
const TEXT_LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/^\W*(rO0|yv66v)/, 'Base64 text; decode it first'],
  [/^\W*H4sI/, 'Base64 text of gzip data; decode and decompress it first'],
  [/^\W*(0?x)?(ac ?ed|ca ?fe)/i, 'hexadecimal text; decode it first'],
];

export function hasPrefix(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, i) => bytes[i] === byte);
}

/** What `bytes` are, if they start like one of the binary formats that get mixed up with ours. */
export function binaryLookalike(bytes: Uint8Array): string | undefined {
  return LOOKALIKES.find(([prefix]) => hasPrefix(bytes, prefix))?.[1];
}

/** Throws unless `bytes` start with `magic`, or with as much of it as they have room for. */
export function checkMagic(bytes: Uint8Array, magic: readonly number[], format: string): void {
  if (hasPrefix(bytes, magic.slice(0, bytes.length))) return;
  const start = view(bytes, 0, Math.min(bytes.length, 16));
  const lookalike =
    binaryLookalike(start) ??
    TEXT_LOOKALIKES.find(([pattern]) => pattern.test(String.fromCharCode(...start)))?.[1];
  const problem = `not ${format}: it starts with ${hex(start.subarray(0, 4))}, not ${hex(magic)}`;
  throw new FormatError('bad-magic', 0, lookalike ? `${problem}; it looks like ${lookalike}` : problem);
}
