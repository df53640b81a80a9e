// Writing the members of array and object nodes.

import { quote } from '../../base/escape.js';
import type { DataOutput } from '../../data/data-output.js';
import { writePrimitive } from '../converters/primitives.js';
import { Refusal, type Step, type Task } from '../converters/writer.js';
import { hasCustomData } from '../model/java-class.js';
import type { ClassData, ClassDescriptor, FieldDescriptor } from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';

interface NodeWriter {
  readonly out: DataOutput;
  value(item: unknown): Task | undefined;
  content(item: unknown): Task | undefined;
}

export class NodeElements implements Task {
  handle = -1;
  readonly #writer: NodeWriter;
  readonly #values: readonly unknown[];
  #at = -1;

  constructor(writer: NodeWriter, values: readonly unknown[]) {
    this.#writer = writer;
    this.#values = values;
  }

  resume(): Task | undefined {
    while (++this.#at < this.#values.length) {
      const task = this.#writer.value(this.#values[this.#at]);
      if (task) return task;
    }
    return undefined;
  }

  path(): Step[] {
    return [this.#at];
  }
}

const NO_FIELDS: readonly FieldDescriptor[] = [];

function writtenFields({ descriptor, fieldsAt }: ClassData): readonly FieldDescriptor[] {
  return fieldsAt === null || descriptor.flags & Sc.Externalizable ? NO_FIELDS : descriptor.fields;
}

/** `owners` are the classes that should have written it. */
export function checkClassData(
  classData: readonly ClassData[],
  owners: readonly ClassDescriptor[],
  isCut: boolean,
): void {
  const isWhole = classData?.length === owners.length || (isCut && classData.length < owners.length);
  if (!isWhole || classData.some((data, level) => data?.descriptor !== owners[level])) {
    throw new Refusal(
      TypeError,
      'its classData must have each of its classes that has fields or writes data, topmost first',
    );
  }
  for (const data of classData) {
    const { descriptor, fields, annotations, fieldsAt } = data;
    const isPlaced = fieldsAt === null || (fieldsAt >>> 0 === fieldsAt && fieldsAt <= annotations.length);
    if (!isPlaced || (!hasCustomData(descriptor) && (annotations.length > 0 || fieldsAt === null))) {
      throw new Refusal(
        TypeError,
        `class ${quote(descriptor.name)} cannot write such annotations, or its fields at such a place`,
      );
    }
    const written = writtenFields(data);
    if (Object.keys(fields).length > written.filter(({ name }) => Object.hasOwn(fields, name)).length) {
      const stranger = Object.keys(fields).find((key) => !written.some(({ name }) => name === key)) ?? '';
      throw new Refusal(TypeError, `class ${quote(descriptor.name)} writes no field ${quote(stranger)}`);
    }
  }
}

/** If it `isCut`, its last class has only the fields that came before an abort, and no end marker. */
export class NodeData implements Task {
  handle = -1;
  readonly #writer: NodeWriter;
  readonly #classData: readonly ClassData[];
  readonly #isCut: boolean;
  #level = 0;
  /** Counts the fields and annotations of that level, in the stream's order. */
  #at = -1;

  constructor(writer: NodeWriter, classData: readonly ClassData[], isCut: boolean) {
    this.#writer = writer;
    this.#classData = classData;
    this.#isCut = isCut;
  }

  resume(): Task | undefined {
    const writer = this.#writer;
    for (; this.#level < this.#classData.length; this.#level++) {
      const data = this.#classData[this.#level];
      const { fields, annotations } = data;
      const written = writtenFields(data);
      const before = data.fieldsAt ?? 0;
      const isCut = this.#isCut && this.#level === this.#classData.length - 1;
      for (let at = this.#at + 1; at < written.length + annotations.length; at++) {
        this.#at = at;
        let task;
        if (at < before || at >= before + written.length) {
          task = writer.content(annotations[at < before ? at : at - written.length]);
        } else {
          const { name, typeCode, className } = written[at - before];
          if (isCut && !Object.hasOwn(fields, name)) continue;
          if (className === null) writePrimitive(writer.out, typeCode, fields[name]);
          else task = writer.value(fields[name]);
        }
        if (task) return task;
      }
      if (hasCustomData(data.descriptor) && !isCut) writer.out.writeByte(Tc.EndBlockData);
      this.#at = -1;
    }
    return undefined;
  }

  path(): Step[] {
    const data = this.#classData[this.#level];
    const written = writtenFields(data);
    const index = this.#at - (data.fieldsAt ?? 0);
    if (index >= 0 && index < written.length) return [written[index].name];
    return ['annotations', index < 0 ? this.#at : this.#at - written.length];
  }
}
