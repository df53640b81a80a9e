// The node of a collection that has other members than it was read with.

import { quote } from '../../base/escape.js';
import { Refusal, type Step } from '../converters/writer.js';
import { STRING } from '../model/java-class.js';
import { JavaEnum, JavaObject, JavaValue } from '../model/java-values.js';
import type { ArrayNode, Content, ObjectNode } from '../model/nodes.js';
import { canHold, classOf, Declared } from '../write/classes.js';
import { rankOf, sortKeys, textOf } from '../write/keys.js';
import { stepTo } from '../write/path.js';
import { type Place, Placed } from './choose-class.js';
import { NEW, Sample, valueIn } from './kinds.js';
import { Literal } from './literals.js';
import { matchKeys, matchList, matchValues, Olds } from './matching.js';
import { classNameAt } from './nodes.js';
import type { Position, Shapes } from './shapes.js';
import { directionOf, type Store, takesNull } from './stores.js';

export interface CollectionEdit {
  /** The user's collection, and its items now and as they were read. A map's are its keys and values in turn. */
  readonly holder: object;
  readonly items: readonly unknown[];
  /** There are none if the store is that of another collection, and only shows the class. */
  readonly old?: readonly unknown[];
  readonly kind: 'list' | 'set' | 'map';
  readonly position: Position;
  readonly shapes: Shapes;
  /** Whether a key has itself been changed. */
  readonly hasChanged: (key: unknown) => boolean;
}

export interface Rebuilt {
  readonly node: ObjectNode | ArrayNode;
  /** For a collection that Java hashes: its keys, with their classes. */
  readonly keys?: readonly unknown[];
}

export type Member = Content | Placed;

/** The old node where `value` is what its place had, and else `value` in that place. */
export function memberFor(value: unknown, old: Sample | undefined, place: () => Place): Member {
  if (value instanceof Sample) return value.node;
  if (old && Object.is(old.value, value)) return old.node;
  return new Placed(value, Object.assign(place(), { old: old?.node ? old : undefined }));
}

/** The position of the elements, of the keys, or of the value under a key that is `typed`. */
export function positionIn(position: Position, isMap: boolean, side: number, typed?: unknown): Position {
  const text = typed instanceof JavaValue && typed.className === STRING ? (typed.value as unknown) : typed;
  if (side === 1 && typeof text === 'string') return position.under(text);
  return position.inner(!isMap ? 'element' : side === 0 ? 'key' : 'value');
}

interface Entry {
  /** Its index among the items, and that of the old one which it is or replaces. */
  at: number;
  from: number;
  key: Member;
  readonly typed?: unknown;
}

/** `types` are those that views around it ask for. */
export function rebuild(store: Store, edit: CollectionEdit, types = store.types): Rebuilt {
  const { holder, items, old, kind, shapes } = edit;
  const isMap = kind === 'map';
  const column = <T>(list: readonly T[], side: number): readonly T[] =>
    isMap ? list.filter((_, i) => i % 2 === side) : list;
  const plain = items.map((item) =>
    item instanceof Literal && item.form !== 'number' ? item.text : valueIn(item),
  );
  const step = (at: number, side: number): Step => stepTo(plain, isMap ? 2 * at + side : at, isMap);
  const olds = [0, 1].map(
    (side) => new Olds(old ? column(store.members, side) : [], column(old ?? [], side)),
  );
  const declared = [0, 1].map((side) =>
    types?.[side] === undefined ? undefined : new Declared(types[side]),
  );
  const member = (item: unknown, side: number, at: number, from: number, typed?: unknown): Member => {
    if (valueIn(item) == null && !takesNull(store, side)) {
      throw new Refusal(TypeError, 'it cannot hold null; remove the entry').at(step(at, side));
    }
    return memberFor(item, olds[side].at(from), () => ({
      holder,
      steps: [step(at, side)],
      position: positionIn(edit.position, isMap, side, typed),
      declared: declared[side],
      hasNeighbours: old !== undefined,
      isKey: isMap && side === 0,
    }));
  };

  const [keys, own] = [column(items, 0), column(plain, 0)];
  const matches = kind === 'list' ? matchList(olds[0], keys, true) : matchKeys(olds[0], keys, own);
  let entries = keys.map((item, at): Entry => {
    const from = matches[at];
    const key = member(
      kind === 'list' || from === NEW || item instanceof Sample ? item : own[at],
      0,
      at,
      from,
    );
    if (!store.keys && !isMap) return { at, from, key };
    return located(step(at, 0), () => ({
      at,
      from,
      key,
      typed: key instanceof Placed ? key.typed(shapes) : new Sample(key, own[at]).typed,
    }));
  });
  const isAllOld = !matches.includes(NEW) && new Set(matches).size === matches.length;
  if (kind !== 'list' && store.keys && !isAllOld) {
    entries = merged(entries, olds[0], store, (at) => step(at, 0));
  }
  const typed = entries.map((entry) => entry.typed);
  if (store.keys === 'heap' && store.comparator === null) checkComparable(typed);
  if (store.keys === 'sorted') {
    const added = entries.find(({ at, from }) => from === NEW || edit.hasChanged(own[at]));
    // What was in order still is.
    entries = added
      ? orderOf(typed, store, step(added.at, 0)).map((i) => entries[i])
      : entries.sort((a, b) => a.from - b.from);
  }

  let members = entries.map(({ key }) => key);
  if (isMap) {
    const values = entries.map(({ at }) => items[2 * at + 1]);
    const from = matchValues(
      olds[1],
      entries.map((entry) => entry.from),
      values,
    );
    members = entries.flatMap((entry, i) => [
      entry.key,
      member(values[i], 1, entry.at, from[i], entry.typed),
    ]);
  }
  return { node: store.with(members), keys: store.keys === 'hashed' ? typed : undefined };
}

