// Builds JavaScript values from the tape. An object gets its value when it ends, from its converter.

import { checkIntact } from '../../base/bytes.js';
import type { Converter, ConverterContext } from '../converters/converter.js';
import { classBehind } from '../converters/time.js';
import { STRING } from '../model/java-class.js';
import { JavaEnum, JavaObject, JavaValue, note, type Notes, unwrapped } from '../model/java-values.js';
import { Tc } from '../model/protocol.js';
import { CYCLIC } from '../model/tree-notes.js';
import { Made } from '../parse/ledger.js';
import type { Machine } from '../parse/machine.js';
import { StreamClass } from '../parse/stream-class.js';
import { Table } from '../model/table.js';
import { Op } from '../parse/tape.js';
import { type Builder, readPrimitiveArray } from './builder.js';
import { Cycles } from './cycles.js';
import { setPrimitiveFields, takeFrom, takeObjectFields } from './fields.js';
import type { FieldMap } from './field-map.js';
import type { BuildLedger } from './ledger.js';
import { noteObject } from './notes.js';
import { Open } from './open.js';
import { allowedWork, type Conversion, Plans } from './plans.js';
import { another, noteSharedPlaces } from './sharing.js';

/** Stands for the id of an item that has no handle. */
const NO_ID = -1;

export class ValueBuilder implements Builder<unknown> {
  /** Also the stack: the items of what is open stand above those of the top level. */
  readonly items: unknown[] = [];
  keepsClasses: boolean;
  /** Hears of each class whose fields were found by a guess. */
  onGuess: ((className: string) => void) | undefined;
  /** Hears of each stretch of the tape that has been built. */
  onBuilt: ((parser: Machine) => void) | undefined;
  readonly #plans: Plans;
  readonly #parser: Machine;
  readonly #ledger: BuildLedger;
  readonly #isExact: boolean;
  /** By id, the class of each scalar, if a converter may ask for it. */
  readonly #classNames: Table<string> | null;
  #open: Open | null = null;
  #position = 0;
  #byteLength = 0;
  #work = 0;
  #cycles: Cycles | null = null;
  #descriptors: WeakMap<StreamClass, JavaObject> | undefined;
  #helpers: Omit<ConverterContext, 'target'> | undefined;

  constructor(parser: Machine, ledger: BuildLedger, options: Conversion | undefined, inputSize: number) {
    this.#parser = parser;
    this.#ledger = ledger;
    this.#plans = new Plans(options, ledger);
    this.#plans.inputSize = inputSize;
    this.keepsClasses = this.#isExact = this.#plans.isExact;
    this.#classNames = this.#plans.needsClasses ? new Table() : null;
  }

