// The handle of each thing that can be referred to again.
//
// One `Map` for all took 60% of the time of writing a large stream, most of that to touch the fresh memory that it
// is copied to as it grows. So short strings, which are most of the keys, have a smaller table that is used again.

import { unitAt } from '../../codec/unicode.js';
import { Table } from '../model/table.js';
import { TextKeys } from '../../format/text-keys.js';

/** The engine keeps a longer string's hash, and a short one is hashed here as quickly as it is looked up there. */
const MAX_HASHED = 64;

/** A `Map` of up to this many is the faster, since it needs no setting up. */
const FEW = 256;

/** Differs from run to run, so that no texts can be made to collide. */
const SEED = /* @__PURE__ */ Math.floor(/* @__PURE__ */ Math.random() * 2 ** 31);

function hashOf(text: string): number {
  let hash = SEED;
  for (let i = 0, { length } = text; i < length; i++) {
    hash = Math.imul(hash ^ unitAt(text, i), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

/** The slots of the last large stream wait for the next, if they are no more than this many numbers. */
const MAX_SPARE = 1 << 20;
let spare: Int32Array | undefined;

export class HandleTable {
  /** The number of handles that have been given out. */
  count = 0;
  readonly #others = new Map<unknown, number>();
  readonly #keys = new TextKeys();
  /** Open addressing over short strings: a hash, and then a handle plus 1. */
  #slots: Int32Array | undefined;
  #filled = 0;
  /** By handle. */
  #texts: Table<string> | undefined;
  /** The text that was last not found, which is usually added next; and its hash and slot. */
  #missed: string | undefined;
  #hash = 0;
  #at = 0;

  get size(): number {
    return this.#others.size + this.#filled;
  }

  has(key: unknown): boolean {
    return this.get(key) !== undefined;
  }

  /** The handle counts from 0. */
  get(key: unknown): number | undefined {
    return this.#slots && isShort(key)
      ? this.#find(this.#slots, key)
      : this.#others.get(this.#keys.keyFor(key));
  }

  set(key: unknown, handle: number): void {
    const slots = this.#slots;
    if (!slots || !isShort(key)) {
      this.#others.set(this.#keys.keyFor(key), handle);
      if (!slots && this.#others.size === FEW) this.#spread();
      return;
    }
    if (key === this.#missed || this.#find(slots, key) === undefined) this.#filled++;
    this.#missed = undefined;
    slots[this.#at] = this.#hash;
    slots[this.#at + 1] = handle + 1;
    this.#texts?.set(handle, key);
    if (4 * this.#filled > slots.length) this.#refill(slots, 4 * slots.length);
  }

  /** Forgets all but the first `count`. */
  rewind(count: number): void {
    if (this.count === count) return;
    this.count = count;
    for (const [key, handle] of this.#others) if (handle >= count) this.#others.delete(key);
    if (this.#slots) this.#refill(this.#slots, this.#slots.length);
  }

  /** The table must not be used again. */
  release(): void {
    if (this.#slots && this.#slots.length <= MAX_SPARE) spare = this.#slots;
  }

  #find(slots: Int32Array, text: string): number | undefined {
    const hash = hashOf(text);
    this.#hash = hash;
    const mask = slots.length - 2;
    let at = (hash << 1) & mask;
    while (slots[at + 1] !== 0 && (slots[at] !== hash || this.#texts?.get(slots[at + 1] - 1) !== text)) {
      at = (at + 2) & mask;
    }
    this.#at = at;
    this.#missed = slots[at + 1] === 0 ? text : undefined;
    return slots[at + 1] === 0 ? undefined : slots[at + 1] - 1;
  }

  #spread(): void {
    [this.#slots, this.#texts] = [new Int32Array(16 * FEW), new Table()];
    for (const [key, handle] of this.#others) {
      if (!isShort(key)) continue;
      this.#others.delete(key);
      this.set(key, handle);
    }
  }

  #refill(old: Int32Array, size: number): void {
    const isSpare = spare !== undefined && spare.length >= size && spare.length <= 16 * size;
    const slots = isSpare ? (spare as Int32Array).fill(0) : new Int32Array(size);
    this.#slots = slots;
    if (isSpare) spare = undefined;
    const mask = slots.length - 2;
    [this.#filled, this.#missed] = [0, undefined];
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0 || old[from + 1] > this.count) continue;
      let at = (old[from] << 1) & mask;
      while (slots[at + 1] !== 0) at = (at + 2) & mask;
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
      this.#filled++;
    }
  }
}

function isShort(key: unknown): key is string {
  return typeof key === 'string' && key.length <= MAX_HASHED;
}
