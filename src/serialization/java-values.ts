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

/** An object that has no JavaScript counterpart. */
export class JavaObject {
  readonly className: string;
  /** Field values by name, with no prototype. A field hidden by a subclass's is under `its.Class.name`. */
  readonly fields: Record<string, unknown>;
  /** What `writeObject` or `writeExternal` wrote besides the fields, from the topmost superclass down. */
  annotations: unknown[];
  /** On a dynamic proxy only. */
  declare interfaces?: readonly string[];

  constructor(className: string, fields: Record<string, unknown> = newFields(), annotations: unknown[] = []) {
    this.className = className;
    this.fields = fields;
    this.annotations = annotations;
  }
}

/** An object with no prototype. V8 keeps this one in fast mode, and makes `Object.create(null)` a hash table. */
export function newFields<T>(): Record<string, T> {
  return Object.setPrototypeOf({}, null) as Record<string, T>;
}
