import { Cursor, u16At } from '../format/cursor.js';
import { ENTRY_FORMS, Tag } from './constants.js';
import type { PoolIndex } from './pool-index.js';

/** Standard attributes that hold no index of a Utf8 entry. */
const WITHOUT_UTF8 = new Set([
  'ConstantValue',
  'EnclosingMethod',
  'Exceptions',
  'LineNumberTable',
  'NestHost',
  'NestMembers',
  'PermittedSubclasses',
  'StackMapTable',
]);

const LONGEST_KNOWN_NAME = 32;

export interface Uses {
  /**
   * For each index, how often the class may refer to it as a Utf8 entry. The count is never too low: an
   * attribute can be in any format, so every two adjacent bytes of one that is not known count as a use.
   */
  readonly utf8: Uint32Array;
  /** The indices of the constants that are passed to a bootstrap method. */
  readonly bootstrapArguments: ReadonlySet<number>;
}

/** Walks the whole class. */
export function findUses(pool: PoolIndex): Uses {
  const { bytes } = pool;
  const uses = new Uint32Array(pool.offsets.length);
  const bootstrapArguments = new Set<number>();
  const use = (at: number): void => {
    const index = u16At(bytes, at);
    if (index < uses.length) uses[index]++;
  };

  function readAttributes(cursor: Cursor, inMethod: boolean): void {
    for (let count = cursor.u16('an attribute count'); count > 0; count--) {
      const nameIndex = pool.follow(cursor.skip(2, "an attribute's name"), [Tag.Utf8]);
      uses[nameIndex]++;
      const name =
        pool.textEnd(nameIndex) - pool.textStart(nameIndex) <= LONGEST_KNOWN_NAME ? pool.text(nameIndex) : '';
      const start = cursor.skip(cursor.i32("an attribute's length") >>> 0, 'an attribute');
      if (name === 'Code' && inMethod) readCode(new Cursor(bytes.subarray(0, cursor.offset), start));
      else if (name === 'BootstrapMethods') readBootstrapMethods(start + 2, cursor.offset);
      else if (!WITHOUT_UTF8.has(name)) for (let at = start; at + 1 < cursor.offset; at++) use(at);
    }
  }

  /** Each is a method handle, a count, and that many arguments. */
  function readBootstrapMethods(start: number, end: number): void {
    for (let at = start; at + 4 <= end;) {
      const stop = Math.min(at + 4 + 2 * u16At(bytes, at + 2), end);
      for (at += 4; at < stop; at += 2) bootstrapArguments.add(u16At(bytes, at));
    }
  }

  /** Instructions and exception handlers refer to other kinds of entry only. */
  function readCode(cursor: Cursor): void {
    cursor.skip(4, "a method's stack sizes");
    cursor.skip(cursor.i32("a method's code length") >>> 0, "a method's code");
    cursor.skip(8 * cursor.u16("a method's handler count"), "a method's exception handlers");
    readAttributes(cursor, false);
  }

  function readMembers(cursor: Cursor, areMethods: boolean): void {
    for (let count = cursor.u16('a member count'); count > 0; count--) {
      const at = cursor.skip(6, "a member's flags, name and descriptor");
      use(at + 2);
      use(at + 4);
      readAttributes(cursor, areMethods);
    }
  }

  for (const at of pool.offsets) {
    const fields = at === 0 ? 0 : ENTRY_FORMS[bytes[at] as Tag].utf8Fields;
    for (let field = 0; field < fields; field++) use(at + 1 + 2 * field);
  }
  const cursor = new Cursor(bytes, pool.end);
  cursor.skip(6, "the class's flags, name and superclass");
  cursor.skip(2 * cursor.u16('the interface count'), 'the interfaces');
  readMembers(cursor, false);
  readMembers(cursor, true);
  readAttributes(cursor, false);
  return { utf8: uses, bootstrapArguments };
}
