// Writes the nodes of `parseObjectStream`. Their `handle`s are ignored: a node that occurs again is a back reference.

import { wrongType } from '../../base/arguments.js';
import { type OwnedBytes, toBytes } from '../../base/bytes.js';
import { quote } from '../../base/escape.js';
import { writePrimitive } from '../converters/primitives.js';
import { mustBe, Refusal, type Step, type Task } from '../converters/writer.js';
import { dataClassesOf, hasCustomData } from '../model/java-class.js';
import type {
  AbortedWrite,
  ArrayNode,
  BlockData,
  ClassData,
  ClassDescriptor,
  ClassNode,
  Content,
  EnumNode,
  FieldDescriptor,
  JavaClass,
  ObjectNode,
  StreamItem,
} from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';
import { type Cut, CUTS, INNER_STRINGS } from '../model/tree-notes.js';
import { writePrimitiveArray } from './primitive-arrays.js';
import { Handles, StreamWriter, type WriteOptions } from './stream-writer.js';

/** The inverse of `parseObjectStream`. It gives out handles anew, so the nodes may have been edited. */
export function writeObjectStream(items: readonly StreamItem[], options?: WriteOptions): OwnedBytes {
  if (!Array.isArray(items)) throw wrongType('items', 'an array', items);
  const writer = new TreeWriter(options);
  for (let i = 0; i < items.length; i++) writer.write(items[i] as StreamItem, i);
  return writer.out.toBytes();
}

const TAGS = { class: Tc.Class, enum: Tc.Enum, array: Tc.Array, object: Tc.Object } as const;

class TreeWriter extends StreamWriter {
  readonly #dataClasses = new Map<ClassDescriptor, ClassDescriptor[]>();
  /** Whether the part of an aborted write that came before its exception is being written. */
  #isAborting = false;

  write(item: StreamItem, index: number): void {
    if (item?.kind === 'aborted') return this.#aborted(item, index);
    if (item?.kind !== 'reset' && item?.kind !== 'header') return this.run(() => this.content(item, index));
    if (item.kind === 'reset') this.out.writeByte(Tc.Reset);
    else this.header();
    this.handles = new Handles();
  }

  protected content(item: unknown, step: Step): Task | undefined {
    if ((item as Content)?.kind !== 'block-data') return this.#value(item, step);
    const { bytes: source, lengths } = item as BlockData;
    const bytes = toBytes(source);
    const isAsRead =
      lengths?.every((length) => length >>> 0 === length) &&
      lengths.reduce((sum, length) => sum + length, 0) === bytes.length;
    return void this.blocks(bytes, isAsRead ? lengths : undefined);
  }

  protected fieldType(field: FieldDescriptor, type: string): void {
    const node = INNER_STRINGS.get(field);
    const key = node?.value === type ? node : type;
    if (!this.refer(key)) this.string(type, key);
  }

  protected override annotatedClass(type: JavaClass): Task | undefined {
    const cut = this.#cutIn(type);
    return cut ? this.#cutClass(type, cut) : super.annotatedClass(type);
  }

