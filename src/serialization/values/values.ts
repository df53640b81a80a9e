// Builds JavaScript values from the tape. An object gets its value when it ends, from its converter.

import { toFlag } from '../../base/arguments.js';
import { checkIntact } from '../../base/bytes.js';
import type { Converter, ConverterContext } from '../converters/converter.js';
import { JavaEnum, JavaObject, JavaValue, note, type Notes } from '../model/java-values.js';
import { Size, sizeOf } from '../readers/budget.js';
import { Cycles } from './cycles.js';
import { setPrimitiveFields, takeFrom, takeObjectFields } from './fields.js';
import type { Layout } from './layout.js';
import { noteObject } from './notes.js';
import { Open, unwrapped } from './open.js';
import type { ParseOptions } from '../readers/options.js';
import type { Parser } from '../parse/parser.js';
import { allowedWork, type Converters, Plans } from './plans.js';
import { readPrimitiveArray } from './primitive-array.js';
import { StreamClass } from '../parse/stream-class.js';
import { Op } from '../parse/tape.js';
import type { Builder } from '../readers/whole-stream.js';

export interface DeserializeOptions extends ParseOptions {
  /** Converters for your own classes, or in place of built-in ones, by class name. */
  readonly converters?: Converters;
  /** Keep each value's Java class, so that the result can be edited and written again. */
  readonly exact?: boolean;
}

/** Memory for each unit of work that a converter asks leave for. */
const SIZE_OF_WORK = 2 * Size.Slot;

export class ValueBuilder implements Builder<unknown> {
  /** Also the stack: the items of what is open stand above those of the top level. */
  readonly items: unknown[] = [];
  readonly keepsClasses: boolean;
  readonly plans: Plans;
  /** Hears of each class whose fields were found by a guess. */
  onGuess: ((className: string) => void) | undefined;
  readonly #parser: Parser;
  readonly #isExact: boolean;
  #open: Open | null = null;
  #position = 0;
  #byteLength = 0;
  #work = 0;
  #cycles: Cycles | null = null;
  #descriptors: WeakMap<StreamClass, JavaObject> | undefined;
  #helpers: Omit<ConverterContext, 'target'> | undefined;

