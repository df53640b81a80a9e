// The strings that a class passes to bootstrap methods. From Java 9 a concatenation is such a call, and from Java 21
// so is a `switch` that has a pattern or a `case null`.

import { u16At } from '../format/cursor.js';
import { Tag } from './constants.js';
import type { PoolIndex } from './pool-index.js';
import { isString, referenceAt } from './references.js';
import type { Site } from './sites.js';
import { type Attribute, cursorIn } from './walk.js';

/** The String constants among the arguments of one entry of the table. They have no member yet. */
export type Bootstrap = readonly Omit<Site, 'member'>[];

export function bootstrapsIn(pool: PoolIndex, attribute: Attribute): Bootstrap[] {
  const cursor = cursorIn(pool, attribute);
  const bootstraps: Bootstrap[] = [];
  for (let count = cursor.u16('the count of bootstrap methods'); count > 0; count--) {
    const handle = pool.follow(cursor.skip(2, 'a bootstrap method'), [Tag.MethodHandle]);
    const start = cursor.skip(2 * cursor.u16('a bootstrap method'), "a bootstrap method's arguments");
    const strings: Omit<Site, 'member'>[] = [];
    for (let at = start; at < cursor.offset; at += 2) {
      const index = u16At(cursor.bytes, at);
      if (!isString(pool, index, at)) continue;
      strings.push({ at, index, isNarrow: false, kind: kindOfArgument(pool, handle, at === start) });
    }
    bootstraps.push(strings);
  }
  return bootstraps;
}

/** Other methods get names: the components of a record, the constants of an enum, or what another language needs. */
function kindOfArgument(pool: PoolIndex, handle: number, isFirst: boolean): Site['kind'] {
  // A method handle has its kind in one byte, and then the index of its reference.
  const reference = referenceAt(pool, pool.offsets[handle] + 2);
  const className = pool.text(reference.className);
  const name = pool.text(reference.name);
  if (className === 'java/lang/invoke/StringConcatFactory' && name === 'makeConcatWithConstants') {
    return isFirst ? 'recipe' : 'literal';
  }
  return className === 'java/lang/runtime/SwitchBootstraps' && name === 'typeSwitch' ? 'case' : 'made up';
}
