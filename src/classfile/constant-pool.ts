import { wrongChoice, wrongType } from '../base/arguments.js';
import { type ByteSource, isMemory } from '../base/bytes.js';
import { isPlainAscii } from '../codec/ascii.js';
import { encode } from '../codec/encode.js';
import type { Options } from '../codec/rules.js';
import { Threshold } from '../codec/thresholds.js';
import { isValid } from '../codec/validate.js';
import { Cursor, dataViewOf, i32At, u16At } from '../format/cursor.js';
import { FormatError } from '../format/format-error.js';
import { StringRun } from '../format/string-run.js';
import type { RawStrings } from '../format/strings.js';
import { Cesu8Str } from '../string/cesu8-str.js';
import {
  type Constant,
  type ConstantKind,
  type ConstantOf,
  ENTRY_FORMS,
  type MemberRef,
  REFERENCE_KINDS,
  Tag,
} from './constants.js';
import { PoolIndex, UTF8_HEADER } from './pool-index.js';

/**
 * Finds the entries of a class file's constant pool, borrowing the bytes. Strings and references are checked
 * when they are read, as the class loader checks them for this class version; `options` relax that.
 *
 * @example
 * readConstantPool(readFileSync('Greeter.class')).literals()[2]; // → 'Hello'
 */
export function readConstantPool(bytes: ByteSource, options?: Options): ConstantPool {
  return new ConstantPool(new PoolIndex(bytes, options), isMemory(bytes));
}

/** A wrong index from the caller is a `RangeError`. A wrong index inside the class is a `FormatError`. */
export class ConstantPool implements Iterable<Constant> {
  readonly majorVersion: number;
  readonly minorVersion: number;
  /** constant_pool_count: one more than the highest index. */
  readonly count: number;
  /** The offset of the first byte after the pool. */
  readonly end: number;
  readonly #index: PoolIndex;
  readonly #isBorrowed: boolean;

  /** @internal */
  constructor(index: PoolIndex, isBorrowed: boolean) {
    this.majorVersion = index.majorVersion;
    this.minorVersion = index.minorVersion;
    this.count = index.offsets.length;
    this.end = index.end;
    this.#index = index;
    this.#isBorrowed = isBorrowed;
  }

  /** The name of the class itself, in internal form: `java/lang/String`. */
  get className(): string {
    const cursor = new Cursor(this.#index.bytes, this.end);
    cursor.skip(2, 'the access flags');
    return this.#follow<'Class'>(cursor.skip(2, 'this_class'), Tag.Class).name;
  }

  /** The entry at `index`. */
  get(index: number): Constant;
  /** The entry at `index`, which must be of this `kind`. */
  get<Kind extends ConstantKind>(index: number, kind: Kind): ConstantOf<Kind>;
  get(index: number, kind?: ConstantKind): Constant {
    this.#check(index, kind === undefined ? undefined : tagOf(kind));
    return this.#resolve(index);
  }

  /** The text of the Utf8 entry at `index`. */
  utf8(index: number): string {
    this.#check(index, Tag.Utf8);
    return this.#index.text(index);
  }

  /** The Utf8 entry at `index`, borrowed. One that is readable but not strictly valid is encoded anew. */
  str(index: number): Cesu8Str {
    this.#check(index, Tag.Utf8);
    const pool = this.#index;
    const bytes = pool.textBytes(index);
    const isShortAscii = bytes.length < Threshold.Search && isPlainAscii(bytes, 0, bytes.length);
    if (!isShortAscii && !isValid(bytes, 'mutf-8')) {
      return Cesu8Str.adopt(encode(pool.text(index), 'mutf-8'), 'mutf-8');
    }
    return Cesu8Str.adopt(bytes, 'mutf-8', this.#isBorrowed);
  }

  /** Every CONSTANT_Utf8, in pool order. */
  strings(): string[] {
    const { bytes, offsets, rules, end } = this.#index;
    const run = new StringRun(bytes, end, rules);
    const strings: string[] = [];
    for (const at of offsets) {
      if (at === 0 || bytes[at] !== Tag.Utf8) continue;
      strings.push(run.read(at + UTF8_HEADER, at + UTF8_HEADER + u16At(bytes, at + 1)));
    }
    return strings;
  }

  /** Every CONSTANT_String, in pool order. */
  literals(): string[] {
    return this.#index.indicesOf(Tag.String).map((index) => this.#textAt(this.#index.offsets[index] + 1));
  }

  /** @internal The bytes of each of `strings()`, or of each of `literals()`. */
  rawStrings(onlyLiterals: boolean): RawStrings {
    const pool = this.#index;
    const indices = onlyLiterals
      ? pool.indicesOf(Tag.String).map((index) => pool.follow(pool.offsets[index] + 1, [Tag.Utf8]))
      : pool.indicesOf(Tag.Utf8);
    const strings = indices.map((index) => pool.textBytes(index));
    return { strings, rules: pool.rules };
  }

  /** Every entry, in pool order. */
  *[Symbol.iterator](): IterableIterator<Constant> {
    for (let index = 1; index < this.count; index++) {
      if (this.#index.offsets[index] !== 0) yield this.#resolve(index);
    }
  }

  #check(index: number, tag?: Tag): void {
    if (typeof index !== 'number') throw wrongType('index', 'a number', index);
    const problem = Number.isInteger(index)
      ? this.#index.problemWith(index, tag && [tag])
      : `index ${index} is not an integer`;
    if (problem) throw new RangeError(problem);
  }

  #textAt(at: number): string {
    return this.#index.text(this.#index.follow(at, [Tag.Utf8]));
  }

  /** Each kind refers only to simpler kinds, so checking the tag first also rules out a cycle. */
  #follow<Kind extends ConstantKind>(at: number, ...tags: readonly Tag[]): ConstantOf<Kind> {
    return this.#resolve(this.#index.follow(at, tags)) as ConstantOf<Kind>;
  }

