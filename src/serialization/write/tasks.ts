// Tasks of general use.

import type { Step, Task } from '../converters/writer.js';

/** For what is rare: a generator yields each task that must be done before it can go on. */
export class Script implements Task {
  handle = -1;
  readonly #steps: Iterator<Task | undefined, void>;

  constructor(steps: Iterator<Task | undefined, void>) {
    this.#steps = steps;
  }

  resume(): Task | undefined {
    for (let next = this.#steps.next(); !next.done; next = this.#steps.next()) {
      if (next.value) return next.value;
    }
    return undefined;
  }

  path(): Step[] {
    return [];
  }
}

/** Does `first`, if there is such a task, and then `next`. */
export function after(first: Task | undefined, next: () => Task | undefined): Task | undefined {
  function* both(): Iterator<Task | undefined, void> {
    yield first;
    yield next();
  }
  return first ? new Script(both()) : next();
}

export interface ContentWriter {
  /** Writes what `annotateClass`, `writeObject` or `writeExternal` wrote: a value, or block data. */
  content(item: unknown, isShared: boolean): Task | undefined;
}

/** The annotations from `start` to `end`. With `sharedPlaces`, a string is shared only at those indices. */
export class Annotations implements Task {
  handle = -1;
  readonly #writer: ContentWriter;
  readonly #items: readonly unknown[];
  readonly #end: number;
  readonly #sharedPlaces: ReadonlySet<unknown> | undefined;
  #at: number;

  constructor(
    writer: ContentWriter,
    items: readonly unknown[],
    start = 0,
    end = items.length,
    sharedPlaces?: ReadonlySet<unknown>,
  ) {
    this.#writer = writer;
    this.#items = items;
    this.#at = start - 1;
    this.#end = end;
    this.#sharedPlaces = sharedPlaces;
  }

  resume(): Task | undefined {
    while (++this.#at < this.#end) {
      const task = this.#writer.content(this.#items[this.#at], this.#sharedPlaces?.has(this.#at) ?? true);
      if (task) return task;
    }
    return undefined;
  }

  path(): Step[] {
    return ['annotations', this.#at];
  }
}
