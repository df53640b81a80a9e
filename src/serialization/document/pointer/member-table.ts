import { Refusal } from '../../converters/writer.js';
import { type Collection, itemsOf } from '../../model/java-values.js';
import type { Content } from '../../model/nodes.js';
import type { Place } from '../classes/choice.js';
import type { Position } from '../classes/position.js';
import { NEW, Sample } from '../classes/sample.js';
import { Side, sideOf, type Store } from '../layouts/store.js';
import { originOf } from '../open/origin.js';
import { sortedIndices } from '../write/key-order.js';

/** The place of a member on this side that replaces `old`. For a map's value, `key` is its key. */
export type PlaceOf = (side: Side, old?: Sample, key?: Sample) => Place;

/** For a value whose place we cannot see, such as one inside an exception. */
export function sampleOf(value: unknown): Sample {
  return new Sample(originOf(value)?.content ?? null, value);
}

/** The members of a collection as they now are. A row is an element, or a key with its value. */
export class MemberTable {
  readonly collection: Collection;
  /** The members on each side. */
  readonly sides: Sample[][];
  isChanged = false;
  /** The texts by which the keys are printed, once they have been asked for. It is `null` if they are printed as pairs. */
  keyTexts: string[] | null | undefined;
  /** The places of its members, or else why it cannot be changed. */
  readonly #placeOf: PlaceOf | Refusal;
  readonly #store: Store | undefined;
  #isInOrder = true;

  constructor(
    collection: Collection,
    nodes: readonly Content[] | undefined,
    placeOf: PlaceOf | Refusal,
    store?: Store,
  ) {
    this.collection = collection;
    this.#placeOf = placeOf;
    this.#store = store;
    this.sides = this.isMap ? [[], []] : [[]];
    for (const [i, value] of itemsOf(collection).entries()) {
      const side = this.sides[sideOf(i, this.isMap)];
      side.push(new Sample(nodes ? nodes[i] : sampleOf(value).node, value, side.length));
    }
  }

  get isMap(): boolean {
    return this.collection instanceof Map;
  }

  get isKeyed(): boolean {
    return !Array.isArray(this.collection);
  }

  /** The elements, or the keys. */
  get keys(): Sample[] {
    return this.sides[Side.First];
  }

  rowAt(index: number): Sample[] {
    return this.sides.map((side) => side[index]);
  }

  /** It throws if the collection cannot be changed. */
  placeOf(side: Side, old?: Sample, key?: Sample): Place {
    if (this.#placeOf instanceof Refusal) throw this.#placeOf;
    return this.#placeOf(side, old, key);
  }

  positionOf(side: Side, old: Sample, key: Sample): Position | undefined {
    return this.#placeOf instanceof Refusal ? undefined : this.#placeOf(side, old, key).position;
  }

  /** Removes `count` rows from `index`, and puts `row` there if it is given. */
  splice(index: number, count: number, row?: readonly Sample[]): void {
    if (this.#placeOf instanceof Refusal) throw this.#placeOf;
    const key = row?.[Side.First];
    if (this.isKeyed && key?.index === NEW) {
      const isRemoved = (at: number): boolean => count > 0 && at === index;
      const isTaken = this.keys.some((other, at) => other.value === key.value && !isRemoved(at));
      if (isTaken) throw new Refusal(TypeError, 'it has that key already');
      this.#isInOrder = false;
    }
    if (!key) this.keyTexts?.splice(index, count);
    // With other keys, the map may no longer be printed as pairs.
    if (this.keyTexts === null) this.keyTexts = undefined;
    for (const [side, members] of this.sides.entries()) {
      if (row) members.splice(index, count, row[side]);
      else members.splice(index, count);
    }
    this.isChanged = true;
  }

  /** Sorts a sorted collection that has new keys, so that an index means what it would in print. */
  putInOrder(): void {
    if (this.#isInOrder || this.#store?.keys !== 'sorted') return;
    const typedKeys = this.keys.map((key) => key.typed);
    const order = sortedIndices(typedKeys, this.#store, 0);
    for (const [side, members] of this.sides.entries()) this.sides[side] = order.map((at) => members[at]);
    this.#isInOrder = true;
  }
}