  #resolve(index: number): Constant {
    const { bytes, offsets } = this.#index;
    const at = offsets[index] + 1;
    const { kind } = ENTRY_FORMS[bytes[at - 1] as Tag];
    const first = u16At(bytes, at);
    switch (kind) {
      case 'Utf8':
        return { kind, index, value: this.#index.text(index) };
      case 'Integer':
        return { kind, index, value: i32At(bytes, at) };
      case 'Float':
        return { kind, index, value: dataViewOf(bytes).getFloat32(at) };
      case 'Long':
        return { kind, index, value: dataViewOf(bytes).getBigInt64(at) };
      case 'Double':
        return { kind, index, value: dataViewOf(bytes).getFloat64(at) };
      case 'String':
        return { kind, index, value: this.#textAt(at), stringIndex: first };
      case 'Class':
      case 'Module':
      case 'Package':
        return { kind, index, name: this.#textAt(at), nameIndex: first };
      case 'MethodType':
        return { kind, index, descriptor: this.#textAt(at), descriptorIndex: first };
      case 'NameAndType': {
        const [name, descriptor] = [this.#textAt(at), this.#textAt(at + 2)];
        return { kind, index, name, descriptor, nameIndex: first, descriptorIndex: u16At(bytes, at + 2) };
      }
      case 'Fieldref':
      case 'Methodref':
      case 'InterfaceMethodref': {
        const className = this.#follow<'Class'>(at, Tag.Class).name;
        return { kind, index, className, classIndex: first, ...this.#nameAndTypeAt(at + 2) };
      }
      case 'Dynamic':
      case 'InvokeDynamic':
        return { kind, index, bootstrapMethodIndex: first, ...this.#nameAndTypeAt(at + 2) };
      case 'MethodHandle':
        return { kind, index, ...this.#referenceAt(at) };
    }
  }

  #nameAndTypeAt(at: number): Pick<MemberRef, 'name' | 'descriptor' | 'nameAndTypeIndex'> {
    const { name, descriptor, index } = this.#follow<'NameAndType'>(at, Tag.NameAndType);
    return { name, descriptor, nameAndTypeIndex: index };
  }

  #referenceAt(at: number): Pick<ConstantOf<'MethodHandle'>, 'referenceKind' | 'reference'> {
    const code = this.#index.bytes[at];
    if (code < 1 || code > REFERENCE_KINDS.length) {
      throw new FormatError('malformed', at, `a method handle has the unknown reference kind ${code}`);
    }
    const [referenceKind, tags] = REFERENCE_KINDS[code - 1];
    return { referenceKind, reference: this.#follow<MemberRef['kind']>(at + 1, ...tags) };
  }
}

function tagOf(kind: ConstantKind): Tag {
  const forms = Object.entries(ENTRY_FORMS);
  const found = forms.find(([, form]) => form.kind === kind);
  if (!found) {
    throw wrongChoice(
      'kind',
      forms.map(([, form]) => form.kind),
      kind,
    );
  }
  return Number(found[0]);
}
