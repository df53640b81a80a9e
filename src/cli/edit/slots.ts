// What a document that has not been edited knows of each place: what is there, and its declared type.

import { Olds } from '../../serialization/document/matching.js';
import { classNameAt, fieldOf } from '../../serialization/document/nodes.js';
import { originOf } from '../../serialization/document/origin.js';
import { heldField, type Model } from '../../serialization/document/placing.js';
import { storeOf } from '../../serialization/document/stores.js';
import { type Collection, itemsOf, type JavaObject } from '../../serialization/model/java-values.js';
import type { Content, ObjectNode, Value } from '../../serialization/model/nodes.js';
import { sourceTypeOf } from '../../serialization/write/classes.js';
import { levelsOf } from '../../serialization/write/levels.js';

export interface Slot {
  /** What is there, or failing that in the places beside it. */
  readonly sample?: unknown;
  /** The class of that, or else the declared type. */
  readonly type?: string;
}

function slotOf(model: Model | undefined, declared?: string): Slot {
  let node = model?.node;
  for (let field; node && (field = heldField(node));) {
    const inner = fieldOf(node as ObjectNode, field);
    if (typeof inner !== 'object') break;
    node = inner;
  }
  return { sample: model?.value ?? undefined, type: (node && classNameAt(node)) ?? declared };
}

export function fieldSlot(object: JavaObject, key: string): Slot {
  const node = originOf(object)?.node;
  if (node?.kind !== 'object') return {};
  const levels = levelsOf(node.descriptor);
  const level = levels.findIndex(({ keys }) => keys.includes(key));
  const field = levels[level].type.fields[levels[level].keys.indexOf(key)];
  const inner = field.className === null ? null : (node.classData[level].fields[field.name] as Value);
  return slotOf({ node: inner, value: object.fields[key] }, sourceTypeOf(field));
}

/** The slot at each index among these nodes. With `hasNeighbours`, a new one is like all the others if they are alike. */
export function slotsAmong(
  nodes: readonly Content[],
  values: readonly unknown[],
  hasNeighbours: boolean,
  declared?: string,
): (index: number) => Slot {
  const olds = new Olds(nodes, values);
  return (index) =>
    slotOf(nodes[index] ? olds.modelAt(index) : hasNeighbours ? olds.neighbour : undefined, declared);
}

/** For the elements, or the keys or values on this `side`, of a collection or of the `contents` of `owner`. */
export function itemSlots(collection: Collection, owner: unknown, side = 0): (index: number) => Slot {
  const store = storeOf(originOf(owner)?.node);
  const column = <T>(items: readonly T[]): readonly T[] =>
    collection instanceof Map ? items.filter((_, i) => i % 2 === side) : items;
  const values = column(itemsOf(collection));
  if (!store || typeof store.members[0] === 'boolean') {
    return (index) => ({ sample: values[index] ?? values[0] });
  }
  return slotsAmong(column(store.members), values, true, store.types?.[side]);
}
