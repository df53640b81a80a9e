// V8 hashes a string of more than 16,383 code units by its length alone, so a `Map` of many such strings of one length
// takes quadratic time. Our own tables therefore use a stand-in for each.
//
// Those of one length are told apart by a tree. Each fork looks at one code unit, at a place where two of them differ.
// So a string that is looked up again and again is not read each time, as it would be for a hash of our own.

import { unitAt } from '../codec/unicode.js';

const MAX_HASHED = 16_383;

function isLong(value: unknown): value is string {
  return typeof value === 'string' && value.length > MAX_HASHED;
}

interface Leaf {
  readonly text: string;
}

interface Fork {
  readonly at: number;
  /** By the code unit at that place. */
  readonly branches: Map<number, Fork | Leaf>;
}

export class TextKeys {
  #byLength: Map<number, Fork | Leaf> | undefined;

  /** The key for `value` in a `Map` or a `Set`. It is `value` itself, unless that is a long string. */
  keyFor(value: unknown): unknown {
    return isLong(value) ? this.#leafFor(value) : value;
  }

  #leafFor(text: string): Leaf {
    let branches = (this.#byLength ??= new Map<number, Fork | Leaf>());
    let way = text.length;
    let found = branches.get(way);
    while (found && 'branches' in found) {
      branches = found.branches;
      way = unitAt(text, found.at);
      found = branches.get(way);
    }
    if (found?.text === text) return found;
    const leaf = { text };
    branches.set(way, found ? forkBetween(found, leaf) : leaf);
    return leaf;
  }
}

/** Whether two of `values` are the same, as a `Set` would find. */
export function hasRepeats(values: readonly unknown[]): boolean {
  if (!values.some(isLong)) return new Set(values).size < values.length;
  const keys = new TextKeys();
  return new Set(Array.from(values, (value) => keys.keyFor(value))).size < values.length;
}

/** The texts differ, and are of one length. */
function forkBetween(first: Leaf, second: Leaf): Fork {
  let at = 0;
  while (unitAt(first.text, at) === unitAt(second.text, at)) at++;
  return { at, branches: new Map([first, second].map((leaf) => [unitAt(leaf.text, at), leaf])) };
}
