// Which JavaScript values are *of the kind* of a class that the stream has. The table is in docs/editing.md.

import { isPlainObject, typeTag } from '../../../base/arguments.js';
import { quote } from '../../../base/escape.js';
import { BIG_DECIMAL } from '../../converters/big-numbers.js';
import { JavaEnum, JavaObject, JavaValue } from '../../model/java-values.js';
import type { ObjectNode } from '../../model/nodes.js';
import { hasRepeats } from '../../../format/text-keys.js';
import { canHold, type Declared } from '../../write/classes.js';
import { levelsOf } from '../../write/levels.js';
import { TYPED_ARRAYS } from '../../write/primitive-arrays.js';
import { heldField, isInstance } from '../open/nodes.js';
import { originOf } from '../open/origin.js';
import { isEntries, JsonObject, Literal, NO_NUMBER } from './literals.js';
import { Sample } from './sample.js';

export const ATOMIC_REFERENCE = 'java.util.concurrent.atomic.AtomicReference';

/** Whether `value` brings its class with it, wherever it is put. */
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
  const { node } = sample;
  if (node === null || node.kind === 'block-data') return false;
  const isHolder = heldField(node) !== undefined;
  // Whatever is put in the place of an `AtomicReference` is meant for its inside, unless it is another one.
  if (isHolder && isInstance(node, ATOMIC_REFERENCE)) {
    return !(value instanceof JavaObject && value.className === ATOMIC_REFERENCE);
  }
  const mayBeHeld = isHolder && originOf(value) !== undefined;
  if (hasOwnClass(value) && !mayBeHeld) return false;
  if (value instanceof Literal) return isLiteralOfKind(value, sample);
  if (Array.isArray(value)) return isArrayOfKind(value, sample.value, declared);
  return isPlainValueOfKind(value, sample);
}

function isPlainValueOfKind(value: unknown, { node, value: old, className }: Sample): boolean {
  if (typeof value === 'string') return typeof old === 'string' || old instanceof JavaEnum;
  if (typeof value === 'boolean') return typeof old === 'boolean';
  if (typeof value === 'number' || typeof value === 'bigint') {
    return typeof old === 'number' || typeof old === 'bigint' || className === BIG_DECIMAL.name;
  }
  const tag = typeTag(value);
  if (ArrayBuffer.isView(value)) {
    return ArrayBuffer.isView(old) && TYPED_ARRAYS[tag] === TYPED_ARRAYS[typeTag(old)];
  }
  if (tag === 'Date') {
    return old instanceof Date || className === 'java.time.Instant' || className === 'java.sql.Timestamp';
  }
  if (old instanceof JavaObject && node?.kind === 'object') {
    // JSON with other fields gets a refusal that names them.
    if (value instanceof JsonObject) return true;
    return isPlainObject(value) && problemWithFields(Object.keys(value), node) === undefined;
  }
  if (tag === 'Set') return old instanceof Set;
  return old instanceof Map && (tag === 'Map' || isPlainObject(value));
}

function isArrayOfKind(value: readonly unknown[], old: unknown, declared: Declared | undefined): boolean {
  if (old instanceof Map) return isEntries(value);
  if (!(old instanceof Set)) return Array.isArray(old) || ArrayBuffer.isView(old);
  // Where a list may stand too, an `Array` with repeats is meant as a list.
  return !hasRepeats(value) || !mayBeList(declared);
}

export function mayBeList(declared: Declared | undefined): boolean {
  return !declared || canHold(declared.name, 'java.util.ArrayList');
}

function isLiteralOfKind({ text, form }: Literal, sample: Sample): boolean {
  const old = sample.value;
  if (form === 'text') return true;
  if (form === 'number') return isOfKind(0, sample) || sample.className === 'java.time.Year';
  const isPrintedAsString = isOfKind(text, sample) || old instanceof Date || old instanceof Int8Array;
  if (isPrintedAsString) return true;
  if (form === 'key') return typeof old !== 'object';
  return typeof old === 'number' && NO_NUMBER.test(text);
}

/** What keeps these keys from making an object of the class of `node`. No field is taken over from `node` unasked. */
export function problemWithFields(
  given: readonly string[],
  { descriptor, classData }: ObjectNode,
): string | undefined {
  const hasOwnData = classData.some((data) => data.annotations.length > 0 || data.fieldsAt !== 0);
  if (descriptor.interfaces || hasOwnData) return 'writes data of its own';
  const missing = new Set(levelsOf(descriptor).flatMap((level) => level.keys));
  for (const key of given) {
    if (!missing.has(key)) return `has no field ${quote(key)}`;
    missing.delete(key);
  }
  const [first] = missing;
  return first === undefined ? undefined : `needs its field ${quote(first)} too`;
}
