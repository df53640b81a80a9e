// A document while the command line edits it. Each new value gets its class at once, so a fault names its edit, and a
// later pointer finds what `dump` would print. Members are kept with their nodes, so none is mistaken for another.

import { quote } from '../../base/escape.js';
import { Refusal } from '../../serialization/converters/writer.js';
import { type Place, Placed } from '../../serialization/document/choose-class.js';
import { orderOf, positionIn } from '../../serialization/document/collections.js';
import { NEW, Sample } from '../../serialization/document/kinds.js';
import { cannotChange } from '../../serialization/document/nodes.js';
import type { ObjectDocument } from '../../serialization/document/object-document.js';
import { originOf } from '../../serialization/document/origin.js';
import { innermost, membersOf, type Position, Shapes } from '../../serialization/document/shapes.js';
import { type Store, storeOf, typesFor } from '../../serialization/document/stores.js';
import { STRING } from '../../serialization/model/java-class.js';
import { type Collection, itemsOf, JavaValue } from '../../serialization/model/java-values.js';
import type { Content } from '../../serialization/model/nodes.js';
import { Declared, signatureOf, writerOf } from '../../serialization/write/classes.js';

export const refuse = (problem: string): Refusal => new Refusal(TypeError, problem);

/** For a value whose place we cannot see, such as one inside an exception. */
export const sampleOf = (value: unknown): Sample =>
  new Sample((originOf(value)?.node as Content) ?? null, value);

/** The members of a collection as they now are: its elements, or its keys and then its values. */
export class Members {
  readonly sides: Sample[][];
  readonly isKeyed: boolean;
  isChanged = false;
  /** The texts by which `dump` prints the keys, once they have been asked for. It is `null` if it prints pairs. */
  texts: string[] | null | undefined;
  readonly collection: Collection;
  /** Or else why it cannot be changed. */
  readonly placeOf: ((side: number, old?: Sample, key?: Sample) => Place) | Refusal;
  readonly #store: Store | undefined;
  #isInOrder = true;

  constructor(
    collection: Collection,
    nodes: readonly Content[] | undefined,
    placeOf: Members['placeOf'],
    store?: Store,
  ) {
    this.collection = collection;
    this.placeOf = placeOf;
    this.#store = store;
    const count = collection instanceof Map ? 2 : 1;
    this.isKeyed = !Array.isArray(collection);
    this.sides = Array.from({ length: count }, () => []);
    itemsOf(collection).forEach((value, i) => {
      const side = this.sides[i % count];
      side.push(new Sample(nodes ? nodes[i] : sampleOf(value).node, value, side.length));
    });
  }

  /** Puts `row`, a member for each side, in the place of `count` of them. */
  splice(index: number, count: number, row: readonly Sample[] = []): void {
    if (this.placeOf instanceof Refusal) throw this.placeOf;
    const [key] = row;
    const isNewKey = this.isKeyed && key?.index === NEW;
    if (
      isNewKey &&
      this.sides[0].some((each, i) => each.value === key.value && !(count > 0 && i === index))
    ) {
      throw refuse('it has that key already');
    }
    if (!key) this.texts?.splice(index, count);
    if (!this.texts) this.texts = undefined;
    this.sides.forEach((side, i) => side.splice(index, count, ...row.slice(i, i + 1)));
    this.#isInOrder &&= !isNewKey;
    this.isChanged = true;
  }

  /** For a pointer that goes by the index. */
  putInOrder(): void {
    if (this.#isInOrder || this.#store?.keys !== 'sorted') return;
    const order = orderOf(
      this.sides[0].map((key) => key.typed),
      this.#store,
      0,
    );
    this.sides.forEach((side, i) => (this.sides[i] = order.map((at) => side[at])));
    this.#isInOrder = true;
  }
}

export class Editor {
  readonly document: ObjectDocument;
  readonly shapes = new Shapes();
  readonly #members = new Map<Collection, Members>();

  constructor(document: ObjectDocument) {
    this.document = document;
    this.shapes.homes.add(document.home);
  }

  /** `value` with the class that it gets in `place`, where it takes over this `index`. */
  settle(value: unknown, place: Place, index = NEW): Sample {
    if (value instanceof JavaValue) this.#checkStated(value.className);
    const { node, value: settled } = this.document.settle(new Placed(value, place), this.shapes);
    return new Sample(node, settled, index);
  }

  remembered(collection: Collection, make: () => Members): Members {
    if (!this.#members.has(collection)) this.#members.set(collection, make());
    return this.#members.get(collection) as Members;
  }

  /** `collection` is the value of `sample`, or the `contents` of that. */
  membersOf(collection: Collection, sample: Sample, position: Position): Members {
    return this.remembered(collection, () => {
      const [nodes, store] = [membersOf(sample)?.nodes, storeOf(innermost(sample).node)];
      if (!nodes || !store) return new Members(collection, undefined, cannotChange(sample.node));
      const [inside, types] = [position.of(sample), typesFor(store, originOf(sample.value)?.views)];
      const isMap = collection instanceof Map;
      const placeOf = (side: number, old?: Sample, key?: Sample): Place => ({
        steps: [],
        position: positionIn(inside, isMap, side, key?.typed),
        old: old?.node ? old : undefined,
        declared: types?.[side] === undefined ? undefined : new Declared(types[side]),
        hasNeighbours: true,
        isKey: isMap && side === 0,
      });
      return new Members(collection, nodes, placeOf, store);
    });
  }

  toBytes(): Uint8Array {
    for (const { collection, sides, isChanged } of this.#members.values()) {
      if (isChanged) refill(collection, sides[0], sides[1]);
    }
    return this.document.toBytes();
  }

  #checkStated(name: string): void {
    const isKnown =
      name === STRING ||
      writerOf(name) ||
      signatureOf(name)?.[0] === '[' ||
      this.document.home.classes.has(name);
    if (isKnown) return;
    throw refuse(
      `--as takes a class of the stream or the full name of a common one, such as java.lang.Long, not ${quote(name)}; for an enum, write enum:CLASS`,
    );
  }
}

export function refill(collection: Collection, items: readonly unknown[], values?: readonly unknown[]): void {
  if (Array.isArray(collection)) collection.length = 0;
  else collection.clear();
  items.forEach((item, i) => {
    if (Array.isArray(collection)) collection.push(item);
    else if (collection instanceof Set) collection.add(item);
    else collection.set(item, values?.[i]);
  });
}