  #value(item: unknown, step: Step): Task | undefined {
    this.at(step);
    const node = item as Content;
    if (node === null) return void this.out.writeByte(Tc.Null);
    switch (node?.kind) {
      case 'descriptor':
        return this.class(node);
      case 'string':
        return void (this.refer(node) || this.string(node.value, node));
      case 'class':
      case 'enum':
      case 'array':
      case 'object':
        return this.refer(node) ? undefined : this.#instance(node);
      default:
        throw mustBe('null or the node of a value', item);
    }
  }

  *#instance(node: ClassNode | EnumNode | ArrayNode | ObjectNode): Task {
    const { descriptor } = node;
    if (descriptor?.kind !== 'descriptor') throw mustBe('a node whose descriptor is a node', descriptor);
    this.out.writeByte(TAGS[node.kind]);
    const rest = this.class(descriptor);
    if (rest) yield rest;
    this.assign(node);
    if (node.kind === 'enum') {
      const name = INNER_STRINGS.get(node);
      this.string(node.name, name?.value === node.name ? name : undefined);
    } else if (node.kind === 'array') yield this.#elements(node);
    else if (node.kind === 'object') yield this.#classData(node);
  }

  *#elements(node: ArrayNode): Task {
    const { descriptor, values } = node;
    if (/^\[[BCDFIJSZ]$/.test(descriptor.name)) {
      return writePrimitiveArray(this.out, descriptor.name, values, (step) => this.at(step));
    }
    if (!/^\[[L[]/.test(descriptor.name)) throw mustBe('of an array class', descriptor.name);
    if (!Array.isArray(values)) throw mustBe('a node whose values are an Array', values);
    const cut = this.#cutIn(node);
    const { length } = values;
    this.out.writeInt(
      cut ? Math.max(cut.length ?? 0, length + 1 - Number(this.#isCut(values.at(-1)))) : length,
    );
    for (let i = 0; i < length; i++) {
      const task = this.#value(values[i], i);
      if (task) yield task;
    }
    if (cut) yield this.#stop(cut);
  }

  *#classData(node: ObjectNode): Task {
    const { descriptor, classData } = node;
    const cut = this.#cutIn(node);
    const owners = this.#dataClasses.get(descriptor) ?? dataClassesOf(descriptor);
    this.#dataClasses.set(descriptor, owners);
    const isWhole = classData?.length === owners.length || (cut && classData.length < owners.length);
    if (!isWhole || classData.some((data, level) => data?.descriptor !== owners[level])) {
      throw new Refusal(
        TypeError,
        'its classData must have each of its classes that has fields or writes data, topmost first',
      );
    }
    for (const [level, data] of classData.entries()) {
      const isCut = cut !== undefined && level === classData.length - 1;
      yield this.#part(data, isCut);
      if (hasCustomData(data.descriptor) && !isCut) this.out.writeByte(Tc.EndBlockData);
    }
    if (cut) yield this.#stop(cut);
  }

  *#part({ descriptor, fields, annotations, fieldsAt }: ClassData, isCut: boolean): Task {
    const written = fieldsAt === null || descriptor.flags & Sc.Externalizable ? [] : descriptor.fields;
    const isPlaced = fieldsAt === null || (fieldsAt >>> 0 === fieldsAt && fieldsAt <= annotations.length);
    if (!isPlaced || (!hasCustomData(descriptor) && (annotations.length > 0 || fieldsAt === null))) {
      throw new Refusal(
        TypeError,
        `class ${quote(descriptor.name)} cannot write such annotations, or its fields at such a place`,
      );
    }
    const present = written.filter(({ name }) => Object.hasOwn(fields, name));
    if (Object.keys(fields).length > present.length) {
      const stranger = Object.keys(fields).find((key) => !written.some(({ name }) => name === key)) ?? '';
      throw new Refusal(TypeError, `class ${quote(descriptor.name)} writes no field ${quote(stranger)}`);
    }
    if (fieldsAt) yield this.contents(annotations, 0, fieldsAt);
    for (const { name, typeCode, className } of isCut ? present : written) {
      this.at(name);
      const task =
        className === null
          ? writePrimitive(this.out, typeCode, fields[name])
          : this.#value(fields[name], name);
      if (task) yield task;
    }
    if (annotations.length > (fieldsAt ?? 0)) yield this.contents(annotations, fieldsAt ?? 0);
  }

  // Aborted writes

  #aborted(item: AbortedWrite, index: number): void {
    const begun = CUTS.get(item)?.begun;
    this.#isAborting = true;
    if (item.partial) this.run(() => this.#value(item.partial, index));
    else this.run(() => this.#stop({ begun }));
    this.#isAborting = false;
    if (!this.isStopped) {
      throw new TypeError(
        `cannot write [${index}]: only a partial value from parseObjectStream can tell where its write stopped`,
      );
    }
    this.out.writeByte(Tc.Exception);
    this.handles = new Handles();
    this.run(() => this.#value(item.exception, index));
    this.handles = new Handles();
  }

  #cutIn(node: object): Cut | undefined {
    return this.#isAborting ? CUTS.get(node) : undefined;
  }

  #isCut(node: unknown): boolean {
    return typeof node === 'object' && node !== null && CUTS.has(node) && !this.handles.indices.has(node);
  }

  *#cutClass(type: JavaClass, cut: Cut): Task {
    yield this.contents(type.annotations);
    if (cut.isInSuperclass) this.out.writeByte(Tc.EndBlockData);
    const rest = type.superclass && this.class(type.superclass);
    yield rest || this.#stop(cut);
  }

  /** Writes as much as there was of an item that had no node yet, and abandons all that is open. */
  *#stop({ begun }: Cut): Task {
    if (begun && begun.tag !== Tc.ClassDesc && begun.tag !== Tc.ProxyClassDesc) this.out.writeByte(begun.tag);
    const rest = begun?.descriptor && this.class(begun.descriptor);
    if (rest) yield rest;
    this.isStopped = true;
  }
}
