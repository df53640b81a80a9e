// What the writing half of a converter is, and what it may ask of the stream. Each family makes its writers
// in a function, so that a bundle which only reads drops them.

import { describe } from '../../base/arguments.js';
import type { DataOutput } from '../../data/data-output.js';
import type { JavaClass } from '../model/nodes.js';

/** Writing that nests. It yields each task that must be done before it can go on, so nothing recurses. */
export type Task = Generator<Task, void, void>;

/** A value's place in its container: a name, an index, `[index, part]` for an entry of a map, or none that a user sees. */
export type Step = string | number | readonly [number, 'key' | 'value'] | null;

/** Two of these, from one class, compare member by member as the values do in Java. */
export type Rank = readonly (number | bigint | string)[];

export function compareRanks(a: Rank, b: Rank): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}

export interface Sink {
  readonly out: DataOutput;
  /** Writes a value, or as much of it as does not nest. `declared` is a class name. */
  item(value: unknown, step: Step, declared?: string): Task | undefined;
  /** Starts a block of this many bytes. */
  block(size: number): DataOutput;
  /** The error for a null at `step`, in a collection that takes none. */
  refuseNull(step: Step): Error;
  /** Throws if Java would take two of these keys, which have been written, for one. */
  checkDistinct(keys: readonly unknown[]): void;
  /** The indices of `keys` in their natural order. Throws if they have none, or if two are equal in it. */
  sort(keys: readonly unknown[]): number[];
}

export interface Writer {
  /** The class that Java ends up with. */
  readonly name: string;
  /** The class in the stream. */
  readonly type: JavaClass;
  /** The other types that can hold it, besides `Object`, `Serializable` and those in the stream. */
  readonly supertypes: readonly string[];
  /** Writes the data of an instance, end markers included. It throws a `Refusal` at a value that it cannot take. */
  write(value: unknown, sink: Sink): Task | void;
  /** For a `Comparable`. */
  rank?(value: unknown): Rank;
  /** The same for values that are `equals`, where that is not the same as having one rank. */
  identify?(value: unknown): Rank;
  /** For a collection whose `equals` looks at its contents. */
  readonly kind?: 'list' | 'set' | 'map';
  /** The elements, or keys and values in turn. */
  itemsOf?(value: unknown): unknown[];
}

/** Why a value cannot be written. The stream turns it into an error that says where the value is. */
export class Refusal extends Error {
  readonly type: TypeErrorConstructor | RangeErrorConstructor;

  constructor(type: Refusal['type'], problem: string) {
    super(problem);
    this.type = type;
  }
}

export function mustBe(expected: string, value: unknown, type: Refusal['type'] = TypeError): Refusal {
  return new Refusal(type, `it must be ${expected}, but is ${describe(value)}`);
}

/** The groups of `pattern` in `value`, which stands for a `className`. */
export function parseText(value: unknown, pattern: RegExp, className: string): (string | undefined)[] {
  if (typeof value !== 'string') throw mustBe(`the text of a ${className}`, value);
  const match = pattern.exec(value);
  if (!match) throw mustBe(`the text of a ${className}`, value, RangeError);
  return match.slice(1);
}

/** The names in `list` are within `scope`. */
export function named(scope: string, list: string): string[] {
  return list.split(' ').map((name) => `${scope}.${name}`);
}
