// The parts of a class after its constant pool: its members and their attributes. Nothing here looks into the pool,
// but for the name of an attribute.

import { Cursor, u16At } from '../format/cursor.js';
import { type AttributeForm, formOfAttribute, LONGEST_ATTRIBUTE_NAME } from './attributes.js';
import { ENTRY_FORMS, type Tag } from './constants.js';
import type { PoolIndex } from './pool-index.js';
import { utf8At } from './references.js';

export interface Attribute {
  readonly nameIndex: number;
  /** There is none for an attribute that the specification does not define. */
  readonly form: AttributeForm | undefined;
  /** Where its content lies in the class. */
  readonly start: number;
  readonly end: number;
}

/** A field, a method, or a component of a record. */
export interface Member {
  readonly flags: number;
  /** Where the index of its name stands. That of its descriptor follows. */
  readonly nameAt: number;
  readonly attributes: readonly Attribute[];
}

export interface ClassParts {
  readonly fields: readonly Member[];
  readonly methods: readonly Member[];
  readonly attributes: readonly Attribute[];
}

export interface Code {
  /** Where the instructions lie in the class. */
  readonly start: number;
  readonly end: number;
  readonly attributes: readonly Attribute[];
}

export class Walk {
  readonly #pool: PoolIndex;
  /** By the index of an attribute's name. A class has thousands of attributes, and few names for them. */
  readonly #forms = new Map<number, AttributeForm>();

  constructor(pool: PoolIndex) {
    this.#pool = pool;
  }

  parts(): ClassParts {
    const cursor = new Cursor(this.#pool.bytes, this.#pool.end);
    cursor.skip(6, "the class's flags, name and superclass");
    cursor.skip(2 * cursor.u16('the interface count'), 'the interfaces');
    const fields = this.#members(cursor);
    const methods = this.#members(cursor);
    return { fields, methods, attributes: this.#attributes(cursor) };
  }

  codeIn(attribute: Attribute): Code {
    const cursor = cursorIn(this.#pool, attribute);
    cursor.skip(4, "a method's stack sizes");
    const start = cursor.skip(cursor.i32("a method's code length") >>> 0, "a method's code");
    const end = cursor.offset;
    cursor.skip(8 * cursor.u16("a method's handler count"), "a method's exception handlers");
    return { start, end, attributes: this.#attributes(cursor) };
  }

  componentsIn(record: Attribute): Member[] {
    const cursor = cursorIn(this.#pool, record);
    const components: Member[] = [];
    for (let count = cursor.u16("a record's component count"); count > 0; count--) {
      const nameAt = cursor.skip(4, "a component's name and descriptor");
      components.push({ flags: 0, nameAt, attributes: this.#attributes(cursor) });
    }
    return components;
  }

  #members(cursor: Cursor): Member[] {
    const members: Member[] = [];
    for (let count = cursor.u16('a member count'); count > 0; count--) {
      const at = cursor.skip(6, "a member's flags, name and descriptor");
      members.push({ flags: u16At(cursor.bytes, at), nameAt: at + 2, attributes: this.#attributes(cursor) });
    }
    return members;
  }

  #attributes(cursor: Cursor): Attribute[] {
    const attributes: Attribute[] = [];
    for (let count = cursor.u16('an attribute count'); count > 0; count--) {
      const nameIndex = utf8At(this.#pool, cursor.skip(2, "an attribute's name"));
      const form = this.#forms.get(nameIndex) ?? this.#learnForm(nameIndex);
      const start = cursor.skip(cursor.i32("an attribute's length") >>> 0, 'an attribute');
      attributes.push({ nameIndex, form, start, end: cursor.offset });
    }
    return attributes;
  }

  #learnForm(nameIndex: number): AttributeForm | undefined {
    const pool = this.#pool;
    const mayBeStandard = pool.textEnd(nameIndex) - pool.textStart(nameIndex) <= LONGEST_ATTRIBUTE_NAME;
    const form = mayBeStandard ? formOfAttribute(pool.text(nameIndex)) : undefined;
    if (form) this.#forms.set(nameIndex, form);
    return form;
  }
}

/** A cursor that cannot go past the end of `attribute`. */
export function cursorIn(pool: PoolIndex, { start, end }: Attribute): Cursor {
  return new Cursor(pool.bytes, start, end);
}

/** Visits each place where an entry of the pool has the index of a Utf8 entry, with that entry's tag. */
export function forEachUtf8Index(pool: PoolIndex, visit: (at: number, tag: Tag) => void): void {
  const { bytes } = pool;
  for (const at of pool.offsets) {
    const fields = at === 0 ? 0 : ENTRY_FORMS[bytes[at] as Tag].utf8Fields;
    for (let field = 0; field < fields; field++) visit(at + 1 + 2 * field, bytes[at]);
  }
}
