// A set or a map may be as it was, and yet have a key that is not: a date or a list that has been changed in place.
// Then its order, and whether its keys still differ, must be looked at again.

import { isCollection, itemsOf } from '../../model/java-values.js';
import { originOf } from '../open/origin.js';

export class KeyWatch {
  /** Whether each value that has been looked into has changed. */
  readonly #verdicts = new Map<unknown, boolean>();

  /** Whether anything that Java's `equals` for `key` looks at has changed, as far as that is the JDK's. */
  hasChanged(key: unknown): boolean {
    const reached = new Set([key]);
    const isChanged = this.#findChange(reached);
    for (const value of reached) {
      if (originOf(value) && !this.#verdicts.has(value)) this.#verdicts.set(value, isChanged);
    }
    return isChanged;
  }

  /** Looks at each of `reached`, and adds its members to that set, until it finds a change. */
  #findChange(reached: Set<unknown>): boolean {
    for (const value of reached) {
      const origin = originOf(value);
      const verdict = this.#verdicts.get(value);
      if (!origin || origin.isOpaque || verdict === false) continue;
      if (verdict === true || origin.hasChanged()) return true;
      if (!isCollection(value)) continue;
      for (const item of itemsOf(value)) {
        if (originOf(item)) reached.add(item);
      }
    }
    return false;
  }
}
