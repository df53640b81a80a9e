// Which values are of the kind of a class that the stream has, and what a scalar is as that class.

import { isPlainObject, typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { BIG_DECIMAL } from '../converters/big-numbers.js';
import { mustBe } from '../converters/writer.js';
import { dataClassesOf, STRING } from '../model/java-class.js';
import { JavaEnum, JavaObject, JavaValue } from '../model/java-values.js';
import type { Content, JavaClass, ObjectNode } from '../model/nodes.js';
import { canHold, type Declared, writerOf } from '../write/classes.js';
import { StandIn } from '../write/keys.js';
import { levelsOf } from '../write/levels.js';
import { TYPED_ARRAYS } from '../write/primitive-arrays.js';
import { isEntries, JsonObject, Literal, NO_NUMBER, readAs } from './literals.js';
import { classNameAt, heldField, isInstance, lineageOf } from './nodes.js';
import { originOf } from './origin.js';

export const NEW = -1;

export const REFERENCE = 'java.util.concurrent.atomic.AtomicReference';

/** A value with its node. Among a document's values it is written as that node, in the place that had this `index`. */
export class Sample extends StandIn {
  readonly node: Content;
  readonly value: unknown;
  readonly index: number;

  constructor(node: Content, value: unknown, index = NEW) {
    super();
    this.node = node;
    this.value = value;
    this.index = index;
  }

  get typed(): unknown {
    const { node, value } = this;
    if (typeof value === 'object' || node?.kind === 'string') return value;
    // One of a class that we cannot write is equal to nothing that we can.
    return scalarLike(node, value)?.typed ?? new JavaObject(classNameAt(node) as string);
  }
}

export const valueIn = (item: unknown): unknown => (item instanceof Sample ? item.value : item);

export function hasOwnClass(value: unknown): boolean {
  return (
    value instanceof JavaValue ||
    value instanceof JavaObject ||
    value instanceof JavaEnum ||
    value instanceof Sample ||
    originOf(value) !== undefined
  );
}

export function isOfKind(value: unknown, sample: Sample, declared?: Declared): boolean {
  const { node, value: old } = sample;
  if (node === null || node.kind === 'block-data') return false;
  // Whatever is put in the place of an `AtomicReference` is meant for the inside.
  if (heldField(node) && isInstance(node, REFERENCE)) {
    return !(value instanceof JavaObject && value.className === REFERENCE);
  }
  if (hasOwnClass(value) && !(originOf(value) && heldField(node))) return false;
  const className = classNameAt(node);
  if (value instanceof Literal) return isLiteralFor(value, sample);
  if (typeof value === 'string') return typeof old === 'string' || old instanceof JavaEnum;
  if (typeof value === 'boolean') return typeof old === 'boolean';
  if (typeof value === 'number' || typeof value === 'bigint') {
    return typeof old === 'number' || typeof old === 'bigint' || className === BIG_DECIMAL.name;
  }
  if (Array.isArray(value)) {
    if (old instanceof Map) return isEntries(value);
    if (!(old instanceof Set)) return Array.isArray(old) || ArrayBuffer.isView(old);
    // Where a list may stand too, one with repeats is meant as a list.
    return new Set(value).size === value.length || !mayBeList(declared);
  }
  const tag = typeTag(value);
  if (ArrayBuffer.isView(value)) {
    return ArrayBuffer.isView(old) && TYPED_ARRAYS[tag] === TYPED_ARRAYS[typeTag(old)];
  }
  if (tag === 'Date') {
    return old instanceof Date || className === 'java.time.Instant' || className === 'java.sql.Timestamp';
  }
  if (old instanceof JavaObject && node.kind === 'object') {
    return (
      value instanceof JsonObject || (isPlainObject(value) && !problemWithFields(Object.keys(value), node))
    );
  }
  return tag === 'Set' ? old instanceof Set : old instanceof Map && (tag === 'Map' || isPlainObject(value));
}

export const mayBeList = (declared?: Declared): boolean =>
  !declared || canHold(declared.name, 'java.util.ArrayList');

function isLiteralFor({ text, form }: Literal, sample: Sample): boolean {
  const old = sample.value;
  if (form === 'number') return isOfKind(0, sample) || classNameAt(sample.node) === 'java.time.Year';
  if (form === 'text' || isOfKind(text, sample) || old instanceof Date || old instanceof Int8Array) {
    return true;
  }
  return form === 'key' ? typeof old !== 'object' : typeof old === 'number' && NO_NUMBER.test(text);
}

/** What keeps these keys from making an object of the class of `node`. No field is taken over from that unasked. */
export function problemWithFields(given: readonly string[], node: ObjectNode): string | undefined {
  const { descriptor, classData } = node;
  if (descriptor.interfaces || classData.some((data) => data.annotations.length > 0 || data.fieldsAt !== 0)) {
    return 'writes data of its own';
  }
  const keys = new Set(levelsOf(descriptor).flatMap((level) => level.keys));
  const stranger = given.find((key) => !keys.delete(key));
  if (stranger !== undefined) return `has no field ${quote(stranger)}`;
  return keys.size > 0 ? `needs its field ${quote([...keys][0])} too` : undefined;
}

/** A scalar with the class that it is written as. `type` is the descriptor that the stream has for that. */
export interface Scalar {
  readonly typed: JavaValue | JavaEnum;
  readonly type?: JavaClass;
}

export const scalarAs = (className: string, value: unknown): JavaValue =>
  new JavaValue(className, readAs(className, value));

/** `value` as the class of `node`, unless that is a collection or has no writer. */
export function scalarLike(node: Content, value: unknown, declared?: Declared): Scalar | undefined {
  if (node?.kind === 'string') return { typed: scalarAs(STRING, value) };
  if (node?.kind === 'enum') return { typed: enumOf(node.descriptor.name, value) };
  if (node?.kind === 'array' && node.descriptor.name.length === 2) {
    return { typed: scalarAs(node.descriptor.name, value), type: node.descriptor };
  }
  if (node?.kind !== 'object') return undefined;
  const own = [classNameAt(node) as string, ...lineageOf(node.descriptor)].map(writerOf).find(Boolean);
  if (!own || own.itemsOf) return undefined;
  const content = readAs(own.name, value);
  // Which subclass it is follows from the text where the field allows either. No program can name `ZoneRegion`.
  const general = own.name === 'java.time.ZoneRegion' ? 'java.time.ZoneId' : declared?.name;
  const chosen = general === undefined ? undefined : writerOf(general)?.choose?.(content);
  const writer = writerOf(chosen ?? (own.choose ? 'java.net.Inet4Address' : own.name)) ?? own;
  const typed = new JavaValue(writer.name, content);
  if (haveSameData(node.descriptor, writer.type)) return { typed, type: node.descriptor };
  return chosen !== undefined || node.descriptor.name === writer.type.name ? { typed } : undefined;
}

function haveSameData(a: JavaClass, b: JavaClass): boolean {
  const areAlike = <T>(x: readonly T[], y: readonly T[], isSame: (x: T, y: T) => boolean): boolean =>
    x.length === y.length && x.every((each, i) => isSame(each, y[i]));
  return areAlike(
    dataClassesOf(a),
    dataClassesOf(b),
    (x, y) =>
      x.name === y.name &&
      x.flags === y.flags &&
      areAlike(x.fields, y.fields, (f, g) => f.name === g.name && f.typeCode === g.typeCode),
  );
}

export function enumOf(className: string, value: unknown): JavaEnum {
  const name = readAs(STRING, value);
  if (typeof name === 'string' && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) {
    return new JavaEnum(className, name);
  }
  throw mustBe(`the name of a constant of ${quote(className)}`, name, RangeError);
}
