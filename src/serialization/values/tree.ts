// Builds the nodes of `parseObjectStream` from the tape.

import { i32At } from '../../format/cursor.js';
import { newFields } from '../model/java-values.js';
import { link } from '../model/links.js';
import type {
  AbortedWrite,
  ArrayNode,
  BlockData,
  ClassData,
  ClassDescriptor,
  Content,
  EnumNode,
  ObjectNode,
  StreamItem,
  StringNode,
  Value,
} from '../model/nodes.js';
import { BASE_HANDLE, Tc } from '../model/protocol.js';
import { type Cut, CUTS, ENUM_NAMES } from '../model/tree-notes.js';
import { Made } from '../parse/ledger.js';
import type { Machine } from '../parse/machine.js';
import type { StreamClass } from '../parse/stream-class.js';
import { Table } from '../model/table.js';
import { Cause, Op } from '../parse/tape.js';
import { type Builder, readPrimitiveArray } from './builder.js';
import { setPrimitiveFields, takeFrom, takeObjectFields } from './fields.js';
import type { BuildLedger } from './ledger.js';

interface OpenNode {
  readonly node: ObjectNode | ArrayNode | ClassDescriptor | AbortedWrite;
  /** Where its items start on the stack. */
  readonly start: number;
  /** For an array, its stated length. */
  readonly length?: number;
  /** For an object, the fields of the class that is being read. */
  fields?: ClassData['fields'];
}

const NONE: never[] = [];

export class TreeBuilder implements Builder<StreamItem> {
  /** Also the stack: the items of open nodes stand above those of the top level. */
  readonly items: StreamItem[] = [];
  readonly keepsClasses = true;
  /** By id. The parser's own table is left to a builder of values, which may work on the same tape. */
  readonly nodes = new Table<Value | undefined>();
  readonly #parser: Machine;
  readonly #ledger: BuildLedger;
  readonly #open: OpenNode[] = [];
  /** If parts may be shared: the block of each small int, which is the count of nearly every list. */
  readonly #counts: BlockData[] | null;
  #firstId = 0;
  #released = 0;
  #position = 0;
  /** While an abort is unwinding: the class, and then the item, that it came in. */
  #cutClass: ClassDescriptor | null = null;
  #begun: Cut['begun'];

  /** Where no user gets the nodes, they may share equal parts. */
  constructor(parser: Machine, ledger: BuildLedger, isPrivate = false) {
    this.#counts = isPrivate ? [] : null;
    this.#parser = parser;
    this.#ledger = ledger;
  }

