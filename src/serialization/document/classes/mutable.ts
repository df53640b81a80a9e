// `List.of` in another object shows that a list is wanted, but not that Java will never add to this one. So a new
// collection takes an immutable class from the stream only where the declared type demands that class, or a type
// argument may: programs name Guava's immutable classes in those, and cannot name the JDK's.

import { isCollection } from '../../model/java-values.js';
import { isImmutable } from '../../model/members.js';
import type { Value } from '../../model/nodes.js';
import type { Declared } from '../../write/classes.js';
import { orderOf } from '../layouts/store.js';
import { storeOf } from '../layouts/stores.js';
import { isReadOnlyView, layersOf } from '../layouts/views.js';
import { classNameAt, heldField } from '../open/nodes.js';
import { fits } from './fitting.js';
import { emptySampleOf, Sample } from './sample.js';

function refusesAdd(layer: Value): boolean {
  const name = classNameAt(layer) ?? '';
  return isReadOnlyView(layer) || isImmutable(name) || name === 'java.util.Arrays$ArrayList';
}

export function isImmutableCollection({ node, value }: Sample): boolean {
  if (!isCollection(value) || node?.kind !== 'object' || heldField(node)) return false;
  return storeOf(node) !== undefined && layersOf(node).some(refusesAdd);
}

export function isImmutableOfGuava(sample: Sample): boolean {
  return sample.className.startsWith('com.google.') && isImmutableCollection(sample);
}

/** What a new collection is written as, where the stream shows `sample`. There is none if its order would be lost. */
export function mutableFor(sample: Sample, declared: Declared | undefined): Sample | undefined {
  const { node } = sample;
  if (node?.kind !== 'object' || !isImmutableCollection(sample)) return sample;
  const store = storeOf(node);
  const isSorted = store?.keys === 'sorted';
  const usual = emptySampleOf(usualClassFor(sample.value, isSorted));
  if (!usual || (declared && !fits(usual, declared))) return sample;
  if (!isSorted || orderOf(store) === 'natural') return usual;
  const behind = layersOf(node).at(-1) ?? null;
  return refusesAdd(behind) ? undefined : new Sample(behind, usual.value);
}

function usualClassFor(collection: unknown, isSorted: boolean): string {
  if (collection instanceof Map) return isSorted ? 'java.util.TreeMap' : 'java.util.LinkedHashMap';
  if (collection instanceof Set) return isSorted ? 'java.util.TreeSet' : 'java.util.LinkedHashSet';
  return 'java.util.ArrayList';
}
