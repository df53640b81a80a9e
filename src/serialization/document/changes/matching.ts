// Which old item is each new one? A string or a number has no identity, and 1 may have been an Integer or a Double,
// so the answer decides its class. Where the classes differ and the answer is in doubt, the edit is refused.

import { describe } from '../../../base/arguments.js';
import { Refusal } from '../../converters/writer.js';
import { boxNameOf } from '../../model/java-class.js';
import type { Content } from '../../model/nodes.js';
import { TextKeys } from '../../../format/text-keys.js';
import { isOfKind } from '../classes/kinds.js';
import { NEW, Sample } from '../classes/sample.js';
import { classNameAt } from '../open/nodes.js';

/** The items of a list, or one side of a map, as they were read. */
export class OldItems {
  readonly nodes: readonly Content[];
  readonly values: readonly unknown[];
  /** Whether they are of several classes. */
  readonly isMixed: boolean;
  /** Gives the key under which an item goes into a table. */
  readonly keys = new TextKeys();
  #ambiguous: Set<unknown> | undefined;

  constructor(nodes: readonly Content[], values: readonly unknown[]) {
    this.nodes = nodes;
    this.values = values;
    const first = classNameAt(nodes.find(Boolean) ?? null);
    this.isMixed = nodes.some((node) => node !== null && classNameAt(node) !== first);
  }

  classAt(index: number): string | undefined {
    return classNameAt(this.nodes[index]);
  }

  at(index: number): Sample | undefined {
    return index === NEW ? undefined : new Sample(this.nodes[index], this.values[index]);
  }

  /** Whether `item` could have been assigned to the old place with this index, and have taken its class. */
  couldReplace(item: unknown, index: number): boolean {
    return isOfKind(item, new Sample(this.nodes[index], this.values[index]));
  }

  /** Throws if `value`, which now stands at `at`, was there as several classes. */
  checkUnambiguous(value: unknown, at: number): void {
    if (!this.isMixed || hasIdentity(value)) return;
    this.#ambiguous ??= this.#valuesOfSeveralClasses();
    if (this.#ambiguous.has(this.keys.keyFor(value))) throw inDoubt(value, at);
  }

  #valuesOfSeveralClasses(): Set<unknown> {
    const firstClasses = new Map<unknown, string | undefined>();
    const found = new Set<unknown>();
    for (const [index, value] of this.values.entries()) {
      const key = this.keys.keyFor(value);
      if (!firstClasses.has(key)) firstClasses.set(key, this.classAt(index));
      else if (firstClasses.get(key) !== this.classAt(index)) found.add(key);
    }
    return found;
  }
}

/** An object is known by its identity, and null has no class, so neither can be mistaken. */
function hasIdentity(value: unknown): boolean {
  return typeof value === 'object';
}

function inDoubt(value: unknown, at: number): Refusal {
  const problem = `its neighbours are of several classes, and it cannot be told which of them ${describe(value)} is`;
  return new Refusal(TypeError, problem, 'state-class').at(at);
}

/**
 * For each of `items`, the index of the old item that it is or that it replaces, or `NEW`. With `hasNeighbours`,
 * a new item is going to get the class that all the old ones had.
 */
export function matchList(olds: OldItems, items: readonly unknown[], hasNeighbours: boolean): number[] {
  // The editor by pointer keeps each item with its old index.
  if (items[0] instanceof Sample) return items.map((item) => (item instanceof Sample ? item.index : NEW));
  const match = new ListMatch(olds, items);
  match.pairUnmoved();
  const moved = match.pairMoved();
  const isOnlyReordered = !match.from.includes(NEW);
  match.pairReplaced();
  const canMistakeMatter = olds.isMixed || !hasNeighbours;
  if (canMistakeMatter) {
    if (isOnlyReordered) match.checkNoHiddenMove(moved);
    else match.checkNoneWasAssigned(moved);
    match.checkNoneWasChangedAndMoved();
  }
  return match.from;
}

/** In here `at` is an index among the new items, and `index` one among the old. */
class ListMatch {
  /** For each new item, the old one that it has been paired with. */
  readonly from: number[];
  readonly #olds: OldItems;
  readonly #items: readonly unknown[];
  readonly #isPaired: boolean[];

  constructor(olds: OldItems, items: readonly unknown[]) {
    this.from = new Array<number>(items.length).fill(NEW);
    this.#olds = olds;
    this.#items = items;
    this.#isPaired = new Array<boolean>(olds.values.length).fill(false);
  }

  /** The items that have kept their index. If the length has changed, those before and after all changes. */
  pairUnmoved(): void {
    const items = this.#items;
    const { values } = this.#olds;
    if (values.length !== items.length) {
      this.#pairEnds();
      return;
    }
    for (const [at, item] of items.entries()) {
      if (Object.is(item, values[at])) this.#pair(at, at);
    }
  }

