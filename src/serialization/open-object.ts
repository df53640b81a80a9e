import type { StreamClass } from './grammar/stream-class.js';
import { JavaObject } from './java-values.js';
import type { Plan } from './plans.js';

/** An array, annotations or an aborted write, whose items are being read. */
export interface OpenList {
  /** Where its items start on the stack. */
  readonly start: number;
  readonly array?: unknown[];
  finish(items: unknown[]): void;
}

export type Open = OpenObject | OpenList;

/**
 * An object whose data is being read. Garbage collection is half the time of reading a large stream, so
 * one of these serves for many objects of its class, and so do the parts that a converter leaves behind.
 */
export class OpenObject {
  readonly plan: Plan;
  id = 0;
  start = 0;
  /** The index in `plan.keys` of the class being read, and where that class's items start on the stack. */
  level = 0;
  classStart = 0;
  /** The value that a back reference was given before the object was finished. */
  promised: unknown = undefined;
  /** The object or array among its items that is itself open. */
  child: Open | null = null;
  source: JavaObject;
  #isSourceFree = true;
  /** The first block data of `source`. */
  #block: Uint8Array | null = null;
  #isBlockFree = true;

  private constructor(plan: Plan) {
    this.plan = plan;
    this.source = newSource(plan.type);
  }

  static begin(plan: Plan, id: number, start: number): OpenObject {
    const open = plan.idle.pop() ?? new OpenObject(plan);
    if (!open.#isSourceFree) {
      open.source = newSource(plan.type);
      open.#block = null;
    }
    open.id = id;
    open.start = open.classStart = start;
    open.level = 0;
    open.promised = undefined;
    open.#isBlockFree = true;
    return open;
  }

  /** An array for its next block data. */
  block(size: number): Uint8Array {
    if (!this.#isBlockFree) return new Uint8Array(size);
    this.#isBlockFree = false;
    return this.#block?.length === size ? this.#block : (this.#block = new Uint8Array(size));
  }

  /** Ends its use for this object, which has become `value`. */
  release(value: unknown): void {
    this.#isSourceFree = this.plan.keepsNothing && value !== this.source && this.promised === undefined;
    this.plan.idle.push(this);
  }
}

function newSource({ descriptor }: StreamClass): JavaObject {
  const source = new JavaObject(descriptor.name);
  if (descriptor.interfaces) source.interfaces = descriptor.interfaces;
  return source;
}
