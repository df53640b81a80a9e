// A stream that is being written: its bytes, its handles and the stack of what is open. Values and nodes share one.

import { checkOptions, toFlag } from '../../base/arguments.js';
import { type OwnedBytes, view } from '../../base/bytes.js';
import { encode, encodedLength } from '../../codec/encode.js';
import { DataOutput } from '../../data/data-output.js';
import { STREAM_MAGIC } from '../../format/magic.js';
import { MAX_UTF_LENGTH } from '../../format/strings.js';
import { mustBe, Refusal, type Step, type Task } from '../converters/writer.js';
import type { JavaClass } from '../model/nodes.js';
import { BASE_HANDLE, MAX_BLOCK, MAX_SHORT_BLOCK, STREAM_VERSION, Tc } from '../model/protocol.js';
import { HandleTable } from './handle-table.js';
import { errorFor } from './refusals.js';

export interface WriteOptions {
  /** `false` leaves out `AC ED 00 05`. Such bytes can follow that header or a reset, and no other object. */
  readonly header?: boolean;
}

/** What has been written since the last reset. */
export class Written extends HandleTable {
  /** The first class of each name, so that one which is the same can refer to it. */
  readonly classes = new Map<string, JavaClass>();
  /** By class and name, the key of each enum constant. */
  #constants: Map<string, Map<string, object>> | undefined;
  /** The class of each object that was not written as its own. */
  #classNames: Map<unknown, string> | undefined;

  /** Equal `JavaEnum`s are one constant, and so have one key. */
  keyOfConstant(className: string, name: string): object {
    this.#constants ??= new Map();
    const byName = this.#constants.get(className) ?? new Map<string, object>();
    const key = byName.get(name) ?? {};
    byName.set(name, key);
    this.#constants.set(className, byName);
    return key;
  }

  /** With no `className`, the object is written as its own class. */
  noteClass(key: unknown, className: string | undefined): void {
    if (className === undefined) {
      this.#classNames?.delete(key);
      return;
    }
    this.#classNames ??= new Map();
    this.#classNames.set(key, className);
  }

  notedClass(key: unknown): string | undefined {
    return this.#classNames?.get(key);
  }
}

/** A new buffer costs more than writing a small stream, so one of up to this size waits for the next. */
const MAX_SPARE = 4 * 2 ** 20;
let spare: DataOutput | undefined;

export function fitsUtf(text: string): boolean {
  return 3 * text.length <= MAX_UTF_LENGTH || encodedLength(text, 'mutf-8') <= MAX_UTF_LENGTH;
}

export class Stream {
  readonly out = spare ?? new DataOutput();
  handles = new Written();
  /** Gives the class to write in place of one. */
  changeClass: ((type: JavaClass) => JavaClass) | undefined;
  /** Set to abandon the tasks that are open, as an aborted write does. */
  isStopped = false;
  /** What is open, outermost first. */
  readonly tasks: Task[] = [];
  /** What is being written unshared, until it has had its handle. */
  #unshared: unknown;

  constructor(options: WriteOptions | undefined) {
    spare = undefined;
    checkOptions(options);
    if (toFlag('header', options?.header ?? true)) this.header();
  }

  /** All the bytes. The stream must not be used again. */
  end(): OwnedBytes {
    const bytes = this.out.toBytes();
    this.handles.release();
    this.out.clear(MAX_SPARE);
    spare = this.out;
    return bytes;
  }

  header(): void {
    this.out.writeByte(STREAM_MAGIC[0]).writeByte(STREAM_MAGIC[1]).writeShort(STREAM_VERSION);
  }

  /** Forgets all that has been written, after writing `tag`. */
  reset(tag?: Tc): void {
    if (tag !== undefined) this.out.writeByte(tag);
    this.handles = new Written();
  }

