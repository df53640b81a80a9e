// The parser's output: a flat list of records in stream order. Building values from it needs no recursion,
// and taking back a wrong guess only shortens it, so no user's converter ever sees an abandoned reading.

import { i32At } from '../../format/cursor.js';
import { Tc } from '../model/protocol.js';
import type { Source } from './source.js';

/** V8 ends the process when an array grows much past twice this, so no list that we build may. */
export const MAX_ITEMS = 2 ** 26;

/** A record is two words: an op with an `id` above it, and an `arg`, which is the id of a class unless noted. */
export const enum Op {
  Null,
  /** A string, a descriptor, or any back reference. For a new string, `arg` is the offset after its tag. */
  Entity,
  /** `arg` is the offset of its tag. */
  Block,
  Class,
  /** Its name is the string with the next id. */
  Enum,
  /** The record before it is an `Offset`. */
  PrimitiveArray,
  /** `arg` is where the length and elements of an array start. */
  Offset,
  /** `id` is a class, and `arg` the offset of its primitive field values. */
  Primitives,
  /** `id` is a class, and `arg` the number of items before its fields, or -1 if it wrote none. */
  EndOfClass,
  /** `id` is the next one, which gets the base handle. `arg` is a `Cause`. */
  Restart,
  /** An abort came inside a class: that of an item whose tag is `id`, or with no tag the superclass of `arg`. */
  Begun,
  // These four last until their `End`, whose `arg` is 1 if the write was aborted.
  Object,
  /** The record before it is an `Offset`. */
  Array,
  /** `id` is the class. */
  Annotations,
  /** `arg` is 1 if the value before it is the one that was cut short. */
  Abort,
  End,
}

export const enum Cause {
  Reset,
  Header,
  Exception,
}

const OP_BITS = 4;
const OP_MASK = (1 << OP_BITS) - 1;

const NO_WORDS = /* @__PURE__ */ new Int32Array(0);

/** Room that is never written to costs nothing, so a tape grows in large steps. */
const LEAST_WORDS = 1 << 12;
const GROWTH = 4;

/** A new buffer costs more than reading a small stream, so one of up to this many words waits for the next tape. */
const MAX_SPARE_WORDS = 1 << 20;
let spare = NO_WORDS;

export class Tape {
  /** The number of records. Lowering it takes records back. */
  length = 0;
  readonly #source: Source;
  #words = NO_WORDS;

  constructor(source: Source) {
    this.#source = source;
  }

  op(record: number): Op {
    return this.#words[2 * record] & OP_MASK;
  }

  id(record: number): number {
    return this.#words[2 * record] >> OP_BITS;
  }

  arg(record: number): number {
    return this.#words[2 * record + 1];
  }

  /** An `arg` that is an offset. */
  offset(record: number): number {
    return this.arg(record) >>> 0;
  }

  get endsInBlock(): boolean {
    return this.length > 0 && this.op(this.length - 1) === Op.Block;
  }

  add(op: Op, id = 0, arg = 0): void {
    const at = 2 * this.length++;
    if (at === this.#words.length) this.#grow();
    this.#words[at] = (id << OP_BITS) | op;
    this.#words[at + 1] = arg;
  }

  /** Empties it, and gives up its buffer. */
  clear(): void {
    if (this.#words.length > spare.length && this.#words.length <= MAX_SPARE_WORDS) spare = this.#words;
    this.#words = NO_WORDS;
    this.length = 0;
  }

  /** The record after the run of blocks that starts at `first`. */
  endOfBlocks(first: number): number {
    let end = first + 1;
    while (end < this.length && this.op(end) === Op.Block) end++;
    return end;
  }

  blockLength(record: number): number {
    const { bytes } = this.#source;
    const at = this.offset(record);
    return bytes[at] === Tc.BlockData ? bytes[at + 1] : i32At(bytes, at + 1);
  }

  blocksSize(first: number, end: number): number {
    let size = 0;
    for (let record = first; record < end; record++) size += this.blockLength(record);
    return size;
  }

  joinBlocks(first: number, end: number, size: number): Uint8Array {
    const { bytes } = this.#source;
    const joined = new Uint8Array(size);
    for (let record = first, filled = 0; record < end; record++) {
      const start = this.offset(record) + (bytes[this.offset(record)] === Tc.BlockData ? 2 : 5);
      // Most blocks hold one int, and none from the JDK more than 1 KiB, so a loop beats making a view.
      for (let i = start, stop = start + this.blockLength(record); i < stop; i++) joined[filled++] = bytes[i];
    }
    return joined;
  }

  #grow(): void {
    const old = this.#words;
    if (old.length >= 2 * MAX_ITEMS) {
      throw this.#source.error('limit', this.#source.offset, `the stream has more than ${MAX_ITEMS} items`);
    }
    if (old.length === 0 && spare.length > 0) {
      this.#words = spare;
      spare = NO_WORDS;
      return;
    }
    this.#words = new Int32Array(Math.min(Math.max(LEAST_WORDS, GROWTH * old.length), 2 * MAX_ITEMS));
    this.#words.set(old);
  }
}