  constructor(parser: Parser, options: DeserializeOptions | undefined, inputSize: number) {
    this.#parser = parser;
    this.keepsClasses = this.#isExact = toFlag('exact', options?.exact);
    this.plans = new Plans(options?.converters, this.#isExact, parser.budget);
    this.plans.inputSize = inputSize;
  }

  build(position: number): void {
    const { budget, source } = this.#parser;
    const { used } = budget;
    const work = this.#work;
    const { length } = this.items;
    this.plans.inputSize = Math.max(this.plans.inputSize, source.position);
    this.#position = position;
    this.#byteLength = source.bytes.length;
    this.#cycles = null;
    while (this.#replay()) {
      this.items.length = length;
      budget.used = used;
      this.#work = work;
    }
  }

  /** Says whether it must be done again. */
  #replay(): boolean {
    const { tape, handles, budget, source } = this.#parser;
    const stack = this.items;
    for (let record = 0; record < tape.length; record++) {
      const id = tape.id(record);
      const arg = tape.arg(record);
      if ((record & 0xff) === 0xff) budget.require(Size.GrowingSlot * stack.length, this.#position);
      switch (tape.op(record)) {
        case Op.Null:
          stack.push(null);
          break;
        case Op.Entity: {
          const value = handles.entities.get(id);
          stack.push(typeof value === 'string' ? value : this.#referent(value));
          break;
        }
        case Op.Block: {
          const end = tape.endOfBlocks(record);
          const size = tape.blocksSize(record, end);
          budget.takeBuffer(size, this.#position);
          stack.push(tape.joinBlocks(record, end, size));
          record = end - 1;
          break;
        }
        case Op.Class:
          this.#add(id, this.#naming('class', handles.classOf(arg)));
          break;
        case Op.Enum:
          this.#add(id, this.#enum(handles.classOf(arg), handles.entities.get(id + 1) as string));
          break;
        case Op.PrimitiveArray:
          this.#add(id, this.#array(handles.classOf(arg), readPrimitiveArray(this.#parser, record)));
          break;
        case Op.Primitives: {
          const open = this.#open as Open;
          const { fields } = open.source as JavaObject;
          setPrimitiveFields(
            fields,
            open.layout.keys[open.level],
            handles.classOf(id).shape,
            source.data,
            arg >>> 0,
          );
          break;
        }
        case Op.EndOfClass:
          this.#endOfClass(this.#open as Open, handles.classOf(id), arg);
          break;
        case Op.Object:
          record = this.#beginObject(record, handles.classOf(arg));
          break;
        case Op.Array:
          handles.entities.set(id, this.#begin(Op.Array, id, handles.classOf(arg)));
          break;
        case Op.Annotations:
          // Nearly every class has none.
          if (tape.op(record + 1) === Op.End) record++;
          else this.#begin(Op.Annotations, id, handles.classOf(id));
          break;
        case Op.Abort:
          if (arg === 1) stack.pop();
          this.#begin(Op.Abort, 0, null);
          break;
        case Op.End:
          this.#end(this.#open as Open, arg === 1);
          break;
      }
    }
    return this.#cycles?.nextPass() ?? false;
  }

  #take(size: number): void {
    this.#parser.budget.take(size, this.#position);
  }

  #add(id: number, value: unknown): void {
    this.#parser.handles.entities.set(id, value);
    this.items.push(value);
  }

  #begin(op: Op, id: number, type: StreamClass | null): Open {
    const parent = this.#open;
    const open = (this.#open = new Open(op, id, type, parent, this.items.length + 1));
    if (parent) parent.child = open;
    this.items.push(open);
    return open;
  }

  #end(open: Open, isAborted: boolean): void {
    this.#open = open.parent;
    if (open.parent) open.parent.child = null;
    const count = this.items.length - open.start;
    if (count > 0) this.#take(Size.Slot * (2 + count));
    const items = count > 0 ? takeFrom(this.items, open.start) : (open.source?.annotations ?? []);
    this.items.pop();
    if (open.op === Op.Object) this.#add(open.id, this.#endObject(open, items, isAborted));
    else if (open.op === Op.Array) this.#add(open.id, this.#endArray(open, items));
    else if (open.op === Op.Abort) this.items.push(this.#aborted(items[0] ?? null));
    // A class's annotations belong to no value, but a later back reference may name one of them.
    else if (this.#isExact) (open.type as StreamClass).descriptor.annotations = items as [];
  }

  // Values that have no converter

  /** Counts what values keep of a class that has no ordinary instances, and gives what an exact read notes. */
  #notesFor(type: StreamClass, role?: Notes['role']): Notes | undefined {
    if (!type.hasInstances) {
      this.plans.count(type.shape.hash, Size.HashedItem + 2 * type.shape.byteLength, type.position);
    }
    type.hasInstances = true;
    this.#take(this.#isExact ? 3 * Size.Object : Size.Object);
    return this.#isExact ? { type: type.descriptor, role } : undefined;
  }

  #enum(type: StreamClass, name: string): JavaEnum {
    const notes = this.#notesFor(type);
    const value = new JavaEnum(type.shape.name, name);
    return notes ? note(value, notes) : value;
  }

  #array(type: StreamClass, values: ArrayLike<unknown>): unknown {
    if (!this.#isExact || (ArrayBuffer.isView(values) && type.descriptor.annotations.length === 0)) {
      return values;
    }
    return note(new JavaValue(type.shape.name, values), this.#notesFor(type) as Notes);
  }

  #endArray(open: Open, items: unknown[]): unknown {
    const { type, foreseen } = open;
    this.#take(Size.Array);
    if (foreseen === undefined) return this.#array(type as StreamClass, items);
    const array = unwrapped(foreseen) as unknown[];
    this.#take(Size.GrowingSlot * (items.length + 8));
    for (const item of items) array.push(item);
    this.#cycles?.finish(open, true);
    return foreseen;
  }

