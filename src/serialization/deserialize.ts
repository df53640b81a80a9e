import { type ByteSource, checkIntact } from '../base/bytes.js';
import type { ConverterContext } from './converters/converter.js';
import { setPrimitiveFields, takeFrom, takeObjectFields } from './fields.js';
import { parse, type ParseOptions } from './grammar/parser.js';
import { StreamClass } from './grammar/stream-class.js';
import type { Tape, TapeVisitor } from './grammar/tape.js';
import { JavaEnum, JavaObject } from './java-values.js';
import type { PrimitiveArray } from './nodes.js';
import { type Open, OpenObject } from './open-object.js';
import { type Converters, Plans } from './plans.js';

export interface DeserializeOptions extends ParseOptions {
  /** Converters for your own classes, or in place of built-in ones, by class name. */
  readonly converters?: Converters;
}

/** Work on shared data may come to this many times the input's size, and a fixed amount more. */
const WORK_PER_BYTE = 16;
const BASE_WORK = 1 << 20;

/** One JavaScript value for each top-level item of an object stream. It runs no code from the stream. */
export function deserialize(bytes: ByteSource, options?: DeserializeOptions): unknown[] {
  const tape = parse(bytes, options);
  const allowance = BASE_WORK + WORK_PER_BYTE * tape.bytes.length;
  const plans = new Plans(options?.converters, allowance);
  // A converter may decline after a cycle has already been given its value. Then the values are built
  // again with that object kept as it is. If that recurs, the third pass keeps every object that a
  // cycle refers back to, which cannot fail.
  const kept = new Set<number>();
  for (let pass = 1; ; pass++) {
    const before = kept.size;
    const builder = new ValueBuilder(tape, plans, kept, pass < 3, allowance);
    tape.replay(builder);
    if (kept.size === before) return builder.stack;
  }
}

class ValueBuilder implements TapeVisitor {
  readonly stack: unknown[] = [];
  readonly #tape: Tape;
  readonly #inputSize: number;
  readonly #plans: Plans;
  readonly #kept: Set<number>;
  readonly #mayPromise: boolean;
  /** By id: the value, or an `OpenObject` until it has one. A descriptor keeps its class there. */
  readonly #values: Tape['entities'];
  readonly #descriptors = new Map<StreamClass, JavaObject>();
  readonly #open: Open[] = [];
  readonly #unfinished = new Set<unknown>();
  readonly #afford: ConverterContext['afford'];
  readonly #isUnfinished: ConverterContext['isUnfinished'] = (value) => this.#unfinished.has(value);

  constructor(tape: Tape, plans: Plans, kept: Set<number>, mayPromise: boolean, allowance: number) {
    this.#tape = tape;
    this.#inputSize = tape.bytes.length;
    this.#plans = plans;
    this.#kept = kept;
    this.#mayPromise = mayPromise;
    this.#values = tape.entities;
    this.#afford = (size) => size <= allowance && (allowance -= size) >= 0;
  }

  null(): void {
    this.stack.push(null);
  }

