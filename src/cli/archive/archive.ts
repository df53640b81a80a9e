// What the kinds of archive have in common.

import { readSync } from 'node:fs';

export interface RandomAccess {
  readonly size: number;
  /** Gives fewer bytes at the end of the data. */
  read(start: number, length: number): Buffer;
}

export interface ArchiveEntry {
  readonly name: string;
  /** What it claims to inflate to, and to take in the archive. */
  readonly size: number;
  readonly storedSize: number;
  /** The first as the high byte, or `undefined` if only `read` can tell. */
  firstTwoBytes(): number | undefined;
  /**
   * It gives at most `maxSize` bytes, and `spend` hears of all that it reads or inflates. `flaw` is something wrong that
   * Java would not notice, and `warning` a false claim that Java or Android ignores.
   */
  read(
    maxSize: number,
    spend: (size: number) => void,
  ): { readonly bytes: Buffer; readonly flaw?: string; readonly warning?: string };
}

export function inMemory(bytes: Buffer): RandomAccess {
  return { size: bytes.length, read: (start, length) => bytes.subarray(start, start + length) };
}

/** Entries are mostly read in order, so one system call serves many. */
const READ_AHEAD = 256 * 1024;

/** One system call takes no more than this. */
const MAX_READ = 2 ** 30;

export function onDisk(fd: number, size: number): RandomAccess {
  let ahead: Buffer = Buffer.alloc(0);
  let aheadStart = 0;
  return {
    size,
    read(start, length) {
      const wanted = Math.max(0, Math.min(length, size - start));
      const at = start - aheadStart;
      if (wanted === 0 || (at >= 0 && at + wanted <= ahead.length)) return ahead.subarray(at, at + wanted);
      // Most files in a folder are asked only for their first bytes.
      const isInOrder = ahead.length > 0 && at >= 0 && at <= ahead.length + READ_AHEAD / 16;
      const buffer = Buffer.allocUnsafe(
        isInOrder ? Math.min(Math.max(wanted, READ_AHEAD), size - start) : wanted,
      );
      let filled = 0;
      for (let count = 1; count > 0 && filled < buffer.length; filled += count) {
        count = readSync(fd, buffer, filled, Math.min(buffer.length - filled, MAX_READ), start + filled);
      }
      [ahead, aheadStart] = [buffer.subarray(0, filled), start];
      return ahead.subarray(0, wanted);
    },
  };
}
