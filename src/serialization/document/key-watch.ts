// A set or a map may be as it was, and yet have a key that is not: a date or a list that has been changed in place.
// Then its order, and whether its keys still differ, must be looked at again.

import { itemsOf } from '../model/java-values.js';
import type { Stream } from '../write/stream.js';
import { originOf } from './origin.js';

export class KeyWatch {
  readonly #stream: Stream;
  /** Each value is looked into once. */
  readonly #verdicts = new Map<unknown, boolean>();

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  /** After other edits, an unchanged key may also have come to stand around its own set. */
  hasChangedKey(collection: Set<unknown> | Map<unknown, unknown>, hasOtherEdits: boolean): boolean {
    for (const key of collection.keys()) {
      const origin = originOf(key);
      if (!origin || origin.isOpaque) continue;
      if (this.hasChanged(key) || (hasOtherEdits && this.#stream.isOpen(origin.node))) return true;
    }
    return false;
  }

  /** Whether anything that Java's `equals` for `key` looks at has changed, as far as that is the JDK's. */
  hasChanged(key: unknown): boolean {
    const seen = new Set([key]);
    let isChanged = false;
    for (const value of seen) {
      const origin = originOf(value);
      if (!origin || origin.isOpaque || this.#verdicts.get(value) === false) continue;
      if ((isChanged = this.#verdicts.has(value) || origin.hasChanged())) break;
      if (!(value instanceof Date)) {
        for (const item of itemsOf(value as unknown[])) if (originOf(item)) seen.add(item);
      }
    }
    for (const value of seen) {
      if (originOf(value) && !this.#verdicts.has(value)) this.#verdicts.set(value, isChanged);
    }
    return isChanged;
  }
}
