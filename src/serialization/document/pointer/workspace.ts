// A document while it is edited by pointer. Each new value gets its class at once, so that a fault names its edit, and
// a later pointer finds what would be printed. Members are kept with their nodes, so that none is mistaken for another.

import { STRING } from '../../model/java-class.js';
import { type Collection, JavaValue } from '../../model/java-values.js';
import type { Content } from '../../model/nodes.js';
import { signatureOf, writerOf } from '../../write/classes.js';
import type { Place } from '../classes/choice.js';
import { Placed } from '../classes/choose-class.js';
import { type Position, positionOfItem } from '../classes/position.js';
import { innermost, membersAsRead, NEW, Sample, unlessNull } from '../classes/sample.js';
import { Shapes } from '../classes/shapes.js';
import { declaredOn, Side, typesFor } from '../layouts/store.js';
import { storeOf } from '../layouts/stores.js';
import type { ObjectDocument } from '../object-document.js';
import { cannotChange } from '../open/nodes.js';
import { originOf } from '../open/origin.js';
import { PointerRefusal } from './faults.js';
import { MemberTable, type PlaceOf } from './member-table.js';

export class Workspace {
  readonly document: ObjectDocument;
  readonly shapes = new Shapes();
  readonly #tables = new Map<Collection, MemberTable>();

  constructor(document: ObjectDocument) {
    this.document = document;
    this.shapes.homes.add(document.home);
  }

  /** `value` with the class that it gets in `place`. `index` is that of the old item which it replaces. */
  settle(value: unknown, place: Place, index = NEW): Sample {
    if (value instanceof JavaValue) this.#checkKnown(value.className);
    const settled = this.document.settle(new Placed(value, place), this.shapes);
    return new Sample(settled.node, settled.value, index);
  }

  /** The table of `collection`, which is the value of `sample` or the `contents` of that. */
  tableOf(collection: Collection, sample: Sample, position: Position): MemberTable {
    return this.#remembered(collection, () => {
      const nodes = membersAsRead(sample)?.nodes;
      const store = storeOf(innermost(sample).node);
      if (!nodes || !store) return new MemberTable(collection, undefined, cannotChange(sample.node));
      const inside = position.of(sample);
      const types = typesFor(store, originOf(sample.value)?.views);
      const isMap = collection instanceof Map;
      const placeOf: PlaceOf = (side, old, key) => ({
        steps: [],
        position: inside.ofMember(isMap, side, key?.typed),
        old: unlessNull(old),
        declared: declaredOn(types, side),
        hasNeighbours: true,
        isKey: isMap && side === Side.First,
      });
      return new MemberTable(collection, nodes, placeOf, store);
    });
  }

  /** The table of a stream's items or of an object's annotations, each of which is a position of its own. */
  tableOfItems(items: unknown[], nodes: readonly Content[]): MemberTable {
    const placeOf: PlaceOf = (_side, old) => ({
      steps: [],
      position: positionOfItem(old?.index, old?.node ?? null, old),
      old: unlessNull(old),
    });
    return this.#remembered(items, () => new MemberTable(items, nodes, placeOf));
  }

  /** Puts the members of each changed table into its collection, where the document's writer finds them. */
  writeBack(): void {
    for (const { collection, sides, isChanged } of this.#tables.values()) {
      if (isChanged) refill(collection, sides[Side.First], sides[Side.Values]);
    }
  }

  #remembered(collection: Collection, make: () => MemberTable): MemberTable {
    const table = this.#tables.get(collection) ?? make();
    this.#tables.set(collection, table);
    return table;
  }

  #checkKnown(className: string): void {
    const isArray = signatureOf(className)?.[0] === '[';
    if (className === STRING || writerOf(className) || isArray || this.document.home.classes.has(className)) {
      return;
    }
    throw new PointerRefusal({ kind: 'unknown-class', className });
  }
}

/** Gives `collection` these elements, or these keys and values. */
export function refill(collection: Collection, items: readonly unknown[], values?: readonly unknown[]): void {
  if (Array.isArray(collection)) collection.length = 0;
  else collection.clear();
  for (const [i, item] of items.entries()) {
    if (Array.isArray(collection)) collection.push(item);
    else if (collection instanceof Set) collection.add(item);
    else collection.set(item, values?.[i]);
  }
}