  /** Does the task that `start` gives, and all that it asks for. A `Refusal` becomes an error with the path, from `step`. */
  run(start: () => Task | undefined, step?: Step): void {
    const { tasks } = this;
    this.isStopped = false;
    try {
      let nested = start();
      while (!this.isStopped) {
        if (nested) {
          // A task that writes no object of its own belongs to the one around it.
          if (nested.handle < 0 && tasks.length > 0) nested.handle = tasks[tasks.length - 1].handle;
          tasks.push(nested);
        } else tasks.pop();
        if (tasks.length === 0) return;
        nested = tasks[tasks.length - 1].resume();
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      error.steps = this.#pathTo(error, step);
      throw errorFor(error);
    } finally {
      if (tasks.length > 0) tasks.length = 0;
      this.#unshared = undefined;
    }
  }

  /** As `run`, for an action that gives no task. */
  runCheck(action: () => void, step?: Step): void {
    this.run(() => {
      action();
      return undefined;
    }, step);
  }

  #pathTo({ steps, isRooted }: Refusal, first: Step | undefined): readonly Step[] {
    const parts = [steps];
    for (let i = this.tasks.length - 1; i >= 0 && !isRooted; i--) {
      parts.push(this.tasks[i].path());
      isRooted = this.tasks[i].isRooted ?? false;
    }
    if (!isRooted && first !== undefined) parts.push([first]);
    return parts.reverse().flatMap((part) => part);
  }

  /** Whether the members of `key` are being written. Each task's handle is at least that of the one around it. */
  isOpen(key: unknown): boolean {
    const handle = this.handles.get(key) ?? Infinity;
    let [low, high] = [0, this.tasks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.tasks[middle].handle < handle) low = middle + 1;
      else high = middle;
    }
    return this.tasks[low]?.handle === handle;
  }

  /** Gives out the next handle. With a `key`, later references can find it. */
  assign(key?: unknown): number {
    const { handles } = this;
    const handle = handles.count++;
    if (key === this.#unshared) this.#unshared = undefined;
    else if (key !== undefined) handles.set(key, handle);
    return handle;
  }

  /** Writes a back reference, if `key` has a handle. Unless it `isShared`, it is to get one that nothing can find. */
  refer(key: unknown, isShared = true): boolean {
    if (!isShared) this.#unshared = key;
    const index = isShared ? this.handles.get(key) : undefined;
    if (index !== undefined) this.out.writeByte(Tc.Reference).writeInt(BASE_HANDLE + index);
    return index !== undefined;
  }

  string(text: unknown, key?: unknown): void {
    if (typeof text !== 'string') throw mustBe('a string', text);
    this.assign(key);
    if (fitsUtf(text)) {
      this.out.writeByte(Tc.String).writeUTF(text);
      return;
    }
    const bytes = encode(text, 'mutf-8');
    this.out.writeByte(Tc.LongString).writeLong(BigInt(bytes.length)).write(bytes);
  }

  /** Starts a block of this many bytes. */
  block(size: number): DataOutput {
    const { out } = this;
    return size <= MAX_SHORT_BLOCK
      ? out.writeByte(Tc.BlockData).writeByte(size)
      : out.writeByte(Tc.BlockDataLong).writeInt(size);
  }

  /** Writes block data in blocks of these `lengths`, or as the JDK would cut it. No bytes are one empty block. */
  blocks(bytes: Uint8Array, lengths?: readonly number[]): void {
    let at = 0;
    if (lengths) {
      for (const length of lengths) at = this.#blockOf(bytes, at, length);
      return;
    }
    do at = this.#blockOf(bytes, at, Math.min(MAX_BLOCK, bytes.length - at));
    while (at < bytes.length);
  }

  /** Writes one block, and returns the offset in `bytes` after it. */
  #blockOf(bytes: Uint8Array, start: number, length: number): number {
    const out = this.block(length);
    const end = start + length;
    // Most blocks hold one int, and a view of so small an array is slow to make.
    if (length > 16) out.write(view(bytes, start, end));
    else for (let at = start; at < end; at++) out.writeByte(bytes[at]);
    return end;
  }
}
