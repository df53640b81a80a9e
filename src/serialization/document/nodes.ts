// Looking into nodes, and making changed copies of them.

import { quote } from '../../base/escape.js';
import { extendedConverters } from '../converters/extended/index.js';
import { classBehind } from '../converters/time.js';
import { Refusal } from '../converters/writer.js';
import { STRING } from '../model/java-class.js';
import { newFields } from '../model/java-values.js';
import type {
  BlockData,
  ClassData,
  Content,
  JavaClass,
  ObjectNode,
  Primitive,
  Value,
} from '../model/nodes.js';
import { writerOf } from '../write/classes.js';
import { isA, resolvedClassOf } from '../write/jdk-types.js';

/** The `handle` of a node that was made for one write, and is of no use once it has been written. */
export const DRAFT = -1;

/** The field of the topmost class that has one of this name. */
export function fieldOf(node: ObjectNode, name: string): Primitive | Value | undefined {
  return node.classData.find(({ fields }) => name in fields)?.fields[name];
}

/** The data of the topmost class that wrote annotations. */
export function annotatedData({ classData }: ObjectNode): ClassData | undefined {
  return classData.find(({ annotations }) => annotations.length > 0);
}

/** A copy with other values for those of these fields that it has, and other annotations for `annotatedData`. */
export function changed(
  node: ObjectNode,
  values: Record<string, unknown>,
  annotations?: readonly unknown[],
): ObjectNode {
  const left = new Map(Object.entries(values));
  const annotated = annotations && annotatedData(node);
  const classData = node.classData.map((data): ClassData => {
    const fields = Object.assign(newFields<Primitive | Value>(), data.fields);
    for (const [name, value] of left) {
      if (name in fields && left.delete(name)) fields[name] = value as Value;
    }
    return {
      ...data,
      fields,
      annotations: data === annotated ? (annotations as Content[]) : data.annotations,
    };
  });
  return { ...node, handle: DRAFT, classData };
}

/** The class in the stream, or for `java.time` the one that that stands for. */
export function classNameAt(node: Content): string | undefined {
  if (node === null || node.kind === 'block-data') return undefined;
  if (node.kind === 'string') return STRING;
  if (node.kind === 'class' || node.kind === 'descriptor') {
    return node.kind === 'class' ? 'java.lang.Class' : 'java.io.ObjectStreamClass';
  }
  const block =
    node.kind === 'object' ? (node.classData[0]?.annotations[0] as BlockData | undefined) : undefined;
  return classBehind(node.descriptor.name, block?.bytes);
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
  return node?.kind === 'object'
    ? resolvedClassOf(name as string, node.classData[0]?.fields.tag, null)
    : name;
}

/** Whether the stream, or the table of the JDK's types, shows that `node` is a `type`. */
export function isInstance(node: Content, type: string): boolean {
  const above = node?.kind === 'object' || node?.kind === 'enum' ? lineageOf(node.descriptor) : [];
  return [javaClassAt(node) ?? '', ...above].some((name) => isA(name, type));
}

/** For an `AtomicReference`, or another holder that has no writer: the field whose value it reads as. */
export function heldField(node: Content): string | undefined {
  for (let type = node?.kind === 'object' ? node.descriptor : null; type; type = type.superclass) {
    const converter = Object.hasOwn(extendedConverters, type.name)
      ? extendedConverters[type.name]
      : undefined;
    if (converter?.isHolder && !writerOf(type.name)) return converter.delegate;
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
