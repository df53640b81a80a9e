// An estimate of the memory that a result takes. It depends on the stream alone: never on a cache, on the
// collector, or on how the input was cut.

import { FormatError } from '../../format/format-error.js';
import { heapLimit } from '../../host/heap.js';
import { JavaValue, unwrapped } from '../model/java-values.js';
import { type LedgerMark, Made } from '../parse/ledger.js';
import type { ClassShape } from '../parse/shape.js';
import type { StreamClass } from '../parse/stream-class.js';
import type { FieldMap } from '../values/field-map.js';
import type { BuildLedger } from '../values/ledger.js';

/** Bytes in a 64-bit V8 without pointer compression, which is the most that any engine needs. */
const enum Size {
  Slot = 8,
  /** A slot in a list that is growing: its old storage lives until the new is filled. */
  GrowingSlot = 20,
  /** A string before its characters, a bigint, or a number that is no small integer. */
  Boxed = 24,
  Array = 48,
  Object = 56,
  Date = 112,
  TypedArray = 200,
  HashTable = 200,
  /** A key or a value in a Map or Set that has just doubled. */
  HashedItem = 40,
  /** A field of an object that has so many that it is a hash table. */
  HashedField = 72,
  /** A key such as `1000` is an array index to V8, which then makes room for all the indices below it. */
  IndexedField = 1536 * Slot,
  /** A hidden class: the engine makes one for each new sequence of keys. */
  HiddenClass = 150,
  /** A level of nesting, while it is open. */
  Frame = 300,
  Error = 800,
  Work = 2 * Slot,
}

// prettier-ignore
function costOf(made: Made, count: number, bytes: number): number {
  switch (made) {
    case Made.Handle: return Size.Slot;
    case Made.String: return Size.Boxed + count;
    case Made.WideText: return 2 * count - bytes;
    case Made.Class: return (10 + 3 * count) * Size.Object + 2 * bytes;
    case Made.Nesting: return Size.Frame * count;
    case Made.GrowingList: return Size.GrowingSlot * count;
    case Made.Items: return Size.Slot * (2 + count);
    case Made.Array: return Size.Array;
    case Made.Booleans: case Made.NodeList: return Size.Array + Size.Slot * count;
    case Made.Records: return Size.Object * count;
    case Made.HashedItems: return 2 * Size.HashedItem * count;
    case Made.Work: return Size.Work * count;
    case Made.Keys: return 2 * count;
    case Made.Notes: return 3 * Size.Object + 2 * Size.Array * count;
    case Made.NotesWithContents: return 8 * Size.Object + 2 * Size.Array * count;
    case Made.Snapshot: return 2 * Size.Object + Size.Array + Size.Slot * count;
    case Made.StringNode: case Made.ClassData: return Size.Object + Size.GrowingSlot;
    case Made.BlockNode: return Size.Object + Size.Array + Size.GrowingSlot * count;
    case Made.DescriptorNode: return 4 * Size.Object + (Size.HiddenClass + 2 * Size.HashedItem) * count;
  }
}

/** V8 turns an object into a hash table when it is given more keys than this one by one. */
const MAX_FAST_FIELDS = 16;

function costOfFields(shapes: readonly ClassShape[]): number {
  let count = 0;
  let size: number = Size.Object;
  for (const { fields } of shapes) {
    count += fields.length;
    for (const { name, typeCode } of fields) {
      if ('CDFJ'.includes(typeCode)) size += Size.Boxed;
      if (/^\d{1,10}$/.test(name)) size += Size.IndexedField;
    }
  }
  return (
    size + (count > MAX_FAST_FIELDS ? Size.HashedField * count : count > 4 ? Size.Slot * (count + 1) : 0)
  );
}

function costOfInstance(fieldMap: FieldMap): number {
  return (fieldMap.cost ??= Size.Object + Size.Array + costOfFields(fieldMap.shapes) - 2 * Size.Boxed);
}

/** Names, and the engine's hidden classes. */
function costOfShared({ shape }: StreamClass, fieldMap: FieldMap | null): number {
  let size = Size.HashedItem + 2 * (shape.byteLength + (fieldMap?.work ?? 0));
  for (const { fields, byteLength } of fieldMap?.shapes ?? []) {
    size += Size.Array + Size.HiddenClass * fields.length + byteLength;
  }
  return size;
}

function costOfValue(value: unknown): number {
  if (typeof value === 'number') return (value | 0) === value ? 0 : Size.Boxed;
  if (typeof value === 'string') return Size.Boxed + 2 * value.length;
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? Size.Boxed : 0;
  if (Array.isArray(value)) return Size.Array + Size.Slot * value.length;
  if (value instanceof Map) return Size.HashTable + 1.4 * Size.HashedItem * value.size;
  if (value instanceof Set) return Size.HashTable + Size.HashedItem * value.size;
  return value instanceof Date ? Size.Date : value instanceof Error ? Size.Error : Size.Object;
}