  /** An object that stands for the class `type`, or for its descriptor. */
  #naming(role: 'class' | 'descriptor', type: StreamClass): JavaObject {
    const notes = this.#notesFor(type, role);
    const value = new JavaObject(role === 'class' ? 'java.lang.Class' : 'java.io.ObjectStreamClass');
    this.#take(3 * Size.Object);
    value.fields.name = type.shape.name;
    if (type.shape.interfaces) value.fields.interfaces = this.#interfacesOf(type);
    return notes ? note(value, notes) : value;
  }

  /** The values keep this list, which the budget must then keep too. */
  #interfacesOf(type: StreamClass): readonly string[] {
    this.#take(type.hasGivenInterfaces ? 0 : type.shape.size);
    type.hasGivenInterfaces = true;
    return type.descriptor.interfaces as readonly string[];
  }

  /** The item becomes what Java's `readObject` would throw for it. */
  #aborted(detail: unknown): JavaObject {
    const value = new JavaObject('java.io.WriteAbortedException');
    this.#take(4 * Size.Object);
    value.fields.detail = detail;
    return this.#isExact ? note(value, { role: 'aborted' }) : value;
  }

  // Objects

  /** Returns the last record that it has dealt with. */
  #beginObject(record: number, type: StreamClass): number {
    const id = this.#parser.tape.id(record);
    const plan = this.plans.of(type);
    const end = plan.shortcut ? plan.shortcut(this.#parser, record, this.items) : 0;
    if (end > 0) {
      const value = this.items[this.items.length - 1];
      this.#take(sizeOf(value));
      this.#parser.handles.entities.set(id, value);
      return end;
    }
    this.#take((plan.layout as Layout).instanceSize);
    const open = this.#begin(Op.Object, id, type);
    // A built-in converter has vouched for the names of the fields, and few of its sources are ever seen.
    open.source = new JavaObject(type.shape.name, plan.isBuiltIn && plan.converter ? {} : undefined);
    if (type.shape.interfaces) open.source.interfaces = this.#interfacesOf(type);
    if (this.#isExact || (plan.builtInClass && !plan.isBuiltIn)) open.placements = [];
    this.#parser.handles.entities.set(id, open);
    return record;
  }

  #endOfClass(open: Open, owner: StreamClass, fieldsAt: number): void {
    const stack = this.items;
    const keys = open.layout.keys[open.level++];
    if (fieldsAt >= 0) {
      takeObjectFields(
        (open.source as JavaObject).fields,
        keys,
        owner.shape,
        stack,
        open.classStart + fieldsAt,
      );
    }
    if (fieldsAt !== 0 && owner.shape.primitiveSize + owner.shape.objectFieldCount > 0) {
      open.isIrregular = true;
      if (owner.statedFieldsAt === undefined) (open.guessed ??= []).push(owner.shape.name);
    }
    open.placements?.push([fieldsAt, stack.length - open.classStart]);
    open.classStart = stack.length;
  }

  #endObject(open: Open, annotations: unknown[], isAborted: boolean): unknown {
    const { converter, isBuiltIn } = open.plan;
    const { foreseen } = open;
    const source = open.source as JavaObject;
    source.annotations = annotations;
    if (isAborted) open.guessed = null;
    if (open.guessed && this.onGuess) open.guessed.forEach((name) => this.onGuess?.(name));
    // A user's converter may ask for `isGuessed` or `contents`.
    if (!isBuiltIn) this.#take(noteObject(open, this.#isExact));
    // Our writers put the fields first, so an exact read keeps an object that had them elsewhere.
    const isIrregular = this.#isExact && isBuiltIn && open.isIrregular;
    const isConverted =
      converter && !isAborted && !isIrregular && foreseen !== source && !this.#cycles?.isKept(open);
    const value = isConverted ? this.#convert(open, converter, source) : source;
    if (foreseen !== undefined) this.#cycles?.finish(open, isAborted || value === foreseen);
    if (isBuiltIn && value === source) {
      Object.setPrototypeOf(source.fields, null);
      this.#take(noteObject(open, this.#isExact));
    }
    return value;
  }

  #convert(open: Open, converter: Converter, source: JavaObject): unknown {
    const { budget } = this.#parser;
    const { used } = budget;
    const { isBuiltIn } = open.plan;
    const { annotations } = source;
    const target = open.foreseen ?? converter.create?.(source);
    const isList = target === undefined || Array.isArray(unwrapped(target));
    budget.require((isList ? Size.GrowingSlot : 2 * Size.HashedItem) * annotations.length, this.#position);
    const { afford, isUnfinished } = (this.#helpers ??= this.#makeHelpers());
    const value = converter.convert(source, { target, afford, isUnfinished });
    if (!isBuiltIn) checkIntact(this.#parser.source.bytes, this.#byteLength);
    // What our own converters worked on is garbage now.
    // A bigint does not tell its size, which is a byte for each unit of work.
    if (isBuiltIn) {
      budget.used = used + (typeof unwrapped(value) === 'bigint' ? (budget.used - used) / SIZE_OF_WORK : 0);
    }
    if (value === undefined) return source;
    if (isBuiltIn) budget.used -= sizeOfSource(open, annotations);
    if (!converter.delegate) {
      this.#take(sizeOf(value) + (value instanceof JavaValue ? sizeOf(value.value) : 0));
    }
    return value;
  }

  /** Not fields: V8 puts a closure that is assigned to one in the old generation, where it would keep each result alive. */
  #makeHelpers(): Omit<ConverterContext, 'target'> {
    return {
      afford: (size) => {
        if (!(this.#work + size <= allowedWork(this.plans.inputSize))) return false;
        this.#work += size;
        this.#take(SIZE_OF_WORK * size);
        return true;
      },
      isUnfinished: (value) => this.#cycles?.unfinished.has(value) ?? false,
    };
  }

  // Back references

  #referent(entity: unknown): unknown {
    if (entity instanceof Open) {
      if (this.#isOwnCause(entity)) return entity.source;
      return (this.#cycles ??= new Cycles(this.items, (type) => this.#array(type, []))).foresee(entity);
    }
    if (!(entity instanceof StreamClass)) return entity;
    const known = (this.#descriptors ??= new WeakMap());
    if (!known.has(entity)) known.set(entity, this.#naming('descriptor', entity));
    return known.get(entity);
  }

  /** A Throwable with no cause has itself in that field. That is no cycle to a converter that could not make one. */
  #isOwnCause(open: Open): boolean {
    if (open !== this.#open || open.op !== Op.Object || open.level > 0) return false;
    const { converter } = open.plan;
    return (
      this.items.length - open.start === open.layout.causeAt && !converter?.create && !converter?.delegate
    );
  }
}

/** What was taken for a `JavaObject` that a built-in converter has used up. Such a one has at most one block. */
function sizeOfSource(open: Open, annotations: readonly unknown[]): number {
  const hasBlock = annotations[0] instanceof Uint8Array || annotations[1] instanceof Uint8Array;
  const listSize = annotations.length > 0 ? Size.Slot * (2 + annotations.length) : 0;
  return open.layout.instanceSize + listSize + (hasBlock ? Size.TypedArray : 0);
}
