import type { ByteSource } from '../../base/bytes.js';
import { i32At } from '../../format/cursor.js';
import { newFields } from '../model/java-values.js';
import type {
  AbortedWrite,
  ArrayNode,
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
import { type Cut, CUTS, INNER_STRINGS } from '../model/tree-notes.js';
import { Size } from '../readers/budget.js';
import { setPrimitiveFields, sizeOfFields, takeObjectFields } from './fields.js';
import type { ParseOptions } from '../readers/options.js';
import type { Parser } from '../parse/parser.js';
import { readPrimitiveArray } from './primitive-array.js';
import { StreamClass } from '../parse/stream-class.js';
import { Cause, Op } from '../parse/tape.js';
import { type Builder, readWholeStream } from '../readers/whole-stream.js';

/** The top-level items of an object stream, as they were written. It runs no code from the stream. */
export function parseObjectStream(bytes: ByteSource, options?: ParseOptions): StreamItem[] {
  return readWholeStream(bytes, options, (parser) => new TreeBuilder(parser));
}

interface OpenNode {
  readonly node: ObjectNode | ArrayNode | ClassDescriptor | AbortedWrite;
  /** Where its items start on the stack. */
  readonly start: number;
  /** For an array, its stated length. */
  readonly length?: number;
  /** For an object, the fields of the class that is being read. */
  fields?: ClassData['fields'];
}

class TreeBuilder implements Builder<StreamItem> {
  /** Also the stack: the items of open nodes stand above those of the top level. */
  readonly items: StreamItem[] = [];
  readonly keepsClasses = true;
  readonly #parser: Parser;
  readonly #open: OpenNode[] = [];
  /** The node of each string. Those of other entities are in the parser's table. */
  #strings: (StringNode | undefined)[] = [];
  /** The enum constant whose name has this id, while no value has referred to that. */
  readonly #enums = new Map<number, EnumNode>();
  #firstId = 0;
  #position = 0;
  /** While an abort is unwinding: the class, and then the item, that it came in. */
  #cutClass: ClassDescriptor | null = null;
  #begun: Cut['begun'];

  constructor(parser: Parser) {
    this.#parser = parser;
  }

  build(position: number): void {
    const { tape, handles, budget, source } = this.#parser;
    const stack = this.items;
    this.#position = position;
    for (let record = 0; record < tape.length; record++) {
      const id = tape.id(record);
      const arg = tape.arg(record);
      budget.require(Size.GrowingSlot * stack.length, position);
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
          this.#add(id, { kind: 'class', ...this.#header(id, arg) });
          break;
        case Op.Enum: {
          const name = handles.entities.get(id + 1) as string;
          this.#enums.set(id + 1, this.#add(id, { kind: 'enum', ...this.#header(id, arg), name }));
          this.#take(2 * Size.HashedItem);
          break;
        }
        case Op.PrimitiveArray:
          this.#add(id, {
            kind: 'array',
            ...this.#header(id, arg),
            values: readPrimitiveArray(this.#parser, record),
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
          this.#begin(this.#add(id, { kind: 'object', ...this.#header(id, arg), classData: [] }));
          break;
        case Op.Array: {
          const length = i32At(source.bytes, tape.offset(record - 1));
          this.#begin(this.#add(id, { kind: 'array', ...this.#header(id, arg), values: [] }), length);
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
    // The ids start again once a reset has released them.
    if (handles.firstId === handles.count) this.#firstId = 0;
  }

  #take(size: number): void {
    this.#parser.budget.take(size, this.#position);
  }

  #entity(id: number): Value {
    const entity = this.#parser.handles.entities.get(id);
    if (typeof entity === 'string') return this.#string(id);
    return entity instanceof StreamClass ? entity.descriptor : (entity as Value);
  }

  #string(id: number): StringNode {
    const index = id - this.#firstId;
    let node = this.#strings[index];
    if (node) return node;
    this.#take(Size.Object + Size.GrowingSlot);
    node = {
      kind: 'string',
      handle: BASE_HANDLE + index,
      value: this.#parser.handles.entities.get(id) as string,
    };
    // With no gaps, the list stays an array to the engine.
    while (this.#strings.length < index) this.#strings.push(undefined);
    const named = this.#enums.get(id);
    if (named) INNER_STRINGS.set(named, node);
    return (this.#strings[index] = node);
  }

  /** Returns the record after the run. */
  #blocks(first: number): number {
    const { tape, budget } = this.#parser;
    const end = tape.endOfBlocks(first);
    const size = tape.blocksSize(first, end);
    this.#take(Size.Object + Size.Array + Size.GrowingSlot * (end - first));
    budget.takeBuffer(size, this.#position);
    const lengths = new Array<number>(end - first).fill(0).map((_, i) => tape.blockLength(first + i));
    this.items.push({ kind: 'block-data', bytes: tape.joinBlocks(first, end, size), lengths });
    return end;
  }

  #beginClass(type: StreamClass): void {
    const { descriptor, shape } = type;
    this.#take(4 * Size.Object + (Size.HiddenClass + 2 * Size.HashedItem) * shape.fields.length);
    type.typeIds.forEach((id, i) =>
      INNER_STRINGS.set(descriptor.fields[shape.primitives.length + i], this.#string(id)),
    );
    this.#begin(descriptor);
  }

  /** The fields of the class with this id, in the innermost object. */
  #fields(id: number): ClassData['fields'] {
    const open = this.#open[this.#open.length - 1];
    if (open.fields) return open.fields;
    const owner = this.#parser.handles.classOf(id);
    this.#take((owner.plan ??= sizeOfFields([owner.shape])) as number);
    return (open.fields = newFields());
  }

  #endOfClass(id: number, fieldsAt: number): void {
    const { shape, descriptor } = this.#parser.handles.classOf(id);
    const open = this.#open[this.#open.length - 1];
    const fields = this.#fields(id);
    open.fields = undefined;
    if (fieldsAt >= 0) takeObjectFields(fields, shape.fieldNames, shape, this.items, open.start + fieldsAt);
    this.#take(Size.Object + Size.GrowingSlot);
    const data = {
      descriptor,
      fields,
      annotations: this.#takeItems(open),
      fieldsAt: fieldsAt >= 0 ? fieldsAt : null,
    };
    (open.node as ObjectNode).classData.push(data);
  }

  #takeItems({ start }: OpenNode): Content[] {
    this.#take(Size.Array + Size.Slot * (this.items.length - start));
    return this.items.splice(start) as Content[];
  }

  #noteBegun(tag: Tc, classId: number): void {
    const below = this.#cutClass;
    this.#cutClass = null;
    if (tag !== Tc.None) {
      this.#begun = { tag, descriptor: below };
      return;
    }
    const descriptor = (this.#cutClass = this.#parser.handles.classOf(classId).descriptor);
    descriptor.superclass = below;
    CUTS.set(descriptor, { isInSuperclass: true });
  }

  #cut(node: object, length?: number): void {
    this.#take(Size.Object + 2 * Size.HashedItem);
    CUTS.set(node, { length, begun: this.#begun });
    this.#begun = undefined;
  }

  #beginAbort(hasPartial: boolean): void {
    const partial = hasPartial ? (this.items.pop() as Value) : null;
    const node: AbortedWrite = { kind: 'aborted', partial, exception: null };
    this.#take(Size.Object);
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
    this.#strings = [];
    if (this.#enums.size > 0) this.#enums.clear();
    if (cause === Cause.Exception) return;
    this.#take(Size.Object);
    this.items.push({ kind: cause === Cause.Reset ? 'reset' : 'header' });
  }

  #header(id: number, classId: number): { handle: number; descriptor: ClassDescriptor } {
    return {
      handle: BASE_HANDLE + id - this.#firstId,
      descriptor: this.#parser.handles.classOf(classId).descriptor,
    };
  }

  #add<T extends Value>(id: number, node: T): T {
    // A list that is pushed to has room for 17.
    this.#take(node?.kind === 'object' ? 5 * Size.Object : 2 * Size.Object);
    this.#parser.handles.entities.set(id, node);
    this.items.push(node);
    return node;
  }

  #begin(node: OpenNode['node'], length?: number): void {
    this.#open.push({ node, start: this.items.length, length });
  }
}