  build(position: number): void {
    const { source } = this.#parser;
    const spent = this.#ledger.mark();
    const work = this.#work;
    const { length } = this.items;
    this.#plans.inputSize = Math.max(this.#plans.inputSize, source.position);
    this.#position = position;
    this.#byteLength = source.bytes.length;
    this.#cycles = null;
    while (this.#replay()) {
      this.items.length = length;
      this.#ledger.rewind(spent);
      this.#work = work;
    }
    this.onBuilt?.(this.#parser);
  }

  /** The value of a class descriptor, if an item has been that. */
  valueOfDescriptor(type: StreamClass): JavaObject | undefined {
    return this.#descriptors?.get(type);
  }

  /** Says whether it must be done again. */
  #replay(): boolean {
    const { tape, handles, source } = this.#parser;
    const ledger = this.#ledger;
    const stack = this.items;
    for (let record = 0; record < tape.length; record++) {
      const id = tape.id(record);
      const arg = tape.arg(record);
      if ((record & 0xff) === 0xff) ledger.require(Made.GrowingList, this.#position, stack.length);
      switch (tape.op(record)) {
        case Op.Null:
          this.#push(NO_ID, null);
          break;
        case Op.Entity: {
          const value = handles.entities.get(id);
          this.#push(id, typeof value === 'string' ? value : this.#referent(value));
          break;
        }
        case Op.Block: {
          const end = tape.endOfBlocks(record);
          const size = tape.blocksSize(record, end);
          ledger.addTypedArray(size, this.#position);
          this.#push(NO_ID, tape.joinBlocks(record, end, size));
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
          this.#add(id, this.#array(handles.classOf(arg), readPrimitiveArray(this.#parser, ledger, record)));
          break;
        case Op.Primitives: {
          const open = this.#open as Open;
          const { fields } = open.source as JavaObject;
          setPrimitiveFields(
            fields,
            open.fieldMap.keys[open.level],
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

  #made(made: Made, count?: number, bytes?: number): void {
    this.#ledger.add(made, this.#position, count, bytes);
  }

  #push(id: number, value: unknown): void {
    this.items.push(value);
    this.#open?.ids?.annotations.push(id);
  }

  #add(id: number, value: unknown): void {
    this.#parser.handles.entities.set(id, value);
    this.#push(id, value);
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
    if (count > 0) this.#made(Made.Items, count);
    const items = count > 0 ? takeFrom(this.items, open.start) : (open.source?.annotations ?? []);
    this.items.pop();
    if (open.op === Op.Object) this.#add(open.id, this.#endObject(open, items, isAborted));
    else if (open.op === Op.Array) this.#add(open.id, this.#endArray(open, items));
    else if (open.op === Op.Abort) this.items.push(this.#aborted(items[0] ?? null));
    // A class's annotations belong to no value, but a later back reference may name one of them.
    else if (this.#isExact) (open.type as StreamClass).descriptor.annotations = items as [];
  }

  // Values that have no converter

  /** Tells what values keep of a class that has no ordinary instances, and gives what an exact read notes. */
  #notesFor(type: StreamClass, role?: Notes['role']): Notes | undefined {
    if (!type.hasInstances) this.#ledger.addShared(type, null);
    type.hasInstances = true;
    this.#made(Made.Records, this.#isExact ? 3 : 1);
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
    this.#made(Made.Array);
    if (foreseen === undefined) return this.#array(type as StreamClass, items);
    const array = unwrapped(foreseen) as unknown[];
    this.#made(Made.GrowingList, items.length + 8);
    for (const item of items) array.push(item);
    this.#cycles?.finish(open, true);
    return foreseen;
  }

  /** An object that stands for the class `type`, or for its descriptor. */
  #naming(role: 'class' | 'descriptor', type: StreamClass): JavaObject {
    const notes = this.#notesFor(type, role);
    const value = new JavaObject(role === 'class' ? 'java.lang.Class' : 'java.io.ObjectStreamClass');
    this.#made(Made.Records, 3);
    value.fields.name = type.shape.name;
    if (type.shape.interfaces) value.fields.interfaces = this.#interfacesOf(type);
    return notes ? note(value, notes) : value;
  }

  /** The values keep this list, which must then outlast a reset. */
  #interfacesOf(type: StreamClass): readonly string[] {
    if (type.givenInterfaces) return type.givenInterfaces;
    this.#made(Made.Class, type.shape.memberCount, type.shape.byteLength);
    return (type.givenInterfaces = [...(type.shape.interfaces as readonly string[])]);
  }

  /** The item becomes what Java's `readObject` would throw for it. */
  #aborted(detail: unknown): JavaObject {
    const value = new JavaObject('java.io.WriteAbortedException');
    this.#made(Made.Records, 4);
    value.fields.detail = detail;
    return this.#isExact ? note(value, { role: 'aborted' }) : value;
  }

  // Objects

  /** Returns the last record that it has dealt with. */
  #beginObject(record: number, type: StreamClass): number {
    const id = this.#parser.tape.id(record);
    const plan = this.#plans.of(type);
    const end = plan.shortcut ? plan.shortcut(this.#parser, record, this.items) : 0;
    if (end > 0) {
      const value = this.items.pop();
      this.#ledger.addValue(value, this.#position);
      if (typeof value !== 'object') this.#classNames?.set(id, type.shape.name);
      this.#add(id, value);
      return end;
    }
    this.#ledger.addInstance(plan.fieldMap as FieldMap, this.#position);
    const open = this.#begin(Op.Object, id, type);
    // A built-in converter has vouched for the names of the fields, and few of its sources are ever seen.
    open.source = new JavaObject(type.shape.name, plan.isBuiltIn && plan.converter ? {} : undefined);
    if (type.shape.interfaces) open.source.interfaces = this.#interfacesOf(type);
    if (this.#isExact || (plan.builtInClass && !plan.isBuiltIn)) open.placements = [];
    if (plan.converter?.needsClasses || this.#isExact) open.ids = new JavaObject(type.shape.name);
    this.#parser.handles.entities.set(id, open);
    return record;
  }

  #endOfClass(open: Open, owner: StreamClass, fieldsAt: number): void {
    const stack = this.items;
    const keys = open.fieldMap.keys[open.level++];
    if (fieldsAt >= 0) {
      const { source, ids } = open;
      const at = open.classStart + fieldsAt;
      takeObjectFields((source as JavaObject).fields, keys, owner.shape, stack, at);
      if (ids) takeObjectFields(ids.fields, keys, owner.shape, ids.annotations, at - open.start);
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
    if (!isBuiltIn) this.#note(open);
    // Our writers put the fields first, so an exact read keeps an object that had them elsewhere.
    const isIrregular = this.#isExact && isBuiltIn && open.isIrregular;
    const isConverted =
      converter && !isAborted && !isIrregular && foreseen !== source && !this.#cycles?.isKept(open);
    const value = isConverted ? this.#convert(open, converter, source) : source;
    if (foreseen !== undefined) this.#cycles?.finish(open, isAborted || value === foreseen);
    if (isBuiltIn && value === source) {
      Object.setPrototypeOf(source.fields, null);
      this.#note(open);
    }
    if (this.#classNames && (typeof value !== 'object' || value instanceof Date)) {
      this.#classNames.set(open.id, classBehind(source.className, annotations[0]));
    }
    return value;
  }

  #note(open: Open): void {
    if (this.#isExact) noteSharedPlaces(open, this.#parser.handles, this.#ledger, this.#position);
    noteObject(open, this.#isExact, this.#ledger, this.#position);
  }

  #convert(open: Open, converter: Converter, source: JavaObject): unknown {
    const ledger = this.#ledger;
    const spent = ledger.mark();
    const { annotations } = source;
    const target = open.foreseen ?? converter.create?.(source);
    const isList = target === undefined || Array.isArray(unwrapped(target));
    ledger.require(isList ? Made.GrowingList : Made.HashedItems, this.#position, annotations.length);
    const { afford, isUnfinished } = (this.#helpers ??= this.#makeHelpers());
    const classes = converter.needsClasses ? this.#classesIn(open.ids as JavaObject) : undefined;
    const value = converter.convert(source, {
      target,
      afford,
      isUnfinished,
      levels: open.fieldMap.shapes,
      classes,
    });
    if (open.plan.isBuiltIn) ledger.converted(spent, value, open.fieldMap, annotations);
    else checkIntact(this.#parser.source.bytes, this.#byteLength);
    if (value === undefined) return source;
    if (!converter.delegate) ledger.addValue(value, this.#position);
    if (this.#isExact && value instanceof JavaValue) this.#made(Made.Snapshot, 2);
    return value;
  }

  #classesIn({ className, fields, annotations }: JavaObject): JavaObject {
    const classOf = (id: unknown): string | undefined =>
      id === NO_ID
        ? undefined
        : this.#parser.handles.tagOf(id as number) === Tc.String
          ? STRING
          : this.#classNames?.get(id as number);
    const classes = new JavaObject(className, undefined, annotations.map(classOf));
    for (const key in fields) classes.fields[key] = classOf(fields[key]);
    return classes;
  }

  /** Not fields: V8 puts a closure that is assigned to one in the old generation, where it would keep each result alive. */
  #makeHelpers(): Omit<ConverterContext, 'target'> {
    return {
      afford: (size) => {
        if (!(this.#work + size <= allowedWork(this.#plans.inputSize))) return false;
        this.#work += size;
        this.#made(Made.Work, size);
        return true;
      },
      isUnfinished: (value) => this.#cycles?.unfinished.has(value) ?? false,
    };
  }

  // Back references

  #referent(entity: unknown): unknown {
    if (entity instanceof Open) {
      if (this.#isOwnCause(entity)) return entity.source;
      if (this.keepsClasses && entity.foreseen === undefined) {
        CYCLIC.add((entity.type as StreamClass).descriptor);
      }
      return (this.#cycles ??= new Cycles(this.items, (type) => this.#array(type, []))).foresee(entity);
    }
    if (!(entity instanceof StreamClass)) {
      return this.#isExact ? another(entity, this.#ledger, this.#position) : entity;
    }
    const known = (this.#descriptors ??= new WeakMap());
    if (!known.has(entity)) known.set(entity, this.#naming('descriptor', entity));
    return known.get(entity);
  }

  /** A Throwable with no cause has itself in that field. That is no cycle to a converter that could not make one. */
  #isOwnCause(open: Open): boolean {
    if (open !== this.#open || open.op !== Op.Object || open.level > 0) return false;
    const { converter } = open.plan;
    return (
      this.items.length - open.start === open.fieldMap.causeAt && !converter?.create && !converter?.delegate
    );
  }
}
