// Copies what a reader gave into ordinary values.
//
// Each copy is made empty when its source is first met, and filled later from a list of those that wait. So shared
// values stay shared, cycles need no special care, and nothing recurses.

import { checkOptions, isPlainObject, toFlag, typeTag } from '../../base/arguments.js';
import { type Collection, JavaEnum, JavaObject, JavaValue, spareName } from '../model/java-values.js';
import { countBorrowedItems, MAX_BORROWED_ITEMS } from '../model/members.js';

type PlainObject = Record<string, unknown>;

/**
 * A copy of `value` in which each `JavaObject` is an ordinary object with its fields, each `JavaEnum` is its name, and
 * each `JavaValue` is its value. With `classes`, an object has its Java class as `$class`.
 *
 * @example
 * const [order] = deserialize(readFileSync('order.ser'));
 * toPlain<{ lines: { product: string }[] }>(order).lines[0].product; // → 'tea'
 */
export function toPlain<T = unknown>(value: unknown, options?: { classes?: boolean }): T {
  checkOptions(options);
  const copier = new Copier(toFlag('classes', options?.classes));
  const result = copier.copyOf(value);
  copier.fillAll();
  return result as T;
}

class Copier {
  readonly #hasClasses: boolean;
  /** By source. Iterating a `Map` visits what is added meanwhile, so this is also the list of those that wait. */
  readonly #copies = new Map<object, object>();
  /** The keys that have had to keep their class. */
  #tagged: Map<object, PlainObject> | undefined;
  #borrowed = 0;

  constructor(hasClasses: boolean) {
    this.#hasClasses = hasClasses;
  }

  /** The plain form of `value`, which may still be empty. */
  copyOf(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value;
    if (value instanceof JavaEnum) return value.name;
    if (value instanceof JavaValue) return this.copyOf(innermostOf(value));
    const known = this.#copies.get(value);
    if (known) return known;
    const copy = emptyLike(value);
    if (copy) this.#copies.set(value, copy);
    return copy ?? value;
  }

  fillAll(): void {
    this.#copies.forEach((copy, source) => {
      if (source instanceof JavaObject) this.#fillObject(copy as PlainObject, source as JavaObject);
      else if (Array.isArray(copy)) this.#fillArray(copy, source as unknown[]);
      else if (copy instanceof Map || copy instanceof Set) this.#fillKeyed(copy, source as typeof copy);
      else this.#fillProperties(copy as PlainObject, source as PlainObject);
    });
  }

  #fillArray(copy: unknown[], source: readonly unknown[]): void {
    for (let i = 0; i < source.length; i++) copy[i] = this.copyOf(source[i]);
  }

  #fillProperties(copy: PlainObject, source: PlainObject): void {
    for (const key of Object.keys(source)) put(copy, key, this.copyOf(source[key]));
  }

  #fillObject(copy: PlainObject, source: JavaObject): void {
    const { className, fields, annotations } = source;
    // It comes first where the object is printed.
    if (this.#hasClasses) copy.$class = className;
    this.#fillProperties(copy, fields);
    if (this.#hasClasses) putBesideFields(copy, fields, '$class', className);
    const contents = this.#contentsOf(source);
    if (contents) putBesideFields(copy, fields, '$contents', this.copyOf(contents));
    else if (annotations.length > 0) putBesideFields(copy, fields, '$annotations', this.copyOf(annotations));
  }

  #contentsOf(source: JavaObject): Collection | undefined {
    if (this.#borrowed >= MAX_BORROWED_ITEMS) return undefined;
    const { contents } = source;
    if (contents) this.#borrowed += countBorrowedItems(source);
    return contents;
  }

  /** Keys that Java keeps apart may be the same without their classes. No entry is to be lost, so those then keep them. */
  #fillKeyed(copy: Keyed, source: Keyed): void {
    this.#addEntries(copy, source, (key) => this.copyOf(key));
    if (copy.size === source.size) return;
    copy.clear();
    this.#addEntries(copy, source, (key) => this.#withClass(key));
  }

  #addEntries(copy: Keyed, source: Keyed, keyOf: (key: unknown) => unknown): void {
    source.forEach((value: unknown, key: unknown) => {
      if (copy instanceof Map) copy.set(keyOf(key), this.copyOf(value));
      else copy.add(keyOf(key));
    });
  }

  #withClass(key: unknown): unknown {
    const copy = this.copyOf(key);
    if (typeof copy === 'object' || !(key instanceof JavaEnum || key instanceof JavaValue)) return copy;
    this.#tagged ??= new Map();
    const tagged =
      this.#tagged.get(key) ??
      (key instanceof JavaEnum
        ? { $enum: key.className, name: copy }
        : { $class: key.className, value: copy });
    this.#tagged.set(key, tagged);
    return tagged;
  }
}

type Keyed = Map<unknown, unknown> | Set<unknown>;

function innermostOf(outermost: JavaValue): unknown {
  let { value } = outermost;
  if (!(value instanceof JavaValue)) return value;
  const seen = new Set<unknown>();
  for (; value instanceof JavaValue; value = value.value) {
    if (seen.has(value)) throw new TypeError('a JavaValue holds itself, and so has no value');
    seen.add(value);
  }
  return value;
}

/** There is none for a value that stays itself, such as a `Date` or an instance of a user's class. */
function emptyLike(value: object): object | undefined {
  if (value instanceof JavaObject) return {};
  if (Array.isArray(value)) return isOfSubclass(value) ? undefined : new Array<unknown>(value.length);
  const tag = typeTag(value);
  if (tag === 'Map') return isOfSubclass(value) ? undefined : new Map();
  if (tag === 'Set') return isOfSubclass(value) ? undefined : new Set();
  return isPlainObject(value) ? {} : undefined;
}

/** The prototype of a built-in collection comes straight after that of `Object`, in any realm. */
function isOfSubclass(collection: object): boolean {
  return Object.getPrototypeOf(Object.getPrototypeOf(Object.getPrototypeOf(collection))) !== null;
}

/** An assignment would take `__proto__` for the prototype, and fail for any name of `Object.prototype` if that is frozen. */
function put(object: PlainObject, key: string, value: unknown): void {
  if (key in Object.prototype) {
    Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
  } else object[key] = value;
}

/** A field that has this `name` makes way for it, and gets as many more `$` in front as it needs to be unique. */
function putBesideFields(copy: PlainObject, fields: PlainObject, name: string, value: unknown): void {
  if (Object.hasOwn(fields, name)) copy[spareName(fields, name)] = copy[name];
  copy[name] = value;
}
