// Which old item is each new one? A string or a number has no identity, and 1 may have been an Integer or a Double,
// so the answer decides its class. Where the classes differ and the answer is in doubt, the edit is refused.

import { describe } from '../../base/arguments.js';
import { Refusal } from '../converters/writer.js';
import { boxNameOf } from '../model/java-class.js';
import type { Content } from '../model/nodes.js';
import { isOfKind, NEW, Sample } from './kinds.js';
import { classNameAt } from './nodes.js';

/** The items of a list as they were read. */
export class Olds {
  readonly nodes: readonly Content[];
  readonly values: readonly unknown[];
  readonly isMixed: boolean;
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

  /** Throws if `value` was there as several classes. */
  checkUnambiguous(value: unknown, at: number): void {
    if (!this.isMixed || typeof value === 'object') return;
    if (!this.#ambiguous) {
      const classes = new Map<unknown, string | undefined>();
      this.#ambiguous = new Set(
        this.values.filter((each, i) =>
          classes.has(each) ? classes.get(each) !== this.classAt(i) : !classes.set(each, this.classAt(i)),
        ),
      );
    }
    if (this.#ambiguous.has(value)) throw inDoubt(value, at);
  }
}

function inDoubt(value: unknown, at: number): Refusal {
  const problem = `its neighbours are of several classes, and it cannot be told which of them ${describe(value)} is`;
  return new Refusal(TypeError, problem, 'state-class').at(at);
}

/**
 * For each of `items`, the index of the old one that it is or that it replaces, or `NEW`. With `hasNeighbours`,
 * a new item is going to get the class that all the old ones had.
 */
export function matchList(olds: Olds, items: readonly unknown[], hasNeighbours: boolean): number[] {
  if (items[0] instanceof Sample) return items.map((item) => (item as Sample).index);
  const from = new Array<number>(items.length).fill(NEW);
  const isTaken = new Uint8Array(olds.values.length);
  const take = (at: number, index: number): void => void (isTaken[(from[at] = index)] = 1);
  matchUnmoved(olds, items, take);
  const moved = matchMoved(olds, items, from, isTaken, take);
  const isPermutation = !from.includes(NEW);
  matchReplaced(from, isTaken, take);
  if (hasNeighbours && !olds.isMixed) return from;

  // Equal values may have changed places along with the others, and nothing would show it.
  if (isPermutation && moved.length > 0) items.forEach((item, at) => olds.checkUnambiguous(item, at));
  // What looks like a move may have been an assignment, and what looks new may have been changed and moved.
  for (const at of items.length === olds.values.length && !isPermutation ? moved : []) {
    const isOther = olds.classAt(at) !== olds.classAt(from[at]);
    if (isOther && typeof items[at] !== 'object' && isOfKind(items[at], olds.at(at) as Sample)) {
      throw inDoubt(items[at], at);
    }
  }
  const gone = new Map(
    [...isTaken.keys()].filter((index) => !isTaken[index]).map((index) => [olds.classAt(index), index]),
  );
  items.forEach((item, at) => {
    if (from[at] !== NEW || typeof item === 'object') return;
    for (const [className, index] of gone) {
      if (className !== boxNameOf(item) && isOfKind(item, olds.at(index) as Sample)) throw inDoubt(item, at);
    }
  });
  return from;
}

type Take = (at: number, index: number) => void;

/** At the same index; or, if the length has changed, before and after all changes. */
function matchUnmoved(olds: Olds, items: readonly unknown[], take: Take): void {
  const { values } = olds;
  const shift = values.length - items.length;
  if (shift === 0) return items.forEach((item, at) => Object.is(item, values[at]) && take(at, at));
  const least = Math.min(values.length, items.length);
  let [head, tail] = [0, 0];
  while (head < least && Object.is(items[head], values[head])) head++;
  while (tail < least && Object.is(items.at(-1 - tail), values.at(-1 - tail))) tail++;
  for (let at = items.length - tail; at < head; at++) {
    if (typeof items[at] !== 'object' && olds.classAt(at) !== olds.classAt(at + shift)) {
      throw inDoubt(items[at], at);
    }
  }
  for (let at = 0; at < head; at++) take(at, at);
  for (let at = items.length - Math.min(tail, least - head); at < items.length; at++) take(at, at + shift);
}

/** It returns where those are. */
function matchMoved(
  olds: Olds,
  items: readonly unknown[],
  from: number[],
  isTaken: Uint8Array,
  take: Take,
): number[] {
  const free = new Map<unknown, number[]>();
  for (let index = isTaken.length - 1; index >= 0; index--) {
    const value = olds.values[index];
    if (!isTaken[index] && free.get(value)?.push(index) === undefined) free.set(value, [index]);
  }
  const moved: number[] = [];
  items.forEach((item, at) => {
    const index = from[at] === NEW ? free.get(item)?.pop() : undefined;
    if (index === undefined) return;
    olds.checkUnambiguous(item, at);
    take(at, index);
    moved.push(at);
  });
  return moved;
}

/** A run of unknown items replaces a run of missing ones that is as long, between the same neighbours. */
function matchReplaced(from: number[], isTaken: Uint8Array, take: Take): void {
  for (let start = 0, end = 0; start < from.length; start = ++end) {
    while (from[end] === NEW) end++;
    const first = start === 0 ? 0 : from[start - 1] + 1;
    const last = end === from.length ? isTaken.length : from[end];
    if (last - first !== end - start || isTaken.subarray(first, last).includes(1)) continue;
    for (let at = start; at < end; at++) take(at, first + at - start);
  }
}

/** For each of `keys`, the index of the same old one, or `NEW`. `plain` has their values. */
export function matchKeys({ values }: Olds, keys: readonly unknown[], plain: readonly unknown[]): number[] {
  const indices = new Map(values.map((key, index) => [key, index]));
  return keys.map((key, at) => (key instanceof Sample ? key.index : (indices.get(plain[at]) ?? NEW)));
}

/** The value of a key replaces the one that it had. Under a new key, it may be one whose key has gone. */
export function matchValues(olds: Olds, keys: readonly number[], values: readonly unknown[]): number[] {
  const kept = new Set(keys);
  const gone = new Map(
    olds.values.flatMap((value, index) => (kept.has(index) ? [] : [[value, index] as const])),
  );
  return keys.map((index, at) => {
    if (index !== NEW || !gone.has(values[at])) return index;
    olds.checkUnambiguous(values[at], at);
    return gone.get(values[at]) as number;
  });
}
