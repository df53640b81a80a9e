import type { ClassDescriptor } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';
import type { ClassShape } from './shape.js';

const NONE: never[] = [];

/** One class descriptor in one stream: its shape, and what depends on the stream around it. */
export class StreamClass {
  readonly id: number;
  readonly handle: number;
  readonly shape: ClassShape;
  /** Where the descriptor starts in the stream, for errors. */
  readonly position: number;
  /** For each object field, its type, and the id of that string. */
  readonly types: string[];
  readonly typeIds: number[];
  superclass: StreamClass | null = null;
  /** False while its annotations and its superclass are being read. */
  isComplete = false;
  /** What its instances share is told to the ledger once. */
  hasInstances = false;
  /** For a proxy class, the list that its values share. */
  givenInterfaces: readonly string[] | null = null;
  /** Where the user says that its fields are: after so many items, or nowhere if -1. */
  statedFieldsAt: number | undefined = undefined;
  /** Where its last instance had them. The next is most likely the same. */
  habit = 0;
  /** For whatever builds the result. */
  plan: unknown = undefined;
  #dataAncestor: StreamClass | null = null;
  #dataClasses: StreamClass[] | null = null;
  #descriptor: ClassDescriptor | null = null;

  constructor(id: number, handle: number, shape: ClassShape, position: number) {
    this.id = id;
    this.handle = handle;
    this.shape = shape;
    this.position = position;
    const count = shape.fields.length - shape.primitives.length;
    this.types = count === 0 ? NONE : new Array<string>(count);
    this.typeIds = count === 0 ? NONE : new Array<number>(count);
  }

  complete(superclass: StreamClass | null): void {
    this.isComplete = true;
    this.superclass = superclass;
    this.#dataClasses = null;
    if (superclass === null || this.shape.flags & Sc.Externalizable) this.#dataAncestor = null;
    else this.#dataAncestor = superclass.shape.hasData ? superclass : superclass.#dataAncestor;
  }

  /**
   * The classes that write an instance's data, topmost first. Each takes at least one byte of an instance,
   * so a long chain of empty superclasses costs nothing for each object.
   */
  get dataClasses(): readonly StreamClass[] {
    if (this.#dataAncestor === null) return (this.#dataClasses ??= this.shape.hasData ? [this] : NONE);
    if (this.#dataClasses === null) {
      const classes: StreamClass[] = this.shape.hasData ? [this] : [];
      for (let next: StreamClass | null = this.#dataAncestor; next; next = next.#dataAncestor) {
        classes.push(next);
      }
      this.#dataClasses = classes.reverse();
    }
    return this.#dataClasses;
  }

  /** Its node, which belongs to this stream alone. Ask only once no guess can be taken back. */
  get descriptor(): ClassDescriptor {
    let below: ClassDescriptor | null = null;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- the walk starts here
    for (let next: StreamClass | null = this; next; next = next.superclass) {
      const isNew = next.#descriptor === null;
      const descriptor = (next.#descriptor ??= next.#describe());
      if (below) below.superclass = descriptor;
      if (!isNew) break;
      below = descriptor;
    }
    return this.#descriptor as ClassDescriptor;
  }

  /** A node that no user has had the chance to change, for at most `depth` classes. */
  newDescriptor(depth: number): ClassDescriptor {
    const descriptor = this.#describe();
    if (depth > 1 && this.superclass) descriptor.superclass = this.superclass.newDescriptor(depth - 1);
    return descriptor;
  }

  #describe(): ClassDescriptor {
    const { name, serialVersionUID, flags, fields, interfaces, primitives } = this.shape;
    return {
      kind: 'descriptor',
      handle: this.handle,
      name,
      serialVersionUID,
      flags,
      fields: fields.map((field, i) => ({
        name: field.name,
        typeCode: field.typeCode,
        className: i < primitives.length ? null : this.types[i - primitives.length],
      })),
      interfaces: interfaces && [...interfaces],
      annotations: [],
      superclass: null,
    };
  }
}
