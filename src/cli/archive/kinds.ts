// What a file or an entry is, by its name and by its first bytes.

import { CLASS_MAGIC, COMPACT_DEX_MAGIC, DEX_MAGIC, hasPrefix } from '../../format/magic.js';
import type { RandomAccess } from './archive.js';
import { IMAGE_MAGIC } from './image.js';

/** The JVM also finds a class in an entry whose name ends in a slash. */
export const CLASS_NAME = /\.class\/?$/i;
export const SURE_NAME = /\.(class|jar|war|ear|jmod|zip|aar)\/?$/i;

/** Other formats use these endings too, so such a file that is none of ours only gets a warning. */
const LIKELY_NAME = /\.(dex|odex|vdex|oat|apk|apks|xapk|aab|rar|sar|par|har|kar|nar|hpi|jpi)\/?$/i;

/** These may hold classes, in a form that we do not open. */
export const FOREIGN_NAME =
  /\.(tar|tgz|txz|7z|cpio|deb|rpm|pack200|(tar|jar|war|class|dex|apk|zip)\.(pack|gz|xz|bz2|zst|lzma|br)(\.gz)?)$/i;

/** macOS keeps a file's attributes in a companion, `._Name`. Some tools write a zip's names with backslashes. */
export const COMPANION_NAME = /(^|[/\\])\._[^/\\]*$/;

export function isWanted(name: string): boolean {
  return SURE_NAME.test(name) || LIKELY_NAME.test(name);
}

/** A `script` or a `program` may have an archive after it. */
export type Kind = 'class' | 'dex' | 'VDEX' | 'ODEX' | 'image' | 'zip' | 'script' | 'program';

const bytesOf = (text: string): number[] => [...Buffer.from(text, 'latin1')];

const MAGICS: readonly (readonly [readonly number[], Kind])[] = [
  [CLASS_MAGIC, 'class'],
  [DEX_MAGIC, 'dex'],
  [COMPACT_DEX_MAGIC, 'dex'],
  [bytesOf('vdex'), 'VDEX'],
  [bytesOf('dey\n'), 'ODEX'],
  [IMAGE_MAGIC, 'image'],
  [bytesOf('PK\x03\x04'), 'zip'],
  [bytesOf('JM\x01\x00'), 'zip'],
  [bytesOf('#!'), 'script'],
  [bytesOf('MZ'), 'program'],
  [bytesOf('\x7fELF'), 'program'],
];

/** So many bytes tell the kind. */
export const START_SIZE = 8;

export function kindOf(start: Buffer): Kind | undefined {
  return MAGICS.find(([magic]) => hasPrefix(start, magic))?.[1];
}

/** Inside an archive a program is a library, and inflating each to look at its end would take long. */
const ENTRY_STARTS = new Set(
  MAGICS.filter(([, kind]) => kind !== 'program').map(([[first, second]]) => (first << 8) | second),
);

export function mayHoldClasses(firstTwoBytes: number | undefined): boolean {
  return firstTwoBytes === undefined || ENTRY_STARTS.has(firstTwoBytes);
}

/**
 * Whether what has no telling name only starts like a class or a DEX file. A universal binary of macOS has a class's
 * magic number, and then a small count where a class has a version of at least 45. Text may start with "dex".
 */
export function isLookalike(kind: Kind | undefined, start: Buffer): boolean {
  if (kind === 'class') return start.length < START_SIZE || start.readUInt32BE(4) < 45;
  const isAndroids = kind === 'dex' || kind === 'VDEX' || kind === 'ODEX';
  const hasVersion = /^\d{3}$/.test(start.toString('latin1', 4, 7)) && start[7] === 0;
  return isAndroids && !hasVersion;
}

/** An OAT file is an ELF library whose few symbols come first, and whose data starts on the next page. */
const OAT_SEARCHED = 4096 + 4;

/** Android keeps DEX files in these three kinds of wrapper. `start` holds the first `START_SIZE` bytes of `source`. */
export function androidWrapperOf(start: Buffer, source: RandomAccess): 'VDEX' | 'ODEX' | 'OAT' | undefined {
  const kind = kindOf(start);
  if (kind === 'VDEX' || kind === 'ODEX') return isLookalike(kind, start) ? undefined : kind;
  if (kind !== 'program') return undefined;
  const head = source.read(0, OAT_SEARCHED).toString('latin1');
  return head.includes('\0oatdata\0') || head.startsWith('oat\n', 4096) ? 'OAT' : undefined;
}