  entity(id: number): void {
    const value = this.#values.get(id);
    if (typeof value === 'string') this.stack.push(value);
    else if (value instanceof OpenObject) this.stack.push(this.#promise(value));
    else this.stack.push(value instanceof StreamClass ? this.#descriptorOf(value) : value);
  }

  blocks(size: number, first: number, count: number): void {
    const open = this.#innermost();
    const target = open instanceof OpenObject ? open.block(size) : new Uint8Array(size);
    this.stack.push(this.#tape.copyBlocks(first, count, target));
  }

  class(id: number, type: StreamClass): void {
    this.#add(id, naming('java.lang.Class', type));
  }

  enum(id: number, type: StreamClass, name: string): void {
    this.#add(id, new JavaEnum(type.descriptor.name, name));
  }

  primitiveArray(id: number, _type: StreamClass, values: PrimitiveArray): void {
    this.#add(id, values);
  }

  beginObject(id: number, type: StreamClass): void {
    const open = OpenObject.begin(this.#plans.of(type), id, this.stack.length);
    this.#values.set(id, open);
    this.#begin(open);
  }

  primitives(owner: StreamClass, offset: number): void {
    const { source, plan, level } = this.#innermost() as OpenObject;
    setPrimitiveFields(source.fields, plan.keys[level], owner, this.#tape.data, offset);
  }

  endOfClass(owner: StreamClass, fieldsAt: number): void {
    const open = this.#innermost() as OpenObject;
    const keys = open.plan.keys[open.level++];
    const { fields } = open.source;
    if (fieldsAt >= 0) takeObjectFields(fields, keys, owner, this.stack, open.classStart + fieldsAt);
    // A source that has served before still has the last object's values.
    else if (open.plan.keepsNothing) for (const key of keys) delete fields[key];
    open.classStart = this.stack.length;
  }

  beginArray(id: number): void {
    const array: unknown[] = [];
    this.#values.set(id, array);
    this.#unfinished.add(array);
    const finish = (items: unknown[]): void => {
      for (const item of items) array.push(item);
      this.#unfinished.delete(array);
      this.stack.push(array);
    };
    this.#begin({ start: this.stack.length, array, finish });
  }

  /** They belong to no value, but a later back reference may name one of them. */
  beginAnnotations(): void {
    this.#begin({ start: this.stack.length, finish: () => undefined });
  }

  /** The item becomes what Java's `readObject` would throw for it. */
  beginAbort(hasPartial: boolean): void {
    if (hasPartial) this.stack.pop();
    const aborted = new JavaObject('java.io.WriteAbortedException');
    this.stack.push(aborted);
    this.#begin({ start: this.stack.length, finish: ([detail = null]) => (aborted.fields.detail = detail) });
  }

  end(isAborted: boolean): void {
    const open = this.#open.pop() as Open;
    this.#setChild(null);
    if (!(open instanceof OpenObject)) return open.finish(this.stack.splice(open.start));
    const { source, promised } = open;
    if (this.stack.length > open.start || source.annotations.length > 0) {
      source.annotations = takeFrom(this.stack, open.start);
    }
    const value = isAborted ? source : this.#convert(open);
    if (promised !== undefined && !open.plan.converter?.delegate) this.#unfinished.delete(promised);
    this.#add(open.id, value);
    open.release(value);
  }

  restart(): void {
    // Ids run on across a reset, so nothing changes here.
  }

  #add(id: number, value: unknown): void {
    this.#values.set(id, value);
    this.stack.push(value);
  }

  #descriptorOf(type: StreamClass): JavaObject {
    const value = this.#descriptors.get(type) ?? naming('java.io.ObjectStreamClass', type);
    this.#descriptors.set(type, value);
    return value;
  }

  #innermost(): Open | null {
    return this.#open.length > 0 ? this.#open[this.#open.length - 1] : null;
  }

  #begin(open: Open): void {
    this.#setChild(open);
    this.#open.push(open);
  }

  #setChild(child: Open | null): void {
    const parent = this.#innermost();
    if (parent instanceof OpenObject) parent.child = child;
  }

  #convert({ id, plan: { converter }, source, promised }: OpenObject): unknown {
    if (!converter || promised === source || this.#kept.has(id)) return source;
    const target = promised ?? converter.create?.(source);
    const converted = converter.convert(source, {
      target,
      afford: this.#afford,
      isUnfinished: this.#isUnfinished,
    });
    checkIntact(this.#tape.bytes, this.#inputSize);
    const value = converted === undefined ? source : converted;
    if (promised !== undefined && value !== promised) this.#kept.add(id);
    return value;
  }

  /** The value that an unfinished object is going to have. A wrapper has that of the object inside it. */
  #promise(outermost: OpenObject): unknown {
    const chain: OpenObject[] = [];
    let next: unknown = outermost;
    while (next instanceof OpenObject && next.promised === undefined) {
      chain.push(next);
      next = this.#foresee(next);
    }
    const value = next instanceof OpenObject ? next.promised : next;
    for (const open of chain) open.promised = value;
    return value;
  }

  /** Its coming value, or the open object whose value it will take. */
  #foresee(open: OpenObject): unknown {
    const { converter } = open.plan;
    const mayConvert = this.#mayPromise && !this.#kept.has(open.id);
    if (mayConvert && converter?.delegate) return this.#delegateOf(open, converter.delegate) ?? open.source;
    const value = (mayConvert ? converter?.create?.(open.source) : undefined) ?? open.source;
    if (converter && !converter.delegate) this.#unfinished.add(value);
    return value;
  }

  #delegateOf({ plan, source, level, start, child }: OpenObject, name: string): unknown {
    if (level > 0) return source.fields[name];
    const [owner] = plan.type.dataClasses;
    const at = start + owner.fieldNames.indexOf(name) - owner.primitives.length;
    // The items that it has so far end where those of its open child start.
    if (at >= start && at < (child?.start ?? this.stack.length)) return this.stack[at];
    if (at !== child?.start) return undefined;
    return child instanceof OpenObject ? child : child.array;
  }
}

/** An object that stands for the class `type`. */
function naming(className: string, type: StreamClass): JavaObject {
  const value = new JavaObject(className);
  const { name, interfaces } = type.descriptor;
  value.fields.name = name;
  if (interfaces) value.fields.interfaces = interfaces;
  return value;
}
