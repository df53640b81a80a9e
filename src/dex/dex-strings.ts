// A DEX string is its length in code units as a ULEB128, its text in Modified UTF-8, and a 00.

import { checkInteger } from '../base/arguments.js';
import { type ByteSource, checkIntact, isMemory, toBytes, view } from '../base/bytes.js';
import { encode } from '../codec/encode.js';
import { type Options, readingRules, Rule, type Rules } from '../codec/rules.js';
import { isValid } from '../codec/validate.js';
import { dataViewOf } from '../format/cursor.js';
import { FormatError } from '../format/format-error.js';
import { StringRun } from '../format/string-run.js';
import { type RawStrings, readString } from '../format/strings.js';
import { Form } from '../simd/contract.js';
import { Cesu8Str } from '../string/cesu8-str.js';
import { type Header, HEADER_SIZE, readHeader } from './header.js';

/**
 * Finds the string table of a DEX file, borrowing the bytes. Each string is checked when it is read.
 *
 * @example
 * readDexStrings(readFileSync('classes.dex')).strings().includes('hello'); // → true
 */
export function readDexStrings(bytes: ByteSource, options?: Options): DexStrings {
  return new DexStrings(readingRules('mutf-8', options), toBytes(bytes), isMemory(bytes));
}

const MAX_LEB_BYTES = 5;

/** A wrong index from the caller is a `RangeError`. Damage in the file is a `FormatError`. */
export class DexStrings {
  /** As a number: 35 for `035`. */
  readonly version: number;
  readonly count: number;
  readonly #header: Header;
  #next: DexStrings | undefined;
  readonly #bytes: Uint8Array;
  readonly #length: number;
  readonly #data: DataView;
  readonly #size: number;
  readonly #ids: number;
  readonly #rules: Rules;
  readonly #isBorrowed: boolean;
  /** Code units that may be read before the table is checked for overlaps. */
  #unchecked: number;
  #overlap: FormatError | null = null;
  /** The text of the string that was found last. */
  #start = 0;
  #end = 0;

  /** @internal */
  constructor(rules: Rules, bytes: Uint8Array, isBorrowed: boolean, header = readHeader(bytes)) {
    this.#header = header;
    this.version = header.version;
    this.count = header.count;
    this.#bytes = bytes;
    this.#length = bytes.length;
    this.#data = dataViewOf(bytes);
    this.#size = this.#unchecked = header.size;
    this.#ids = header.ids;
    this.#rules = rules;
    this.#isBorrowed = isBorrowed;
  }

  /** In a container of version 041, the table of the next logical file; else `null`. Files may share a table. */
  get next(): DexStrings | null {
    const at = this.#header.next;
    if (at === undefined) return null;
    const bytes = checkIntact(this.#bytes, this.#length);
    return (this.#next ??= new DexStrings(
      this.#rules,
      bytes,
      this.#isBorrowed,
      readHeader(bytes, at, this.#header),
    ));
  }

  /** @internal Where its offsets start. */
  get tableOffset(): number {
    return this.#ids;
  }

  get(index: number): string {
    checkInteger('index', index, 0, this.count - 1);
    checkIntact(this.#bytes, this.#length);
    return this.#read(index, null);
  }

  /** The string at `index`, borrowed. One that is readable but not strictly valid is encoded anew. */
  str(index: number): Cesu8Str {
    const text = this.get(index);
    const bytes = view(this.#bytes, this.#start, this.#end);
    return isValid(bytes, 'mutf-8')
      ? Cesu8Str.adopt(bytes, 'mutf-8', this.#isBorrowed)
      : Cesu8Str.adopt(encode(text, 'mutf-8'), 'mutf-8');
  }

  /** Every string, in table order. */
  strings(): string[] {
    const run = new StringRun(checkIntact(this.#bytes, this.#length), this.#size, this.#rules);
    const strings = new Array<string>(this.count);
    for (let index = 0; index < this.count; index++) strings[index] = this.#read(index, run);
    return strings;
  }

  /** @internal The bytes of each of `strings()`. */
  rawStrings(): RawStrings {
    const strings = Array.from({ length: this.count }, (_, index) => {
      this.#read(index, null);
      return view(this.#bytes, this.#start, this.#end);
    });
    return { strings, rules: this.#rules };
  }

  #read(index: number, run: StringRun | null): string {
    const bytes = this.#bytes;
    const length = this.#statedLength(index);
    if (length < 0) throw this.#misplaced(index);
    if ((this.#unchecked -= length) < 0) this.#checkOverlaps();
    const start = this.#start;
    let end = start + length;
    // Only in ASCII is that the end. A 00 before it makes the text invalid, unless one is tolerated.
    if (bytes[end] !== 0 || this.#rules & (Rule.Lossy | Form.RawNul)) {
      const limit = Math.min(start + 3 * length + 1, this.#size);
      for (end = start; end < limit && bytes[end] !== 0;) end++;
      if (end === limit) {
        throw new FormatError(
          'malformed',
          start,
          `string ${index} has no 00 where its ${length} code units could end`,
        );
      }
    }
    const text = run ? run.read(start, end) : readString(bytes, start, end, this.#rules);
    this.#end = end;
    if (text.length === length || (this.#rules & Rule.Lossy && text.includes('\ufffd'))) return text;
    throw new FormatError(
      'malformed',
      start,
      `string ${index} has ${text.length} code units, not the ${length} that it claims`,
    );
  }

  /** Also finds the start of the text. It is -1 unless a string of that length fits in the file. */
  #statedLength(index: number): number {
    const bytes = this.#bytes;
    const offset = this.#data.getUint32(this.#ids + 4 * index, true);
    if (offset < HEADER_SIZE) return -1;
    let length = 0;
    for (let at = offset, scale = 1; at < this.#size && at < offset + MAX_LEB_BYTES; scale *= 128) {
      const byte = bytes[at++];
      length += (byte & 0x7f) * scale;
      if (byte >= 0x80) continue;
      this.#start = at;
      return at + length < this.#size ? length : -1;
    }
    return -1;
  }

  #misplaced(index: number): FormatError {
    const at = this.#ids + 4 * index;
    const offset = this.#data.getUint32(at, true);
    return offset < HEADER_SIZE || offset >= this.#size
      ? new FormatError(
          'malformed',
          at,
          `string ${index} is said to be at offset ${offset}, outside the file's data`,
        )
      : new FormatError(
          'malformed',
          offset,
          `the length of string ${index} is damaged, or reaches past the end of the file`,
        );
  }

  /**
   * Many entries could share one long text, and make reading them all quadratic. Strings that do not overlap are
   * shorter in all than the file. Twice that is allowed, so that one damaged length does not condemn the rest.
   */
  #checkOverlaps(): void {
    if (!this.#overlap) {
      const start = this.#start;
      let total = 0;
      for (let index = 0; index < this.count; index++) total += Math.max(0, this.#statedLength(index));
      this.#start = start;
      if (total <= 2 * this.#size) this.#unchecked = Infinity;
      else {
        this.#overlap = new FormatError(
          'malformed',
          this.#ids,
          `the strings overlap: they claim ${total} code units, in a file of ${this.#size} bytes`,
        );
      }
    }
    if (this.#overlap) throw this.#overlap;
  }
}
