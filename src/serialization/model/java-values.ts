import { checkString } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { Lender } from './links.js';
import type { JavaClass } from './nodes.js';

export type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

/** How one class of a hierarchy divided its data: its fields' place, or -1, and its number of annotations. */
export type Placement = readonly [fieldsAt: number, annotations: number];

export interface AsRead {
  readonly members: readonly unknown[];
  /** How many of those are annotations. */
  readonly annotations?: number;
  /** The object that a converter made it of, which is what gets written. */
  readonly source?: JavaObject;
}

/** What a value knows of itself besides its members. Many values may share one. */
export interface Notes {
  /** Its class, from an exact read or from `defineClass`. A write that was aborted has none. */
  readonly type?: JavaClass;
  /** For a value that is no instance of `type`: it stands for that class, its descriptor, or an aborted write. */
  readonly role?: 'class' | 'descriptor' | 'aborted';
  /** For each class that writes data. Without these, fields come first and one class has all annotations. */
  readonly placements?: readonly Placement[];
  /** Whether `replaceObject` left values in fields whose declared types cannot hold them. */
  readonly isReplaced?: boolean;
  /** Whether `type` is from `defineClass`, so that its declared types decide the class of a plain value. */
  readonly isDefined?: boolean;
  readonly isGuessed?: boolean;
  readonly findContents?: (source: JavaObject) => Collection | undefined;
  /** What belongs to the collection: these keys of `fields`, and so many annotations or else all. */
  readonly inherited?: { readonly keys: readonly (readonly string[])[]; readonly annotations?: number };
  /** Once `contents` has been asked for: that, and what was in it then. */
  readonly found?: { readonly contents: Collection | undefined; readonly items: readonly unknown[] };
  /** The fields, and the indices of annotations, at which Java shared a value. Any other may be `unshared`. */
  readonly sharedPlaces?: ReadonlySet<string | number>;
  /** From an exact read, where the writer must know of a change. The copies of one scalar have the same. */
  readonly asRead?: AsRead;
  /** On a class, for the writer's use. */
  readonly levels?: unknown;
  /** Whether it is immutable in Java, and several places have it. */
  readonly isShared?: boolean;
}

/** Notes are private as links are, and cost nothing where there are none. */
class Noted extends Lender {
  #notes: Notes | undefined;

  static get(value: object): Notes | undefined {
    return #notes in value ? value.#notes : undefined;
  }

  static set(value: object, notes: Notes): void {
    (#notes in value ? value : new Noted(value)).#notes = notes;
  }
}

export function notesOf(value: object): Notes | undefined {
  return Noted.get(value);
}

export function note<T extends object>(value: T, notes: Notes): T {
  Noted.set(value, notes);
  return value;
}

/** An enum constant. */
export class JavaEnum {
  readonly className: string;
  readonly name: string;

  constructor(className: string, name: string) {
    this.className = className;
    this.name = name;
  }

  toString(): string {
    return this.name;
  }
}

/** `instanceof` gives `any` for a type argument, which would let every use of a field through. */
type Known<Fields> = unknown extends Fields ? Record<string, unknown> : Fields;

/** An object that has no JavaScript counterpart. `is` and `cast` of a `defineClass` give it the type of its fields. */
export class JavaObject<Fields = Record<string, unknown>> {
  readonly className: string;
  /** Field values by name, with no prototype. A field hidden by a subclass's is under `its.Class.name`. */
  readonly fields: Known<Fields>;
  /** What `writeObject` or `writeExternal` wrote besides the fields, from the topmost superclass down. */
  annotations: unknown[];
  /** On a dynamic proxy only. */
  declare interfaces?: readonly string[];

  constructor(className: string, fields: Record<string, unknown> = newFields(), annotations: unknown[] = []) {
    this.className = className;
    this.fields = fields as Known<Fields>;
    this.annotations = annotations;
  }

  /** Whether the reader had to guess that a `writeObject` method wrote its fields late, or not at all. */
  get isGuessed(): boolean {
    return notesOf(this)?.isGuessed ?? false;
  }

  /** For a collection that had to stay a `JavaObject`: its `Map`, `Set` or `Array`, where one can hold it. */
  get contents(): Collection | undefined {
    const notes = notesOf(this);
    if (!notes?.findContents || notes.found) return notes?.found?.contents;
    // A wrapper may wrap itself, so there is an answer while the real one is looked for.
    note(this, { ...notes, found: { contents: undefined, items: [] } });
    const contents = notes.findContents(this as JavaObject);
    note(this, { ...notes, found: { contents, items: contents ? itemsOf(contents) : [] } });
    return contents;
  }

  set contents(contents: Collection | undefined) {
    const found = this.contents && notesOf(this)?.found;
    if (!found) throw new TypeError(`this ${quote(this.className)} has no contents; change its fields`);
    note(this, { ...notesOf(this), found: { contents, items: found.items } });
  }
}

/** As `instanceof`, which would give its fields the type `any`. */
export function isJavaObject(value: unknown): value is JavaObject {
  return value instanceof JavaObject;
}

/** A value as a stated Java class. `value` is what `deserialize` gives for that class. */
export class JavaValue<T = unknown> {
  readonly className: string;
  value: T;

  constructor(className: string, value: T) {
    checkString('className', className);
    this.className = className;
    this.value = value;
  }
}

/** The collection or scalar itself, also in an exact read. */
export function unwrapped(value: unknown): unknown {
  return value instanceof JavaValue ? value.value : value;
}

/** A new list of the elements, or of the keys and values in turn. */
export function itemsOf(collection: Collection): unknown[] {
  if (Array.isArray(collection)) return collection.slice();
  if (!('get' in collection)) return [...collection];
  const items = new Array<unknown>(2 * collection.size);
  let at = 0;
  collection.forEach((value, key) => {
    items[at++] = key;
    items[at++] = value;
  });
  return items;
}

/** An object with no prototype. V8 keeps this one in fast mode, and makes `Object.create(null)` a hash table. */
export function newFields<T>(): Record<string, T> {
  return Object.setPrototypeOf({}, null) as Record<string, T>;
}

/** `name`, with as many more `$` in front as it needs to be none of `fields`. */
export function spareName(fields: object, name: string): string {
  let spare = name;
  while (Object.hasOwn(fields, spare)) spare = `$${spare}`;
  return spare;
}

export function isCollection(value: unknown): value is Collection {
  return Array.isArray(value) || value instanceof Set || value instanceof Map;
}