function located<T>(step: Step, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Refusal ? error.at(step) : error;
  }
}

/** As `put` and `add` do, a new key that Java finds equal to another takes that one's place. */
function merged(entries: readonly Entry[], olds: Olds, store: Store, step: (at: number) => Step): Entry[] {
  const isRanked = store.keys === 'sorted' && directionOf(store) !== 0;
  const identityOf = (typed: unknown): unknown => {
    const rank = isRanked ? rankOf(typed) : undefined;
    return rank ? `${classOf(typed)} ${rank.join()}` : (textOf(typed ?? null) ?? typed);
  };
  const oldIndices = new Map(olds.nodes.map((_, index) => [identityOf(olds.at(index)?.typed), index]));
  const seen = new Map<unknown, Entry>();
  return entries.filter((entry) => {
    const identity = located(step(entry.at), () => identityOf(entry.typed));
    const first = seen.get(identity);
    // Two old keys that have been changed to be equal are refused, since neither replaces the other.
    if (first && (entry.from === NEW || entry.from === first.from)) {
      first.at = entry.at;
      return false;
    }
    const index = entry.from === NEW ? oldIndices.get(identity) : undefined;
    if (index !== undefined) Object.assign(entry, { from: index, key: olds.nodes[index] });
    return seen.set(identity, entry);
  });
}

/** The indices of `keys` in the order of the store. */
export function orderOf(keys: readonly unknown[], store: Store, added: Step): number[] {
  const direction = directionOf(store);
  const isUnknown = keys.some((key) => key instanceof JavaEnum || key instanceof JavaObject);
  if (direction !== 0 && !isUnknown) return direction < 0 ? sortKeys(keys).reverse() : sortKeys(keys);
  const problem =
    direction === 0
      ? `only Java can run its comparator, a ${quote(classNameAt(store.comparator ?? null) ?? '')}, to find the place of a new key`
      : 'only Java knows the order of such keys, to find the place of a new one';
  throw new Refusal(TypeError, `${problem}; change values or remove entries here, and add keys in Java`).at(
    added,
  );
}

/** Java compares a queue's elements as it reads them. An application's classes may be comparable to each other. */
function checkComparable(keys: readonly unknown[]): void {
  const names = keys.map((key) =>
    key instanceof JavaObject || key instanceof JavaEnum ? 'object' : classOf(key),
  );
  const odd = names.findIndex(
    (name) => name !== names[0] || (name !== 'object' && !canHold('java.lang.Comparable', name)),
  );
  if (odd >= 0) {
    throw new Refusal(
      TypeError,
      `Java could not compare a ${names[odd]} to its other elements; give one of their class`,
    ).at(odd);
  }
}
