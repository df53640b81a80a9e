// The ways to change a value that would not reach the stream. Each is refused, with the way that would.

import { isPlainObject } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { mustBe, Refusal } from '../converters/writer.js';
import { STRING } from '../model/java-class.js';
import { JavaError } from '../model/java-error.js';
import { itemsOf, JavaEnum, JavaObject, JavaValue, type Notes, notesOf } from '../model/java-values.js';
import { areSameItems, changeablePartsOf } from '../model/members.js';
import { writerOf } from './classes.js';

const refuse = (problem: string, cure: string): Refusal => new Refusal(TypeError, `${problem}; ${cure}`);

/** The properties that a value has if nobody has added any, and what to do instead of adding one. */
interface OwnProperties {
  readonly names: readonly string[];
  readonly cure: string;
}

const OF_OBJECT = { names: ['className', 'fields', 'annotations'], cure: 'set it in `.fields`' };
const OF_PROXY = { names: ['className', 'fields', 'annotations', 'interfaces'], cure: 'set it in `.fields`' };
const OF_VALUE = { names: ['className', 'value'], cure: 'change `.value`' };
const OF_ENUM = { names: ['className', 'name'], cure: 'assign another JavaEnum' };
const OF_ERROR = { names: ['className', 'suppressed', 'fields'], cure: 'an exception cannot be changed' };
const OF_MAP = { names: [], cure: 'use set()' };
const OF_SET = { names: [], cure: 'use add()' };
const OF_OTHERS = { names: [], cure: 'delete it' };

function ownPropertiesOf(value: object): OwnProperties {
  if (value instanceof JavaObject) return 'interfaces' in value ? OF_PROXY : OF_OBJECT;
  if (value instanceof JavaValue) return OF_VALUE;
  if (value instanceof JavaEnum) return OF_ENUM;
  if (value instanceof JavaError) return OF_ERROR;
  if ('get' in value) return OF_MAP;
  return 'add' in value ? OF_SET : OF_OTHERS;
}

export function countKeys(value: object): number {
  let count = 0;
  for (const key in value) if (Object.prototype.hasOwnProperty.call(value, key)) count++;
  return count;
}

/** Counting is much quicker than listing, so the names are looked at only if their number is wrong. */
export function checkNoStrayProperty(value: object): void {
  if (Array.isArray(value)) {
    if (Object.values(value).length === value.length) return;
    checkNames(value, { names: Array.from(value.keys(), String), cure: 'use an index from 0, or push()' });
    return;
  }
  const own = ownPropertiesOf(value);
  if (countKeys(value) !== own.names.length) checkNames(value, own);
}

function checkNames(value: object, { names, cure }: OwnProperties): void {
  const known = new Set(names);
  const stray = Object.keys(value).find((key) => !known.has(key));
  if (stray !== undefined) {
    throw refuse(`its property ${quote(stray)} is no part of Java's object, and would be lost`, cure);
  }
}

/** For a plain value. An array that we did not hand out may have properties that nobody means to write, as a match has. */
export function checkPlain(value: unknown, isOurs: boolean): void {
  if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) return;
  if (Array.isArray(value)) {
    if (isOurs || notesOf(value)) checkNoStrayProperty(value);
  } else if (isPlainObject(value)) {
    if ('className' in value) checkNoCopy(value);
  } else if (!isOfSubclass(value)) {
    // A subclass of Map, Set or Date may keep properties for its own use.
    checkNoStrayProperty(value);
  }
}

/** A `Map` has the prototypes of `Map` and `Object` alone. Counting them works for a value from any realm. */
function isOfSubclass(value: object): boolean {
  const above = (object: unknown): unknown => object && Object.getPrototypeOf(object);
  return above(above(above(value))) !== null;
}

/** A spread or a structured clone has our properties, but not the class that gives them meaning. */
function checkNoCopy(object: Record<string, unknown>): void {
  const { className } = object;
  if (typeof className !== 'string') return;
  const kind = kindOfCopy(className, object);
  if (!kind) return;
  const cure =
    kind === 'JavaObject' ? "change the original, or use an ObjectDocument's copy()" : `make a new ${kind}`;
  throw refuse(
    `it is a copy of a ${kind} of class ${quote(className)} that has lost its class`,
    `${cure}; for a map with these keys, use a Map`,
  );
}

