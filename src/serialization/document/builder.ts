// Builds the nodes and the values of one tape, and links the two.
//
// A block that the user can see is linked to that array. A string is linked to its bytes in the input if it was read
// leniently, and else to `true` if it is shared. The writer need not remember the handles of all the other strings.

import { JavaObject } from '../model/java-values.js';
import { link, linkOf } from '../model/links.js';
import type { StreamItem, StringNode, Value } from '../model/nodes.js';
import { Tc } from '../model/protocol.js';
import { Made } from '../parse/ledger.js';
import type { Machine } from '../parse/machine.js';
import { Op } from '../parse/tape.js';
import { type Builder, textAt } from '../values/builder.js';
import type { BuildLedger } from '../values/ledger.js';
import type { Plan } from '../values/plan.js';
import type { Conversion } from '../values/plans.js';
import { TreeBuilder } from '../values/tree.js';
import { ValueBuilder } from '../values/values.js';
import { type Home, Origin, type OriginNode, originOf } from './origin.js';

export const isRestart = (item: StreamItem): boolean => item?.kind === 'reset' || item?.kind === 'header';

export class DocumentBuilder implements Builder<unknown> {
  readonly keepsClasses = true;
  readonly items: unknown[];
  readonly tree: TreeBuilder;
  readonly values: ValueBuilder;
  readonly #parser: Machine;
  readonly #ledger: BuildLedger;
  readonly #home: Home;
  readonly #isLenient: boolean;
  /** A copy has the home of its original, and adds nothing to the shapes. */
  readonly #isCopy: boolean;
  /** Those that are yet to get their snapshots. */
  #origins: Origin[] = [];

  constructor(
    parser: Machine,
    ledger: BuildLedger,
    conversion: Conversion,
    home: Home,
    { isLenient, isCopy }: { isLenient: boolean; isCopy: boolean },
  ) {
    this.tree = new TreeBuilder(parser, ledger, true);
    this.values = new ValueBuilder(parser, ledger, conversion, parser.source.bytes.length);
    this.values.keepsClasses = true;
    this.items = this.values.items;
    this.#parser = parser;
    this.#ledger = ledger;
    this.#home = home;
    this.#isLenient = isLenient;
    this.#isCopy = isCopy;
  }

  build(position: number): void {
    const { tree, items } = this;
    let [node, item] = [tree.items.length, items.length];
    tree.build(position);
    this.values.build(position);
    this.#linkEntities(position);
    for (; node < tree.items.length; node++) {
      const top = tree.items[node];
      if (top?.kind === 'block-data') link((tree.items[node] = { ...top }), items[item]);
      else if (top?.kind === 'aborted') this.#link(top, items[item], false);
      if (!isRestart(top)) item++;
    }
    for (const origin of this.#origins) {
      origin.takeSnapshot();
      const { snapshot } = origin;
      this.#ledger.add(Made.Snapshot, position, ArrayBuffer.isView(snapshot) ? 0 : snapshot.length);
      linkBlocks(origin);
    }
    this.#origins = [];
  }

  #linkEntities(position: number): void {
    const { tape, handles } = this.#parser;
    const { instances } = this.#home;
    for (let record = 0; record < tape.length; record++) {
      const op = tape.op(record);
      const id = tape.id(record);
      if (op === Op.Entity) {
        const tag = handles.tagOf(id);
        if (tag === Tc.ClassDesc) this.#linkDescriptor(id);
        else if (tag === Tc.String) this.#linkText(id, tape.offset(record), position);
      } else if (op === Op.Annotations) {
        const { descriptor } = handles.classOf(id);
        if (!this.#isCopy) {
          this.#home.descriptors.push(descriptor);
          this.#home.classes.set(descriptor.name, descriptor);
        }
        // A field's type may be a string that came before as a value.
        for (const typeId of handles.classOf(id).typeIds) {
          if (typeId < id) this.#linkText(typeId, 0, position);
        }
      } else if (
        op === Op.Object ||
        op === Op.Array ||
        op === Op.PrimitiveArray ||
        op === Op.Enum ||
        op === Op.Class
      ) {
        const { plan, shape } = handles.classOf(tape.arg(record));
        const value = handles.entities.get(id);
        const isWrapper =
          op === Op.Object &&
          (plan as Plan).converter?.delegate !== undefined &&
          !(value instanceof JavaObject && value.className === shape.name);
        const node = this.tree.nodes.get(id) as OriginNode & Value;
        this.#link(node, value, isWrapper);
        if (this.#isCopy || (op !== Op.Object && op !== Op.Enum)) continue;
        if (!instances.get(shape.name)?.push(node)) instances.set(shape.name, [node]);
      }
    }
  }

  #link(node: OriginNode, value: unknown, isWrapper: boolean): void {
    if (typeof value !== 'object' || value === null) return;
    let origin = originOf(value);
    if (origin) {
      (origin.views ??= [origin.node]).push(node);
      if (!isWrapper) origin.node = node;
    } else {
      link(value, (origin = new Origin(this.#home, value, node)));
      this.#origins.push(origin);
    }
    link(node, origin);
  }

  #linkDescriptor(id: number): void {
    const type = this.#parser.handles.classOf(id);
    if (!linkOf(type.descriptor)) this.#link(type.descriptor, this.values.valueOfDescriptor(type), false);
  }

  /** A new string's length is at `start`. For a back reference that is 0. */
  #linkText(id: number, start: number, position: number): void {
    const node = this.tree.nodes.get(id) as StringNode;
    if (start === 0 && !linkOf(node)) link(node, true);
    if (start === 0 || !this.#isLenient || !/[^ -~]/.test(node.value)) return;
    const { bytes } = this.#parser.source;
    this.#ledger.addTypedArray(0, position);
    link(node, bytes.subarray(start - 1, textAt(bytes, start)[1]));
  }
}

function linkBlocks({ value, node }: Origin): void {
  if (node.kind !== 'object' || !(value instanceof JavaObject) || value.annotations.length === 0) return;
  let at = 0;
  for (const { annotations } of node.classData) {
    for (let i = 0; i < annotations.length; i++, at++) {
      const item = annotations[i];
      if (item?.kind === 'block-data') link((annotations[i] = { ...item }), value.annotations[at]);
    }
  }
}
