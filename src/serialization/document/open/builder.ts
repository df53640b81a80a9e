// Builds the nodes and the values of one tape, and links the two.
//
// An object and its node are both linked to its `Origin`. A block of data is linked to the array that the user sees.
// A string is linked to its bytes in the input if it was read leniently, and otherwise to `true` if it is shared, so
// that the writer need not remember the handles of all the other strings.

import { JavaObject } from '../../model/java-values.js';
import { link, linkOf } from '../../model/links.js';
import type { BlockData, Restart, StreamItem, StringNode } from '../../model/nodes.js';
import { Tc } from '../../model/protocol.js';
import { ANNOTATED_BY_NODES } from '../../model/tree-notes.js';
import { Made } from '../../parse/ledger.js';
import type { Machine } from '../../parse/machine.js';
import { Op } from '../../parse/tape.js';
import { type Builder, textAt } from '../../values/builder.js';
import type { BuildLedger } from '../../values/ledger.js';
import type { Plan } from '../../values/plan.js';
import type { Conversion } from '../../values/plans.js';
import { TreeBuilder } from '../../values/tree.js';
import { ValueBuilder } from '../../values/values.js';
import type { Instance } from '../../write/tree-writer.js';
import type { Home } from './home.js';
import { Origin, type OriginNode, originOf } from './origin.js';

/** Whether `item` starts the stream afresh, and so has no value. */
export function isRestart(item: StreamItem): item is Restart {
  return item?.kind === 'reset' || item?.kind === 'header';
}

interface BuildOptions {
  /** Whether `lossy` or `tolerate` may have made a string that is not written as it was read. */
  readonly isLenient: boolean;
  /** A copy has the home of its original, and adds nothing to the shapes. */
  readonly isCopy: boolean;
}

const NOT_PRINTABLE_ASCII = /[^ -~]/;

export class DocumentBuilder implements Builder<unknown> {
  readonly keepsClasses = true;
  readonly items: unknown[];
  readonly tree: TreeBuilder;
  readonly values: ValueBuilder;
  readonly #parser: Machine;
  readonly #ledger: BuildLedger;
  readonly #home: Home;
  readonly #options: BuildOptions;
  /** The origins that are yet to get their snapshots. */
  #origins: Origin[] = [];

  constructor(
    parser: Machine,
    ledger: BuildLedger,
    conversion: Conversion,
    home: Home,
    options: BuildOptions,
  ) {
    this.tree = new TreeBuilder(parser, ledger, true);
    this.values = new ValueBuilder(parser, ledger, conversion, parser.source.bytes.length);
    this.values.keepsClasses = true;
    this.items = this.values.items;
    this.#parser = parser;
    this.#ledger = ledger;
    this.#home = home;
    this.#options = options;
  }

  build(position: number): void {
    const firstNode = this.tree.items.length;
    const firstItem = this.items.length;
    this.tree.build(position);
    this.values.build(position);
    this.#linkEntities(position);
    this.#linkTopLevel(firstNode, firstItem);
    for (const origin of this.#origins) {
      origin.takeSnapshot();
      const size = origin.value instanceof Array ? origin.value.length : origin.snapshot.length;
      this.#ledger.add(Made.Snapshot, position, size);
      linkBlocks(origin);
    }
    this.#origins = [];
  }

  /** Block data and aborted writes have no handles, so they are not among the entities. */
  #linkTopLevel(firstNode: number, firstItem: number): void {
    const nodes = this.tree.items;
    let item = firstItem;
    for (let at = firstNode; at < nodes.length; at++) {
      const node = nodes[at];
      if (node?.kind === 'block-data') nodes[at] = linkedBlock(node, this.items[item]);
      else if (node?.kind === 'aborted') this.#link(node, this.items[item], false);
      if (!isRestart(node)) item++;
    }
  }

  #linkEntities(position: number): void {
    const { tape, handles } = this.#parser;
    for (let record = 0; record < tape.length; record++) {
      const id = tape.id(record);
      switch (tape.op(record)) {
        case Op.Entity: {
          const tag = handles.tagOf(id);
          if (tag === Tc.ClassDesc) this.#linkDescriptor(id);
          else if (tag === Tc.String) this.#linkText(id, tape.offset(record), position);
          break;
        }
        case Op.Annotations:
          this.#noteClass(id, position);
          break;
        case Op.Object:
        case Op.Array:
        case Op.PrimitiveArray:
        case Op.Enum:
        case Op.Class:
          this.#linkInstance(id, tape.arg(record));
      }
    }
  }

  #noteClass(id: number, position: number): void {
    const { descriptor, typeIds } = this.#parser.handles.classOf(id);
    if (descriptor.annotations.length > 0) ANNOTATED_BY_NODES.add(descriptor);
    if (!this.#options.isCopy) {
      this.#home.descriptors.push(descriptor);
      this.#home.classes.set(descriptor.name, descriptor);
    }
    // A field's type may be a string that came before as a value.
    for (const typeId of typeIds) {
      if (typeId < id) this.#linkText(typeId, 0, position);
    }
  }

  #linkInstance(id: number, classId: number): void {
    const { handles } = this.#parser;
    const { plan, shape } = handles.classOf(classId);
    const value = handles.entities.get(id);
    const node = this.tree.nodes.get(id) as Instance;
    const isUnconverted = value instanceof JavaObject && value.className === shape.name;
    const isWrapper =
      node.kind === 'object' && !isUnconverted && (plan as Plan).converter?.delegate !== undefined;
    this.#link(node, value, isWrapper);
    if (this.#options.isCopy || (node.kind !== 'object' && node.kind !== 'enum')) return;
    const others = this.#home.instances.get(shape.name);
    if (others) others.push(node);
    else this.#home.instances.set(shape.name, [node]);
  }

  #link(node: OriginNode, value: unknown, isWrapper: boolean): void {
    if (typeof value !== 'object' || value === null) return;
    let origin = originOf(value);
    if (origin) {
      origin.views ??= [origin.node];
      origin.views.push(node);
      if (!isWrapper) origin.node = node;
    } else {
      origin = new Origin(this.#home, value, node);
      link(value, origin);
      this.#origins.push(origin);
    }
    link(node, origin);
  }

  #linkDescriptor(id: number): void {
    const type = this.#parser.handles.classOf(id);
    if (!linkOf(type.descriptor)) this.#link(type.descriptor, this.values.valueOfDescriptor(type), false);
  }

  /** A new string's length is at `start`. For a back reference `start` is 0. */
  #linkText(id: number, start: number, position: number): void {
    const node = this.tree.nodes.get(id) as StringNode;
    if (start === 0) {
      if (!linkOf(node)) link(node, true);
    } else if (this.#options.isLenient && NOT_PRINTABLE_ASCII.test(node.value)) {
      const { bytes } = this.#parser.source;
      const [, end] = textAt(bytes, start);
      this.#ledger.addTypedArray(0, position);
      // The tag is the byte before the length.
      link(node, bytes.subarray(start - 1, end));
    }
  }
}

/** Equal blocks may share one node, so each place gets a copy to link. */
function linkedBlock(block: BlockData, bytes: unknown): BlockData {
  const copy = { ...block };
  link(copy, bytes);
  return copy;
}

function linkBlocks({ value, node }: Origin): void {
  if (node.kind !== 'object' || !(value instanceof JavaObject) || value.annotations.length === 0) return;
  let at = 0;
  for (const { annotations } of node.classData) {
    for (const [i, item] of annotations.entries()) {
      if (item?.kind === 'block-data') annotations[i] = linkedBlock(item, value.annotations[at]);
      at++;
    }
  }
}
