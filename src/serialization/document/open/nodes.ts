// Looking into nodes, and making changed copies of them.

import { quote } from '../../../base/escape.js';
import { extendedConverters } from '../../converters/extended/index.js';
import { classBehind } from '../../converters/time.js';
import { Refusal } from '../../converters/writer.js';
import { STRING } from '../../model/java-class.js';
import { newFields } from '../../model/java-values.js';
import type { ClassData, Content, JavaClass, ObjectNode, Primitive, Value } from '../../model/nodes.js';
import { writerOf } from '../../write/classes.js';
import { isA, resolvedClassOf } from '../../write/jdk-types.js';

/** The `handle` of a node that was made for one write, and is of no use once it has been written. */
export const DRAFT = -1;

export function isObjectArrayName(className: string): boolean {
  return className.startsWith('[L') || className.startsWith('[[');
}

/** The field of the topmost class that has one of this name. */
export function fieldOf(node: ObjectNode, name: string): Primitive | Value | undefined {
  return node.classData.find(({ fields }) => name in fields)?.fields[name];
}

/** The same for a field that holds an object. It is `null` if there is no such field. */
export function objectFieldOf(node: ObjectNode, name: string): Value {
  const field = fieldOf(node, name);
  return typeof field === 'object' ? field : null;
}

/** The data of the topmost class that wrote annotations. */
export function annotatedData({ classData }: ObjectNode): ClassData | undefined {
  return classData.find(({ annotations }) => annotations.length > 0);
}

/**
 * A new value stands among the members of a draft until the writer comes to it. Only that writer reads a draft, so
 * this is the one place where such members pass for nodes.
 */
export function asNodes(members: readonly unknown[]): Value[] {
  return members as Value[];
}

/** A copy of `node` with other values for those of these fields that it has, and other annotations for `annotatedData`. */
export function draftOf(
  node: ObjectNode,
  values: Record<string, unknown>,
  annotations?: readonly unknown[],
): ObjectNode {
  const unplaced = new Map(Object.entries(values));
  const annotated = annotatedData(node);
  const classData = node.classData.map((data): ClassData => {
    const fields = Object.assign(newFields<Primitive | Value>(), data.fields);
    for (const [name, value] of unplaced) {
      if (!(name in fields)) continue;
      fields[name] = value as Primitive | Value;
      unplaced.delete(name);
    }
    const isReplaced = annotations !== undefined && data === annotated;
    return { ...data, fields, annotations: isReplaced ? asNodes(annotations) : data.annotations };
  });
  return { ...node, handle: DRAFT, classData };
}

/** The class in the stream, or for `java.time` the class that the proxy stands for. */
export function classNameAt(node: Content): string | undefined {
  switch (node?.kind) {
    case undefined:
    case 'block-data':
      return undefined;
    case 'string':
      return STRING;
    case 'class':
      return 'java.lang.Class';
    case 'descriptor':
      return 'java.io.ObjectStreamClass';
    case 'object': {
      const first = node.classData[0]?.annotations[0];
      return classBehind(node.descriptor.name, first?.kind === 'block-data' ? first.bytes : undefined);
    }
    default:
      return classBehind(node?.descriptor.name ?? '', undefined);
  }
}

/** The names of a class and its superclasses. */
export function lineageOf(type: JavaClass): string[] {
  const names: string[] = [];
  for (let next: JavaClass | null = type; next; next = next.superclass) names.push(next.name);
  return names;
}

/** The class that Java ends up with. */
export function javaClassAt(node: Content): string | undefined {
  const name = classNameAt(node);
  if (name === undefined || node?.kind !== 'object') return name;
  return resolvedClassOf(name, node.classData[0]?.fields.tag, null);
}

/** Whether the stream, or the table of the JDK's types, shows that `node` is a `type`. */
export function isInstance(node: Content, type: string): boolean {
  const above = node?.kind === 'object' || node?.kind === 'enum' ? lineageOf(node.descriptor) : [];
  return [javaClassAt(node) ?? '', ...above].some((name) => isA(name, type));
}

/** A *holder*, such as an `AtomicReference`, reads as the value of one of its fields. This names that field. */
export function heldField(node: Content): string | undefined {
  if (node?.kind !== 'object') return undefined;
  for (let type: JavaClass | null = node.descriptor; type; type = type.superclass) {
    if (!Object.hasOwn(extendedConverters, type.name)) continue;
    const { isHolder, delegate } = extendedConverters[type.name];
    // A holder that has a writer, such as `AtomicInteger`, is written as a scalar.
    if (isHolder && !writerOf(type.name)) return delegate;
  }
  return undefined;
}

export function cannotChange(node: Content): Refusal {
  return new Refusal(
    TypeError,
    `a ${quote(classNameAt(node) ?? '')} cannot be changed here`,
    'have-java-write',
  );
}
