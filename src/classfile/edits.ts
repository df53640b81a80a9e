// Changes to the bytes of a class, which are gathered first and made together.

import { checkString, wrongType } from '../base/arguments.js';
import { concat, type OwnedBytes, view } from '../base/bytes.js';
import { encodedLength } from '../codec/encode.js';
import { DataOutput } from '../data/data-output.js';
import { FormatError } from '../format/format-error.js';
import { MAX_UTF_LENGTH } from '../format/strings.js';
import { Tag } from './constants.js';
import type { PoolIndex } from './pool-index.js';

export const MAX_POOL_COUNT = 0xffff;

/** Replaces `start`..`end` of the class. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

export function checkCallback(replace: unknown): void {
  if (typeof replace !== 'function') throw wrongType('replace', 'a function', replace);
}

export function replaceShort(at: number, value: number): Edit {
  return { start: at, end: at + 2, bytes: Uint8Array.of(value >> 8, value) };
}

export function replaceEntry(pool: PoolIndex, index: number, text: string): Edit {
  return { start: pool.offsets[index], end: pool.textEnd(index), bytes: utf8Entry(pool, index, text) };
}

/** The entry that holds `text`, the replacement for the entry at `index`. */
export function utf8Entry(pool: PoolIndex, index: number, text: string): Uint8Array {
  checkString(`the replacement for index ${index}`, text);
  const length = encodedLength(text, 'mutf-8');
  if (length > MAX_UTF_LENGTH) {
    const problem = `the replacement for index ${index} has ${length} bytes, but a constant holds at most ${MAX_UTF_LENGTH}`;
    throw new FormatError('limit', pool.offsets[index], problem);
  }
  return new DataOutput().writeByte(Tag.Utf8).writeUTF(text).toBytes();
}

export function applyEdits(pool: PoolIndex, edits: Edit[]): OwnedBytes {
  const { bytes } = pool;
  const pieces: Uint8Array[] = [];
  let at = 0;
  // The sort is stable, so new entries stay in the order of their indices.
  for (const edit of edits.sort((a, b) => a.start - b.start)) {
    pieces.push(view(bytes, at, edit.start), edit.bytes);
    at = edit.end;
  }
  return concat([...pieces, view(bytes, at)]);
}
