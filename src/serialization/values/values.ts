// Builds JavaScript values from the tape.
//
// The values lie on one stack. An object or an array that begins puts an `Open` there, and its items go above that.
// When it ends, they are taken off again, and its value, which a converter may make of them, takes the `Open`'s place.

import { checkIntact } from '../../base/bytes.js';
import type { Converter, ConverterContext } from '../converters/converter.js';
import { classBehind } from '../converters/time.js';
import { STRING } from '../model/java-class.js';
import { JavaObject, JavaValue, unwrapped } from '../model/java-values.js';
import { Tc } from '../model/protocol.js';
import { CYCLIC } from '../model/tree-notes.js';
import { Made } from '../parse/ledger.js';
import type { Machine } from '../parse/machine.js';
import { StreamClass } from '../parse/stream-class.js';
import { Table } from '../model/table.js';
import { Op } from '../parse/tape.js';
import { BareValues } from './bare-values.js';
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

/** The ledger is told of the stack's size once in so many records. */
const RECORDS_BETWEEN_CHECKS = 256;

export class ValueBuilder implements Builder<unknown> {
  /** Also the stack: the items of what is open stand above those of the top level. */
  readonly items: unknown[] = [];
  keepsClasses: boolean;
  /** Whether the last tape had an aborted write. */
  hasAbort = false;
  /** Hears of each class whose fields were found by a guess. */
  onGuess: ((className: string) => void) | undefined;
  /** Hears of each stretch of the tape that has been built. */
  onBuilt: ((parser: Machine) => void) | undefined;
  readonly #plans: Plans;
  readonly #parser: Machine;
  readonly #ledger: BuildLedger;
  readonly #isExact: boolean;
  readonly #bare: BareValues;
  /** By id, the class of each scalar, if a converter may ask for it. */
  readonly #classNames: Table<string> | null;
  /** The innermost object or array that has not ended. */
  #open: Open | null = null;
  /** Where the first item of the tape starts, for errors. */
  #position = 0;
  /** The length of the input, which a user's converter must not change. */
  #byteLength = 0;
  /** What converters have been allowed to do by `afford`. */
  #work = 0;
  #cycles: Cycles | null = null;
  #helpers: Omit<ConverterContext, 'target'> | undefined;

  constructor(parser: Machine, ledger: BuildLedger, options: Conversion | undefined, inputSize: number) {
    this.#parser = parser;
    this.#ledger = ledger;
    this.#plans = new Plans(options, ledger);
    this.#plans.inputSize = inputSize;
    this.#isExact = this.#plans.isExact;
    this.keepsClasses = this.#isExact;
    this.#bare = new BareValues(ledger, this.#isExact);
    this.#classNames = this.#plans.needsClasses ? new Table() : null;
  }

  build(position: number): void {
    const { source } = this.#parser;
    const spent = this.#ledger.mark();
    const work = this.#work;
    const { length } = this.items;
    this.#plans.inputSize = Math.max(this.#plans.inputSize, source.position);
    this.#position = position;
    this.#bare.position = position;
    this.#byteLength = source.bytes.length;
    this.#cycles = null;
    this.hasAbort = false;
    this.#readTape();
    // `cycles.ts` says why a tape may have to be read again.
    while (this.#needsAnotherPass()) {
      this.items.length = length;
      this.#ledger.rewind(spent);
      this.#work = work;
      this.#readTape();
    }
    this.onBuilt?.(this.#parser);
  }

  /** The value of a class descriptor, if an item has been that. */
  valueOfDescriptor(type: StreamClass): JavaObject | undefined {
    return this.#bare.knownDescriptor(type);
  }

  #needsAnotherPass(): boolean {
    return this.#cycles?.nextPass() ?? false;
  }

  #readTape(): void {
    const { tape, handles } = this.#parser;
    const bare = this.#bare;
    for (let record = 0; record < tape.length; record++) {
      const id = tape.id(record);
      const arg = tape.arg(record);
      if ((record + 1) % RECORDS_BETWEEN_CHECKS === 0) {
        this.#ledger.require(Made.GrowingList, this.#position, this.items.length);
      }
      switch (tape.op(record)) {
        case Op.Null:
          this.#push(NO_ID, null);
          break;
        case Op.Entity: {
          const entity = handles.entities.get(id);
          this.#push(id, typeof entity === 'string' ? entity : this.#referent(entity));
          break;
        }
        case Op.Block:
          record = this.#addBlocks(record);
          break;
        case Op.Class:
          this.#add(id, bare.classObject(handles.classOf(arg)));
          break;
        case Op.Enum:
          this.#add(id, bare.constant(handles.classOf(arg), handles.entities.get(id + 1) as string));
          break;
        case Op.PrimitiveArray:
          this.#add(
            id,
            bare.array(handles.classOf(arg), readPrimitiveArray(this.#parser, this.#ledger, record)),
          );
          break;
        case Op.Primitives:
          this.#setPrimitives(this.#open as Open, handles.classOf(id), tape.offset(record));
          break;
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
          this.#beginAbort(arg === 1);
          break;
        case Op.End:
          this.#end(this.#open as Open, arg === 1);
          break;
      }
    }
  }

