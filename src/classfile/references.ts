// What the indices in instructions and attributes lead to.

import { u16At } from '../format/cursor.js';
import { FormatError } from '../format/format-error.js';
import { Tag } from './constants.js';
import type { PoolIndex } from './pool-index.js';

const MEMBERS = [Tag.Fieldref, Tag.Methodref, Tag.InterfaceMethodref];

/** Each is the index of a Utf8 entry. */
export interface Reference {
  readonly className: number;
  readonly name: number;
  readonly descriptor: number;
}

/** The reference whose index the class holds at `at`. */
export function referenceAt(pool: PoolIndex, at: number): Reference {
  const reference = pool.offsets[pool.follow(at, MEMBERS)];
  const owner = pool.offsets[pool.follow(reference + 1, [Tag.Class])];
  const nameAndType = pool.offsets[pool.follow(reference + 3, [Tag.NameAndType])];
  return {
    className: utf8At(pool, owner + 1),
    name: utf8At(pool, nameAndType + 1),
    descriptor: utf8At(pool, nameAndType + 3),
  };
}

/** Whether `index`, which the class holds at `at`, is that of a String constant. It must be that of some entry. */
export function isString(pool: PoolIndex, index: number, at: number): boolean {
  const offset = pool.offsets[index];
  if (!offset) throw new FormatError('malformed', at, `bad reference: ${pool.problemWith(index)}`);
  return pool.bytes[offset] === Tag.String;
}

/** The same as `pool.follow` for a Utf8 entry, which is asked for so often that it has a quicker way. */
export function utf8At(pool: PoolIndex, at: number): number {
  const { bytes, offsets } = pool;
  const index = u16At(bytes, at);
  return bytes[offsets[index]] === Tag.Utf8 ? index : pool.follow(at, [Tag.Utf8]);
}