/** What it takes to keep a top-level item in a list, beyond what its handle keeps alive. */
export function costOfKeeping(item: unknown): number {
  return Size.GrowingSlot + (item instanceof Uint8Array ? Size.TypedArray : 0);
}

/** The rest of the heap is for the program, and for the collector to work in. */
const SHARE_OF_HEAP = 0.7;

/** V8's own limit, for hosts that do not tell theirs. */
const USUAL_HEAP = 4 * 2 ** 30;

/** Asking the host loads a module, so a result of this size is allowed without. */
const ALWAYS_ALLOWED = 2 ** 21;

/** So many classes are simply counted each time, which spares a small stream the table of those that have been. */
const FEW_CLASSES = 32;

let byDefault: number | undefined;

export function defaultMaxMemory(): number {
  return (byDefault ??= Math.floor(SHARE_OF_HEAP * (heapLimit() ?? USUAL_HEAP)));
}

export class Budget implements BuildLedger {
  readonly #isDefault: boolean;
  #limit: number;
  #used = 0;
  /** The part of that which a reset can free. */
  #held = 0;
  /** The hashes of the classes whose shared memory has been counted. A log repeats them after each reset. */
  #counted: Set<number> | undefined;
  #classes = 0;

  constructor(maxMemory: number | undefined) {
    this.#isDefault = maxMemory === undefined;
    this.#limit = maxMemory ?? ALWAYS_ALLOWED;
  }

  add(made: Made, position: number, count = 0, bytes = 0): void {
    this.#take(costOf(made, count, bytes), position);
  }

  hold(made: Made, position: number, count = 0, bytes = 0): void {
    const cost = costOf(made, count, bytes);
    this.#take(cost, position);
    this.#held += cost;
  }

  require(made: Made, position: number, count = 0, bytes = 0): void {
    const needed = this.#used + costOf(made, count, bytes);
    if (needed > this.#limit) this.#exceed(needed, position);
  }

  mark(): LedgerMark {
    return { used: this.#used, held: this.#held };
  }

  rewind({ used, held }: LedgerMark): void {
    this.#used = used;
    this.#held = held;
  }

  /** The elements are not on the heap, so the default limit leaves them out. */
  addTypedArray(byteLength: number, position: number): void {
    this.#take(Size.TypedArray + (this.#isDefault ? 0 : byteLength), position);
  }

  addValue(value: unknown, position: number): void {
    this.#take(costOfValue(value) + (value instanceof JavaValue ? costOfValue(value.value) : 0), position);
  }

  addFields(shape: ClassShape, position: number): void {
    this.#take((shape.cost ??= costOfFields([shape])), position);
  }

  addInstance(fieldMap: FieldMap, position: number): void {
    this.#take(costOfInstance(fieldMap), position);
  }

  addShared(type: StreamClass, fieldMap: FieldMap | null): void {
    const hash = (fieldMap ?? type.shape).hash >> 1;
    const counted = ++this.#classes > FEW_CLASSES ? (this.#counted ??= new Set()) : undefined;
    if (counted?.has(hash)) return;
    this.#take(costOfShared(type, fieldMap), type.position);
    counted?.add(hash);
  }

  converted(start: LedgerMark, value: unknown, fieldMap: FieldMap, annotations: readonly unknown[]): void {
    // A bigint does not tell its size, which is a byte for each unit of work.
    this.#used =
      start.used + (typeof unwrapped(value) === 'bigint' ? (this.#used - start.used) / Size.Work : 0);
    if (value === undefined) return;
    // What these converters take has at most one block.
    const hasBlock = annotations[0] instanceof Uint8Array || annotations[1] instanceof Uint8Array;
    const items = annotations.length > 0 ? costOf(Made.Items, annotations.length, 0) : 0;
    this.#used -= costOfInstance(fieldMap) + items + (hasBlock ? Size.TypedArray : 0);
  }

  /** The handles have been released, and the classes with them unless the result `keepsClasses`. */
  release(keepsClasses: boolean): void {
    if (!keepsClasses) this.#used -= this.#held;
    this.#held = 0;
  }

  /** The reader keeps nothing of what came before. */
  clear(): void {
    this.#used = this.#held = this.#classes = 0;
    this.#counted = undefined;
  }

  #take(cost: number, position: number): void {
    const needed = this.#used + cost;
    if (needed > this.#limit) this.#exceed(needed, position);
    this.#used = needed;
  }

  #exceed(needed: number, position: number): void {
    if (this.#isDefault) this.#limit = defaultMaxMemory();
    if (needed <= this.#limit) return;
    throw new FormatError(
      'limit',
      position,
      `the result needs more than ${this.#limit} bytes`,
      undefined,
      'maxMemory',
    );
  }
}