  build(position: number): void {
    const { tape, handles, source } = this.#parser;
    const stack = this.items;
    this.#position = position;
    // The ids start again once a reset has released them.
    if (handles.released > this.#released) {
      [this.#firstId, this.#released] = [0, handles.released];
      this.nodes.clear();
    }
    for (let record = 0; record < tape.length; record++) {
      const id = tape.id(record);
      const arg = tape.arg(record);
      this.#ledger.require(Made.GrowingList, position, stack.length);
      switch (tape.op(record)) {
        case Op.Null:
          stack.push(null);
          break;
        case Op.Entity:
          stack.push(this.#entity(id));
          break;
        case Op.Block:
          record = this.#blocks(record) - 1;
          break;
        case Op.Class:
          this.#add(id, { kind: 'class', handle: this.#handle(id), descriptor: this.#class(arg) });
          break;
        case Op.Enum: {
          const name = handles.entities.get(id + 1) as string;
          this.#add(id, { kind: 'enum', handle: this.#handle(id), descriptor: this.#class(arg), name });
          this.#made(Made.HashedItems, 1);
          break;
        }
        case Op.PrimitiveArray:
          this.#add(id, {
            kind: 'array',
            handle: this.#handle(id),
            descriptor: this.#class(arg),
            values: readPrimitiveArray(this.#parser, this.#ledger, record),
          });
          break;
        case Op.Offset:
          break;
        case Op.Primitives: {
          const { shape } = handles.classOf(id);
          setPrimitiveFields(this.#fields(id), shape.fieldNames, shape, source.data, tape.offset(record));
          break;
        }
        case Op.EndOfClass:
          this.#endOfClass(id, arg);
          break;
        case Op.Restart:
          this.#restart(arg, id);
          break;
        case Op.Begun:
          this.#noteBegun(id, arg);
          break;
        case Op.Object:
          this.#begin(
            this.#add(id, {
              kind: 'object',
              handle: this.#handle(id),
              descriptor: this.#class(arg),
              classData: [],
            }),
          );
          break;
        case Op.Array: {
          const length = i32At(source.bytes, tape.offset(record - 1));
          this.#begin(
            this.#add(id, {
              kind: 'array',
              handle: this.#handle(id),
              descriptor: this.#class(arg),
              values: [],
            }),
            length,
          );
          break;
        }
        case Op.Annotations:
          this.#beginClass(handles.classOf(id));
          break;
        case Op.Abort:
          this.#beginAbort(arg === 1);
          break;
        case Op.End:
          this.#end(arg === 1);
          break;
      }
    }
  }

  #made(made: Made, count?: number): void {
    this.#ledger.add(made, this.#position, count);
  }

  #entity(id: number): Value {
    const { handles } = this.#parser;
    const tag = handles.tagOf(id);
    if (tag === Tc.String) return this.#string(id);
    return tag === Tc.ClassDesc ? this.#class(id) : (this.nodes.get(id) as Value);
  }

  #string(id: number): StringNode {
    const known = this.nodes.get(id);
    if (known) return known as StringNode;
    const { handles } = this.#parser;
    this.#made(Made.StringNode);
    const node: StringNode = {
      kind: 'string',
      handle: this.#handle(id),
      value: handles.entities.get(id) as string,
    };
    if (id > 0 && handles.tagOf(id - 1) === Tc.Enum) ENUM_NAMES.set(this.nodes.get(id - 1) as EnumNode, node);
    this.nodes.set(id, node);
    return node;
  }

  /** Returns the record after the run. */
  #blocks(first: number): number {
    const { tape } = this.#parser;
    const end = tape.endOfBlocks(first);
    const size = tape.blocksSize(first, end);
    const count =
      this.#counts && size === 4 && end === first + 1
        ? i32At(this.#parser.source.bytes, tape.offset(first) + 2)
        : -1;
    const isCount =
      count >= 0 && count < 256 && this.#parser.source.bytes[tape.offset(first)] === Tc.BlockData;
    if (isCount && this.#counts?.[count]) {
      this.items.push(this.#counts[count]);
      return end;
    }
    this.#made(Made.BlockNode, end - first);
    this.#ledger.addTypedArray(size, this.#position);
    const lengths = new Array<number>(end - first);
    for (let i = 0; i < lengths.length; i++) lengths[i] = tape.blockLength(first + i);
    const node: BlockData = { kind: 'block-data', bytes: tape.joinBlocks(first, end, size), lengths };
    if (isCount && this.#counts) this.#counts[count] = node;
    this.items.push(node);
    return end;
  }

  #beginClass(type: StreamClass): void {
    const { descriptor, shape } = type;
    this.#made(Made.DescriptorNode, shape.fields.length);
    type.typeIds.forEach((id, i) => link(descriptor.fields[shape.primitives.length + i], this.#string(id)));
    this.#begin(descriptor);
  }

  /** The fields of the class with this id, in the innermost object. */
  #fields(id: number): ClassData['fields'] {
    const open = this.#open[this.#open.length - 1];
    if (open.fields) return open.fields;
    this.#ledger.addFields(this.#parser.handles.classOf(id).shape, this.#position);
    open.fields = newFields();
    return open.fields;
  }

  #endOfClass(id: number, fieldsAt: number): void {
    const { shape, descriptor } = this.#parser.handles.classOf(id);
    const open = this.#open[this.#open.length - 1];
    const fields = this.#fields(id);
    open.fields = undefined;
    if (fieldsAt >= 0) takeObjectFields(fields, shape.fieldNames, shape, this.items, open.start + fieldsAt);
    this.#made(Made.ClassData);
    const data = {
      descriptor,
      fields,
      annotations: this.#takeItems(open),
      fieldsAt: fieldsAt >= 0 ? fieldsAt : null,
    };
    const node = open.node as { classData: ClassData[] };
    // A list that is pushed to has room for 17, and most objects have one class.
    if (node.classData.length === 0) node.classData = [data];
    else node.classData.push(data);
  }

  #takeItems({ start }: OpenNode): Content[] {
    this.#made(Made.NodeList, this.items.length - start);
    return this.#counts && this.items.length === start ? NONE : (takeFrom(this.items, start) as Content[]);
  }

  #noteBegun(tag: Tc, classId: number): void {
    const below = this.#cutClass;
    this.#cutClass = null;
    if (tag !== Tc.None) {
      this.#begun = { tag, descriptor: below };
      return;
    }
    const { descriptor } = this.#parser.handles.classOf(classId);
    this.#cutClass = descriptor;
    descriptor.superclass = below;
    CUTS.set(descriptor, { isInSuperclass: true });
  }

  #cut(node: object, length?: number): void {
    this.#made(Made.Records, 1);
    this.#made(Made.HashedItems, 1);
    CUTS.set(node, { length, begun: this.#begun });
    this.#begun = undefined;
  }

  #beginAbort(hasPartial: boolean): void {
    const partial = hasPartial ? (this.items.pop() as Value) : null;
    const node: AbortedWrite = { kind: 'aborted', partial, exception: null };
    this.#made(Made.Records, 1);
    this.#cut(node);
    this.items.push(node);
    this.#begin(node);
  }

  #end(isAborted: boolean): void {
    const open = this.#open.pop() as OpenNode;
    const { node } = open;
    if (isAborted && node.kind !== 'aborted') this.#cut(node, open.length);
    if (isAborted && node.kind === 'descriptor') this.#cutClass = node;
    if (node.kind === 'object') return;
    const items = this.#takeItems(open) as Value[];
    if (node.kind === 'array') node.values = items;
    else if (node.kind === 'descriptor') node.annotations = items;
    else node.exception = items[0] ?? null;
  }

  #restart(cause: Cause, firstId: number): void {
    this.#firstId = firstId;
    if (cause === Cause.Exception) return;
    this.#made(Made.Records, 1);
    this.items.push({ kind: cause === Cause.Reset ? 'reset' : 'header' });
  }

  #handle(id: number): number {
    return BASE_HANDLE + id - this.#firstId;
  }

  #class(id: number): ClassDescriptor {
    return this.#parser.handles.classOf(id).descriptor;
  }

  #add<T extends Value>(id: number, node: T): T {
    this.#made(Made.Records, node?.kind === 'object' ? 5 : 2);
    this.nodes.set(id, node);
    this.items.push(node);
    return node;
  }

  #begin(node: OpenNode['node'], length?: number): void {
    this.#open.push({ node, start: this.items.length, length });
  }
}
