// Java's `equals` and `compareTo`, as far as the keys of sets and maps need them.

import { describe } from '../../base/arguments.js';
import { compareRanks, type Rank, Refusal, type Writer } from '../converters/writer.js';
import { STRING } from '../model/java-class.js';
import { JavaEnum, JavaObject, type JavaValue, notesOf, unwrapped } from '../model/java-values.js';
import { TextKeys } from '../../format/text-keys.js';
import { classOf, writerOf } from './classes.js';
import { linkIn } from './guest.js';
import type { Stream } from './stream.js';

/** Stands among values for one whose class has been settled elsewhere. */
export abstract class StandIn {
  /** What `serialize` would have to be given to write the same. */
  abstract get typed(): unknown;
}

/** Whether only Java could tell what `value` is equal to. */
function isOpaque(value: unknown): boolean {
  if (typeof value !== 'object' || value === null || value instanceof JavaEnum) return false;
  if (value instanceof JavaObject) return true;
  const link = linkIn(value);
  if (link) return link.isOpaque;
  const isConvertedByExactRead = notesOf(value)?.asRead?.source !== undefined;
  return value instanceof Error || (isConvertedByExactRead && !writerOf((value as JavaValue).className));
}

/** The writer of a value that has a class of ours. */
function writerFor(value: unknown): Writer | undefined {
  const writer = writerOf(classOf(value));
  return writer?.choose ? writerOf(writer.choose(unwrapped(value))) : writer;
}

function merged(first: number, second: number): Refusal {
  return new Refusal(
    RangeError,
    `Java would merge its keys ${Math.min(first, second)} and ${Math.max(first, second)}, counted from 0; leave one out`,
  );
}

/** A key's place in the natural order of its class, if we know that. */
export function rankOf(key: unknown): Rank | undefined {
  if (key == null || isOpaque(key) || key instanceof JavaEnum) return undefined;
  const [name, content] = [classOf(key), unwrapped(key)];
  return name === STRING && typeof content === 'string' ? [content] : writerOf(name)?.rank?.(content);
}

/** The indices of `keys` in their natural order. */
export function sortKeys(keys: readonly unknown[]): number[] {
  const ranks = keys.map((key, i): Rank => {
    const rank = rankOf(key);
    if (!rank) {
      throw new Refusal(
        TypeError,
        `key ${i} is ${describe(key)}, which Java could not sort, or only by code of its own`,
      );
    }
    if (classOf(key) === classOf(keys[0])) return rank;
    throw new Refusal(
      TypeError,
      `Java could not sort it: key 0 is a ${classOf(keys[0])}, and key ${i} a ${classOf(key)}`,
    );
  });
  const order = Array.from(keys.keys()).sort((a, b) => compareRanks(ranks[a], ranks[b]));
  for (let n = 1; n < order.length; n++) {
    if (compareRanks(ranks[order[n - 1]], ranks[order[n]]) === 0) throw merged(order[n - 1], order[n]);
  }
  return order;
}

/** Stands for a collection whose number is being worked out. */
const PENDING = -1;

interface OpenCollection {
  readonly value: unknown;
  readonly kind: Writer['kind'];
  readonly items: readonly unknown[];
  /** The numbers of the items so far. */
  readonly numbers: number[];
}

/** Gives values that are `equals` in Java the same number. Each is looked at once, with no recursion. */
export class Equality {
  readonly #stream: Stream;
  readonly #numbers = new Map<unknown, number>();
  readonly #byText = new Map<unknown, number>();
  readonly #keys = new TextKeys();
  #count = 0;

  constructor(stream: Stream) {
    this.#stream = stream;
  }

  checkDistinct(keys: readonly unknown[]): void {
    const seen = new Map<number, number>();
    keys.forEach((key, i) => {
      const number = this.#numberOf(key ?? null);
      const earlier = seen.get(number);
      if (earlier !== undefined) throw merged(earlier, i);
      seen.set(number, i);
    });
  }

  #numberOf(root: unknown): number {
    const open: OpenCollection[] = [];
    let number = this.#numberOrOpen(root, open);
    while (open.length > 0) {
      const { value, kind, items, numbers } = open[open.length - 1];
      if (number !== undefined) numbers.push(number);
      if (numbers.length < items.length) {
        number = this.#numberOrOpen(items[numbers.length] ?? null, open);
        continue;
      }
      open.pop();
      number = this.#named(`${kind} ${inFixedOrder(kind, numbers).join()}`);
      this.#numbers.set(value, number);
    }
    return number as number;
  }

  /** The number of `item`. If that is a collection whose members come first, it is added to `open` instead. */
  #numberOrOpen(item: unknown, open: OpenCollection[]): number | undefined {
    const value = item instanceof StandIn ? item.typed : item;
    const number = this.#known(value);
    if (number === PENDING) {
      throw new Refusal(
        RangeError,
        'a key of it holds itself, or is a collection around it, so Java could not hash that; take it out of the keys',
      );
    }
    if (number !== undefined) return number;
    const writer = writerOf(classOf(value)) as Writer;
    this.#numbers.set(value, PENDING);
    open.push({ value, kind: writer.kind, items: writer.itemsOf?.(unwrapped(value)) ?? [], numbers: [] });
    return undefined;
  }

  /** `undefined` for a collection that has yet to be looked into. Java would hash an open one before it is filled. */
  #known(value: unknown): number | undefined {
    if (typeof value !== 'object' || value === null) return this.#named(textOf(value) as string);
    const isCollection = !isOpaque(value) && !(value instanceof JavaEnum) && writerFor(value)?.kind;
    if (isCollection && this.#stream.isOpen(linkIn(value)?.node ?? value)) return PENDING;
    let number = this.#numbers.get(value);
    if (number !== undefined || isCollection) return number;
    const text = textOf(value);
    number = text === undefined ? this.#count++ : this.#named(text);
    this.#numbers.set(value, number);
    return number;
  }

  #named(text: string): number {
    const key = this.#keys.keyFor(text);
    if (!this.#byText.has(key)) this.#byText.set(key, this.#count++);
    return this.#byText.get(key) as number;
  }
}

/** What a value that has no members is equal by, or `undefined` for any other. */
export function textOf(value: unknown): string | undefined {
  if (value === null) return 'null';
  if (isOpaque(value)) return undefined;
  if (value instanceof JavaEnum) return `enum ${value.className} ${value.name}`;
  const content = unwrapped(value);
  if (classOf(value) === STRING) return `${STRING} ${String(content)}`;
  const writer = writerFor(value);
  const rank = writer?.identify?.(content) ?? writer?.rank?.(content);
  // Java's own dates are equal to those of java.sql.
  return rank && `${content instanceof Date && rank.length === 1 ? 'date' : writer?.name} ${rank.join()}`;
}

/** The order of a set's elements and a map's entries does not count. */
function inFixedOrder(kind: Writer['kind'], numbers: number[]): unknown[] {
  if (kind === 'list') return numbers;
  if (kind === 'set') return numbers.sort();
  return numbers.flatMap((key, i) => (i % 2 === 0 ? [`${key}:${numbers[i + 1]}`] : [])).sort();
}
