// The parser's output: a flat list of records in stream order. Building values from it needs no recursion,
// and taking back a wrong guess only shortens it, so no user's converter ever sees an abandoned reading.
//
// All that gets a handle also gets an id, which counts on across resets.

import { dataViewOf } from '../../format/cursor.js';
import type { PrimitiveArray } from '../nodes.js';
import { Tc } from './protocol.js';
import type { StreamClass } from './stream-class.js';
import { Table } from './table.js';

/** A record is two words: an op with an `id` above it, and an `arg`, which is the id of a class unless noted. */
export const enum Op {
  Null,
  /** A string, a descriptor, or any back reference. */
  Entity,
  /** `arg` is the offset of its tag. */
  Block,
  Class,
  /** Its name is the string with the next id. */
  Enum,
  /** The record before it is an `Offset`. */
  PrimitiveArray,
  /** `arg` is where the length and elements of a primitive array start. */
  Offset,
  /** `id` is a class, and `arg` the offset of its primitive field values. */
  Primitives,
  /** `id` is a class, and `arg` the number of items before its fields, or -1 if it wrote none. */
  EndOfClass,
  /** `id` is the next one, which gets the base handle. `arg` is a `Cause`. */
  Restart,
  // These four last until their `End`, whose `arg` is 1 if the write was aborted.
  Object,
  Array,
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

/** Room that is never written to costs nothing, so the tape starts with enough for most streams of this size. */
const MAX_INITIAL_RECORDS = 1 << 22;

export interface TapeVisitor {
  null(): void;
  entity(id: number): void;
  /** Adjacent blocks of `size` bytes in all. `Tape.copyBlocks` and `Tape.blockLengths` take the rest. */
  blocks(size: number, first: number, count: number): void;
  class(id: number, type: StreamClass): void;
  enum(id: number, type: StreamClass, name: string): void;
  primitiveArray(id: number, type: StreamClass, values: PrimitiveArray): void;
  beginObject(id: number, type: StreamClass): void;
  primitives(owner: StreamClass, offset: number): void;
  endOfClass(owner: StreamClass, fieldsAt: number): void;
  beginArray(id: number, type: StreamClass): void;
  beginAnnotations(type: StreamClass): void;
  beginAbort(hasPartial: boolean): void;
  end(isAborted: boolean): void;
  restart(cause: Cause, firstId: number): void;
}

export class Tape {
  readonly bytes: Uint8Array;
  readonly data: DataView;
  /** By id: the text of a string, or the class of a descriptor. The other places are free for a visitor's use. */
  readonly entities = new Table<unknown>();
  /** The number of records. Lowering it takes records back. */
  length = 0;
  #words: Int32Array;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.data = dataViewOf(bytes);
    this.#words = new Int32Array(2 * Math.min(8 + (bytes.length >>> 2), MAX_INITIAL_RECORDS));
  }

  classOf(id: number): StreamClass {
    return this.entities.get(id) as StreamClass;
  }

  get endsInBlock(): boolean {
    return this.length > 0 && this.#words[2 * this.length - 2] === Op.Block;
  }

  add(op: Op, id = 0, arg = 0): void {
    const at = 2 * this.length++;
    if (at === this.#words.length) {
      const words = new Int32Array(2 * at);
      words.set(this.#words);
      this.#words = words;
    }
    this.#words[at] = (id << OP_BITS) | op;
    this.#words[at + 1] = arg;
  }

  replay(visitor: TapeVisitor): void {
    const words = this.#words;
    for (let at = 0, end = 2 * this.length; at < end; at += 2) {
      const op: Op = words[at] & OP_MASK;
      const id = words[at] >> OP_BITS;
      const arg = words[at + 1];
      // prettier-ignore
      switch (op) {
        case Op.Null: visitor.null(); break;
        case Op.Entity: visitor.entity(id); break;
        case Op.Block: at = this.#replayBlocks(at, visitor); break;
        case Op.Class: visitor.class(id, this.classOf(arg)); break;
        case Op.Enum: visitor.enum(id, this.classOf(arg), this.entities.get(id + 1) as string); break;
        case Op.PrimitiveArray: this.#replayArray(id, this.classOf(arg), words[at - 1] >>> 0, visitor); break;
        case Op.Offset: break;
        case Op.Primitives: visitor.primitives(this.classOf(id), arg >>> 0); break;
        case Op.EndOfClass: visitor.endOfClass(this.classOf(id), arg); break;
        case Op.Restart: visitor.restart(arg, id); break;
        case Op.Object: visitor.beginObject(id, this.classOf(arg)); break;
        case Op.Array: visitor.beginArray(id, this.classOf(arg)); break;
        case Op.Annotations: visitor.beginAnnotations(this.classOf(id)); break;
        case Op.Abort: visitor.beginAbort(arg === 1); break;
        case Op.End: visitor.end(arg === 1); break;
      }
    }
  }

  #replayArray(id: number, type: StreamClass, offset: number, visitor: TapeVisitor): void {
    visitor.primitiveArray(
      id,
      type,
      type.elementType?.readArray(this.data, offset + 4, this.data.getInt32(offset)) ?? [],
    );
  }

  /** Visits the blocks from the record at `first` on, and returns the last one's record. */
  #replayBlocks(first: number, visitor: TapeVisitor): number {
    let end = first;
    let size = 0;
    for (; end < 2 * this.length && this.#words[end] === Op.Block; end += 2) size += this.#blockLength(end);
    visitor.blocks(size, first, (end - first) / 2);
    return end - 2;
  }

  copyBlocks(first: number, count: number, target: Uint8Array): Uint8Array {
    const { bytes } = this;
    for (let at = first, filled = 0; at < first + 2 * count; at += 2) {
      const tagAt = this.#words[at + 1] >>> 0;
      const start = tagAt + (bytes[tagAt] === Tc.BlockData ? 2 : 5);
      // Most blocks hold one int, and none from the JDK more than 1 KiB, so a loop beats making a view.
      for (let i = start, stop = start + this.#blockLength(at); i < stop; i++) target[filled++] = bytes[i];
    }
    return target;
  }

  blockLengths(first: number, count: number): number[] {
    return Array.from({ length: count }, (_, i) => this.#blockLength(first + 2 * i));
  }

  #blockLength(record: number): number {
    const tagAt = this.#words[record + 1] >>> 0;
    return this.bytes[tagAt] === Tc.BlockData ? this.bytes[tagAt + 1] : this.data.getInt32(tagAt + 1);
  }
}
