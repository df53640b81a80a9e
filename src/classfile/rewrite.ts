import type { ByteSource, OwnedBytes } from '../base/bytes.js';
import { FormatError } from '../format/format-error.js';
import { Tag } from './constants.js';
import {
  applyEdits,
  checkCallback,
  type Edit,
  MAX_POOL_COUNT,
  replaceEntry,
  replaceShort,
  utf8Entry,
} from './edits.js';
import { COUNT_OFFSET, PoolIndex } from './pool-index.js';
import { findUses } from './uses.js';

/** A copy of the class with each Utf8 entry replaced. An entry whose text stays keeps its exact bytes. */
export function rewriteUtf8(bytes: ByteSource, replace: (text: string, index: number) => string): OwnedBytes {
  checkCallback(replace);
  const pool = new PoolIndex(bytes);
  const edits: Edit[] = [];
  for (const index of pool.indicesOf(Tag.Utf8)) {
    const text = pool.text(index);
    const changed = replace(text, index);
    if (changed !== text) edits.push(replaceEntry(pool, index, changed));
  }
  return applyEdits(pool, edits);
}

/** What is known of how a class uses a String constant. */
export interface LiteralUse {
  /** It is an instruction to the JVM, such as a concatenation recipe or a record's list of components. */
  readonly isBootstrapArgument: boolean;
}

/**
 * A copy of the class with each String constant replaced. Those include the cases of a string `switch`, which
 * then match nothing, and the names of enum constants. Where a name or an attribute may share the
 * literal's Utf8 entry, that entry stays, and the literal gets a new one at the end of the pool.
 * To change what a programmer wrote and keep the class working, use `rewriteSourceStrings`.
 */
export function rewriteLiterals(
  bytes: ByteSource,
  replace: (text: string, use: LiteralUse) => string,
): OwnedBytes {
  checkCallback(replace);
  const pool = new PoolIndex(bytes);
  const uses = findUses(pool);
  const added = new Map<string, number>();
  const edits: Edit[] = [];

  for (const literal of pool.indicesOf(Tag.String)) {
    const at = pool.offsets[literal] + 1;
    const index = pool.follow(at, [Tag.Utf8]);
    const text = pool.text(index);
    const changed = replace(text, { isBootstrapArgument: uses.bootstrapArguments.has(literal) });
    if (changed === text) continue;
    if (uses.utf8[index] === 1) {
      edits.push(replaceEntry(pool, index, changed));
      continue;
    }
    let newIndex = added.get(changed);
    if (newIndex === undefined) {
      newIndex = pool.offsets.length + added.size;
      if (newIndex >= MAX_POOL_COUNT) {
        const problem = `the literal at index ${literal} needs a new entry, but the constant pool is full at ${MAX_POOL_COUNT} slots`;
        throw new FormatError('limit', at, problem);
      }
      added.set(changed, newIndex);
      edits.push({ start: pool.end, end: pool.end, bytes: utf8Entry(pool, index, changed) });
    }
    edits.push(replaceShort(at, newIndex));
  }
  edits.push(replaceShort(COUNT_OFFSET, pool.offsets.length + added.size));
  return applyEdits(pool, edits);
}
