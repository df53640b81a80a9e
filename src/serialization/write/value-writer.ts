// Writes JavaScript values.

import { typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import type { DataOutput } from '../../data/data-output.js';
import { type Members, mustBe, Refusal, type Sink, type Task, type Writer } from '../converters/writer.js';
import { javaClass, STRING } from '../model/java-class.js';
import { JavaError } from '../model/java-error.js';
import { JavaEnum, JavaObject, JavaValue, type Notes, notesOf, unwrapped } from '../model/java-values.js';
import { isLongText } from '../model/members.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';
import { arrayClass } from './array-class.js';
import { canHold, checkCycle, classOf, Declared, elementOf, takesCopyOf, writerOf } from './classes.js';
import { ClassWriter } from './descriptors.js';
import { type Guest, linkIn } from './guest.js';
import { resolvedClassOf } from './jdk-types.js';
import { Equality } from './keys.js';
import { checkObject, checkPlain, checkNoStrayProperty, checkStandIn, isAsRead } from './lost-edits.js';
import { writePrimitiveArray } from './primitive-arrays.js';
import { after } from './tasks.js';
import { Elements, Fields } from './value-tasks.js';
import { sharedMisfit } from './wording.js';

const ENUM = /* @__PURE__ */ javaClass('java.lang.Enum', 0n, Sc.Serializable | Sc.Enum);

const ARRAY: Members = { isMap: false, allowsNull: true, end: [] };

/** Equal strings share a handle, as Java's literals do, until the table is this full. V8's Map holds twice as many. */
const MAX_SHARED = 2 ** 23;

export class ValueWriter extends ClassWriter implements Sink {
  guest: Guest | undefined;
  /** The top-level value, from which a guest finds the path to a fault. */
  root: unknown;
  #equality: Equality | undefined;

  /** Writes a top-level value. If it throws, the handles are as they were; the caller takes back the bytes. */
  write(value: unknown, isShared = true): void {
    const { stream } = this;
    const { handles } = stream;
    const { count } = handles;
    this.root = value;
    try {
      if (value instanceof JavaObject && notesOf(value)?.role === 'aborted') {
        stream.reset(Tc.Exception);
        stream.runCheck(() => checkStandIn(value, ['detail']));
        stream.run(() => this.item(value.fields.detail));
        stream.reset();
      } else stream.run(() => this.item(value, undefined, false, isShared));
      if (this.guest) stream.runCheck(() => this.guest?.finish());
    } catch (error) {
      (stream.handles = handles).rewind(count);
      throw error;
    } finally {
      this.#equality = this.guest = this.root = undefined;
    }
  }

  /**
   * With `keepsClass`, a plain value keeps its own class if `declared` can hold that. Unless it `isShared`, it
   * is written anew, and nothing will refer to it.
   */
  item(value: unknown, declared?: Declared, keepsClass = false, isShared = true): Task | undefined {
    const { stream } = this;
    if (typeof value === 'string' && (declared === undefined || declared.takesText)) {
      const key = isShared && stream.handles.size < MAX_SHARED ? value : undefined;
      return void ((key !== undefined && stream.refer(key)) || stream.string(value, key));
    }
    if (value == null) return void this.out.writeByte(Tc.Null);
    if (typeof value === 'object') return this.#object(value, declared, keepsClass, isShared);
    const own = classOf(value);
    const name = declared?.classFor(own, keepsClass) ?? own;
    if (name === STRING && own === STRING) return this.item(value, undefined, false, isShared);
    // Java shares what `valueOf` caches.
    const isCached =
      typeof value === 'boolean' ||
      (typeof value !== 'string' &&
        name !== 'java.lang.Double' &&
        (value as number) >= -128 &&
        (value as number) < 128);
    const key = isShared && name === own && isCached ? value : undefined;
    return key !== undefined && stream.refer(key) ? undefined : this.as(name, value, key);
  }

  content(item: unknown, isShared: boolean): Task | undefined {
    if (typeTag(item) === 'Uint8Array') return void this.stream.blocks(item as Uint8Array);
    return this.item(item, undefined, false, typeof item === 'object' || (isShared && isLongText(item)));
  }

  /** Writes `content` as a new object of this class, whose descriptor may be given. */
  as(className: string, content: unknown, key: unknown, type?: JavaClass): Task | undefined {
    if (className === STRING) return void this.stream.string(content, key);
    const isArray = className[0] === '[';
    const general = isArray ? undefined : (writerOf(className) as Writer);
    const writer = general?.choose ? (writerOf(general.choose(content)) as Writer) : general;
    this.out.writeByte(isArray ? Tc.Array : Tc.Object);
    const rest = this.class(type ?? writer?.type ?? arrayClass(className));
    const wasRead = type !== undefined;
    return rest
      ? after(rest, () => this.#data(className, writer, content, key, wasRead))
      : this.#data(className, writer, content, key, wasRead);
  }

  block(size: number): DataOutput {
    return this.stream.block(size);
  }

  part(value: unknown, className?: string): void {
    if (className === undefined) this.item(value);
    else this.as(className, value, undefined);
  }

  beginArray(length: number): void {
    this.out.writeByte(Tc.Array);
    this.class(arrayClass('[Ljava.lang.Object;'));
    this.stream.assign();
    this.out.writeInt(length);
  }

  members(items: readonly unknown[], form: Members): Task {
    return new Elements(this, items, form);
  }

  /** Throws if Java would take two of these keys, which have been written, for one, or could not hash one. */
  checkDistinct(keys: readonly unknown[]): void {
    // Plain values that differ here differ in Java. An Array that stands for a set may repeat one.
    if (
      keys.every((key) => typeof key !== 'object' && key !== undefined) &&
      new Set(keys).size === keys.length
    ) {
      return;
    }
    (this.#equality ??= new Equality(this.stream)).checkDistinct(keys);
  }

  #data(
    name: string,
    writer: Writer | undefined,
    content: unknown,
    key: unknown,
    wasRead: boolean,
  ): Task | undefined {
    const handle = this.stream.assign(key);
    const task = writer ? writer.write(content, this) : this.#elements(name, content, wasRead);
    if (!task) return undefined;
    task.handle = handle;
    return task;
  }

  #elements(name: string, content: unknown, wasRead: boolean): Task | undefined {
    if (name.length === 2) return void writePrimitiveArray(this.out, name, content);
    if (!Array.isArray(content)) throw mustBe(`an Array, for a ${name}`, content);
    this.out.writeInt(content.length);
    return new Elements(this, content.slice(), ARRAY, new Declared(elementOf(name)), wasRead);
  }

  #object(
    value: object,
    declared: Declared | undefined,
    keepsClass: boolean,
    isShared: boolean,
  ): Task | undefined {
    const notes = notesOf(value);
    const link = notes?.type ? undefined : linkIn<ValueWriter>(value);
    if (link) return (this.guest ??= link.guestOf(this)).linked(value, declared, isShared);
    if (value instanceof JavaObject || value instanceof JavaEnum) {
      const { className, fields, annotations } = value as JavaObject;
      declared?.checkObject(resolvedClassOf(className, fields?.tag, annotations?.[0]));
      return value instanceof JavaObject
        ? this.#javaObject(value as JavaObject, notes, isShared)
        : this.#enum(value, notes, isShared);
    }
    const isWrapped = value instanceof JavaValue;
    let key: object = value;
    if (isWrapped || (notes && value instanceof JavaError)) {
      checkNoStrayProperty(value);
      if (notes?.asRead && isAsRead(value, notes)) {
        if (notes.asRead.source) return this.#object(notes.asRead.source, declared, keepsClass, isShared);
        // The copies of one scalar are one object again.
        if (!notes.type) key = notes.asRead;
      } else if (!isWrapped) {
        throw new Refusal(
          TypeError,
          'a JavaError cannot be changed; read without extendedConverters, and edit the JavaObject',
        );
      }
    }
    if (!this.stream.refer(key, isShared)) {
      return this.#converted(value, key, declared, keepsClass, notes?.type);
    }
    const written = this.stream.handles.notedClass(key) ?? classOf(value);
    if (!declared || canHold(declared.name, written)) return undefined;
    throw takesCopyOf(declared.name, value)
      ? sharedMisfit(value, written, declared.name)
      : declared.misfit(written);
  }

  /** A plain value, or a `JavaValue`. */
  #converted(
    value: object,
    key: object,
    declared: Declared | undefined,
    keepsClass: boolean,
    type?: JavaClass,
  ): Task | undefined {
    const { handles } = this.stream;
    const own = classOf(value);
    const content = unwrapped(value);
    const name =
      content !== value ? (declared?.check(own) ?? own) : (declared?.classFor(own, keepsClass) ?? own);
    handles.noteClass(key, name === own ? undefined : name);
    checkPlain(content, type !== undefined);
    return this.as(name, content, key, type?.name === name ? type : undefined);
  }

  #enum(value: JavaEnum, notes: Notes | undefined, isShared: boolean): Task | undefined {
    const { className, name } = value;
    if (typeof className !== 'string' || typeof name !== 'string') {
      throw mustBe('a JavaEnum of two strings', value);
    }
    checkNoStrayProperty(value);
    if (notes?.isShared) isAsRead(value, notes);
    const { stream } = this;
    const constants = (stream.handles.constants ??= new Map<string, Map<string, object>>());
    const byName = constants.get(className) ?? new Map<string, object>();
    const key = byName.get(name) ?? {};
    constants.set(className, byName.set(name, key));
    if (stream.refer(key, isShared)) return undefined;
    this.out.writeByte(Tc.Enum);
    const type =
      notes?.type?.name === className ? notes.type : javaClass(className, 0n, ENUM.flags, [], ENUM);
    return after(this.class(type), () => {
      stream.assign(key);
      return void stream.string(name, stream.handles.has(name) ? undefined : name);
    });
  }

  #javaObject(value: JavaObject, notes: Notes | undefined, isShared: boolean): Task | undefined {
    if (notes?.role === 'aborted') {
      throw new Refusal(TypeError, 'an aborted write can only be a top-level item');
    }
    if (!notes?.type) {
      const problem = `the JavaObject of class ${quote(String(value.className))} has no descriptors`;
      throw new Refusal(
        TypeError,
        `${problem}; take it from an ObjectDocument, read it with exact: true, or make it with defineClass`,
      );
    }
    if (notes.role !== 'descriptor' && this.stream.refer(value, isShared)) {
      return void checkCycle(notes.type, value, this.stream);
    }
    checkObject(value, notes);
    if (notes.role === 'descriptor') return this.class(notes.type);
    this.out.writeByte(notes.role === 'class' ? Tc.Class : Tc.Object);
    const rest = this.class(notes.type);
    return rest ? after(rest, () => this.#fields(value, notes)) : this.#fields(value, notes);
  }

  #fields(value: JavaObject, notes: Notes): Task | undefined {
    const handle = this.stream.assign(value);
    if (notes.role === 'class') return undefined;
    const task = new Fields(this, value, notes);
    task.handle = handle;
    return task;
  }
}
