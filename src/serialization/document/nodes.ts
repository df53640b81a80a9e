// Looking into nodes, and making changed copies of them.

import { classBehind } from '../converters/time.js';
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
  return { ...node, classData };
}

/** The class of what Java reads. */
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
