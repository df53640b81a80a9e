// Telling whether a value that we handed out has changed since.

import { JavaError } from './java-error.js';
import { isCollection, itemsOf, JavaEnum, type JavaObject, JavaValue, notesOf } from './java-values.js';

/** All that can be changed in `value` itself, as one flat list. */
export function changeablePartsOf(value: object): unknown[] {
  if (isCollection(value)) return itemsOf(value);
  if (value instanceof Date) return [value.getTime()];
  if (value instanceof JavaEnum) return [value.className, value.name];
  if (value instanceof JavaValue) {
    const content: unknown = value.value;
    return Array.isArray(content)
      ? [value.className, content as unknown].concat(content)
      : [value.className, content];
  }
  const { className, fields, annotations } = value as JavaObject | JavaError;
  const lists: unknown[][] = [
    [className],
    Object.keys(fields ?? {}),
    Object.values(fields ?? {}),
    annotations,
  ];
  for (const item of Array.isArray(annotations) ? annotations : []) {
    if (item instanceof Uint8Array) lists.push(Array.from(item));
  }
  if (value instanceof JavaError) {
    lists.push([value.message, value.cause, value.isRestacked], value.suppressed, value.frames as unknown[]);
  }
  return lists.flat();
}

export function areSameItems(a: ArrayLike<unknown>, b: ArrayLike<unknown>): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return true;
}

const IMMUTABLE =
  /^(java\.(time\..*|math\..*|lang\.(Boolean|Character|Byte|Short|Integer|Long|Float|Double|StackTraceElement)|io\.File|net\.(UR[IL]|Inet.*)|util\.(CollSer|Locale|Currency|UUID|regex\.Pattern|Collections\$(.*Empty|Singleton|Copies).*))|com\.google\.common\.collect\.\w*Immutable.*)$/;

/** Whether Java's programs cannot change an object of this class, and so share one without a thought. */
export function isImmutable(className: string): boolean {
  return IMMUTABLE.test(className);
}

/** Among a class's own data only such a string is ever shared: `IdentityHashMap` and `readUnshared` would tell. */
export function isLongText(value: unknown): boolean {
  return typeof value === 'string' && value.length > 100;
}

/** Many views can share one large collection. Past so many items that are not their own, their `contents` are not used. */
export const MAX_BORROWED_ITEMS = 2 ** 24;

/** How many of the items in the `contents` of `object` are not its own. It counts once `contents` has been read. */
export function countBorrowedItems(object: JavaObject): number {
  const count = notesOf(object)?.found?.items.length ?? 0;
  return Math.max(0, count - object.annotations.length);
}
