// Writes a collection that has other members than its node: one that was changed in place, or a new one.

import { Refusal, type Step, type Task } from '../../converters/writer.js';
import type { Declared } from '../../write/classes.js';
import { stepTo } from '../../write/path.js';
import { after } from '../../write/tasks.js';
import { matchKeys, matchList, matchValues, OldItems } from '../changes/matching.js';
import { Placed } from '../classes/choose-class.js';
import { Literal } from '../classes/literals.js';
import type { Position } from '../classes/position.js';
import { NEW, Sample, valueIn } from '../classes/sample.js';
import { itemsAs } from '../classes/write-as.js';
import { declaredOn, type MemberTypes, Side, sideOf, type Store, takesNull } from '../layouts/store.js';
import type { CollectionKind } from '../layouts/table.js';
import type { WriteContext } from './context.js';
import { checkComparable, identityIn, sortedIndices } from './key-order.js';
import { type Member, memberFor } from './members.js';

export interface CollectionEdit {
  /** The user's collection. */
  readonly holder: unknown;
  /** What the Java class is, which the user's value need not be. */
  readonly kind: CollectionKind;
  /** The items that the store had. There are none if the store is that of another collection, and only shows the class. */
  readonly old: readonly unknown[] | undefined;
  readonly store: Store;
  readonly types: MemberTypes | undefined;
  readonly position: Position;
}

export function kindOfCollection(collection: unknown): CollectionKind {
  if (collection instanceof Map) return 'map';
  return collection instanceof Set ? 'set' : 'list';
}

/** Later references find the collection by `key`. `value` is the user's value, for the path to a fault. */
export function writeCollection(
  edit: CollectionEdit,
  key: unknown,
  value: unknown,
  context: WriteContext,
): Task | undefined {
  const { members, typedKeys } = new MemberList(edit, context).build();
  const draft = edit.store.with(members);
  const task = context.walk.draft(draft, key);
  if (edit.store.keys !== 'hashed') return task;

  // Keys that are collections can be compared only once they have been written.
  const checked = after(task, () => {
    try {
      context.values.checkDistinct(typedKeys);
    } catch (error) {
      throw context.reporter.located(error, value, draft.descriptor.name);
    }
    return undefined;
  });
  // The collection still counts as open while its keys are checked.
  if (checked && task) checked.handle = task.handle;
  return checked;
}

/** An element, or an entry of a map without its value. */
interface Entry {
  /** Its index in the user's collection. */
  at: number;
  /** The index of the old entry that it is or replaces, or `NEW`. */
  from: number;
  key: Member;
  /** The key with its class, in a collection that hashes or compares its keys. */
  readonly typed?: unknown;
}

/** Works out the members of the draft, in the order in which Java must read them. */
class MemberList {
  readonly #edit: CollectionEdit;
  readonly #context: WriteContext;
  readonly #isMap: boolean;
  /** The user's elements, or keys and values in turn. */
  readonly #items: readonly unknown[];
  /** The same as the user sees them, with no `Sample` or `Literal` around them. */
  readonly #plainItems: readonly unknown[];
  readonly #olds: readonly OldItems[];
  readonly #declared: readonly (Declared | undefined)[];

  constructor(edit: CollectionEdit, context: WriteContext) {
    const { old, store, types } = edit;
    this.#edit = edit;
    this.#context = context;
    this.#isMap = edit.kind === 'map';
    this.#items = itemsAs(this.#isMap, edit.holder);
    checkNoHole(this.#items);
    this.#plainItems = this.#items.map((item) =>
      item instanceof Literal && item.form !== 'number' ? item.text : valueIn(item),
    );
    const sides = this.#isMap ? [Side.First, Side.Values] : [Side.First];
    this.#olds = sides.map((side) =>
      old ? new OldItems(this.#on(side, store.members), this.#on(side, old)) : new OldItems([], []),
    );
    this.#declared = sides.map((side) => declaredOn(types, side));
  }

