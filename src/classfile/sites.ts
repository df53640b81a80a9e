// What a survey of a class finds: each place that refers to a text, and what that text is there.

import type { Switch } from './instructions.js';
import type { PoolIndex } from './pool-index.js';
import { utf8At } from './references.js';

/** A place in the class that holds the index of a String constant or, in an annotation, of a Utf8 entry. */
export interface Site {
  readonly at: number;
  /** Whether the index has one byte, as that of `ldc` has, and not two. */
  readonly isNarrow: boolean;
  readonly index: number;
  /** A `recipe` holds the fixed parts of a concatenation. What is `made up` by a compiler must never change. */
  kind: 'literal' | 'case' | 'annotation' | 'recipe' | 'made up';
  /** The Utf8 entry with the name of the field or method that has it, or 0 for the class. */
  readonly member: number;
}

/** A `switch` on a string, compiled to one on its hash code. */
export interface HashSwitch {
  readonly instruction: Switch;
  /** For each of its branches, the cases that the string is compared with there. */
  readonly cases: readonly (readonly Site[])[];
}

/** The Utf8 entry that has the text of a site. */
export function utf8Of(pool: PoolIndex, { index, kind }: Site): number {
  return kind === 'annotation' ? index : utf8At(pool, pool.offsets[index] + 1);
}

export function textOf(pool: PoolIndex, site: Site): string {
  return pool.text(utf8Of(pool, site));
}

/** In a recipe, U+0001 stands for a value and U+0002 for a further constant. The rest is fixed text. */
// eslint-disable-next-line no-control-regex
export const FIXED_PARTS = /[^\x01\x02]+/g;
