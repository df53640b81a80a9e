// A cycle refers to an object before it has ended, and so before its converter has given it a value.
//
// So that value is named ahead of time: it is what the converter's `create` makes, or for a wrapper the value of
// what it wraps, or else the `JavaObject` itself. If the converter then gives another, the tape is built again
// with that object kept as it is. If that recurs, the third pass keeps every object that a cycle refers to,
// which cannot fail.

import { unwrapped } from '../model/java-values.js';
import { Open } from './open.js';
import type { StreamClass } from '../parse/stream-class.js';
import { Op } from '../parse/tape.js';

const LAST_PASS = 3;

/** The cycles of one tape. Most have none, and never make one of these. */
export class Cycles {
  /** The values that have been named, and are yet to get their contents. */
  readonly unfinished = new Set<unknown>();
  readonly #stack: readonly unknown[];
  readonly #newArray: (type: StreamClass) => unknown;
  /** The ids of the objects that must stay as they are. */
  readonly #kept = new Set<number>();
  #pass = 1;
  #wasWrong = false;

  constructor(stack: readonly unknown[], newArray: (type: StreamClass) => unknown) {
    this.#stack = stack;
    this.#newArray = newArray;
  }

  isKept({ id }: Open): boolean {
    return this.#kept.has(id);
  }

  /** The value that an open object or array is going to have. */
  foresee(outermost: Open): unknown {
    const chain: Open[] = [];
    let next: unknown = outermost;
    while (next instanceof Open && next.foreseen === undefined) {
      chain.push(next);
      next = this.#wrappedBy(next) ?? this.#create(next);
    }
    const value = next instanceof Open ? next.foreseen : next;
    for (const open of chain) open.foreseen = value;
    return value;
  }

  /** `open`, whose value was foreseen, has ended. A wrapper's value is finished by what it wraps. */
  finish(open: Open, wasRight: boolean): void {
    if (open.op === Op.Array || !open.plan.converter?.delegate) {
      this.unfinished.delete(unwrapped(open.foreseen));
    }
    if (wasRight) return;
    this.#kept.add(open.id);
    this.#wasWrong = true;
  }

  /** Ends a pass, and says whether another is needed. */
  nextPass(): boolean {
    const isNeeded = this.#wasWrong;
    this.#wasWrong = false;
    this.#pass++;
    return isNeeded;
  }

  #mayConvert(open: Open): boolean {
    return open.op === Op.Object && this.#pass < LAST_PASS && !this.isKept(open);
  }

  /** What is in a wrapper's field so far: a value, something open, or nothing. */
  #wrappedBy(open: Open): unknown {
    const name = this.#mayConvert(open) ? open.plan.converter?.delegate : undefined;
    if (!name) return undefined;
    if (open.level > 0) return open.source?.fields[name];
    const { fieldNames, primitives } = (open.type as StreamClass).dataClasses[0].shape;
    const at = open.start + fieldNames.indexOf(name) - primitives.length;
    const item = at >= open.start && at < (open.child?.start ?? Infinity) ? this.#stack[at] : undefined;
    return item instanceof Open && item.op === Op.Annotations ? undefined : item;
  }

  /** The value, as yet empty, of an array or of an object that wraps nothing. */
  #create(open: Open): unknown {
    const { source } = open;
    const converter = source && open.plan.converter;
    if (source && (!converter || converter.delegate)) return source;
    let value: unknown = source ?? this.#newArray(open.type as StreamClass);
    if (source && this.#mayConvert(open)) value = converter?.create?.(source) ?? source;
    this.unfinished.add(unwrapped(value));
    return value;
  }
}
