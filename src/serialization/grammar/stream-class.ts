import { quote } from '../../base/escape.js';
import { FormatError } from '../../format/format-error.js';
import type { ClassDescriptor } from '../nodes.js';
import { PRIMITIVE_TYPES, type PrimitiveType } from './primitives.js';
import { Sc } from './protocol.js';

/** A class descriptor, with what follows from it for reading its instances. */
export class StreamClass {
  /** Its place among all that have a handle, counted across resets. */
  readonly id: number;
  readonly descriptor: ClassDescriptor;
  /** Where the descriptor starts, for errors. */
  readonly offset: number;
  readonly fieldNames: readonly string[];
  /** The types of the primitive fields, which come before the others. */
  readonly primitives: PrimitiveType[] = [];
  readonly primitiveSize: number;
  readonly objectFieldCount: number;
  /** Whether its data runs to an end marker: it has `writeObject` or `writeExternal`. */
  readonly hasCustomData: boolean;
  superclass: StreamClass | null = null;
  /** False while its annotations and its superclass are being read. */
  isComplete = false;
  #dataAncestor: StreamClass | null = null;
  #dataClasses: StreamClass[] | null = null;

  constructor(id: number, descriptor: ClassDescriptor, offset: number) {
    const { name, flags, fields } = descriptor;
    const fail = (problem: string): never => {
      throw new FormatError('malformed', offset, `class ${quote(name)} ${problem}`);
    };
    if (flags & Sc.Serializable && flags & Sc.Externalizable) fail('is both serializable and externalizable');
    this.fieldNames = fields.map((field) => field.name);
    if (new Set(this.fieldNames).size < fields.length) fail('has two fields of one name');
    fields.forEach((field, i) => {
      const primitive = PRIMITIVE_TYPES.get(field.typeCode);
      if (primitive && this.primitives.push(primitive) <= i) {
        fail('has a primitive field after an object field');
      }
    });
    // The fields of an externalizable class are never written as such.
    const hasFields = !(flags & Sc.Externalizable);
    this.id = id;
    this.offset = offset;
    this.descriptor = descriptor;
    this.primitiveSize = hasFields ? this.primitives.reduce((sum, { size }) => sum + size, 0) : 0;
    this.objectFieldCount = hasFields ? fields.length - this.primitives.length : 0;
    this.hasCustomData = (flags & (Sc.WriteMethod | Sc.Externalizable)) !== 0;
  }

  /** Whether it adds anything to an instance's data. */
  get hasData(): boolean {
    return this.hasCustomData || this.descriptor.fields.length > 0;
  }

  complete(superclass: StreamClass | null): void {
    this.isComplete = true;
    this.superclass = superclass;
    this.descriptor.superclass = superclass && superclass.descriptor;
    this.#dataClasses = null;
    if (superclass === null || this.descriptor.flags & Sc.Externalizable) this.#dataAncestor = null;
    else this.#dataAncestor = superclass.hasData ? superclass : superclass.#dataAncestor;
  }

  /**
   * The classes that write an instance's data, topmost first. Each takes at least one byte of an instance,
   * so a long chain of empty superclasses costs nothing for each object.
   */
  get dataClasses(): readonly StreamClass[] {
    if (this.#dataClasses === null) {
      const classes: StreamClass[] = this.hasData ? [this] : [];
      for (let next = this.#dataAncestor; next; next = next.#dataAncestor) classes.push(next);
      this.#dataClasses = classes.reverse();
    }
    return this.#dataClasses;
  }

  /** For an array class, the type of its elements if they are primitive. */
  get elementType(): PrimitiveType | undefined {
    return PRIMITIVE_TYPES.get(this.descriptor.name[1]);
  }
}
