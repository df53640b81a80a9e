// A *scalar* is a value with no members to place: a string, a number, a date, an enum constant, an array of primitives.

import { quote } from '../../../base/escape.js';
import { mustBe, type Writer } from '../../converters/writer.js';
import { dataClassesOf, STRING } from '../../model/java-class.js';
import { JavaEnum, JavaValue } from '../../model/java-values.js';
import type { Content, FieldDescriptor, JavaClass, ObjectNode } from '../../model/nodes.js';
import { type Declared, writerOf } from '../../write/classes.js';
import { classNameAt, isObjectArrayName, lineageOf } from '../open/nodes.js';
import { readAs } from './literals.js';

/** A scalar with the class that it is written as. */
export interface Scalar {
  readonly typed: JavaValue | JavaEnum;
  /** The descriptor that the stream has for that class, if it can be used again. */
  readonly type?: JavaClass;
}

export function scalarAs(className: string, value: unknown): JavaValue {
  return new JavaValue(className, readAs(className, value));
}

const JAVA_IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export function enumOf(className: string, value: unknown): JavaEnum {
  const name = readAs(STRING, value);
  if (typeof name === 'string' && JAVA_IDENTIFIER.test(name)) return new JavaEnum(className, name);
  throw mustBe(`the name of a constant of ${quote(className)}`, name, RangeError);
}

/** `value` as the class of `node`, unless that is a collection or has no writer. */
export function scalarLike(node: Content, value: unknown, declared?: Declared): Scalar | undefined {
  switch (node?.kind) {
    case 'string':
      return { typed: scalarAs(STRING, value) };
    case 'enum':
      return { typed: enumOf(node.descriptor.name, value) };
    case 'array':
      if (isObjectArrayName(node.descriptor.name)) return undefined;
      return { typed: scalarAs(node.descriptor.name, value), type: node.descriptor };
    case 'object':
      return scalarLikeObject(node, value, declared);
    default:
      return undefined;
  }
}

function scalarLikeObject(
  node: ObjectNode,
  value: unknown,
  declared: Declared | undefined,
): Scalar | undefined {
  const own = [classNameAt(node) ?? '', ...lineageOf(node.descriptor)].map(writerOf).find(Boolean);
  if (!own || own.itemsOf) return undefined;
  const content = readAs(own.name, value);
  const subclass = subclassFor(content, own, declared);
  // A stream has `InetAddress` for an address of version 4.
  const sameClass = own.choose ? 'java.net.Inet4Address' : own.name;
  const writer = writerOf(subclass ?? sameClass) ?? own;
  const typed = new JavaValue(writer.name, content);
  if (haveSameData(node.descriptor, writer.type)) return { typed, type: node.descriptor };
  // An application's subclass has data of its own, which we could not write.
  const isOurs = subclass !== undefined || node.descriptor.name === writer.type.name;
  return isOurs ? { typed } : undefined;
}

/** Where the field allows any subclass of `ZoneId` or `InetAddress`, the text says which. No program can name `ZoneRegion`. */
function subclassFor(content: unknown, own: Writer, declared: Declared | undefined): string | undefined {
  const general = own.name === 'java.time.ZoneRegion' ? 'java.time.ZoneId' : declared?.name;
  return general === undefined ? undefined : writerOf(general)?.choose?.(content);
}

function haveSameData(a: JavaClass, b: JavaClass): boolean {
  return areAlike(dataClassesOf(a), dataClassesOf(b), isSameLevel);
}

function isSameLevel(a: JavaClass, b: JavaClass): boolean {
  const isSameField = (x: FieldDescriptor, y: FieldDescriptor): boolean =>
    x.name === y.name && x.typeCode === y.typeCode;
  return a.name === b.name && a.flags === b.flags && areAlike(a.fields, b.fields, isSameField);
}

function areAlike<T>(a: readonly T[], b: readonly T[], isSame: (x: T, y: T) => boolean): boolean {
  return a.length === b.length && a.every((each, i) => isSame(each, b[i]));
}
