// Whether a class of collection can hold a value: so many members, any nulls, and keys that it can sort.

import { JavaObject, JavaValue } from '../../model/java-values.js';
import { canHold } from '../../write/classes.js';
import { sortKeys } from '../../write/keys.js';
import { declaredOn, orderOf, Side, sideOf, type Store, takesNull } from '../layouts/store.js';
import { storeOf } from '../layouts/stores.js';
import { heldField } from '../open/nodes.js';
import type { Place } from './choice.js';
import type { Position } from './position.js';
import type { Sample } from './sample.js';
import { scalarLike } from './scalars.js';
import type { Shapes } from './shapes.js';
import { checkWritable, itemsAs, unlessRefused } from './write-as.js';

/** What step 4 needs beside the place. The five steps apply to members too, and are handed in to avoid an import circle. */
export interface Chooser {
  readonly shapes: Shapes;
  /** `value` with the class that it would get in `place`. */
  typedIn(value: unknown, place: Place): unknown;
}

/** With `hasNeighbours`, the members of `value` must also fit the class of those that `model` has. */
export function hasRoom(
  model: Sample,
  value: unknown,
  position: Position,
  chooser: Chooser,
  hasNeighbours = false,
): boolean {
  const isCollectionClass = !(model.value instanceof JavaObject) && !heldField(model.node);
  const store = isCollectionClass ? storeOf(model.node) : undefined;
  if (!store || scalarLike(model.node, value)) return true;
  const isMap = model.value instanceof Map;
  return (
    unlessRefused(() => holds(store, itemsAs(isMap, value), { isMap, position, chooser, hasNeighbours })) ??
    false
  );
}

interface Trial {
  readonly isMap: boolean;
  readonly position: Position;
  readonly chooser: Chooser;
  readonly hasNeighbours: boolean;
}

/** It may also say no by throwing a `Refusal`. */
function holds(
  store: Store,
  items: readonly unknown[],
  { isMap, position, chooser, hasNeighbours }: Trial,
): boolean {
  const comparesKeys = store.keys === 'sorted' || store.keys === 'heap';
  const keys: unknown[] = [];
  for (const [i, item] of items.entries()) {
    const side = sideOf(i, isMap);
    if (item == null && !takesNull(store, side)) return false;
    const declared = declaredOn(store.types, side);
    const doesClassMatter = declared !== undefined || hasNeighbours || (comparesKeys && side === Side.First);
    if (!doesClassMatter) continue;
    const typed = chooser.typedIn(item, {
      steps: [],
      position: position.ofMember(isMap, side),
      declared,
      hasNeighbours,
    });
    if (typed instanceof JavaValue) {
      checkWritable(typed, chooser.shapes);
      if (declared && !canHold(declared.name, typed.className)) return false;
    }
    if (side === Side.First) keys.push(typed);
  }
  if (store.keys === 'sorted' && keys.length > 0) {
    if (orderOf(store) === 'unknown') return false;
    checkSortable(keys);
  }
  checkSize(store, items.length);
  return true;
}

function checkSortable(keys: readonly unknown[]): void {
  sortKeys(keys);
}

/** A store refuses a number of members that it has no room for. */
function checkSize(store: Store, count: number): void {
  store.with(new Array<null>(count).fill(null));
}
