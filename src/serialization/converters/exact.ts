// Our converters as an exact read uses them: only where the writer gives the same class back.

import { boxNameOf } from '../model/java-class.js';
import { type JavaObject, JavaValue, note, notesOf, unwrapped } from '../model/java-values.js';
import { changeablePartsOf } from '../model/members.js';
import type { JavaClass } from '../model/nodes.js';
import { BIG_DECIMAL, BIG_INTEGER } from './big-numbers.js';
import { BOX_CLASSES } from './boxes.js';
import { BUILT_IN } from './built-in.js';
import type { Converter } from './converter.js';
import { LIST_CLASSES } from './lists.js';
import { MAP_CLASSES } from './maps.js';
import { DATE, UUID } from './scalars.js';
import { SET_CLASSES } from './sets.js';
import { classBehind, SER } from './time.js';

const SCALAR_CLASSES = [...BOX_CLASSES, BIG_INTEGER, BIG_DECIMAL, UUID, DATE, SER];
const WRITABLE = new Map(
  [...SCALAR_CLASSES, ...LIST_CLASSES, ...SET_CLASSES, ...MAP_CLASSES].map((type) => [type.name, type]),
);

/** The other times stay `JavaObject`s, as programs have come to expect. */
const EXACT_TIMES = /^java\.time\.(Instant|Local\w+)$/;

/** The collections that an `Array`, a `Set` and a `Map` are written as. */
const PLAIN_COLLECTIONS = ['java.util.ArrayList', 'java.util.LinkedHashSet', 'java.util.LinkedHashMap'];

/** `builtInName` is the class, `type` or an ancestor, whose built-in converter fits. */
export function exactConverter(type: JavaClass, builtInName: string | undefined): Converter | null {
  const converter = builtInName === undefined ? undefined : BUILT_IN.get(builtInName);
  if (!converter || !isWrittenAs(type, WRITABLE.get(type.name) ?? null)) return null;
  return converter.create ? exactCollection(type.name, converter) : exactScalar(type.name, converter);
}

function isWrittenAs(type: JavaClass | null, known: JavaClass | null): boolean {
  if (!type || !known) return type === known;
  const isSame = type.name === known.name && type.serialVersionUID === known.serialVersionUID;
  return isSame && type.annotations.length === 0 && isWrittenAs(type.superclass, known.superclass);
}

/** The class of a value that has a natural order which the writer knows. */
function comparableClassOf(value: unknown): string | undefined {
  if (value instanceof JavaValue) {
    return typeof value.value === 'object' || notesOf(value)?.asRead?.source ? undefined : value.className;
  }
  return value instanceof Date ? DATE.name : boxNameOf(value);
}

function remembered<T extends object>(value: T, source?: JavaObject): T {
  return note(value, { asRead: { members: changeablePartsOf(value), source } });
}

/** Of `extendedConverters`, those that give an error or a text remain. The object behind that is what gets written. */
export function exactExtended(converter: Converter): Converter | undefined {
  if (!converter.subclasses && (converter.create || converter.delegate)) return undefined;
  return {
    ...converter,
    convert(source, context) {
      const value = converter.convert(source, context);
      if (value instanceof Error) return remembered(value, source);
      return typeof value === 'string'
        ? remembered(new JavaValue(source.className, value), source)
        : undefined;
    },
  };
}

function exactScalar(name: string, converter: Converter): Converter {
  return {
    convert(source, context) {
      const value = converter.convert(source, context);
      const className = classBehind(name, source.annotations[0]);
      if (value === undefined || (name === SER.name && !EXACT_TIMES.test(className))) return undefined;
      return comparableClassOf(value) === className ? value : remembered(new JavaValue(className, value));
    },
  };
}

/** Whether it has a comparator or an access order, which no JavaScript collection holds. */
function hasOwnOrder(name: string, { fields, annotations }: JavaObject): boolean {
  if (name === 'java.util.TreeSet') return annotations[0] !== null;
  return name === 'java.util.TreeMap' ? fields.comparator !== null : fields.accessOrder === true;
}

function isSortable(collection: Set<unknown> | Map<unknown, unknown>): boolean {
  const classes = new Set<string | undefined>();
  for (const key of collection.keys()) classes.add(comparableClassOf(key));
  return classes.size <= 1 && !classes.has(undefined);
}

const NO_NOTES = {};

function exactCollection(name: string, converter: Converter): Converter {
  const isPlain = PLAIN_COLLECTIONS.includes(name);
  return {
    create: (source) =>
      isPlain ? converter.create?.(source) : new JavaValue(name, converter.create?.(source)),
    convert(source, context) {
      const { target } = context;
      if (hasOwnOrder(name, source)) return undefined;
      const value = converter.convert(source, { ...context, target: unwrapped(target) });
      // The writer looks for lost edits on an array that has notes.
      if (Array.isArray(value)) note(value, NO_NOTES);
      if (value === undefined || !(target instanceof JavaValue)) return value;
      if (name.startsWith('java.util.Tree') && !isSortable(value as Set<unknown>)) return undefined;
      target.value = value;
      return target;
    },
  };
}
