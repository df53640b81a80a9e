import { quote } from '../../codec/escape.js';
import { hex } from '../../codec/bytes.js';
import { FormatError } from '../../codec/format-error.js';
import { Cursor, truncated } from '../../format/cursor.js';
import { checkMagic, STREAM_MAGIC } from '../../format/magic.js';
import { READ_UTF_RULES, StringRun } from '../../format/strings.js';
import type { FieldDescriptor, TypeCode } from '../nodes.js';
import { PRIMITIVE_TYPES } from './primitives.js';
import { BASE_HANDLE, Sc, STREAM_VERSION, Tc } from './protocol.js';
import { StreamClass } from './stream-class.js';
import type { Tape } from './tape.js';

/** Reads the parts of the grammar that do not nest, and keeps the table of handles. */
export class Reader extends Cursor {
  /** The id that has the base handle. A reset moves it past all that exist. */
  firstId = 0;
  readonly #tape: Tape;
  readonly #strings: StringRun;
  readonly #maxObjects: number;
  /** The tag that introduced each entity. */
  readonly #tags: Tc[] = [];

  constructor(tape: Tape, maxObjects: number) {
    super(tape.bytes);
    this.#tape = tape;
    this.#strings = new StringRun(tape.bytes, tape.bytes.length, READ_UTF_RULES);
    this.#maxObjects = maxObjects;
  }

  get entityCount(): number {
    return this.#tags.length;
  }

  /** Lowering the count takes handles back. */
  set entityCount(count: number) {
    this.#tags.length = this.#tape.entities.length = this.#tape.handles.length = count;
  }

  /** Gives the next handle to `entity`, and returns its id. */
  assign(tag: Tc, entity: string | StreamClass): number {
    const id = this.#tags.length;
    if (id >= this.#maxObjects) {
      throw new FormatError(
        'limit',
        this.offset,
        `the stream has more than ${this.#maxObjects} objects; see maxObjects`,
      );
    }
    this.#tags.push(tag);
    this.#tape.entities.push(entity);
    this.#tape.handles.push(BASE_HANDLE + id - this.firstId);
    return id;
  }

  forgetHandles(): void {
    this.firstId = this.entityCount;
  }

  /** The next tag, without reading it. */
  peek(): Tc {
    return this.offset < this.bytes.length ? this.bytes[this.offset] : Tc.None;
  }

  /** As `peek`, but for a back reference the tag of what it refers to. */
  peekTarget(): Tc {
    if (this.peek() !== Tc.Reference) return this.peek();
    const start = this.offset++;
    const tag = this.#tags[this.reference()];
    this.offset = start;
    return tag;
  }

  /** The error for the tag that was just read. */
  unexpected(expected: string): FormatError {
    const at = this.offset - 1;
    return new FormatError(
      'malformed',
      at,
      `expected ${expected}, but found the byte ${hex([this.bytes[at]])}`,
    );
  }

  header(): void {
    if (this.offset === 0) checkMagic(this.bytes, STREAM_MAGIC, 'a Java object stream');
    this.skip(STREAM_MAGIC.length, 'the stream header');
    const version = this.u16('the stream header');
    if (version !== STREAM_VERSION) {
      throw new FormatError(
        'unsupported',
        this.offset - 2,
        `the stream has version ${version}, not ${STREAM_VERSION}`,
      );
    }
  }

  /** A 4-byte count of things that each take at least `size` bytes, checked against what remains. */
  count(size: number, what: string): number {
    const count = this.i32(what);
    if (count < 0)
      throw new FormatError('malformed', this.offset - 4, `${what} has the negative length ${count}`);
    if (count * size > this.remaining) throw truncated(this.offset, what, count * size, this.remaining);
    return count;
  }

  /** The id that a back reference names. With a `tag`, it must name that kind of thing. */
  reference(tag?: Tc.String | Tc.ClassDesc): number {
    const at = this.offset;
    const handle = this.i32('a back reference');
    const id = this.firstId + handle - BASE_HANDLE;
    const exists = handle >= BASE_HANDLE && id < this.#tags.length;
    if (exists && (tag === undefined || this.#tags[id] === tag)) return id;
    const target = !exists ? 'nothing' : tag === Tc.String ? 'no string' : 'no class descriptor';
    throw new FormatError(
      'malformed',
      at,
      `the back reference 0x${(handle >>> 0).toString(16)} names ${target}`,
    );
  }

  /** The id of the string that starts with `tag`: a new one, or a back reference. */
  string(tag: Tc): number {
    if (tag === Tc.String) return this.assign(Tc.String, this.#utf('a string'));
    if (tag === Tc.Reference) return this.reference(Tc.String);
    if (tag !== Tc.LongString) throw this.unexpected('a string');
    const length = Number(this.#tape.data.getBigInt64(this.skip(8, 'a long string')));
    if (length < 0)
      throw new FormatError('malformed', this.offset - 8, 'a long string has a negative length');
    return this.assign(Tc.String, this.#strings.read(this.skip(length, 'a long string'), this.offset));
  }

  /** A new descriptor, as far as its annotations. */
  descriptor(tag: Tc.ClassDesc | Tc.ProxyClassDesc): StreamClass {
    const start = this.offset - 1;
    // The handle comes before those of the field types.
    const id = this.assign(Tc.ClassDesc, '');
    const isProxy = tag === Tc.ProxyClassDesc;
    const streamClass = new StreamClass(
      id,
      {
        kind: 'descriptor',
        handle: this.#tape.handles[id],
        name: isProxy ? '$Proxy' : this.#utf('a class name'),
        serialVersionUID: isProxy ? 0n : this.#tape.data.getBigInt64(this.skip(8, 'a serialVersionUID')),
        flags: isProxy ? Sc.Serializable : this.u8("a class's flags"),
        fields: isProxy ? [] : this.#list(this.u16('a field count'), () => this.#field()),
        interfaces: isProxy
          ? this.#list(this.count(2, 'a list of interfaces'), () => this.#utf('an interface name'))
          : null,
        annotations: [],
        superclass: null,
      },
      start,
    );
    return (this.#tape.entities[id] = streamClass);
  }

  #utf(what: string): string {
    return this.#strings.read(this.skip(this.u16(what), what), this.offset);
  }

  #list<T>(count: number, read: () => T): T[] {
    const list: T[] = [];
    while (list.length < count) list.push(read());
    return list;
  }

  #field(): FieldDescriptor {
    const at = this.offset;
    const typeCode = String.fromCharCode(this.u8('a field')) as TypeCode;
    const name = this.#utf('a field name');
    if (PRIMITIVE_TYPES.has(typeCode)) return { name, typeCode, className: null };
    if (typeCode !== 'L' && typeCode !== '[') {
      throw new FormatError(
        'malformed',
        at,
        `field ${quote(name)} has the unknown type code ${quote(typeCode)}`,
      );
    }
    return {
      name,
      typeCode,
      className: this.#tape.entities[this.string(this.u8("a field's type"))] as string,
    };
  }
}
