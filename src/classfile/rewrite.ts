import { checkString, wrongType } from '../base/arguments.js';
import { type ByteSource, concat, type OwnedBytes, view } from '../base/bytes.js';
import { encodedLength } from '../codec/encode.js';
import { FormatError } from '../format/format-error.js';
import { DataOutput } from '../data/data-output.js';
import { MAX_UTF_LENGTH } from '../format/strings.js';
import { Tag } from './constants.js';
import { COUNT_OFFSET, PoolIndex } from './pool-index.js';
import { findUses } from './uses.js';

const MAX_POOL_COUNT = 0xffff;

/** Replaces `start`..`end` of the class. */
interface Edit {
  readonly start: number;
  readonly end: number;
  readonly bytes: Uint8Array;
}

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

function checkCallback(replace: unknown): void {
  if (typeof replace !== 'function') throw wrongType('replace', 'a function', replace);
}

function replaceShort(at: number, value: number): Edit {
  return { start: at, end: at + 2, bytes: Uint8Array.of(value >> 8, value) };
}

function replaceEntry(pool: PoolIndex, index: number, text: string): Edit {
  return { start: pool.offsets[index], end: pool.textEnd(index), bytes: utf8Entry(pool, index, text) };
}

/** The entry that holds `text`, the replacement for the entry at `index`. */
function utf8Entry(pool: PoolIndex, index: number, text: string): Uint8Array {
  checkString(`the replacement for index ${index}`, text);
  const length = encodedLength(text, 'mutf-8');
  if (length > MAX_UTF_LENGTH) {
    const problem = `the replacement for index ${index} has ${length} bytes, but a constant holds at most ${MAX_UTF_LENGTH}`;
    throw new FormatError('limit', pool.offsets[index], problem);
  }
  return new DataOutput().writeByte(Tag.Utf8).writeUTF(text).toBytes();
}

function applyEdits(pool: PoolIndex, edits: Edit[]): OwnedBytes {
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
