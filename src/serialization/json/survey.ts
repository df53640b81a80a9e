// Finding the values that occur more than once.

import { JavaEnum } from '../model/java-values.js';
import type { TextKeys } from '../../format/text-keys.js';
import type { Forms } from './forms.js';
import { Verbatim, JsonShape, SHORT } from './shapes.js';

/** In plain JSON a value is repeated if it has at most this many members, at any depth, each with a short text. */
const MAX_REPEATED_MEMBERS = 32;

/** With `nCopies` or a shared array, a few bytes make a million repeats. Past this many, all stay references. */
const maxRepeats = (distinct: number): number => 10_000 + 16 * distinct;

/** Small values read better where they stand than behind a reference. */
function mayBeShared(value: unknown): boolean {
  if (typeof value === 'string') return value.length > SHORT;
  if (typeof value !== 'object') return typeof value === 'bigint' && BigInt.asIntN(SHORT, value) !== value;
  return (
    value !== null && !(value instanceof JsonShape || value instanceof Verbatim || value instanceof JavaEnum)
  );
}

/** Those within `root` that are to get an id, each with a 0. They are listed by their `keys`. */
export function findShared(root: unknown, forms: Forms, keys: TextKeys): Map<unknown, number> {
  const seen = new Set<unknown>();
  const shared = new Map<unknown, number>();
  const large = new Set<unknown>();
  const pending = [root];
  let repeats = 0;
  while (pending.length > 0) {
    const value = forms.simplified(pending.pop());
    const key = keys.keyFor(value);
    if (mayBeShared(value) && seen.size === seen.add(key).size) {
      shared.set(key, 0);
      if (key !== value) large.add(key);
      repeats++;
      continue;
    }
    const members = forms.childrenOf(value);
    for (let i = 0; i < members.length; i++) {
      if (typeof members[i] === 'object' || mayBeShared(members[i])) pending.push(members[i]);
    }
  }
  if (forms.isPlain && repeats <= maxRepeats(seen.size)) {
    for (const key of shared.keys()) if (isSmall(key, large, forms)) shared.delete(key);
  }
  return shared;
}

/** A cycle is never small. `large` keeps a value with many members from being counted again for each that holds it. */
function isSmall(root: unknown, large: Set<unknown>, forms: Forms): boolean {
  const pending = [root];
  for (let room = MAX_REPEATED_MEMBERS; pending.length > 0;) {
    const value = forms.simplified(pending.pop());
    if (typeof value === 'object' ? large.has(value) : mayBeShared(value)) return false;
    const members = forms.childrenOf(value);
    const size = ArrayBuffer.isView(value) ? (value as Int8Array).length : members.length;
    if (size > MAX_REPEATED_MEMBERS) large.add(value);
    if ((room -= size) < 0) return false;
    pending.push(...Array.from(members));
  }
  return true;
}
