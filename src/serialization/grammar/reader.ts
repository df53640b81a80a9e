import { quote } from '../../base/escape.js';
import { grow, hex } from '../../base/bytes.js';
import { FormatError } from '../../format/format-error.js';
import { Cursor, truncated } from '../../format/cursor.js';
import { checkMagic, STREAM_MAGIC } from '../../format/magic.js';
import { StringRun } from '../../format/string-run.js';
import { READ_UTF_RULES } from '../../format/strings.js';
import type { FieldDescriptor, TypeCode } from '../nodes.js';
import { PRIMITIVE_TYPES } from './primitives.js';
import { BASE_HANDLE, Sc, STREAM_VERSION, Tc } from './protocol.js';
import { StreamClass } from './stream-class.js';
import { type Cause, Op, type Tape } from './tape.js';

/** Reads the parts of the grammar that do not nest, and keeps the table of handles. */
export class Reader extends Cursor {
  /** The id that has the base handle. A reset moves it past all that exist. */
  firstId = 0;
  /** Lowering it takes handles back. */
  entityCount = 0;
  readonly #tape: Tape;
  readonly #strings: StringRun;
  readonly #maxObjects: number;
  /** The tag that introduced each entity. */
  #tags = new Uint8Array(64);

  constructor(tape: Tape, maxObjects: number) {
    super(tape.bytes);
    this.#tape = tape;
    this.#strings = new StringRun(tape.bytes, tape.bytes.length, READ_UTF_RULES);
    this.#maxObjects = maxObjects;
  }

  /** Gives out the next handle, and returns its id. */
  assign(tag: Tc, entity: string | null = null): number {
    const id = this.entityCount++;
    if (id >= this.#maxObjects) {
      throw new FormatError(
        'limit',
        this.offset,
        `the stream has more than ${this.#maxObjects} objects; see maxObjects`,
      );
    }
    if (id === this.#tags.length) this.#tags = grow(this.#tags, id + 1, id);
    this.#tags[id] = tag;
    this.#tape.entities.set(id, entity);
    return id;
  }

  /** Starts the handles again. */
  restart(cause: Cause): void {
    this.firstId = this.entityCount;
    this.#tape.add(Op.Restart, this.firstId, cause);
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
    if (count < 0) {
      throw new FormatError('malformed', this.offset - 4, `${what} has the negative length ${count}`);
    }
    if (count * size > this.remaining) throw truncated(this.offset, what, count * size, this.remaining);
    return count;
  }

  /** The id that a back reference names. With a `tag`, it must name that kind of thing. */
  reference(tag?: Tc.String | Tc.ClassDesc): number {
    const at = this.offset;
    const handle = this.i32('a back reference');
    const id = this.firstId + handle - BASE_HANDLE;
    const exists = handle >= BASE_HANDLE && id < this.entityCount;
    if (exists && (tag === undefined || this.#tags[id] === tag)) return id;
    const target = !exists ? 'nothing' : tag === Tc.String ? 'no string' : 'no class descriptor';
    throw new FormatError(
      'malformed',
      at,
      `the back reference 0x${(handle >>> 0).toString(16)} names ${target}`,
    );
  }

  /** The id of the new string that starts with `tag`. */
  string(tag: Tc): number {
    if (tag === Tc.String) return this.assign(Tc.String, this.#utf('a string'));
    if (tag !== Tc.LongString) throw this.unexpected('a string');
    const length = Number(this.#tape.data.getBigInt64(this.skip(8, 'a long string')));
    if (length < 0) {
      throw new FormatError('malformed', this.offset - 8, 'a long string has a negative length');
    }
    return this.assign(Tc.String, this.#strings.read(this.skip(length, 'a long string'), this.offset));
  }

  /** A new descriptor, as far as its annotations. */
  descriptor(tag: Tc.ClassDesc | Tc.ProxyClassDesc): StreamClass {
    const start = this.offset - 1;
    // The handle comes before those of the field types.
    const id = this.assign(Tc.ClassDesc);
    const isProxy = tag === Tc.ProxyClassDesc;
    const streamClass = new StreamClass(
      id,
      {
        kind: 'descriptor',
        handle: BASE_HANDLE + id - this.firstId,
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
    this.#tape.entities.set(id, streamClass);
    return streamClass;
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
    const tag: Tc = this.u8("a field's type");
    const id = tag === Tc.Reference ? this.reference(Tc.String) : this.string(tag);
    return { name, typeCode, className: this.#tape.entities.get(id) as string };
  }
}
