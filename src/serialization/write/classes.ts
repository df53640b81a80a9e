// Which class a JavaScript value is written as, and which declared types can hold it.

import { isPlainObject, typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { bigNumberWriters } from '../converters/big-numbers.js';
import { BOX_CLASSES, boxWriters } from '../converters/boxes.js';
import { atomicWriters } from '../converters/extended/atomics.js';
import { timestampWriters } from '../converters/extended/dates.js';
import { localeWriters } from '../converters/extended/locale.js';
import { locationWriters } from '../converters/extended/locations.js';
import { listWriters } from '../converters/lists.js';
import { mapWriters } from '../converters/maps.js';
import { scalarWriters } from '../converters/scalars.js';
import { setWriters } from '../converters/sets.js';
import { timeWriters } from '../converters/time-text.js';
import { mustBe, Refusal, type Writer } from '../converters/writer.js';
import { boxNameOf, classNameOf, OBJECT, STRING } from '../model/java-class.js';
import { JavaValue } from '../model/java-values.js';
import type { FieldDescriptor, JavaClass } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';
import { CYCLIC } from '../model/tree-notes.js';
import { collectionKindOf, isA, jdkTypes } from './jdk-types.js';
import { TYPED_ARRAYS } from './primitive-arrays.js';
import type { Stream } from './stream.js';

const MAP = 'java.util.Map';

let common: Map<string, Writer> | undefined;
let others: Map<string, Writer> | undefined;

const byName = (...families: (() => Writer[])[]): Map<string, Writer> =>
  new Map(families.flatMap((family) => family()).map((writer) => [writer.name, writer]));

const commonWriters = (): Map<string, Writer> =>
  (common ??= byName(boxWriters, bigNumberWriters, scalarWriters, listWriters, setWriters, mapWriters));

const otherWriters = (): Map<string, Writer> =>
  (others ??= byName(timeWriters, timestampWriters, localeWriters, locationWriters, atomicWriters));

/** Strings and arrays have none: the grammar itself has them. */
export function writerOf(className: string): Writer | undefined {
  return (
    commonWriters().get(className) ??
    (className.startsWith('java.') ? otherWriters().get(className) : undefined)
  );
}

export function isJdk(className: string): boolean {
  return /^(javax?|jdk|sun|com\.sun)\./.test(className);
}

const TYPE_CODES: Readonly<Record<string, string | undefined>> = {
  boolean: 'Z',
  byte: 'B',
  char: 'C',
  short: 'S',
  int: 'I',
  long: 'J',
  float: 'F',
  double: 'D',
};

/** A type as Java source or `Class.getName()` has it, in the form of a field descriptor; `undefined` if it is none. */
export function signatureOf(type: string): string | undefined {
  if (/^\[{1,255}([BCDFIJSZ]|L[^[\];<>\s]+;)$/.test(type)) return type.replaceAll('.', '/');
  const match = /^([^[\];<>/\s]+)((?:\[\]){0,255})$/.exec(type);
  if (!match) return undefined;
  const [, name, brackets] = match;
  const element = Object.hasOwn(TYPE_CODES, name) ? TYPE_CODES[name] : `L${name.replaceAll('.', '/')};`;
  return '['.repeat(brackets.length / 2) + element;
}

/** The inverse, as Java source has it: `int` or `java.lang.String[]`. */
export function sourceTypeOf({ typeCode, className }: FieldDescriptor): string {
  const element = (className ?? typeCode).replace(/^\[+/, '');
  const primitive = Object.keys(TYPE_CODES).find((name) => TYPE_CODES[name] === element);
  return (primitive ?? classNameOf(element)) + '[]'.repeat((className ?? typeCode).length - element.length);
}

/** `int`, for `[I` or `int[]`. */
export function primitiveElementOf(type: string): string | undefined {
  return Object.keys(TYPE_CODES).find((name) => signatureOf(type) === `[${TYPE_CODES[name]}`);
}

const BY_TAG: Readonly<Record<string, string | undefined>> = {
  Date: 'java.util.Date',
  Set: 'java.util.LinkedHashSet',
  Map: 'java.util.LinkedHashMap',
};

/** The class of a value that is no `JavaObject` or `JavaEnum`, where no declared type has a say. */
export function classOf(value: unknown): string {
  if (value instanceof JavaValue) {
    const { className } = value;
    if (writerOf(className) || className === STRING) return className;
    const signature = signatureOf(className);
    if (signature?.[0] === '[') return classNameOf(signature);
    const cure = isJdk(className)
      ? 'take an object of that class from an ObjectDocument'
      : 'describe that class with defineClass';
    throw new Refusal(TypeError, `a JavaValue cannot be a ${quote(className)}; ${cure}`);
  }
  const box = boxNameOf(value);
  if (box) return box;
  if (Array.isArray(value)) return 'java.util.ArrayList';
  if (isPlainObject(value)) return 'java.util.LinkedHashMap';
  const tag = typeTag(value);
  const table = ArrayBuffer.isView(value) ? TYPED_ARRAYS : BY_TAG;
  if (Object.hasOwn(table, tag)) return table[tag] as string;
  throw mustBe('a value that has a Java class', value);
}

/** What a plain collection becomes under a declared type that its own class lacks: the first of these that fits. */
const USUAL_COLLECTIONS = [
  'java.util.ArrayDeque',
  'java.util.concurrent.LinkedTransferQueue',
  'java.util.LinkedHashSet',
  'java.util.TreeSet',
  'java.util.TreeMap',
  'java.util.concurrent.ConcurrentHashMap',
  'java.util.concurrent.ConcurrentSkipListMap',
];

function usualCollectionFor(type: string, own: string): string | undefined {
  if (!collectionKindOf(own)) return undefined;
  return USUAL_COLLECTIONS.find((each) => isA(each, type) && isA(each, MAP) === isA(own, MAP));
}

/** Whether a field or element of type `declared` can hold a `className`. An application's classes are not known. */
export function canHold(declared: string, className: string): boolean {
  if (isA(className, declared)) return true;
  if (className[0] !== '[') return !isKnown(className) && canHoldObject(declared, className);
  if (declared[0] !== '[') return declared === 'java.lang.Cloneable';
  if (declared.length === 2 || className.length === 2) return false;
  const [lower, upper] = [elementOf(className), elementOf(declared)];
  if (lower === OBJECT || lower === 'java.io.Serializable') return upper === OBJECT;
  return (upper === OBJECT || isJdk(upper) || !isJdk(lower)) && canHold(upper, lower);
}

/** Whether all that it extends and implements is known. */
function isKnown(className: string): boolean {
  return isJdk(className) && jdkTypes().has(className);
}

/** Whether a field of this type says which class to write. */
export function isConcrete(type: string): boolean {
  return type === STRING || type[0] === '[' || writerOf(type) !== undefined;
}

/** Whether a new date or collection like `value` could be written as a `type`, though this one has another class. */
export function takesCopyOf(type: string, value: unknown): boolean {
  const tag = typeTag(value);
  if (tag === 'Date') return /^java\.(util\.Date|sql\.(Date|Time|Timestamp)|time\.Instant)$/.test(type);
  const kind = collectionKindOf(type);
  if (tag === 'Map' || isPlainObject(value)) return kind === 'Map';
  if (tag === 'Array' && type[0] === '[') return true;
  return (tag === 'Array' || tag === 'Set') && kind !== undefined && kind !== 'Map';
}

/** For a `JavaObject`: `readResolve` may turn one into anything but an array or a final class that has no proxy. */
function canHoldObject(declared: string, className: string): boolean {
  const isFinal =
    declared === STRING || declared[0] === '[' || BOX_CLASSES.some(({ name }) => name === declared);
  return !isFinal || declared === className;
}

/** The class of the elements of an array of objects. */
export function elementOf(arrayName: string): string {
  return classNameOf(arrayName.slice(1));
}

/** What people write in `defineClass` for a type, though Java takes each for a class of that very name. */
function meantBy(name: string): string | undefined {
  // As in `[Ljava.lang.string;`, or else `String`.
  const arrayElement = /^\[*L(.*);$/.exec(name)?.[1];
  const element = arrayElement ?? name;
  const brackets = arrayElement === undefined ? '' : '[]';
  const lower = element.toLowerCase();
  const aliases: Record<string, string> = {
    integer: 'int',
    bool: 'boolean',
    character: 'char',
    number: 'double',
    bigint: 'long',
  };
  const known = [OBJECT, 'java.util.Date', ...jdkTypes().keys()].filter(isJdk);
  const isBare = element === lower && Object.hasOwn(aliases, lower);
  const meant = isBare ? aliases[lower] : known.find((each) => each.toLowerCase().endsWith(`.${lower}`));
  return meant && meant + brackets;
}

/** The type of a field, or of an array's elements. */
export class Declared {
  readonly name: string;
  /** True of the commonest types that hold a `String`. */
  readonly takesText: boolean;
  /** Values in one place tend to be of one class, so the last answer is kept. */
  #own = '';
  #keptClass = false;
  #chosen = '';

  constructor(name: string) {
    this.name = name;
    this.takesText = name === STRING || name === OBJECT;
  }

  /** The class of a plain value whose own class is `own`. With `keepsClass`, that wins if it fits. */
  classFor(own: string, keepsClass: boolean): string {
    if (own === this.#own && keepsClass === this.#keptClass) return this.#chosen;
    const { name } = this;
    const fits = canHold(name, own);
    const isDecidedByType = isConcrete(name) && !(keepsClass && fits);
    if (isDecidedByType) this.#chosen = name;
    else this.#chosen = this.check(fits ? own : (usualCollectionFor(name, own) ?? own));
    this.#own = own;
    this.#keptClass = keepsClass;
    return this.#chosen;
  }

  /** Gives `className` back, if it fits. */
  check(className: string): string {
    if (!canHold(this.name, className)) throw this.misfit(className);
    return className;
  }

  /** For a `JavaObject` or a `JavaEnum`. Only `replaceObject` puts one of the JDK's in a field of an application's type. */
  checkObject(className: string): void {
    if (!(isJdk(this.name) ? canHold : canHoldObject)(this.name, className)) throw this.misfit(className);
  }

  misfit(className: string): Refusal {
    const meant = meantBy(this.name);
    const problem = `its declared type is ${quote(this.name)}, which cannot hold a ${quote(className)}`;
    if (meant) {
      return new Refusal(TypeError, `${problem}; if ${quote(meant)} was meant, write that in defineClass`);
    }
    const mayBeEnum = className === STRING && !isJdk(this.name);
    return new Refusal(TypeError, problem, mayBeEnum ? 'state-enum' : 'give-declared');
  }
}

/**
 * For a back reference to `key`. Java makes a record, and what a serial proxy stands for, only after its members, so
 * those cannot refer to it. A stream does not say which classes are records, but by default they look like this.
 */
export function checkCycle(type: JavaClass, key: unknown, stream: Stream): void {
  const isRecord =
    type.serialVersionUID === 0n && type.flags === Sc.Serializable && !type.superclass && !type.interfaces;
  if (!(isRecord || type.name === 'java.util.CollSer') || CYCLIC.has(type) || !stream.isOpen(key)) return;
  const what = isRecord
    ? `${quote(type.name)}, which is taken for a record since its serialVersionUID is 0`
    : 'List.of, Set.of or Map.of';
  throw new Refusal(
    RangeError,
    `it closes a cycle through a ${what}, and Java cannot read one; lead the cycle through a mutable object that is written first`,
  );
}
