// An estimate of the memory that a result takes, so that a stream ends in an error and not in a heap abort.
// It depends on the stream alone: never on a cache, on the collector, or on how the input was cut.

import { FormatError } from '../../format/format-error.js';
import { host } from '../../host/index.js';

/** Bytes in a 64-bit V8 without pointer compression, which is the most that any engine needs. */
export const enum Size {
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
  /** A hidden class: the engine makes one for each new sequence of keys. */
  HiddenClass = 150,
  /** A level of nesting, while it is open. */
  Frame = 300,
  Error = 800,
}

/** The rest of the heap is for the program, and for the collector to work in. */
const SHARE_OF_HEAP = 0.7;

/** V8's own limit, for hosts that do not tell theirs. */
const USUAL_HEAP = 4 * 2 ** 30;

/** Asking the host loads a module, so a result of this size is allowed without. */
const ALWAYS_ALLOWED = 2 ** 21;

let byDefault: number | undefined;

export function defaultMaxMemory(): number {
  return (byDefault ??= Math.floor(SHARE_OF_HEAP * (host.heapLimit() ?? USUAL_HEAP)));
}

export class Budget {
  used = 0;
  readonly #isDefault: boolean;
  #limit: number;

  constructor(maxMemory: number | undefined) {
    this.#isDefault = maxMemory === undefined;
    this.#limit = maxMemory ?? ALWAYS_ALLOWED;
  }

  take(size: number, offset: number): void {
    this.require(size, offset);
    this.used += size;
  }

  /** For a typed array. Its elements are not on the heap, so the default limit leaves them out. */
  takeBuffer(size: number, offset: number): void {
    this.take(Size.TypedArray + (this.#isDefault ? 0 : size), offset);
  }

  /** Throws unless there is room for `size` bytes more. */
  require(size: number, offset: number): void {
    if (this.used + size > this.#limit) this.#exceed(size, offset);
  }

  #exceed(size: number, offset: number): void {
    if (this.#isDefault) this.#limit = defaultMaxMemory();
    if (this.used + size <= this.#limit) return;
    throw new FormatError('limit', offset, `the result needs more than ${this.#limit} bytes; see maxMemory`);
  }
}

/** What `value` takes itself, apart from the values in it. */
export function sizeOf(value: unknown): number {
  if (typeof value === 'number') return (value | 0) === value ? 0 : Size.Boxed;
  if (typeof value === 'string') return Size.Boxed + 2 * value.length;
  if (typeof value !== 'object' || value === null) return typeof value === 'bigint' ? Size.Boxed : 0;
  if (Array.isArray(value)) return Size.Array + Size.Slot * value.length;
  if (value instanceof Map) return Size.HashTable + 1.4 * Size.HashedItem * value.size;
  if (value instanceof Set) return Size.HashTable + Size.HashedItem * value.size;
  return value instanceof Date ? Size.Date : value instanceof Error ? Size.Error : Size.Object;
}
