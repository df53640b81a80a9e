// Writes JavaScript values.

import { typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import type { DataOutput } from '../../data/data-output.js';
import { type Members, mustBe, Refusal, type Sink, type Task, type Writer } from '../converters/writer.js';
import { javaClass, STRING } from '../model/java-class.js';
import { JavaError } from '../model/java-error.js';
import {
  isJavaObject,
  JavaEnum,
  JavaObject,
  JavaValue,
  type Notes,
  notesOf,
  unwrapped,
} from '../model/java-values.js';
import { isLongText } from '../model/members.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';
import { hasRepeats } from '../../format/text-keys.js';
import { ANNOTATED_BY_NODES } from '../model/tree-notes.js';
import { arrayClass } from './array-class.js';
import { canHold, checkCycle, classOf, Declared, elementOf, takesCopyOf, writerOf } from './classes.js';
import { ClassWriter } from './descriptors.js';
import { type Guest, linkIn } from './guest.js';
import { resolvedClassOf } from './jdk-types.js';
import { Equality } from './keys.js';
import {
  checkNoStrayProperty,
  checkObject,
  checkPlain,
  checkSharedIsAsRead,
  checkStandIn,
  isAsRead,
} from './lost-edits.js';
import { isPrimitiveArrayName, writePrimitiveArray } from './primitive-arrays.js';
import { after } from './tasks.js';
import { Elements, Fields } from './value-tasks.js';
import { sharedMisfit } from './wording.js';

const ENUM = /* @__PURE__ */ javaClass('java.lang.Enum', 0n, Sc.Serializable | Sc.Enum);

const ARRAY: Members = { isMap: false, allowsNull: true, end: [] };

/** Equal strings share a handle, as Java's literals do, until the table is this full. V8's Map holds twice as many. */
const MAX_SHARED = 2 ** 23;

/** Whether Java's `valueOf` gives one object each time for this boolean, number or bigint. */
function isCachedByJava(value: unknown, className: string): boolean {
  if (typeof value !== 'number' && typeof value !== 'bigint') return typeof value === 'boolean';
  return className !== 'java.lang.Double' && value >= -128 && value < 128;
}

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
      if (isJavaObject(value) && notesOf(value)?.role === 'aborted') this.#abortedWrite(value);
      else stream.run(() => this.item(value, undefined, false, isShared));
      if (this.guest) stream.runCheck(() => this.guest?.finish());
    } catch (error) {
      // An aborted write has put another table in its place.
      stream.handles = handles;
      handles.rewind(count);
      throw error;
    } finally {
      this.#equality = undefined;
      this.guest = undefined;
      this.root = undefined;
    }
  }

  #abortedWrite(value: JavaObject): void {
    const { stream } = this;
    stream.reset(Tc.Exception);
    stream.runCheck(() => checkStandIn(value, ['detail']));
    stream.run(() => this.item(value.fields.detail));
    stream.reset();
  }

  /**
   * With `keepsClass`, a plain value keeps its own class if `declared` can hold that. Unless it `isShared`, it
   * is written anew, and nothing will refer to it.
   */
  item(value: unknown, declared?: Declared, keepsClass = false, isShared = true): Task | undefined {
    if (typeof value === 'string' && (declared === undefined || declared.takesText)) {
      this.#string(value, isShared);
      return undefined;
    }
    if (value == null) {
      this.out.writeByte(Tc.Null);
      return undefined;
    }
    if (typeof value === 'object') return this.#object(value, declared, keepsClass, isShared);
    const own = classOf(value);
    const name = declared?.classFor(own, keepsClass) ?? own;
    if (name === STRING && own === STRING) return this.item(value, undefined, false, isShared);
    const key = isShared && name === own && isCachedByJava(value, name) ? value : undefined;
    if (key !== undefined && this.stream.refer(key)) return undefined;
    return this.as(name, value, key);
  }

  #string(text: string, isShared: boolean): void {
    const { stream } = this;
    const key = isShared && stream.handles.size < MAX_SHARED ? text : undefined;
    if (key === undefined || !stream.refer(key)) stream.string(text, key);
  }

  content(item: unknown, isShared: boolean): Task | undefined {
    if (typeTag(item) === 'Uint8Array') {
      this.stream.blocks(item as Uint8Array);
      return undefined;
    }
    return this.item(item, undefined, false, typeof item === 'object' || (isShared && isLongText(item)));
  }

  /** Writes `content` as a new object of this class, whose descriptor may be given. */
  as(className: string, content: unknown, key: unknown, type?: JavaClass): Task | undefined {
    if (className === STRING) {
      this.stream.string(content, key);
      return undefined;
    }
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

  protected override annotatedClass(type: JavaClass): Task | undefined {
    if (this.guest && ANNOTATED_BY_NODES.has(type)) return this.guest.restOfClass(type);
    return super.annotatedClass(type);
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
    const arePrimitives = keys.every((key) => typeof key !== 'object' && key !== undefined);
    if (arePrimitives && !hasRepeats(keys)) return;
    this.#equality ??= new Equality(this.stream);
    this.#equality.checkDistinct(keys);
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
    if (isPrimitiveArrayName(name)) {
      writePrimitiveArray(this.out, name, content);
      return undefined;
    }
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
    if (link) {
      this.guest ??= link.guestOf(this);
      return this.guest.linked(value, declared, isShared);
    }
    if (value instanceof JavaObject || value instanceof JavaEnum) {
      const { className, fields, annotations } = value as JavaObject;
      declared?.checkObject(resolvedClassOf(className, fields?.tag, annotations?.[0]));
      return value instanceof JavaObject
        ? this.#javaObject(value as JavaObject, notes, isShared)
        : this.#enum(value, notes, isShared);
    }
    let key: object = value;
    if (value instanceof JavaValue || (notes && value instanceof JavaError)) {
      checkNoStrayProperty(value);
      const asRead = notes?.asRead && isAsRead(value, notes) ? notes.asRead : undefined;
      // A converter made it of another object, which is what gets written.
      if (asRead?.source) return this.#object(asRead.source, declared, keepsClass, isShared);
      if (!asRead && value instanceof JavaError) {
        throw new Refusal(
          TypeError,
          'a JavaError cannot be changed; read without extendedConverters, and edit the JavaObject',
        );
      }
      // The copies of one scalar are one object again.
      if (asRead && !notes?.type) key = asRead;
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
    const isStated = value instanceof JavaValue;
    const name = (isStated ? declared?.check(own) : declared?.classFor(own, keepsClass)) ?? own;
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
    if (notes?.isShared) checkSharedIsAsRead(value, notes);
    const { stream } = this;
    const key = stream.handles.keyOfConstant(className, name);
    if (stream.refer(key, isShared)) return undefined;
    this.out.writeByte(Tc.Enum);
    const type =
      notes?.type?.name === className ? notes.type : javaClass(className, 0n, ENUM.flags, [], ENUM);
    return after(this.class(type), () => {
      stream.assign(key);
      stream.string(name, stream.handles.has(name) ? undefined : name);
      return undefined;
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
      checkCycle(notes.type, value, this.stream);
      return undefined;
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