  // The stack

  #made(made: Made, count?: number, bytes?: number): void {
    this.#ledger.add(made, this.#position, count, bytes);
  }

  /** Adds an item to what is open. */
  #push(id: number, value: unknown): void {
    this.items.push(value);
    this.#open?.ids?.annotations.push(id);
  }

  /** The same for a new value, which back references can then find by its id. */
  #add(id: number, value: unknown): void {
    this.#parser.handles.entities.set(id, value);
    this.#push(id, value);
  }

  /** Adjacent blocks are one item. It returns the record of the last. */
  #addBlocks(first: number): number {
    const { tape } = this.#parser;
    const end = tape.endOfBlocks(first);
    const size = tape.blocksSize(first, end);
    this.#ledger.addTypedArray(size, this.#position);
    this.#push(NO_ID, tape.joinBlocks(first, end, size));
    return end - 1;
  }

  /** The exception takes the place of as much of the value as had been written. */
  #beginAbort(hasPartialValue: boolean): void {
    if (hasPartialValue) this.items.pop();
    this.hasAbort = true;
    this.#begin(Op.Abort, 0, null);
  }

  #begin(op: Op, id: number, type: StreamClass | null): Open {
    const parent = this.#open;
    const open = new Open(op, id, type, parent, this.items.length + 1);
    this.#open = open;
    if (parent) parent.child = open;
    this.items.push(open);
    return open;
  }

  #end(open: Open, isAborted: boolean): void {
    this.#open = open.parent;
    if (open.parent) open.parent.child = null;
    const items = this.#takeItems(open);
    switch (open.op) {
      case Op.Object:
        this.#add(open.id, this.#endObject(open, items, isAborted));
        break;
      case Op.Array:
        this.#add(open.id, this.#endArray(open, items));
        break;
      case Op.Abort:
        this.items.push(this.#bare.abortedWrite(items[0] ?? null));
        break;
      default:
        // A class's annotations belong to no value, but an exact read must write them again.
        if (this.#isExact) (open.type as StreamClass).descriptor.annotations = items as [];
    }
  }

  /** Takes `open` off the stack, with the items above it. An object that has none keeps the empty list that it has. */
  #takeItems(open: Open): unknown[] {
    const count = this.items.length - open.start;
    if (count > 0) this.#made(Made.Items, count);
    const items = count > 0 ? takeFrom(this.items, open.start) : (open.source?.annotations ?? []);
    this.items.pop();
    return items;
  }

  /** An array that a cycle has referred to exists already, and must be filled. */
  #endArray(open: Open, items: unknown[]): unknown {
    const { type, foreseen } = open;
    this.#made(Made.Array);
    if (foreseen === undefined) return this.#bare.array(type as StreamClass, items);
    const array = unwrapped(foreseen) as unknown[];
    this.#made(Made.GrowingList, items.length + 8);
    for (const item of items) array.push(item);
    this.#cycles?.finish(open, true);
    return foreseen;
  }

  // Objects

  /** Returns the last record that it has dealt with. */
  #beginObject(record: number, type: StreamClass): number {
    const id = this.#parser.tape.id(record);
    const plan = this.#plans.of(type);
    const end = plan.shortcut ? plan.shortcut(this.#parser, record, this.items) : 0;
    if (end > 0) {
      this.#adoptShortcut(id, type);
      return end;
    }
    this.#ledger.addInstance(plan.fieldMap as FieldMap, this.#position);
    const open = this.#begin(Op.Object, id, type);
    // A built-in converter has vouched for the names of the fields, and few of its sources are ever seen.
    open.source = new JavaObject(type.shape.name, plan.isBuiltIn && plan.converter ? {} : undefined);
    if (type.shape.interfaces) open.source.interfaces = this.#bare.interfacesOf(type);
    if (this.#isExact || (plan.builtInClass && !plan.isBuiltIn)) open.placements = [];
    if (plan.converter?.needsClasses || this.#isExact) open.ids = new JavaObject(type.shape.name);
    this.#parser.handles.entities.set(id, open);
    return record;
  }

  /** A shortcut has left the object's value on the stack. */
  #adoptShortcut(id: number, type: StreamClass): void {
    const value = this.items.pop();
    this.#ledger.addValue(value, this.#position);
    if (typeof value !== 'object') this.#classNames?.set(id, type.shape.name);
    this.#add(id, value);
  }

  #setPrimitives(open: Open, owner: StreamClass, offset: number): void {
    const { fields } = open.source as JavaObject;
    setPrimitiveFields(fields, open.fieldMap.keys[open.level], owner.shape, this.#parser.source.data, offset);
  }

  /** The class `owner` has written all its data: `fieldsAt` items before its fields, or with -1 no fields. */
  #endOfClass(open: Open, { shape, statedFieldsAt }: StreamClass, fieldsAt: number): void {
    const stack = this.items;
    const keys = open.fieldMap.keys[open.level++];
    if (fieldsAt >= 0) {
      const { source, ids } = open;
      const at = open.classStart + fieldsAt;
      takeObjectFields((source as JavaObject).fields, keys, shape, stack, at);
      if (ids) takeObjectFields(ids.fields, keys, shape, ids.annotations, at - open.start);
    }
    const hasFields = shape.primitiveSize + shape.objectFieldCount > 0;
    if (fieldsAt !== 0 && hasFields) {
      open.isIrregular = true;
      if (statedFieldsAt === undefined) {
        open.guessed ??= [];
        open.guessed.push(shape.name);
      }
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
    if (open.guessed) for (const name of open.guessed) this.onGuess?.(name);
    // A user's converter may ask for `isGuessed` or `contents`. Ours do not, so their sources get notes only if they stay.
    if (!isBuiltIn) this.#note(open);
    const isConverted = converter !== null && !isAborted && !this.#mustStayAsItIs(open);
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

  #mustStayAsItIs(open: Open): boolean {
    // A cycle has been given the `JavaObject` itself, or an earlier pass has shown that it must be.
    if (open.foreseen === open.source || this.#cycles?.isKept(open)) return true;
    // Our writers put the fields first, so an exact read keeps an object that had them elsewhere.
    return this.#isExact && open.plan.isBuiltIn && open.isIrregular;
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
    this.#helpers ??= this.#makeHelpers();
    const { afford, isUnfinished } = this.#helpers;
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

  /** Gives an object like `ids`, with the name of a scalar's class in the place of each id. */
  #classesIn(ids: JavaObject): JavaObject {
    const annotations = ids.annotations.map((id) => this.#classOf(id as number));
    const classes = new JavaObject(ids.className, undefined, annotations);
    for (const key in ids.fields) classes.fields[key] = this.#classOf(ids.fields[key] as number);
    return classes;
  }

  #classOf(id: number): string | undefined {
    if (id === NO_ID) return undefined;
    return this.#parser.handles.tagOf(id) === Tc.String ? STRING : this.#classNames?.get(id);
  }

  /** Not fields: V8 puts a closure that is assigned to one in the old generation, where it would keep each result alive. */
  #makeHelpers(): Omit<ConverterContext, 'target'> {
    return {
      afford: (size) => {
        // A size that is NaN is not affordable either.
        const isAffordable = this.#work + size <= allowedWork(this.#plans.inputSize);
        if (!isAffordable) return false;
        this.#work += size;
        this.#made(Made.Work, size);
        return true;
      },
      isUnfinished: (value) => this.#cycles?.unfinished.has(value) ?? false,
    };
  }

  // Back references

  #referent(entity: unknown): unknown {
    if (entity instanceof Open) return this.#valueAhead(entity);
    if (entity instanceof StreamClass) return this.#bare.descriptor(entity);
    return this.#isExact ? another(entity, this.#ledger, this.#position) : entity;
  }

  /** For a reference to something that has not ended, which closes a cycle. */
  #valueAhead(open: Open): unknown {
    if (this.#isOwnCause(open)) return open.source;
    if (this.keepsClasses && open.foreseen === undefined) CYCLIC.add((open.type as StreamClass).descriptor);
    this.#cycles ??= new Cycles(this.items, (type) => this.#bare.array(type, []));
    return this.#cycles.foresee(open);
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
