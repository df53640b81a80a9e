// Tells whether a document's value differs from what was read, and refuses the changes that cannot be written.

import { quote } from '../../../base/escape.js';
import { Refusal } from '../../converters/writer.js';
import { isJavaObject, JavaEnum, JavaObject } from '../../model/java-values.js';
import { areSameItems } from '../../model/members.js';
import type { Stream } from '../../write/stream.js';
import { valueIn } from '../classes/sample.js';
import { isInstance } from '../open/nodes.js';
import { type Origin, originOf } from '../open/origin.js';
import { KeyWatch } from './key-watch.js';

export class ChangeFinder {
  /** Whether anything so far differs from what was read. */
  hasFoundAny = false;
  readonly #stream: Stream;
  readonly #keys = new KeyWatch();
  /** The lists of interfaces that have been found unchanged. Many proxies share one. */
  readonly #soundInterfaces = new Set<readonly string[]>();

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  /** Whether an object or an array must be written from its value, and not from its node. */
  hasChanged(origin: Origin): boolean {
    const { value } = origin;
    const isKeyed = value instanceof Map || value instanceof Set;
    return origin.hasChanged() || (isKeyed && this.#hasChangedKey(value));
  }

  hasKeyChanged(key: unknown): boolean {
    return this.#keys.hasChanged(key);
  }

  #hasChangedKey(collection: Set<unknown> | Map<unknown, unknown>): boolean {
    for (const key of collection.keys()) {
      const origin = originOf(key);
      if (!origin || origin.isOpaque) continue;
      if (this.#keys.hasChanged(key)) return true;
      // After other edits, a key that is as it was may have come to stand around its own set.
      if (this.hasFoundAny && this.#stream.isOpen(origin.node)) return true;
    }
    return false;
  }

  /** Visits the keys of a sorted collection whose place only their own class could tell, and that have changed. */
  forEachChangedSortedKey({ value, content }: Origin, visit: (key: JavaObject) => void): void {
    const collection = value instanceof JavaObject ? value.contents : value;
    if (!(collection instanceof Map || collection instanceof Set)) return;
    let isSorted: boolean | undefined;
    for (const item of collection.keys()) {
      const key = valueIn(item);
      if (!isJavaObject(key)) continue;
      isSorted ??= isInstance(content, 'java.util.SortedMap') || isInstance(content, 'java.util.SortedSet');
      if (!isSorted) return;
      const isChanged =
        originOf(key)?.hasChanged() ||
        Object.values(key.fields).some((field) => this.#keys.hasChanged(field));
      if (isChanged) visit(key);
    }
  }

  /** For a value that cannot be edited. */
  checkUnchanged(origin: Origin): void {
    if (!origin.hasChanged()) return;
    const value = origin.value as JavaObject | JavaEnum;
    const cure = value instanceof JavaEnum ? 'replace-whole' : 'have-java-write';
    throw new Refusal(TypeError, `a ${quote(value.className)} cannot be changed in place`, cure);
  }

  /** For a proxy, or its class, that was read with these `interfaces`. */
  checkInterfaces(origin: Origin, interfaces: readonly string[]): void {
    const value = origin.value as JavaObject<{ interfaces?: readonly string[] }>;
    const present = value.interfaces ?? value.fields.interfaces ?? [];
    if (this.#soundInterfaces.has(present)) return;
    if (!areSameItems(present, interfaces)) {
      throw new Refusal(TypeError, 'its interfaces cannot be changed; leave them as they are');
    }
    this.#soundInterfaces.add(present);
  }
}
