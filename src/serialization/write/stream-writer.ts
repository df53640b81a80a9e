// The part of the grammar that writing values and writing nodes share: handles, strings, blocks and classes.

import { checkOptions, toFlag } from '../../base/arguments.js';
import { view } from '../../base/bytes.js';
import { encode, encodedLength } from '../../codec/encode.js';
import { DataOutput } from '../../data/data-output.js';
import { STREAM_MAGIC } from '../../format/magic.js';
import { MAX_UTF_LENGTH } from '../../format/strings.js';
import { mustBe, Refusal, type Step, type Task } from '../converters/writer.js';
import type { FieldDescriptor, JavaClass } from '../model/nodes.js';
import { BASE_HANDLE, MAX_BLOCK, MAX_SHORT_BLOCK, STREAM_VERSION, Tc } from '../model/protocol.js';
import { pathText } from './path.js';

export interface WriteOptions {
  /** `false` leaves out `AC ED 00 05`, as when appending to a stream after a reset. */
  readonly header?: boolean;
}

/** What has been written since the last reset. */
export class Handles {
  /** By handle, from 0: what has it, or `undefined` where nothing can refer to it again. */
  readonly keys: unknown[] = [];
  readonly indices = new Map<unknown, number>();
}

export abstract class StreamWriter {
  readonly out = new DataOutput();
  handles = new Handles();
  /** Set to abandon the tasks that are open, as an aborted write does. */
  protected isStopped = false;
  /** The way to the value that is being written. `depth` of these lead to the running task's. */
  readonly #steps: Step[] = [];
  readonly #depths: number[] = [];
  #depth = 0;
  #end = 0;

  constructor(options: WriteOptions | undefined) {
    checkOptions(options);
    if (toFlag('header', options?.header ?? true)) this.header();
  }

  /** Writes what `annotateClass`, `writeObject` or `writeExternal` wrote: a value, or block data. */
  protected abstract content(item: unknown, step: Step): Task | undefined;

  /** Writes the type of an object field. */
  protected abstract fieldType(field: FieldDescriptor, type: string): void;

  header(): void {
    this.out.writeByte(STREAM_MAGIC[0]).writeByte(STREAM_MAGIC[1]).writeShort(STREAM_VERSION);
  }

  /** Does the task that `start` gives, and all that it asks for. A `Refusal` becomes an error with the path. */
  protected run(start: () => Task | undefined): void {
    const tasks: Task[] = [];
    this.#depth = this.#end = 0;
    this.isStopped = false;
    try {
      for (let next: Task | void = start(); !this.isStopped; next = tasks[tasks.length - 1].next().value) {
        if (next) this.#depths[tasks.push(next) - 1] = this.#end;
        else if (tasks.pop() === undefined || tasks.length === 0) return;
        this.#depth = this.#end = this.#depths[tasks.length - 1];
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      throw new error.type(`cannot write ${pathText(this.#steps.slice(0, this.#end))}: ${error.message}`);
    }
  }

  /** Says which member of the running task's value comes next, or with `null`, that the value itself is meant. */
  protected at(step: Step): void {
    this.#steps[this.#depth] = step;
    this.#end = this.#depth + 1;
  }

  /** Says which member comes next of a value that is written with no task of its own. */
  protected within(step: Step): void {
    this.#steps[this.#depth + 1] = step;
    this.#end = this.#depth + 2;
  }

  /** Gives out the next handle. With a `key`, later references can find it. */
  protected assign(key?: unknown): number {
    const { keys, indices } = this.handles;
    if (key !== undefined) indices.set(key, keys.length);
    return keys.push(key) - 1;
  }

  /** Writes a back reference, if `key` has a handle. */
  protected refer(key: unknown): boolean {
    const index = this.handles.indices.get(key);
    if (index !== undefined) this.out.writeByte(Tc.Reference).writeInt(BASE_HANDLE + index);
    return index !== undefined;
  }

  protected string(text: unknown, key?: unknown): void {
    if (typeof text !== 'string') throw mustBe('a string', text);
    this.assign(key);
    if (3 * text.length <= MAX_UTF_LENGTH || encodedLength(text, 'mutf-8') <= MAX_UTF_LENGTH) {
      this.out.writeByte(Tc.String).writeUTF(text);
    } else {
      const bytes = encode(text, 'mutf-8');
      this.out.writeByte(Tc.LongString).writeLong(BigInt(bytes.length)).write(bytes);
    }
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
    for (let at = 0, i = 0; lengths ? i < lengths.length : i === 0 || at < bytes.length; i++) {
      const length = lengths ? lengths[i] : Math.min(MAX_BLOCK, bytes.length - at);
      this.block(length).write(view(bytes, at, (at += length)));
    }
  }

  /** Writes a class and its superclasses, or as much as does not nest. */
  protected class(type: JavaClass | null): Task | undefined {
    for (let next = type; next; next = next.superclass) {
      const known = this.knownAs(next);
      if (this.refer(known)) return undefined;
      this.#classInfo(next, known);
      const rest = this.annotatedClass(next);
      if (rest) return rest;
      this.out.writeByte(Tc.EndBlockData);
    }
    this.out.writeByte(Tc.Null);
    return undefined;
  }

  /** The key of a class's handle. */
  protected knownAs(type: JavaClass): JavaClass {
    return type;
  }

  /** The task that writes the rest of a class, if that has annotations. */
  protected annotatedClass(type: JavaClass): Task | undefined {
    return type.annotations.length > 0 ? this.restOfClass(type) : undefined;
  }

  protected *restOfClass(type: JavaClass): Task {
    yield this.contents(type.annotations);
    this.out.writeByte(Tc.EndBlockData);
    const rest = this.class(type.superclass);
    if (rest) yield rest;
  }

  /** Writes the annotations from `start` to `end`. */
  protected contents(items: readonly unknown[], start = 0, end = items.length): Task {
    this.at('annotations');
    return this.#contents(items, start, end);
  }

  *#contents(items: readonly unknown[], start: number, end: number): Task {
    for (let i = start; i < end; i++) {
      const task = this.content(items[i], i);
      if (task) yield task;
    }
  }

  #classInfo({ name, serialVersionUID, flags, fields, interfaces }: JavaClass, key: JavaClass): void {
    const { out } = this;
    this.assign(key);
    if (interfaces) {
      out.writeByte(Tc.ProxyClassDesc).writeInt(interfaces.length);
      for (const each of interfaces) this.#name(each);
      return;
    }
    if (typeof serialVersionUID !== 'bigint') {
      throw mustBe('a class whose serialVersionUID is a bigint', serialVersionUID);
    }
    if (fields.length > 0xffff) throw new Refusal(RangeError, 'its class has more than 65,535 fields');
    out.writeByte(Tc.ClassDesc);
    this.#name(name).writeLong(serialVersionUID).writeByte(flags).writeShort(fields.length);
    for (const field of fields) {
      out.writeByte(field.typeCode.charCodeAt(0));
      this.#name(field.name);
      if (field.className !== null) this.fieldType(field, field.className);
    }
  }

  #name(name: unknown): DataOutput {
    if (typeof name !== 'string') throw mustBe('of a class whose names are strings', name);
    if (3 * name.length <= MAX_UTF_LENGTH || encodedLength(name, 'mutf-8') <= MAX_UTF_LENGTH) {
      return this.out.writeUTF(name);
    }
    throw new Refusal(RangeError, `a name in its class has more than ${MAX_UTF_LENGTH} bytes`);
  }
}
