// What the indices in instructions and attributes lead to.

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
    className: pool.follow(owner + 1, [Tag.Utf8]),
    name: pool.follow(nameAndType + 1, [Tag.Utf8]),
    descriptor: pool.follow(nameAndType + 3, [Tag.Utf8]),
  };
}

/** Whether `index`, which the class holds at `at`, is that of a String constant. It must be that of some entry. */
export function isString(pool: PoolIndex, index: number, at: number): boolean {
  const problem = pool.problemWith(index);
  if (problem) throw new FormatError('malformed', at, `bad reference: ${problem}`);
  return pool.bytes[pool.offsets[index]] === Tag.String;
}
