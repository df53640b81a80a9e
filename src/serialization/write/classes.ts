// Which class a JavaScript value is written as, and which declared types can hold it.

import { isPlainObject, typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { bigNumberWriters } from '../converters/big-numbers.js';
import { BOX_CLASSES, boxWriters } from '../converters/boxes.js';
import { listWriters } from '../converters/lists.js';
import { mapWriters } from '../converters/maps.js';
import { scalarWriters } from '../converters/scalars.js';
import { setWriters } from '../converters/sets.js';
import { timeWriters } from '../converters/time.js';
import { mustBe, named, Refusal, type Writer } from '../converters/writer.js';
import { boxNameOf, classNameOf } from '../model/java-class.js';
import { JavaValue } from '../model/java-values.js';
import { TYPED_ARRAYS } from './primitive-arrays.js';

export const STRING = 'java.lang.String';

let writers: Map<string, Writer> | undefined;

/** Strings and arrays have none: the grammar itself has them. */
export function writerOf(className: string): Writer | undefined {
  writers ??= new Map(
    [boxWriters, bigNumberWriters, scalarWriters, timeWriters, listWriters, setWriters, mapWriters]
      .flatMap((family) => family())
      .map((writer) => [writer.name, writer]),
  );
  return writers.get(className);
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
    throw new Refusal(
      TypeError,
      `a JavaValue cannot be a ${quote(className)}; describe that class with defineClass`,
    );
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

/** What a plain value becomes under a declared interface that its own class lacks. */
const IMPLEMENTATIONS: Readonly<Record<string, string | undefined>> = {
  'java.util.Queue': 'java.util.ArrayDeque',
  'java.util.Deque': 'java.util.ArrayDeque',
  'java.util.Set': 'java.util.LinkedHashSet',
  'java.util.SortedSet': 'java.util.TreeSet',
  'java.util.NavigableSet': 'java.util.TreeSet',
  'java.util.SortedMap': 'java.util.TreeMap',
  'java.util.NavigableMap': 'java.util.TreeMap',
  'java.util.concurrent.ConcurrentMap': 'java.util.concurrent.ConcurrentHashMap',
};

/** The class of a plain value where `declared` is wanted. With `keepsOwn`, its own class wins if that fits. */
export function classUnder(declared: string, own: string, keepsOwn: boolean): string {
  const fits = canHold(declared, own);
  if (keepsOwn && fits) return own;
  if (declared === STRING || declared[0] === '[' || writerOf(declared)) return declared;
  return (fits || !Object.hasOwn(IMPLEMENTATIONS, declared) ? undefined : IMPLEMENTATIONS[declared]) ?? own;
}

/** Whether a field or element of type `declared` can hold a `className`. An application's classes are not known. */
export function canHold(declared: string, className: string): boolean {
  if (declared === className || declared === 'java.lang.Object' || declared === 'java.io.Serializable') {
    return true;
  }
  if (className[0] === '[') {
    if (declared[0] !== '[') return declared === 'java.lang.Cloneable';
    return declared.length > 2 && className.length > 2 && canHold(elementOf(declared), elementOf(className));
  }
  if (className === STRING) {
    return named('java.lang', 'CharSequence Comparable constant.Constable constant.ConstantDesc').includes(
      declared,
    );
  }
  const writer = writerOf(className);
  if (!writer) return canHoldObject(declared, className);
  for (let next = writer.type.superclass; next; next = next.superclass) {
    if (next.name === declared) return true;
  }
  return writer.supertypes.includes(declared);
}

/** For a `JavaObject`: `readResolve` may turn one into anything but an array or a final class that has no proxy. */
export function canHoldObject(declared: string, className: string): boolean {
  const isFinal =
    declared === STRING || declared[0] === '[' || BOX_CLASSES.some(({ name }) => name === declared);
  return !isFinal || declared === className;
}

/** The class of the elements of an array of objects. */
export function elementOf(arrayName: string): string {
  return classNameOf(arrayName.slice(1));
}