  #pairEnds(): void {
    const items = this.#items;
    const olds = this.#olds;
    const shift = olds.values.length - items.length;
    const shorter = Math.min(olds.values.length, items.length);
    let head = 0;
    while (head < shorter && Object.is(items[head], olds.values[head])) head++;
    let tail = 0;
    while (tail < shorter && Object.is(items.at(-1 - tail), olds.values.at(-1 - tail))) tail++;
    // An item that is part of both the head and the tail may be either of two old ones.
    for (let at = items.length - tail; at < head; at++) {
      if (!hasIdentity(items[at]) && olds.classAt(at) !== olds.classAt(at + shift)) {
        throw inDoubt(items[at], at);
      }
    }
    for (let at = 0; at < head; at++) this.#pair(at, at);
    const tailStart = items.length - Math.min(tail, shorter - head);
    for (let at = tailStart; at < items.length; at++) this.#pair(at, at + shift);
  }

  /** The items that are equal to an old one elsewhere. It returns where they now are. */
  pairMoved(): number[] {
    // Each list is in reverse, so that `pop` gives the earliest.
    const { keys } = this.#olds;
    const unpaired = new Map<unknown, number[]>();
    for (const index of this.#unpairedOlds().reverse()) {
      const key = keys.keyFor(this.#olds.values[index]);
      const indices = unpaired.get(key);
      if (indices) indices.push(index);
      else unpaired.set(key, [index]);
    }
    const moved: number[] = [];
    for (const [at, item] of this.#items.entries()) {
      const index = this.from[at] === NEW ? unpaired.get(keys.keyFor(item))?.pop() : undefined;
      if (index === undefined) continue;
      this.#olds.checkUnambiguous(item, at);
      this.#pair(at, index);
      moved.push(at);
    }
    return moved;
  }

  /** A run of unknown items replaces a run of missing ones, if that is as long and between the same neighbours. */
  pairReplaced(): void {
    const { from } = this;
    let start = 0;
    while (start < from.length) {
      let end = start;
      while (from[end] === NEW) end++;
      if (end > start) this.#pairRun(start, end);
      start = end + 1;
    }
  }

  #pairRun(start: number, end: number): void {
    const { from } = this;
    const oldStart = start === 0 ? 0 : from[start - 1] + 1;
    const oldEnd = end === from.length ? this.#isPaired.length : from[end];
    if (oldEnd - oldStart !== end - start || this.#isPaired.slice(oldStart, oldEnd).includes(true)) return;
    for (let at = start; at < end; at++) this.#pair(at, oldStart + at - start);
  }

  /** If some items have moved, two equal ones may have changed places too, and nothing would show it. */
  checkNoHiddenMove(moved: readonly number[]): void {
    if (moved.length === 0) return;
    for (const [at, item] of this.#items.entries()) this.#olds.checkUnambiguous(item, at);
  }

  /** In a list of the same length, what looks like a move may have been an assignment of an equal value. */
  checkNoneWasAssigned(moved: readonly number[]): void {
    const olds = this.#olds;
    if (this.#items.length !== olds.values.length) return;
    for (const at of moved) {
      const item = this.#items[at];
      const wouldDiffer = olds.classAt(at) !== olds.classAt(this.from[at]);
      if (wouldDiffer && !hasIdentity(item) && olds.couldReplace(item, at)) throw inDoubt(item, at);
    }
  }

  /** What looks new may be an old item that has gone, with another value and in another place. */
  checkNoneWasChangedAndMoved(): void {
    const olds = this.#olds;
    const goneByClass = new Map(this.#unpairedOlds().map((index) => [olds.classAt(index), index]));
    for (const [at, item] of this.#items.entries()) {
      if (this.from[at] !== NEW || hasIdentity(item)) continue;
      for (const [className, index] of goneByClass) {
        if (className !== boxNameOf(item) && olds.couldReplace(item, index)) throw inDoubt(item, at);
      }
    }
  }

  #pair(at: number, index: number): void {
    this.from[at] = index;
    this.#isPaired[index] = true;
  }

  #unpairedOlds(): number[] {
    const indices: number[] = [];
    for (let index = 0; index < this.#isPaired.length; index++) {
      if (!this.#isPaired[index]) indices.push(index);
    }
    return indices;
  }
}

/** For each of `keys`, the index of the same old key, or `NEW`. `plainKeys` has their values. */
export function matchKeys(olds: OldItems, keys: readonly unknown[], plainKeys: readonly unknown[]): number[] {
  const indices = new Map(olds.values.map((key, index) => [olds.keys.keyFor(key), index]));
  return keys.map((key, at) =>
    key instanceof Sample ? key.index : (indices.get(olds.keys.keyFor(plainKeys[at])) ?? NEW),
  );
}

/** The value of an old key replaces the value that the key had. Under a new key, it may be one whose key has gone. */
export function matchValues(
  olds: OldItems,
  keyIndices: readonly number[],
  values: readonly unknown[],
): number[] {
  const kept = new Set(keyIndices);
  const gone = new Map<unknown, number>();
  for (const [index, value] of olds.values.entries()) {
    if (!kept.has(index)) gone.set(olds.keys.keyFor(value), index);
  }
  return keyIndices.map((keyIndex, at) => {
    const index = keyIndex === NEW ? gone.get(olds.keys.keyFor(values[at])) : undefined;
    if (index === undefined) return keyIndex;
    olds.checkUnambiguous(values[at], at);
    return index;
  });
}
