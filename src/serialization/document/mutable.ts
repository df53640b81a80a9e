// `List.of` in another object shows that a list is wanted, but not that Java will never add to this one. So a new
// collection takes an immutable class from the stream only where the declared type demands that class.

import { isCollection } from '../model/java-values.js';
import { isImmutable } from '../model/members.js';
import type { ObjectNode } from '../model/nodes.js';
import type { Declared } from '../write/classes.js';
import { fits } from './fitting.js';
import { Sample } from './kinds.js';
import { classNameAt, heldField } from './nodes.js';
import { isReadOnly } from './sharing.js';
import { directionOf, emptyOf, layersOf, type Store, storeOf } from './stores.js';

function refusesAdd(layer: ObjectNode): boolean {
  const name = classNameAt(layer) ?? '';
  return isReadOnly(layer) || isImmutable(name) || name === 'java.util.Arrays$ArrayList';
}

export function isImmutableCollection({ node, value }: Sample): boolean {
  return (
    isCollection(value) &&
    node?.kind === 'object' &&
    !heldField(node) &&
    storeOf(node) !== undefined &&
    layersOf(node).some(refusesAdd)
  );
}

/** What a new collection is written as, where the stream shows `sample`. There is none if its order would be lost. */
export function mutableFor(sample: Sample, declared: Declared | undefined): Sample | undefined {
  if (!isImmutableCollection(sample)) return sample;
  const usual = new Sample(...(emptyOf(usualClassFor(sample)) as [ObjectNode, unknown]));
  if (declared && !fits(usual, declared)) return sample;
  const store = storeOf(sample.node) as Store;
  if (store.keys !== 'sorted' || directionOf(store) === 1) return usual;
  const behind = layersOf(sample.node as ObjectNode).at(-1) as ObjectNode;
  return refusesAdd(behind) ? undefined : new Sample(behind, usual.value);
}

function usualClassFor({ node, value }: Sample): string {
  const isSorted = storeOf(node)?.keys === 'sorted';
  if (value instanceof Map) return isSorted ? 'java.util.TreeMap' : 'java.util.LinkedHashMap';
  if (value instanceof Set) return isSorted ? 'java.util.TreeSet' : 'java.util.LinkedHashSet';
  return 'java.util.ArrayList';
}