  build(): { members: Member[]; typedKeys: unknown[] } {
    const { kind, store } = this.#edit;
    let entries = this.#entries();
    if (kind !== 'list' && store.keys && !areDistinctOldOnes(entries)) entries = this.#merged(entries);
    const typedKeys = entries.map(({ typed }) => typed);
    if (store.keys === 'heap' && store.comparator === null) checkComparable(typedKeys);
    if (store.keys === 'sorted') entries = this.#sorted(entries, typedKeys);
    return { members: this.#isMap ? this.#withValues(entries) : entries.map(({ key }) => key), typedKeys };
  }

  #entries(): Entry[] {
    const { kind, store } = this.#edit;
    const olds = this.#olds[Side.First];
    const keys = this.#on(Side.First, this.#items);
    const plainKeys = this.#on(Side.First, this.#plainItems);
    const matches = kind === 'list' ? matchList(olds, keys, true) : matchKeys(olds, keys, plainKeys);
    return keys.map((item, at) => {
      const from = matches[at];
      // A plain object has its keys as literals. One whose text is an old key is that key.
      const isOldKey = kind !== 'list' && from !== NEW && !(item instanceof Sample);
      const key = this.#member(isOldKey ? plainKeys[at] : item, Side.First, at, from);
      if (!store.keys && !this.#isMap) return { at, from, key };
      const typed = this.#atKey(at, () =>
        key instanceof Placed ? key.typed(this.#context.shapes) : new Sample(key, plainKeys[at]).typed,
      );
      return { at, from, key, typed };
    });
  }

  /** As with `put` and `add`, a new key that Java finds equal to another takes that one's place. */
  #merged(entries: readonly Entry[]): Entry[] {
    const { store } = this.#edit;
    const olds = this.#olds[Side.First];
    const oldIndices = new Map(
      olds.nodes.map((_, index) => [identityIn(store, olds.at(index)?.typed), index]),
    );
    const byIdentity = new Map<unknown, Entry>();
    const kept: Entry[] = [];
    for (const entry of entries) {
      const identity = this.#atKey(entry.at, () => identityIn(store, entry.typed));
      const earlier = byIdentity.get(identity);
      // Two old keys that have been changed to be equal are both kept, and refused later, since neither replaces the other.
      if (earlier && (entry.from === NEW || entry.from === earlier.from)) {
        earlier.at = entry.at;
        continue;
      }
      const oldIndex = entry.from === NEW ? oldIndices.get(identity) : undefined;
      if (oldIndex !== undefined) {
        entry.from = oldIndex;
        entry.key = olds.nodes[oldIndex];
      }
      byIdentity.set(identity, entry);
      kept.push(entry);
    }
    return kept;
  }

  #sorted(entries: Entry[], typedKeys: readonly unknown[]): Entry[] {
    const plainKeys = this.#on(Side.First, this.#plainItems);
    const unsettled = entries.find(
      ({ at, from }) => from === NEW || this.#context.changes.hasKeyChanged(plainKeys[at]),
    );
    // Old keys are still in their old order, whatever the comparator is.
    if (!unsettled) return entries.sort((a, b) => a.from - b.from);
    return sortedIndices(typedKeys, this.#edit.store, this.#stepTo(unsettled.at, Side.First)).map(
      (i) => entries[i],
    );
  }

  #withValues(entries: readonly Entry[]): Member[] {
    const values = entries.map(({ at }) => this.#items[2 * at + 1]);
    const keyIndices = entries.map(({ from }) => from);
    const matches = matchValues(this.#olds[Side.Values], keyIndices, values);
    return entries.flatMap(({ key, at, typed }, i) => [
      key,
      this.#member(values[i], Side.Values, at, matches[i], typed),
    ]);
  }

  #member(item: unknown, side: Side, at: number, from: number, typedKey?: unknown): Member {
    const { holder, store, position, old } = this.#edit;
    if (valueIn(item) == null && !takesNull(store, side)) {
      throw new Refusal(TypeError, 'it cannot hold null; remove the entry').at(this.#stepTo(at, side));
    }
    return memberFor(item, this.#olds[side].at(from), () => ({
      holder,
      steps: [this.#stepTo(at, side)],
      position: position.ofMember(this.#isMap, side, typedKey),
      declared: this.#declared[side],
      hasNeighbours: old !== undefined,
      isKey: this.#isMap && side === Side.First,
    }));
  }

  /** Those of `items` that are on one side. */
  #on<T>(side: Side, items: readonly T[]): readonly T[] {
    return this.#isMap ? items.filter((_, i) => sideOf(i, true) === side) : items;
  }

  #stepTo(at: number, side: Side): Step {
    return stepTo(this.#plainItems, this.#isMap ? 2 * at + side : at, this.#isMap);
  }

  /** Runs `action`. If it is refused, the path leads to the key at `at`. */
  #atKey<T>(at: number, action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw error instanceof Refusal ? error.at(this.#stepTo(at, Side.First)) : error;
    }
  }
}

function checkNoHole(items: readonly unknown[]): void {
  const at = items.findIndex((item, i) => item === undefined && !(i in items));
  if (at < 0) return;
  const cure = `to remove the element, use splice(${at}, 1), and for no value, assign null`;
  throw new Refusal(TypeError, `the Array has a hole here, as \`delete\` leaves one; ${cure}`).at(at);
}

function areDistinctOldOnes(entries: readonly Entry[]): boolean {
  const indices = new Set(entries.map(({ from }) => from));
  return !indices.has(NEW) && indices.size === entries.length;
}
