// What `rewriteLiterals` needs to know of a class. It asks less of one than `survey.ts` does, and reads no instruction.

import { u16At } from '../format/cursor.js';
import type { PoolIndex } from './pool-index.js';
import { type Attribute, forEachUtf8Index, Walk } from './walk.js';

export interface Uses {
  /**
   * For each index, how often the class may refer to it as a Utf8 entry. The count is never too low: an
   * attribute can be in any format, so every two adjacent bytes of one that may have any count as a use.
   */
  readonly utf8: Uint32Array;
  /** The indices of the constants that are passed to a bootstrap method. */
  readonly bootstrapArguments: ReadonlySet<number>;
}

/** Walks the whole class. */
export function findUses(pool: PoolIndex): Uses {
  const { bytes } = pool;
  const walk = new Walk(pool);
  const uses = new Uint32Array(pool.offsets.length);
  const bootstrapArguments = new Set<number>();
  const use = (at: number): void => {
    const index = u16At(bytes, at);
    if (index < uses.length) uses[index]++;
  };

  function readAttributes(attributes: readonly Attribute[], inMethod: boolean): void {
    for (const attribute of attributes) {
      const { nameIndex, form, start, end } = attribute;
      uses[nameIndex]++;
      // Instructions and exception handlers refer to other kinds of entry only.
      if (form === 'code' && inMethod) readAttributes(walk.codeIn(attribute).attributes, false);
      else if (form === 'bootstrap methods') readBootstrapMethods(start + 2, end);
      else if (form !== 'no names' && form !== 'constant value') {
        for (let at = start; at + 1 < end; at++) use(at);
      }
    }
  }

  /** Each is a method handle, a count, and that many arguments. */
  function readBootstrapMethods(start: number, end: number): void {
    for (let at = start; at + 4 <= end;) {
      const stop = Math.min(at + 4 + 2 * u16At(bytes, at + 2), end);
      for (at += 4; at < stop; at += 2) bootstrapArguments.add(u16At(bytes, at));
    }
  }

  forEachUtf8Index(pool, use);
  const { fields, methods, attributes } = walk.parts();
  for (const { nameAt } of [...fields, ...methods]) {
    use(nameAt);
    use(nameAt + 2);
  }
  for (const field of fields) readAttributes(field.attributes, false);
  for (const method of methods) readAttributes(method.attributes, true);
  readAttributes(attributes, false);
  return { utf8: uses, bootstrapArguments };
}
