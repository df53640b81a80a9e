// Writes the nodes of `parseObjectStream`. Their `handle`s are ignored: a node that occurs again is a back reference.

import { toBytes } from '../../base/bytes.js';
import { mustBe, Refusal, type Task } from '../converters/writer.js';
import { dataClassesOf } from '../model/java-class.js';
import type {
  AbortedWrite,
  ArrayNode,
  BlockData,
  ClassDescriptor,
  ClassNode,
  Content,
  EnumNode,
  JavaClass,
  ObjectNode,
  StreamItem,
} from '../model/nodes.js';
import { Tc } from '../model/protocol.js';
import { type Cut, CUTS, ENUM_NAMES } from '../model/tree-notes.js';
import { ClassWriter } from './descriptors.js';
import { checkClassData, NodeData, NodeElements } from './node-tasks.js';
import { isPrimitiveArrayName, writePrimitiveArray } from './primitive-arrays.js';
import { after, Annotations, Script } from './tasks.js';

export type Instance = ClassNode | EnumNode | ArrayNode | ObjectNode;

function tagOf(kind: Instance['kind']): Tc {
  switch (kind) {
    case 'object':
      return Tc.Object;
    case 'array':
      return Tc.Array;
    case 'enum':
      return Tc.Enum;
    case 'class':
      return Tc.Class;
  }
}

export class TreeWriter extends ClassWriter {
  protected override mergesClasses = false;
  /** Whether the nodes are a user's, and may make no stream. */
  protected checksNodes = true;
  #dataClasses: Map<ClassDescriptor, ClassDescriptor[]> | undefined;
  /** Whether the part of an aborted write that came before its exception is being written. */
  #isAborting = false;

  /** Writes a top-level item. */
  write(item: StreamItem, index: number): void {
    const { stream } = this;
    if (item?.kind === 'aborted') return this.#aborted(item, index);
    if (item?.kind === 'reset') return stream.reset(Tc.Reset);
    if (item?.kind !== 'header') return stream.run(() => this.content(item), index);
    stream.header();
    stream.reset();
  }

  content(item: unknown): Task | undefined {
    if ((item as Content)?.kind !== 'block-data') return this.value(item);
    const { bytes: source, lengths } = item as BlockData;
    const bytes = toBytes(source);
    const isAsRead =
      !this.checksNodes ||
      (lengths?.every((length) => length >>> 0 === length) &&
        lengths.reduce((sum, length) => sum + length, 0) === bytes.length);
    this.stream.blocks(bytes, isAsRead ? lengths : undefined);
    return undefined;
  }

  value(item: unknown): Task | undefined {
    const node = item as Content;
    if (node === null) {
      this.out.writeByte(Tc.Null);
      return undefined;
    }
    switch (node?.kind) {
      case 'descriptor':
        return this.class(node);
      case 'string':
        if (!this.stream.refer(node)) this.stream.string(node.value, node);
        return undefined;
      case 'class':
      case 'enum':
      case 'array':
      case 'object':
        return this.stream.refer(this.keyOf(node)) ? undefined : this.instance(node, this.keyOf(node));
      default:
        throw mustBe('null or the node of a value', item);
    }
  }

  /** What the table of handles knows `node` by. */
  protected keyOf(node: Instance): object {
    return node;
  }

  /** Writes `node` anew, and gives its handle to `key` too. */
  protected instance(node: Instance, key: unknown): Task | undefined {
    const { kind, descriptor } = node;
    if (this.checksNodes && descriptor?.kind !== 'descriptor') {
      throw mustBe('a node whose descriptor is a node', descriptor);
    }
    this.out.writeByte(tagOf(kind));
    const rest = this.class(descriptor);
    return rest ? after(rest, () => this.#body(node, key)) : this.#body(node, key);
  }

  protected override annotatedClass(type: JavaClass): Task | undefined {
    const cut = this.#cutIn(type);
    return cut ? new Script(this.#cutClass(type, cut)) : super.annotatedClass(type);
  }

  #body(node: Instance, key: unknown): Task | undefined {
    const handle = this.stream.assign(key);
    const ownKey = this.keyOf(node);
    if (key !== ownKey) this.stream.handles.set(ownKey, handle);
    if (node.kind === 'class') return undefined;
    if (node.kind === 'enum') {
      const name = ENUM_NAMES.get(node);
      this.stream.string(node.name, name?.value === node.name ? name : undefined);
      return undefined;
    }
    const cut = this.#cutIn(node);
    const task = node.kind === 'array' ? this.#elements(node, cut) : this.#classData(node, cut);
    if (task) task.handle = handle;
    return cut && task ? after(task, () => this.#stop(cut)) : task;
  }

  #elements({ descriptor: { name }, values }: ArrayNode, cut: Cut | undefined): Task | undefined {
    if (isPrimitiveArrayName(name)) {
      writePrimitiveArray(this.out, name, values);
      return undefined;
    }
    if (!/^\[[L[]/.test(name)) throw mustBe('of an array class', name);
    if (!Array.isArray(values)) throw mustBe('a node whose values are an Array', values);
    this.out.writeInt(cut ? this.#lengthOfCutArray(values, cut) : values.length);
    return new NodeElements(this, values);
  }

  /** The array must have room for the element at which the write stopped, whether that has a node or not. */
  #lengthOfCutArray(values: readonly unknown[], cut: Cut): number {
    const begun = this.#isCut(values.at(-1)) ? values.length : values.length + 1;
    return Math.max(cut.length ?? 0, begun);
  }

  #classData(node: ObjectNode, cut: Cut | undefined): Task {
    if (this.checksNodes) {
      this.#dataClasses ??= new Map();
      const known = this.#dataClasses;
      const owners = known.get(node.descriptor) ?? dataClassesOf(node.descriptor);
      known.set(node.descriptor, owners);
      checkClassData(node.classData, owners, cut !== undefined);
    }
    return new NodeData(this, node.classData, cut !== undefined);
  }

  // Aborted writes

  #aborted(item: AbortedWrite, index: number): void {
    const { stream } = this;
    this.#isAborting = true;
    stream.run(
      () => (item.partial ? this.value(item.partial) : this.#stop({ begun: CUTS.get(item)?.begun })),
      index,
    );
    this.#isAborting = false;
    const { isStopped } = stream;
    stream.reset(Tc.Exception);
    stream.run(() => {
      if (isStopped) return this.value(item.exception);
      throw new Refusal(
        TypeError,
        'only a partial value from parseObjectStream can tell where its write stopped',
      );
    }, index);
    stream.reset();
  }

  #cutIn(node: object): Cut | undefined {
    return this.#isAborting ? CUTS.get(node) : undefined;
  }

  #isCut(node: unknown): boolean {
    return typeof node === 'object' && node !== null && CUTS.has(node) && !this.stream.handles.has(node);
  }

  *#cutClass(type: JavaClass, cut: Cut): Iterator<Task | undefined, void> {
    yield new Annotations(this, type.annotations);
    if (cut.isInSuperclass) this.out.writeByte(Tc.EndBlockData);
    yield (type.superclass && this.class(type.superclass)) || this.#stop(cut);
  }

  /** Writes as much as there was of an item that had no node yet, and abandons all that is open. */
  #stop({ begun }: Cut): Task | undefined {
    if (begun && begun.tag !== Tc.ClassDesc && begun.tag !== Tc.ProxyClassDesc) this.out.writeByte(begun.tag);
    const descriptor = begun?.descriptor ? this.class(begun.descriptor) : undefined;
    return after(descriptor, () => {
      this.stream.isStopped = true;
      return undefined;
    });
  }
}
