// How Java compares the keys of a collection that is being edited.

import { quote } from '../../../base/escape.js';
import { Refusal, type Step } from '../../converters/writer.js';
import { JavaEnum, JavaObject } from '../../model/java-values.js';
import { canHold, classOf } from '../../write/classes.js';
import { rankOf, sortKeys, textOf } from '../../write/keys.js';
import { orderOf, type Store } from '../layouts/store.js';
import { classNameAt } from '../open/nodes.js';

/** What two keys have in common exactly if the collection takes them for one. */
export function identityIn(store: Store, typed: unknown): unknown {
  const isRanked = store.keys === 'sorted' && orderOf(store) !== 'unknown';
  const rank = isRanked ? rankOf(typed) : undefined;
  if (rank) return `${classOf(typed)} ${rank.join()}`;
  return textOf(typed ?? null) ?? typed;
}

/** The indices of `keys` in the order of the store. `added` leads to a key whose place must be found. */
export function sortedIndices(keys: readonly unknown[], store: Store, added: Step): number[] {
  const refuse = (problem: string): Refusal =>
    new Refusal(TypeError, `${problem}; change values or remove entries here, and add keys in Java`).at(
      added,
    );
  const order = orderOf(store);
  if (order === 'unknown') {
    const comparator = quote(classNameAt(store.comparator ?? null) ?? '');
    throw refuse(`only Java can run its comparator, a ${comparator}, to find the place of a new key`);
  }
  if (keys.some(isOrderedByOwnCode)) {
    throw refuse('only Java knows the order of such keys, to find the place of a new one');
  }
  return order === 'reverse' ? sortKeys(keys).reverse() : sortKeys(keys);
}

function isOrderedByOwnCode(key: unknown): boolean {
  return key instanceof JavaEnum || key instanceof JavaObject;
}

/** Java compares a queue's elements as it reads them. An application's classes may be comparable to each other. */
export function checkComparable(keys: readonly unknown[]): void {
  const names = keys.map((key) => (isOrderedByOwnCode(key) ? 'object' : classOf(key)));
  const isComparable = (name: string): boolean => name === 'object' || canHold('java.lang.Comparable', name);
  const odd = names.findIndex((name) => name !== names[0] || !isComparable(name));
  if (odd < 0) return;
  throw new Refusal(
    TypeError,
    `Java could not compare a ${names[odd]} to its other elements; give one of their class`,
  ).at(odd);
}
