// The parser's output: a flat list of records in stream order. Building values from it needs no recursion,
// and taking back a wrong guess only shortens it, so no user's converter ever sees an abandoned reading.

import { dataViewOf } from '../../format/cursor.js';
import type { PrimitiveArray } from '../nodes.js';
import type { StreamClass } from './stream-class.js';

/** A record is an op and two integers, `id` and `arg`. */
export const enum Op {
  Null,
  /** A string, a descriptor, or any back reference. */
  Entity,
  /** `id` is the start, and `arg` the length. */
  Block,
  Class,
  /** `arg` is the id of its name. */
  Enum,
  /** `arg` is the offset of its length. */
  PrimitiveArray,
  /** `id` is the class, and `arg` the offset of its primitive field values. */
  Primitives,
  /** `id` is the class, and `arg` the number of items before its fields, or -1 if it wrote none. */
  EndOfClass,
  Reset,
  Header,
  // These four last until their `End`, whose `arg` is 1 if the write was aborted.
  Object,
  Array,
  Annotations,
  /** `arg` is 1 if the value before it is the one that was cut short. */
  Abort,
  End,
}

const RECORD = 3;

/** Receives the records. An `id` indexes `Tape.entities`. */
export interface TapeVisitor {
  null(): void;
  entity(id: number): void;
  blocks(bytes: Uint8Array, lengths: number[]): void;
  class(id: number): void;
  enum(id: number, name: string): void;
  primitiveArray(id: number, values: PrimitiveArray): void;
  beginObject(id: number): void;
  primitives(owner: StreamClass, offset: number): void;
  endOfClass(owner: StreamClass, fieldsAt: number): void;
  beginArray(id: number): void;
  beginAnnotations(id: number): void;
  beginAbort(hasPartial: boolean): void;
  end(isAborted: boolean): void;
  restart(kind: 'reset' | 'header'): void;
}

export class Tape {
  readonly bytes: Uint8Array;
  readonly data: DataView;
  /** For all that have a handle, across resets: the text of a string, and else the class. */
  readonly entities: (string | StreamClass)[] = [];
  /** The handle of each. */
  readonly handles: number[] = [];
  /** The number of records. Lowering it takes records back. */
  length = 0;
  #records = new Uint32Array(RECORD * 64);

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
    this.data = dataViewOf(bytes);
  }

  classOf(id: number): StreamClass {
    return this.entities[id] as StreamClass;
  }

  get endsInBlock(): boolean {
    return this.length > 0 && this.#records[RECORD * (this.length - 1)] === Op.Block;
  }

  add(op: Op, id = 0, arg = 0): void {
    const at = RECORD * this.length++;
    if (at === this.#records.length) {
      const records = new Uint32Array(2 * at);
      records.set(this.#records);
      this.#records = records;
    }
    this.#records[at] = op;
    this.#records[at + 1] = id;
    this.#records[at + 2] = arg;
  }

  replay(visitor: TapeVisitor): void {
    const records = this.#records;
    for (let at = 0, end = RECORD * this.length; at < end; at += RECORD) {
      const op: Op = records[at];
      const id = records[at + 1];
      const arg = records[at + 2];
      // prettier-ignore
      switch (op) {
        case Op.Null: visitor.null(); break;
        case Op.Entity: visitor.entity(id); break;
        case Op.Block: at = this.#replayBlocks(at, visitor); break;
        case Op.Class: visitor.class(id); break;
        case Op.Enum: visitor.enum(id, this.entities[arg] as string); break;
        case Op.PrimitiveArray: visitor.primitiveArray(id, this.#readArray(id, arg)); break;
        case Op.Primitives: visitor.primitives(this.classOf(id), arg); break;
        case Op.EndOfClass: visitor.endOfClass(this.classOf(id), arg | 0); break;
        case Op.Reset: visitor.restart('reset'); break;
        case Op.Header: visitor.restart('header'); break;
        case Op.Object: visitor.beginObject(id); break;
        case Op.Array: visitor.beginArray(id); break;
        case Op.Annotations: visitor.beginAnnotations(id); break;
        case Op.Abort: visitor.beginAbort(arg === 1); break;
        case Op.End: visitor.end(arg === 1); break;
      }
    }
  }

  #readArray(id: number, offset: number): PrimitiveArray {
    return this.classOf(id).elementType?.readArray(this.data, offset + 4, this.data.getInt32(offset)) ?? [];
  }

  /** Joins the blocks from the record at `first` on, and returns the last one's record. */
  #replayBlocks(first: number, visitor: TapeVisitor): number {
    const records = this.#records;
    const lengths = [records[first + 2]];
    let end = first + RECORD;
    for (; end < RECORD * this.length && records[end] === Op.Block; end += RECORD)
      lengths.push(records[end + 2]);
    const joined = new Uint8Array(lengths.reduce((sum, length) => sum + length));
    for (let at = first, filled = 0; at < end; at += RECORD) {
      // Most blocks hold one int, and none from the JDK more than 1 KiB, so a loop beats making a view.
      for (let i = records[at + 1], stop = i + records[at + 2]; i < stop; i++)
        joined[filled++] = this.bytes[i];
    }
    visitor.blocks(joined, lengths);
    return end - RECORD;
  }
}
