// Writing class descriptors.

import type { DataOutput } from '../../data/data-output.js';
import { MAX_UTF_LENGTH } from '../../format/strings.js';
import { mustBe, Refusal, type Task } from '../converters/writer.js';
import type { JavaClass } from '../model/nodes.js';
import { Tc } from '../model/protocol.js';
import { typeNodeOf } from '../model/tree-notes.js';
import { fitsUtf, type Stream } from './stream.js';
import { after, Annotations, type ContentWriter } from './tasks.js';

/** Two classes with more ancestors than this are not compared. */
const MAX_COMPARED_DEPTH = 32;

export abstract class ClassWriter implements ContentWriter {
  readonly stream: Stream;
  readonly out: DataOutput;
  /** Whether classes that are the same are written once, wherever each is from. */
  protected mergesClasses = true;

  constructor(stream: Stream) {
    this.stream = stream;
    this.out = stream.out;
  }

  abstract content(item: unknown, isShared: boolean): Task | undefined;

  /** Writes a class and its superclasses, or as much as does not nest. */
  protected class(type: JavaClass | null): Task | undefined {
    const { stream } = this;
    for (let next = type; next; next = next.superclass) {
      if (stream.refer(next) || (this.mergesClasses && this.#referToSame(next))) return undefined;
      this.#classInfo(next);
      const rest = this.annotatedClass(next);
      if (rest) return rest;
      this.out.writeByte(Tc.EndBlockData);
    }
    this.out.writeByte(Tc.Null);
    return undefined;
  }

  /** The task that writes the rest of a class, if that has annotations. */
  protected annotatedClass({ annotations, superclass }: JavaClass): Task | undefined {
    if (annotations.length === 0) return undefined;
    return after(new Annotations(this, annotations), () => {
      this.out.writeByte(Tc.EndBlockData);
      return this.class(superclass);
    });
  }

  /** Writes a back reference if an equal class has been written, and says whether it did. */
  #referToSame(type: JavaClass): boolean {
    const { handles } = this.stream;
    const { classes } = handles;
    const first = classes.get(type.name);
    const handle = first && handles.get(first);
    if (!first || handle === undefined) {
      classes.set(type.name, type);
      return false;
    }
    if (areSame(first, type)) handles.set(type, handle);
    return this.stream.refer(type);
  }

  #classInfo(type: JavaClass): void {
    const { out, stream } = this;
    const { name, serialVersionUID, flags, fields, interfaces } = stream.changeClass?.(type) ?? type;
    stream.assign(type);
    if (interfaces) {
      out.writeByte(Tc.ProxyClassDesc).writeInt(interfaces.length);
      for (const each of interfaces) this.#name(each);
      return;
    }
    if (typeof serialVersionUID !== 'bigint') {
      throw mustBe('a class whose serialVersionUID is a bigint', serialVersionUID);
    }
    if (fields.length > 0xffff) throw new Refusal(RangeError, 'its class has more than 65,535 fields');
    out.writeByte(Tc.ClassDesc);
    this.#name(name).writeLong(serialVersionUID).writeByte(flags).writeShort(fields.length);
    for (const field of fields) {
      const { typeCode, className } = field;
      out.writeByte(typeCode.charCodeAt(0));
      this.#name(field.name);
      if (className === null) continue;
      const node = typeNodeOf(field);
      const key = node?.value === className ? node : className;
      if (!stream.refer(key)) stream.string(className, key);
    }
  }

  #name(name: unknown): DataOutput {
    if (typeof name !== 'string') throw mustBe('of a class whose names are strings', name);
    if (fitsUtf(name)) return this.out.writeUTF(name);
    throw new Refusal(RangeError, `a name in its class has more than ${MAX_UTF_LENGTH} bytes`);
  }
}

function areSame(first: JavaClass, second: JavaClass): boolean {
  let [a, b]: (JavaClass | null)[] = [first, second];
  for (let depth = 0; a && b && depth < MAX_COMPARED_DEPTH; depth++) {
    const { fields } = b;
    const isSame =
      a.name === b.name &&
      a.serialVersionUID === b.serialVersionUID &&
      a.flags === b.flags &&
      !a.interfaces &&
      !b.interfaces &&
      a.annotations.length + b.annotations.length === 0 &&
      a.fields.length === fields.length &&
      a.fields.every(
        ({ name, typeCode, className }, i) =>
          name === fields[i].name && typeCode === fields[i].typeCode && className === fields[i].className,
      );
    if (!isSame) return false;
    a = a.superclass;
    b = b.superclass;
  }
  return a === null && b === null;
}
