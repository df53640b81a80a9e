// What the writing half of a converter is, and what it may ask of the stream. Each family makes its writers
// in a function, so that a bundle which only reads drops them.

import { describe } from '../../base/arguments.js';
import type { DataOutput } from '../../data/data-output.js';
import type { JavaClass } from '../model/nodes.js';

/** A value whose members are being written. Tasks stand on a stack of their own, so nothing recurses. */
export interface Task {
  /** The handle of that value, or -1. */
  handle: number;
  /** Writes on until a member nests, and returns the task for that. It is called again until it returns nothing. */
  resume(): Task | undefined;
  /** The way from the value to the member that is being written. It is asked for only after an error. */
  path(): Step[];
  /** Whether that way starts at the top. */
  readonly isRooted?: boolean;
}

/** A value's place in its container: a name, an index, or `[index, part]` for an entry of a map. */
export type Step = string | number | readonly [number, 'key' | 'value'];

/** Two of these, from one class, compare member by member as the values do in Java. */
export type Rank = readonly (number | bigint | string)[];

export function compareRanks(a: Rank, b: Rank): number {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return a[i] < b[i] ? -1 : 1;
  return 0;
}

/** How a collection writes its elements, or its keys and values in turn. */
export interface Members {
  readonly isMap: boolean;
  readonly allowsNull: boolean;
  /** Java hashes the keys anew, but trusts the order of sorted ones. */
  readonly keys?: 'hashed' | 'sorted';
  /** The rest of its data. */
  readonly end: readonly number[];
}

export interface Sink {
  readonly out: DataOutput;
  /** Starts a block of this many bytes. */
  block(size: number): DataOutput;
  /** Writes a part that does not nest, such as a string or a primitive array. `className` is its class. */
  part(value: unknown, className?: string): void;
  /** Starts an `Object[]` whose elements come next. */
  beginArray(length: number): void;
  members(items: readonly unknown[], form: Members): Task;
}

export interface Writer {
  /** The class that Java ends up with. */
  readonly name: string;
  /** The class in the stream. */
  readonly type: JavaClass;
  /** Writes the data of an instance, end markers included. It throws a `Refusal` at a value that it cannot take. */
  write(value: unknown, sink: Sink): Task | void;
  /** For a holder: the type that it reads as, such as `int`. */
  readonly readsAs?: string;
  /** For an abstract class: the one that `value` is of. Such a writer writes nothing itself. */
  choose?(value: unknown): string;
  /** For a `Comparable`. */
  rank?(value: unknown): Rank;
  /** The same for values that are `equals`, where that is not the same as having one rank. */
  identify?(value: unknown): Rank;
  /** For a collection whose `equals` looks at its contents. */
  readonly kind?: 'list' | 'set' | 'map';
  /** The elements, or keys and values in turn. */
  itemsOf?(value: unknown): unknown[];
}

/** The ways out that the library and the command line word differently. */
export type Cure = NamedCure | Statement | OtherValue;

/** The way out of a guess: to state the class. */
export interface Statement {
  /** A `copy` is a collection of a class that no `JavaValue` can have. */
  readonly form: 'scalar' | 'enum' | 'collection' | 'copy' | 'object';
  /** The class that was guessed, as a message may show it. */
  readonly className: string;
  /** The value as JavaScript source, and as text for the command line. */
  readonly source: string;
  readonly text: string;
  readonly isKey: boolean;
}

/** The way out of a guess that the stream speaks against: to give a value that the stream's class takes. */
export interface OtherValue {
  readonly form: 'other value';
  /** The stream's class, as a message may show it. */
  readonly className: string;
  readonly kind: WantedKind;
  /** Such a value, as JavaScript source and as JSON. */
  readonly example?: { readonly source: string; readonly json?: string };
  /** The way out if the guess was right after all. It is spelled out only if that `isLikely`, or it would be pasted. */
  readonly otherwise: Statement;
  readonly isLikely: boolean;
}

/** A `like` is an unconverted object, and `guava` one of its immutable collections. Only Java can make an `unwritable`. */
export type WantedKind =
  | 'null'
  | 'boolean'
  | 'integer'
  | 'number'
  | 'string'
  | 'constant'
  | 'date'
  | 'list'
  | 'set'
  | 'map'
  | 'like'
  | 'guava'
  | 'unwritable';

export type NamedCure =
  'state-class' | 'state-enum' | 'give-declared' | 'replace-whole' | 'have-java-write' | 'allow';

/** Why a value cannot be written. The stream turns it into an error that says where the value is. */
export class Refusal extends Error {
  readonly type: TypeErrorConstructor | RangeErrorConstructor;
  /** Any other is part of the message. */
  readonly cure: Cure | undefined;
  /** The way on from the value that was being written, to the part at fault. */
  steps: readonly Step[] = [];
  /** Whether that is all of the way, from the top. */
  isRooted = false;

  constructor(type: Refusal['type'], problem: string, cure?: Cure) {
    super(problem);
    this.type = type;
    this.cure = cure;
  }

  at(...steps: Step[]): this {
    this.steps = steps;
    return this;
  }
}

export function mustBe(expected: string, value: unknown, type: Refusal['type'] = TypeError): Refusal {
  return new Refusal(type, `it must be ${expected}, but is ${describe(value)}`);
}

/** The groups of `pattern` in `value`, which stands for a `className`. */
export function parseText(
  value: unknown,
  pattern: RegExp,
  className: string,
  example: string,
): (string | undefined)[] {
  const match = typeof value === 'string' ? pattern.exec(value) : undefined;
  if (match) return match.slice(1);
  throw mustBe(
    `the text of a ${className}, such as "${example}"`,
    value,
    match === null ? RangeError : TypeError,
  );
}
