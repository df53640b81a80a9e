// The values that no converter has a say in: enum constants, arrays, and what stands for a class or an aborted write.

import { JavaEnum, JavaObject, JavaValue, note, type Notes } from '../model/java-values.js';
import { Made } from '../parse/ledger.js';
import type { StreamClass } from '../parse/stream-class.js';
import type { BuildLedger } from './ledger.js';

export class BareValues {
  /** Where the item that is being built starts, for an error of the ledger's. */
  position = 0;
  readonly #ledger: BuildLedger;
  readonly #isExact: boolean;
  #descriptors: WeakMap<StreamClass, JavaObject> | undefined;

  constructor(ledger: BuildLedger, isExact: boolean) {
    this.#ledger = ledger;
    this.#isExact = isExact;
  }

  constant(type: StreamClass, name: string): JavaEnum {
    const notes = this.#notesFor(type);
    const value = new JavaEnum(type.shape.name, name);
    return notes ? note(value, notes) : value;
  }

  /** An exact read keeps the class of an array, unless a typed array says all that there is to say of it. */
  array(type: StreamClass, elements: ArrayLike<unknown>): unknown {
    if (!this.#isExact) return elements;
    if (ArrayBuffer.isView(elements) && type.descriptor.annotations.length === 0) return elements;
    return note(new JavaValue(type.shape.name, elements), this.#notesFor(type) as Notes);
  }

  /** The `Class` object of `type`. */
  classObject(type: StreamClass): JavaObject {
    return this.#standingFor(type, 'class');
  }

  /** The descriptor of `type` as an item. It is the same object each time. */
  descriptor(type: StreamClass): JavaObject {
    this.#descriptors ??= new WeakMap();
    const value = this.#descriptors.get(type) ?? this.#standingFor(type, 'descriptor');
    this.#descriptors.set(type, value);
    return value;
  }

  /** The same, only if an item has been that. */
  knownDescriptor(type: StreamClass): JavaObject | undefined {
    return this.#descriptors?.get(type);
  }

  /** The interfaces of a proxy class. The values keep this list, which must then outlast a reset. */
  interfacesOf(type: StreamClass): readonly string[] {
    if (!type.givenInterfaces) {
      this.#ledger.add(Made.Class, this.position, type.shape.memberCount, type.shape.byteLength);
      type.givenInterfaces = [...(type.shape.interfaces as readonly string[])];
    }
    return type.givenInterfaces;
  }

  /** The item becomes what Java's `readObject` would throw for it. */
  abortedWrite(detail: unknown): JavaObject {
    const value = new JavaObject('java.io.WriteAbortedException');
    this.#ledger.add(Made.Records, this.position, 4);
    value.fields.detail = detail;
    return this.#isExact ? note(value, { role: 'aborted' }) : value;
  }

  #standingFor(type: StreamClass, role: 'class' | 'descriptor'): JavaObject {
    const notes = this.#notesFor(type, role);
    const value = new JavaObject(role === 'class' ? 'java.lang.Class' : 'java.io.ObjectStreamClass');
    this.#ledger.add(Made.Records, this.position, 3);
    value.fields.name = type.shape.name;
    if (type.shape.interfaces) value.fields.interfaces = this.interfacesOf(type);
    return notes ? note(value, notes) : value;
  }

  /** Tells the ledger what values keep of a class that has no ordinary instances, and gives what an exact read notes. */
  #notesFor(type: StreamClass, role?: Notes['role']): Notes | undefined {
    if (!type.hasInstances) this.#ledger.addShared(type, null);
    type.hasInstances = true;
    this.#ledger.add(Made.Records, this.position, this.#isExact ? 3 : 1);
    return this.#isExact ? { type: type.descriptor, role } : undefined;
  }
}
