// The one rule: a changed value is written as the class that its place had, if it is of the kind that was there.

import { isPlainObject, typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { BIG_DECIMAL } from '../converters/big-numbers.js';
import { mustBe, Refusal, type Step } from '../converters/writer.js';
import { dataClassesOf, STRING } from '../model/java-class.js';
import { JavaEnum, JavaObject, JavaValue, notesOf } from '../model/java-values.js';
import type { Content, JavaClass, ObjectNode } from '../model/nodes.js';
import { canHold, type Declared, isJdk, writerOf } from '../write/classes.js';
import { TYPED_ARRAYS } from '../write/primitive-arrays.js';
import { classNameAt, lineageOf } from './nodes.js';
import { type Home, type Origin, type OriginNode, originOf } from './origin.js';

/** What a place had, or what the neighbours of a new place have. */
export interface Model {
  readonly node: Content;
  readonly value: unknown;
  readonly isNeighbour?: boolean;
  /** How many `AtomicReference`s are around it. */
  readonly depth?: number;
}

/** A place among the user's values: `steps` lead to it from `holder`. */
export interface Place {
  readonly home: Home;
  readonly holder: unknown;
  readonly steps: readonly Step[];
}

/** A value that stands among nodes, where it was not before. Its class is settled when it is written. */
export class Placed {
  readonly value: unknown;
  readonly place: Place;
  readonly model: Model | undefined;
  readonly declared: Declared | undefined;

  constructor(value: unknown, place: Place, model?: Model, declared?: Declared) {
    this.value = value;
    this.place = place;
    this.declared = declared;
    this.model =
      model?.node &&
      (holdsAnything(model.node, value) || isOfKind(value, model, declared) || hasOwnClass(value))
        ? model
        : undefined;
  }
}

export function hasOwnClass(value: unknown): boolean {
  return (
    value instanceof JavaValue ||
    value instanceof JavaObject ||
    value instanceof JavaEnum ||
    originOf(value) !== undefined
  );
}

export function isOfKind(value: unknown, { node, value: old }: Model, declared?: Declared): boolean {
  if (node === null || node.kind === 'block-data') return false;
  const className = classNameAt(node);
  if (typeof value === 'string') return typeof old === 'string' || old instanceof JavaEnum;
  if (typeof value === 'boolean') return typeof old === 'boolean';
  if (typeof value === 'number' || typeof value === 'bigint') {
    return typeof old === 'number' || typeof old === 'bigint' || className === BIG_DECIMAL.name;
  }
  if (Array.isArray(value)) {
    const isSetWanted =
      old instanceof Set && declared !== undefined && !canHold(declared.name, 'java.util.ArrayList');
    return Array.isArray(old) || ArrayBuffer.isView(old) || isSetWanted;
  }
  const tag = typeTag(value);
  if (ArrayBuffer.isView(value)) {
    return ArrayBuffer.isView(old) && TYPED_ARRAYS[tag] === TYPED_ARRAYS[typeTag(old)];
  }
  if (tag === 'Date') {
    return old instanceof Date || className === 'java.time.Instant' || className === 'java.sql.Timestamp';
  }
  return tag === 'Set' ? old instanceof Set : old instanceof Map && (tag === 'Map' || isPlainObject(value));
}

/** For a class of `java.util.concurrent.atomic` that has no writer: the field whose value it reads as. */
export function heldField(node: Content): string | undefined {
  if (node?.kind !== 'object') return undefined;
  const holder = /^java\.util\.concurrent\.atomic\.(AtomicReference|\w+Array|.*Proxy)$/;
  const name = lineageOf(node.descriptor).find((each) => holder.test(each));
  return name && (name.endsWith('Array') ? 'array' : 'value');
}

/** Whatever is put in the place of an `AtomicReference` is meant for the inside. */
export function holdsAnything(node: Content, value: unknown): boolean {
  return (
    node?.kind === 'object' &&
    lineageOf(node.descriptor).includes('java.util.concurrent.atomic.AtomicReference') &&
    !isHolderObject(value)
  );
}

const isHolderObject = (value: unknown): boolean =>
  value instanceof JavaObject && value.className.endsWith('.AtomicReference');

/** A scalar with the class that it is written as. `type` is the descriptor that the stream has for that. */
export interface Scalar {
  readonly typed: JavaValue | JavaEnum;
  readonly type?: JavaClass;
}

/** `value` as the class of `node`, unless that is a collection or has no writer. */
export function scalarLike(node: Content, value: unknown, declared?: Declared): Scalar | undefined {
  if (node?.kind === 'string') return { typed: new JavaValue(STRING, value) };
  if (node?.kind === 'enum') return { typed: enumOf(node.descriptor.name, value) };
  if (node?.kind === 'array') {
    return node.descriptor.name.length === 2
      ? { typed: new JavaValue(node.descriptor.name, value), type: node.descriptor }
      : undefined;
  }
  if (node?.kind !== 'object') return undefined;
  const own = [classNameAt(node) as string, ...lineageOf(node.descriptor)].map(writerOf).find(Boolean);
  if (!own || own.itemsOf) return undefined;
  // Which subclass it is follows from the text where the field allows either. No program can name `ZoneRegion`.
  const general = own.name === 'java.time.ZoneRegion' ? 'java.time.ZoneId' : declared?.name;
  const chosen = general === undefined ? undefined : writerOf(general)?.choose?.(value);
  const writer = writerOf(chosen ?? (own.choose ? 'java.net.Inet4Address' : own.name)) ?? own;
  const typed = new JavaValue(writer.name, value);
  if (haveSameData(node.descriptor, writer.type)) return { typed, type: node.descriptor };
  return chosen !== undefined || node.descriptor.name === writer.type.name ? { typed } : undefined;
}

function haveSameData(a: JavaClass, b: JavaClass): boolean {
  const text = (type: JavaClass): string =>
    JSON.stringify(
      dataClassesOf(type).map(({ name, flags, fields }) => [
        name,
        flags,
        fields.map((field) => field.typeCode + field.name),
      ]),
    );
  return text(a) === text(b);
}

function enumOf(className: string, name: unknown): JavaEnum {
  if (typeof name === 'string' && /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name)) {
    return new JavaEnum(className, name);
  }
  throw mustBe(`the name of a constant of ${quote(className)}`, name, RangeError);
}

