import { type ByteSource, checkIntact, toBytes } from '../base/bytes.js';
import { FormatError } from '../format/format-error.js';
import { type Options, readingRules, Rule, type Rules } from '../codec/rules.js';
import { Cursor, truncated, u16At } from '../format/cursor.js';
import { checkMagic, CLASS_MAGIC } from '../format/magic.js';
import { readString } from '../format/strings.js';
import { ENTRY_FORMS, Tag } from './constants.js';

/** Where constant_pool_count stands, after the magic number and the version. */
export const COUNT_OFFSET = 8;

/** A tag and a 2-byte length come before the text of a Utf8 entry. No entry is shorter than that. */
export const UTF8_HEADER = 3;

/** The class loader accepts overlong forms up to this version, that of Java 1.3. */
const LAST_LENIENT_VERSION = 47;

/** The whole size of an entry, by tag; 0 for an unknown tag. */
const ENTRY_SIZES = new Uint8Array(256);
for (const [tag, { size }] of Object.entries(ENTRY_FORMS)) ENTRY_SIZES[Number(tag)] = 1 + size;

/** Where each entry of a class's constant pool lies. Making it walks the pool once and decodes nothing. */
export class PoolIndex {
  readonly minorVersion: number;
  readonly majorVersion: number;
  readonly rules: Rules;
  /** The offset of each slot's tag; 0 for slot 0 and for the slot after a long or a double. */
  readonly offsets: readonly number[];
  readonly end: number;
  readonly #bytes: Uint8Array;
  readonly #length: number;
  #memory: Pick<Uint8Array, 'buffer' | 'byteOffset'> | undefined;
  #texts: (string | undefined)[] | undefined;

  constructor(source: ByteSource, options?: Options) {
    const rules = readingRules('mutf-8', options);
    const bytes = (this.#bytes = toBytes(source));
    this.#length = bytes.length;
    checkMagic(bytes, CLASS_MAGIC, 'a class file');
    const cursor = new Cursor(bytes);
    cursor.skip(CLASS_MAGIC.length, 'the magic number');
    this.minorVersion = cursor.u16('the version');
    this.majorVersion = cursor.u16('the version');
    this.rules = this.majorVersion <= LAST_LENIENT_VERSION ? rules | Rule.Overlong : rules;
    this.offsets = walk(cursor);
    this.end = cursor.offset;
  }

  get bytes(): Uint8Array {
    return checkIntact(this.#bytes, this.#length);
  }

  /** The indices of the entries that have this tag, in pool order. */
  indicesOf(tag: Tag): number[] {
    const { bytes, offsets } = this;
    const indices: number[] = [];
    for (let index = 1; index < offsets.length; index++) {
      if (offsets[index] !== 0 && bytes[offsets[index]] === tag) indices.push(index);
    }
    return indices;
  }

  /** Why `index` is not an entry with one of these `tags` (or with any tag), or `null` if it is. */
  problemWith(index: number, tags?: readonly Tag[]): string | null {
    const { bytes, offsets } = this;
    if (!(index >= 1 && index < offsets.length)) {
      return `index ${index} is outside the constant pool, which has 1 to ${offsets.length - 1}`;
    }
    if (offsets[index] === 0) {
      return `index ${index} is the unusable second slot of the ${this.#kindAt(index - 1)} at index ${index - 1}`;
    }
    if (!tags || tags.includes(bytes[offsets[index]])) return null;
    return `the entry at index ${index} is of kind ${this.#kindAt(index)}, not ${tags.map((tag) => ENTRY_FORMS[tag].kind).join(' or ')}`;
  }

  /** The index that the class holds at byte `at`, checked to be an entry with one of these `tags`. */
  follow(at: number, tags: readonly Tag[]): number {
    const index = u16At(this.bytes, at);
    const problem = this.problemWith(index, tags);
    if (problem) throw new FormatError('malformed', at, `bad reference: ${problem}`);
    return index;
  }

  /** Where the text of the Utf8 entry at `index` starts. */
  textStart(index: number): number {
    return this.offsets[index] + UTF8_HEADER;
  }

  textEnd(index: number): number {
    return this.textStart(index) + u16At(this.bytes, this.offsets[index] + 1);
  }

  /** A view of that text. Asking an array for its buffer would add a sixth to a search of a pool, so it is asked once. */
  textBytes(index: number): Uint8Array {
    const { bytes } = this;
    const { buffer, byteOffset } = (this.#memory ??= { buffer: bytes.buffer, byteOffset: bytes.byteOffset });
    const start = this.textStart(index);
    return new Uint8Array(buffer, byteOffset + start, this.textEnd(index) - start);
  }

  /** Many entries and attributes may refer to one long string, so each is decoded once. */
  text(index: number): string {
    const texts = (this.#texts ??= new Array<string | undefined>(this.offsets.length));
    return (texts[index] ??= readString(this.bytes, this.textStart(index), this.textEnd(index), this.rules));
  }

  #kindAt(index: number): string {
    return ENTRY_FORMS[this.bytes[this.offsets[index]] as Tag].kind;
  }
}

function walk(cursor: Cursor): number[] {
  const { bytes } = cursor;
  const count = cursor.u16('the constant pool count');
  if (count === 0) {
    throw new FormatError('malformed', COUNT_OFFSET, 'the constant pool count is 0, but must be at least 1');
  }
  // The count is not yet checked, so it cannot size the array alone.
  const offsets = new Array<number>(Math.min(count, 1 + cursor.remaining));
  let at = cursor.offset;
  offsets[0] = 0;
  for (let index = 1; index < count; index++) {
    const remaining = bytes.length - at;
    if (remaining < UTF8_HEADER) throw truncated(at, `constant ${index}`, UTF8_HEADER, remaining);
    const tag: Tag = bytes[at];
    const size = tag === Tag.Utf8 ? UTF8_HEADER + u16At(bytes, at + 1) : ENTRY_SIZES[tag];
    if (size === 0) throw new FormatError('malformed', at, `constant ${index} has the unknown tag ${tag}`);
    if (size > remaining) throw truncated(at, `constant ${index}`, size, remaining);
    offsets[index] = at;
    if (tag === Tag.Long || tag === Tag.Double) {
      if (++index === count) {
        throw new FormatError('malformed', at, `constant ${index - 1} needs two slots, but is in the last`);
      }
      offsets[index] = 0;
    }
    at += size;
  }
  cursor.offset = at;
  return offsets;
}
