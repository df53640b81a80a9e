// Writes JavaScript values.

import { typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { writePrimitive } from '../converters/primitives.js';
import { mustBe, Refusal, type Sink, type Step, type Task, type Writer } from '../converters/writer.js';
import { hasCustomData, javaClass } from '../model/java-class.js';
import { JavaEnum, JavaObject, JavaValue, type Notes, notesOf } from '../model/java-values.js';
import type { FieldDescriptor, JavaClass } from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';
import { arrayClass } from './array-class.js';
import { canHold, canHoldObject, classOf, classUnder, elementOf, STRING, writerOf } from './classes.js';
import { Equality, sortKeys } from './keys.js';
import { levelsOf, placementsOf } from './object-plan.js';
import { writePrimitiveArray } from './primitive-arrays.js';
import { Handles, StreamWriter } from './stream-writer.js';

const ENUM = /* @__PURE__ */ javaClass('java.lang.Enum', 0n, Sc.Serializable | Sc.Enum);

/** Equal strings share a handle, as Java's literals do, until the table is this full. V8's Map holds twice as many. */
const MAX_SHARED = 2 ** 23;

/** Among a class's own data, a string up to this long is not shared: `IdentityHashMap` and `readUnshared` would tell. */
const MAX_UNSHARED_LENGTH = 100;

/** Two classes with more ancestors than this are not compared. */
const MAX_COMPARED_DEPTH = 32;

/** What the writer knows besides the handles, and forgets with them. */
class Memory {
  /** The first class of each name. */
  readonly classes = new Map<string, JavaClass>();
  /** By class and name, the first of each enum constant. */
  readonly constants = new Map<string, Map<string, JavaEnum>>();
  /** By handle: the class that a plain value or a `JavaValue` was written as. */
  readonly classNames: string[] = [];
  /** The collections that are being written. */
  readonly open = new Set<unknown>();
}

export class ValueWriter extends StreamWriter implements Sink {
  #memory = new Memory();
  #equality: Equality | undefined;

  /** Writes a top-level value. If it throws, the handles are as they were; the caller takes back the bytes. */
  write(value: unknown): void {
    const [handles, memory] = [this.handles, this.#memory];
    const { length } = handles.keys;
    try {
      const isAborted = value instanceof JavaObject && notesOf(value)?.role === 'aborted';
      if (isAborted) this.reset(Tc.Exception);
      this.run(() => (isAborted ? this.item(value.fields.detail, 'detail') : this.item(value, null)));
      if (isAborted) this.reset();
    } catch (error) {
      for (const key of handles.keys.splice(length)) {
        if ((handles.indices.get(key) ?? 0) >= length) handles.indices.delete(key);
      }
      memory.open.clear();
      [this.handles, this.#memory] = [handles, memory];
      throw error;
    } finally {
      this.#equality = undefined;
    }
  }

  /** Forgets all that has been written, after writing `tag`. */
  reset(tag?: Tc): void {
    if (tag !== undefined) this.out.writeByte(tag);
    this.handles = new Handles();
    this.#memory = new Memory();
  }

  item(value: unknown, step: Step, declared?: string, wasRead = false): Task | undefined {
    this.at(step);
    if (value == null) return void this.out.writeByte(Tc.Null);
    if (value instanceof JavaObject || value instanceof JavaEnum) {
      if (declared !== undefined && !canHoldObject(declared, value.className)) {
        throw misfit(declared, value.className);
      }
      return value instanceof JavaEnum ? this.#enum(value) : this.#javaObject(value);
    }
    const index = typeof value === 'object' ? this.handles.indices.get(value) : undefined;
    let name = index === undefined ? classOf(value) : this.#memory.classNames[index];
    if (declared !== undefined && declared !== name) {
      if (index === undefined && !(value instanceof JavaValue)) name = classUnder(declared, name, wasRead);
      if (!canHold(declared, name)) throw misfit(declared, name);
    }
    if (index !== undefined) return void this.refer(value);
    const content: unknown = value instanceof JavaValue ? value.value : value;
    const key = typeof value === 'object' ? value : this.#sharedAs(value, name);
    if (key !== undefined && typeof value !== 'object' && this.refer(key)) return undefined;
    if (name !== STRING) {
      return name[0] === '['
        ? this.#array(content, name, key)
        : this.#instance(content, writerOf(name) as Writer, key);
    }
    this.#memory.classNames[this.handles.keys.length] = name;
    return void this.string(content, key);
  }

  refuseNull(step: Step): Error {
    this.at(step);
    return new Refusal(TypeError, 'its collection cannot hold null');
  }

  checkDistinct(keys: readonly unknown[]): void {
    this.at(null);
    // Plain values that differ here differ in Java. An Array that stands for a set may repeat one.
    if (
      keys.every((key) => typeof key !== 'object' && key !== undefined) &&
      new Set(keys).size === keys.length
    ) {
      return;
    }
    (this.#equality ??= new Equality((value) => this.#memory.open.has(value))).checkDistinct(keys);
  }

  sort(keys: readonly unknown[]): number[] {
    return sortKeys(keys);
  }

  protected content(item: unknown, step: Step): Task | undefined {
    if (typeTag(item) === 'Uint8Array') return void this.blocks(item as Uint8Array);
    if (typeof item === 'string' && item.length <= MAX_UNSHARED_LENGTH) return void this.string(item);
    if (item == null || typeof item === 'object' || typeof item === 'string') return this.item(item, step);
    this.at(step);
    return this.#instance(item, writerOf(classOf(item)) as Writer, undefined);
  }

  protected fieldType(_field: FieldDescriptor, type: string): void {
    if (!this.refer(type)) this.string(type, type);
  }

  /** A class from an exact read, one from `defineClass` and one of ours are written once if they are the same. */
  protected override knownAs(type: JavaClass): JavaClass {
    const first = this.#memory.classes.get(type.name);
    if (!first) this.#memory.classes.set(type.name, type);
    return first && (first === type || (!this.handles.indices.has(type) && areSame(first, type)))
      ? first
      : type;
  }

  /** The key of a value that has no identity here, where Java would share one: a literal, or what `valueOf` caches. */
  #sharedAs(value: unknown, name: string): unknown {
    if (name !== classOf(value)) return undefined;
    if (typeof value === 'string') return this.handles.indices.size < MAX_SHARED ? value : undefined;
    if (typeof value === 'boolean') return value;
    return name !== 'java.lang.Double' && (value as number) >= -128 && (value as number) < 128
      ? value
      : undefined;
  }

  #instance(content: unknown, writer: Writer, key: unknown): Task | undefined {
    this.out.writeByte(Tc.Object);
    this.class(writer.type);
    this.#memory.classNames[this.assign(key)] = writer.name;
    const task = writer.write(content, this);
    return task ? this.#whileOpen(key, task) : undefined;
  }

  *#whileOpen(key: unknown, task: Task): Task {
    const { open } = this.#memory;
    open.add(key);
    yield* task;
    open.delete(key);
  }

  #array(content: unknown, name: string, key: unknown): Task | undefined {
    const read = key instanceof JavaValue ? notesOf(key)?.type : undefined;
    this.out.writeByte(Tc.Array);
    const rest = this.class(read ?? arrayClass(name));
    if (rest || name.length > 2) return this.#elements(content, name, key, rest, read !== undefined);
    this.#memory.classNames[this.assign(key)] = name;
    return void writePrimitiveArray(this.out, name, content, (step) => this.within(step));
  }

  *#elements(content: unknown, name: string, key: unknown, rest: Task | undefined, wasRead: boolean): Task {
    if (rest) yield rest;
    this.#memory.classNames[this.assign(key)] = name;
    if (name.length === 2) return writePrimitiveArray(this.out, name, content, (step) => this.at(step));
    if (!Array.isArray(content)) throw mustBe(`an Array, for a ${name}`, content);
    const { length } = content;
    const declared = elementOf(name);
    this.out.writeInt(length);
    for (let i = 0; i < length; i++) {
      const task = this.item(content[i], i, declared, wasRead);
      if (task) yield task;
    }
  }

  #enum(value: JavaEnum): Task | undefined {
    const { className, name } = value;
    if (typeof className !== 'string' || typeof name !== 'string') {
      throw mustBe('a JavaEnum of two strings', value);
    }
    const { constants } = this.#memory;
    const byName = constants.get(className) ?? new Map<string, JavaEnum>();
    const first = byName.get(name) ?? value;
    constants.set(className, byName.set(name, first));
    return this.refer(first) ? undefined : this.#newEnum(first);
  }

  *#newEnum(value: JavaEnum): Task {
    this.out.writeByte(Tc.Enum);
    const rest = this.class(notesOf(value)?.type ?? javaClass(value.className, 0n, ENUM.flags, [], ENUM));
    if (rest) yield rest;
    this.assign(value);
    this.string(value.name, this.handles.indices.has(value.name) ? undefined : value.name);
  }

  #javaObject(value: JavaObject): Task | undefined {
    const notes = notesOf(value);
    if (notes?.role === 'aborted') {
      throw new Refusal(TypeError, 'an aborted write can only be a top-level item');
    }
    if (!notes?.type) {
      const problem = `the JavaObject of class ${quote(String(value.className))} has no descriptors`;
      throw new Refusal(TypeError, `${problem}; read it with exact: true, or make it with defineClass`);
    }
    if ((notes.role ? value.fields.name : value.className) !== notes.type.name) {
      throw new Refusal(TypeError, `it was of class ${quote(notes.type.name)}, and cannot be renamed`);
    }
    if (notes.role === 'descriptor') return this.class(notes.type);
    return this.refer(value) ? undefined : this.#newObject(value, notes, notes.type);
  }

  *#newObject(value: JavaObject, notes: Notes, type: JavaClass): Task {
    const { out } = this;
    out.writeByte(notes.role === 'class' ? Tc.Class : Tc.Object);
    const rest = this.class(type);
    if (rest) yield rest;
    this.assign(value);
    if (notes.role === 'class') return;
    const levels = levelsOf(type);
    const placements = placementsOf(value, notes, levels);
    const { fields, annotations } = value;
    for (let level = 0, start = 0; level < levels.length; level++) {
      const { type: owner, keys, declared } = levels[level];
      const [fieldsAt, count] = placements[level];
      const before = Math.max(0, fieldsAt);
      if (before > 0) yield this.contents(annotations, start, start + before);
      for (let i = 0; fieldsAt >= 0 && i < keys.length; i++) {
        const field = Object.hasOwn(fields, keys[i]) ? fields[keys[i]] : undefined;
        if (declared[i] === undefined) {
          this.at(keys[i]);
          writePrimitive(out, owner.fields[i].typeCode, field);
          continue;
        }
        const task = this.item(field, keys[i], notes.isReplaced ? undefined : declared[i], !notes.isDefined);
        if (task) yield task;
      }
      if (count > before) yield this.contents(annotations, start + before, start + count);
      if (hasCustomData(owner)) out.writeByte(Tc.EndBlockData);
      start += count;
    }
  }
}

function misfit(declared: string, className: string): Refusal {
  return new Refusal(
    TypeError,
    `its declared type is ${quote(declared)}, which cannot hold a ${quote(className)}`,
  );
}

function areSame(first: JavaClass, second: JavaClass): boolean {
  let [a, b]: (JavaClass | null)[] = [first, second];
  for (let depth = 0; a && b && depth < MAX_COMPARED_DEPTH; depth++, a = a.superclass, b = b.superclass) {
    const { fields } = b;
    const isSame =
      a.name === b.name &&
      a.serialVersionUID === b.serialVersionUID &&
      a.flags === b.flags &&
      !a.interfaces &&
      !b.interfaces &&
      a.annotations.length + b.annotations.length === 0 &&
      a.fields.length === fields.length &&
      a.fields.every(
        ({ name, typeCode, className }, i) =>
          name === fields[i].name && typeCode === fields[i].typeCode && className === fields[i].className,
      );
    if (!isSame) return false;
  }
  return a === null && b === null;
}