/** What a placed value is written as, if that is a scalar of a class that the place decides. */
export function scalarOf({ value, model, declared, place }: Placed): Scalar | undefined {
  if (value == null || hasOwnClass(value)) return undefined;
  if (model) return heldField(model.node) ? undefined : scalarLike(model.node, value, declared);
  return typeof value === 'string' && declared && place.home.enums.has(declared.name)
    ? { typed: enumOf(declared.name, value) }
    : undefined;
}

/** An object of an application's class fits where the old one's class shows that the declared type is no interface. */
export function checkObjectFits({ value, model, declared }: Placed): void {
  const old = model?.node;
  if (
    !declared ||
    (old?.kind !== 'object' && old?.kind !== 'enum') ||
    !lineageOf(old.descriptor).includes(declared.name)
  ) {
    return;
  }
  const origin = originOf(value)?.node;
  const type =
    origin?.kind === 'object' || origin?.kind === 'enum'
      ? origin.descriptor
      : notesOf(Object(value) as object)?.type;
  if (!(value instanceof JavaObject || value instanceof JavaEnum)) return;
  const lineage = type ? lineageOf(type) : [value.className, 'java.lang.Enum'];
  if (!lineage.includes(declared.name)) throw declared.misfit(value.className);
}

/** What the JDK's other collections implement, told by their values and names. */
const INTERFACES: Readonly<Record<string, (value: object, name: string) => boolean>> = {
  Collection: (value) => Array.isArray(value) || value instanceof Set,
  List: (value, name) => Array.isArray(value) && !/Queue|Deque|Collection$/.test(name),
  Queue: (_, name) => /Queue|Deque/.test(name),
  Deque: (_, name) => /Deque/.test(name),
  Set: (value, name) => value instanceof Set && !name.endsWith('Collection'),
  SortedSet: (value, name) => value instanceof Set && /Sorted|Navigable|SkipList/.test(name),
  NavigableSet: (value, name) => value instanceof Set && /Navigable|SkipList|ImmutableSorted/.test(name),
  EnumSet: (_, name) => name.includes('.EnumSet$'),
  Map: (value) => value instanceof Map,
  SortedMap: (value, name) => value instanceof Map && /Sorted|Navigable|SkipList|TreeMap/.test(name),
  NavigableMap: (value, name) =>
    value instanceof Map && /Navigable|SkipList|TreeMap|ImmutableSorted/.test(name),
};

function fits(node: OriginNode, value: object, { name }: Declared): boolean {
  if (node.kind !== 'object') return node.kind !== 'aborted' && canHold(name, classNameAt(node) as string);
  const lineage = lineageOf(node.descriptor);
  if (lineage.includes(name)) return true;
  if (heldField(node)) return false;
  if (value instanceof JavaObject || value instanceof Error) {
    return canHold(name, lineage[0]) || writerOf(lineage[0]) !== undefined;
  }
  const known = lineage.find((each) => writerOf(each));
  if (known) return canHold(name, known) || (!isJdk(name) && !isJdk(lineage[0]));
  const short = name.replace(/^java\.util\./, '');
  if (Object.hasOwn(INTERFACES, short)) return INTERFACES[short](value, lineage[0]);
  return (
    canHold(name, lineage[0]) &&
    !writerOf(name) &&
    !/^java\.util\.(EnumMap|IdentityHashMap|PriorityQueue)$/.test(name)
  );
}

/**
 * The node for a value of a document in a new place. Where a collection and its wrappers give one value, it is the
 * one of the class that the place had, or else the first in the stream that fits.
 */
export function nodeFor(origin: Origin, declared: Declared | undefined, model?: Model): OriginNode {
  const { value, views, node } = origin;
  if (node.kind === 'aborted') throw new Refusal(TypeError, 'an aborted write can only be a top-level item');
  const wanted = model && classNameAt(model.node);
  const candidates = (views ?? [node]) as ObjectNode[];
  const chosen =
    candidates.find((each) => classNameAt(each) === wanted) ??
    candidates.find((each) => (declared ? fits(each, value, declared) : !heldField(each)));
  if (chosen) return chosen;
  throw (declared as Declared).misfit(classNameAt(node) as string);
}