const ARRAY_TYPE = /^\[+([BCDFIJSZ]|L.*;)$|^[\w.$]+(\[\])+$/;
const USUAL_CLASS_NAME = /^([a-z]\w*\.)*[A-Z][\w$]*$/;
const USUAL_CONSTANT_NAME = /^[A-Z][A-Z\d_]*$/;

/** A user's own data may have a key `className` too, so the rest must look right as well. */
function kindOfCopy(
  className: string,
  object: Record<string, unknown>,
): 'JavaObject' | 'JavaValue' | 'JavaEnum' | undefined {
  const { fields, annotations, name } = object;
  if (typeof fields === 'object' && Array.isArray(annotations)) return 'JavaObject';
  const keys = Object.keys(object);
  const isValueClass =
    writerOf(className) !== undefined || className === STRING || ARRAY_TYPE.test(className);
  if (keys.includes('value') && isValueClass) return 'JavaValue';
  const hasOtherKeys = keys.some((key) => !OF_OBJECT.names.includes(key) && key !== 'name');
  const isConstant =
    typeof name === 'string' && USUAL_CONSTANT_NAME.test(name) && USUAL_CLASS_NAME.test(className);
  return isConstant && !hasOtherKeys ? 'JavaEnum' : undefined;
}

/** Whether a value from an exact read is as it was. A change to one that is shared is refused. */
export function isAsRead(
  value: JavaObject | JavaValue | JavaEnum | JavaError,
  { asRead, isShared }: Notes,
): boolean {
  if (asRead && areSameItems(changeablePartsOf(value), asRead.members)) return true;
  if (isShared) throw sharedImmutable(value.className);
  return false;
}

export function checkSharedIsAsRead(value: JavaEnum, notes: Notes): void {
  isAsRead(value, notes);
}

export function sharedImmutable(className: string): Refusal {
  return new Refusal(
    TypeError,
    `it is part of, or is, an immutable object that Java shares with another place (a ${quote(className)}), which would change too`,
    'replace-whole',
  );
}

export function unknownField(className: string, key: string, keys: readonly string[]): Refusal {
  const some = keys.slice(0, 12).map(quote).join(', ') + (keys.length > 12 ? ', …' : '');
  const cure = keys.length > 0 ? `its fields are ${some}` : 'it has none, so assign a new value in its place';
  return refuse(`class ${quote(className)} writes no field ${quote(key)}`, cure);
}

/** For an object that stands for a class, a descriptor or an aborted write, and has these `keys`. */
export function checkStandIn(value: JavaObject, keys: readonly string[]): void {
  const stray = Object.keys(value.fields).find((key) => !keys.includes(key));
  if (stray !== undefined) throw unknownField(value.className, stray, keys);
  if (value.annotations.length > 0) {
    throw refuse(`a ${quote(value.className)} has no annotations`, 'remove them');
  }
}

/** For an object that has a class, before its members are written. */
export function checkObject(value: JavaObject, notes: Notes): void {
  const { fields, annotations } = value;
  const { type, role, found } = notes;
  if (typeof fields !== 'object' || fields === null) {
    throw mustBe('a JavaObject whose fields are an object', fields);
  }
  if (!Array.isArray(annotations)) throw mustBe('a JavaObject whose annotations are an array', annotations);
  const interfaces = type?.interfaces;
  checkNoStrayProperty(value);
  const own = (role ? fields.interfaces : value.interfaces) as readonly string[] | undefined;
  const hasOtherInterfaces = (interfaces || own) && !areSameItems(interfaces ?? [], own ?? []);
  if (isRenamed(value, notes) || hasOtherInterfaces) {
    throw refuse(
      `it was of class ${quote(type?.name ?? '')}, and cannot be renamed or get other interfaces`,
      'make another with defineClass',
    );
  }
  if (role) return checkStandIn(value, interfaces ? ['name', 'interfaces'] : ['name']);
  if (found && hasOtherContents(found)) {
    throw refuse(
      'its `contents` differ from its fields and annotations, which are what is written',
      'replace it, or edit it in an ObjectDocument',
    );
  }
  if (notes.asRead && !isAsRead(value, notes)) checkJdkData(value, notes, notes.asRead.annotations ?? 0);
}

/** An object that stands for a class has the name of that class in a field. */
function isRenamed({ className, fields }: JavaObject, { type, role }: Notes): boolean {
  if (!role) return className !== type?.name;
  return (
    fields.name !== type?.name ||
    (className !== 'java.lang.Class' && className !== 'java.io.ObjectStreamClass')
  );
}

export function hasOtherContents({ contents, items }: NonNullable<Notes['found']>): boolean {
  if (contents) checkNoStrayProperty(contents);
  return !areSameItems(contents ? itemsOf(contents) : [], items);
}

/** The JDK's classes read as many annotations as their own counts say, and skip the rest. It had `count` of them. */
export function checkJdkData(value: JavaObject, { findContents }: Notes, count: number): void {
  const isResized = value.annotations.length !== count;
  if (!isResized || findContents?.(value)) return;
  throw refuse(
    `its annotations have changed in number, and Java would not read them all as a ${quote(value.className)}`,
    'assign a new value in its place, or edit it in an ObjectDocument',
  );
}
