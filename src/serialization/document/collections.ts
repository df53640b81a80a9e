// The node of a collection that has other members than it was read with.

import { quote } from '../../base/escape.js';
import { COMPARABLE, Refusal, type Step } from '../converters/writer.js';
import { JavaEnum, JavaObject, JavaValue, unwrapped } from '../model/java-values.js';
import type { ArrayNode, Content, ObjectNode, Value } from '../model/nodes.js';
import { canHold, classOf, Declared, writerOf } from '../write/classes.js';
import { sortKeys } from '../write/keys.js';
import { stepTo } from '../write/path.js';
import { matchKeys, matchList, matchValues, NEW, Olds } from './matching.js';
import { classNameAt } from './nodes.js';
import type { Home } from './origin.js';
import { hasOwnClass, type Model, type Place, Placed, scalarLike, scalarOf } from './placing.js';
import type { Store } from './stores.js';

export interface CollectionEdit {
  readonly home: Home;
  /** The user's collection, and its items now and as they were read. A map's are its keys and values in turn. */
  readonly holder: object;
  readonly items: readonly unknown[];
  readonly old: readonly unknown[];
  readonly kind: 'list' | 'set' | 'map';
  /** Whether the old items are a neighbour's, and so show only what the items of such a collection are like. */
  readonly isNew?: boolean;
  /** Whether a key has itself been changed. */
  readonly hasChanged: (key: unknown) => boolean;
}

export interface Rebuilt {
  readonly node: ObjectNode | ArrayNode;
  /** For a collection that Java hashes: its keys, with their classes. */
  readonly keys?: readonly unknown[];
}

/** The old node where `value` is what `index` had, and else `value` in that place or in a new one. */
export function memberFor(
  olds: Olds,
  index: number,
  value: unknown,
  place: Place,
  neighbour?: Model,
  declared?: Declared,
): Content | Placed {
  if (index !== NEW && Object.is(olds.values[index], value)) return olds.nodes[index];
  return new Placed(
    value,
    place,
    index !== NEW && olds.nodes[index] !== null ? olds.modelAt(index) : neighbour,
    declared,
  );
}

/** `types` are those that views around it ask for. */
export function rebuild(store: Store, edit: CollectionEdit, types = store.types): Rebuilt {
  const { home, holder, items, kind } = edit;
  const isMap = kind === 'map';
  const column = <T>(list: readonly T[], side: number): readonly T[] =>
    isMap ? list.filter((_, i) => i % 2 === side) : list;
  const step = (at: number, side: number): Step => stepTo(items, isMap ? 2 * at + side : at, isMap);
  const place = (
    side: number,
    match: (olds: Olds, values: readonly unknown[]) => number[],
  ): [number[], (Content | Placed)[]] => {
    const [olds, values] = [
      new Olds(column(store.members, side), column(edit.old, side)),
      column(items, side),
    ];
    const from = edit.isNew ? values.map(() => NEW) : match(olds, values);
    const declared = types?.[side] === undefined ? undefined : new Declared(types[side]);
    const allowsNull = store.nulls === 'all' || (store.nulls === 'values' && side === 1);
    const members = values.map((value, at) => {
      if (value == null && !allowsNull) {
        throw new Refusal(TypeError, 'it cannot hold null; remove the entry').at(step(at, side));
      }
      return memberFor(
        olds,
        from[at],
        value,
        { home, holder, steps: [step(at, side)] },
        olds.neighbour,
        declared,
      );
    });
    return [from, members];
  };
  const [from, keys] = place(0, (olds, values) =>
    kind === 'list' ? matchList(olds, values, true) : matchKeys(olds, values),
  );
  const values = isMap ? place(1, (olds, each) => matchValues(olds, from, each))[1] : [];
  const own = column(items, 0);
  const typed = store.keys && keys.map((key, at) => checkedKey(key, own[at], step(at, 0)));

  let order = [...keys.keys()];
  if (store.keys === 'sorted') {
    const added = from.findIndex((index, at) => index === NEW || edit.hasChanged(own[at]));
    // What was in order still is.
    if (added < 0) order.sort((a, b) => from[a] - from[b]);
    else order = sorted(typed as unknown[], store.comparator ?? null, step(added, 0));
  } else if (store.keys === 'heap' && store.comparator === null) checkComparable(typed as unknown[]);
  const members = isMap ? order.flatMap((at) => [keys[at], values[at]]) : order.map((at) => keys[at]);
  return { node: store.with(members), keys: store.keys === 'hashed' ? typed : undefined };
}

/** A text that its class cannot hold is found here, where its place is known. */
function checkedKey(member: Content | Placed, value: unknown, step: Step): unknown {
  try {
    const typed = typedKey(member, value);
    const writer =
      typed instanceof JavaValue && member instanceof Placed ? writerOf(typed.className) : undefined;
    if (!writer?.choose) (writer?.identify ?? writer?.rank)?.(unwrapped(typed));
    return typed;
  } catch (error) {
    throw error instanceof Refusal ? error.at(step) : error;
  }
}

/** A key as `serialize` would have to be given it, to write the same class. */
function typedKey(member: Content | Placed, value: unknown): unknown {
  if (member instanceof Placed) {
    const isPlain = !member.model && value != null && !hasOwnClass(value);
    return (
      scalarOf(member)?.typed ??
      (isPlain && member.declared
        ? new JavaValue(member.declared.classFor(classOf(value), false), value)
        : value)
    );
  }
  if (typeof value === 'object' || member?.kind === 'string') return value;
  // One of a class that we cannot write is equal to nothing that we can.
  return scalarLike(member, value)?.typed ?? new JavaObject(classNameAt(member) as string);
}

/** 1 or -1 for a comparator that gives the natural order or its reverse, and else 0. */
function directionOf(comparator: Value): number {
  if (comparator === null) return 1;
  const name = classNameAt(comparator);
  if (
    name === 'java.util.Comparators$NaturalOrderComparator' ||
    name === 'com.google.common.collect.NaturalOrdering'
  ) {
    return 1;
  }
  return name === 'java.util.Collections$ReverseComparator' ? -1 : 0;
}

function sorted(keys: readonly unknown[], comparator: Value, added: Step): number[] {
  const direction = directionOf(comparator);
  if (direction === 0) {
    const problem = `only Java can run its comparator, a ${quote(classNameAt(comparator) ?? '')}, to find the place of a new key`;
    throw new Refusal(TypeError, `${problem}; change values or remove entries here, and add keys in Java`).at(
      added,
    );
  }
  const order = sortKeys(keys);
  return direction < 0 ? order.reverse() : order;
}

/** Java compares a queue's elements as it reads them. An application's classes may be comparable to each other. */
function checkComparable(keys: readonly unknown[]): void {
  const names = keys.map((key) =>
    key instanceof JavaObject || key instanceof JavaEnum ? 'object' : classOf(key),
  );
  const odd = names.findIndex(
    (name) => name !== names[0] || (name !== 'object' && !canHold(COMPARABLE, name)),
  );
  if (odd >= 0) {
    throw new Refusal(
      TypeError,
      `Java could not compare a ${names[odd]} to its other elements; give one of their class`,
    ).at(odd);
  }
}
