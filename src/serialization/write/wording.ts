// Classes and values as the messages about them show them.

import { describe, isPlainObject, typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { Refusal } from '../converters/writer.js';
import { sourceTypeOf } from './classes.js';

/** A name from a stream, with no quotes around it, and safe to put inside single ones. */
export function nameText(name: string): string {
  // An array's class is shown as in Java's source: `byte[]` for `[B`.
  const shown = name[0] === '[' ? sourceTypeOf({ name: '', typeCode: '[', className: name }) : name;
  return quote(shown).slice(1, -1).replaceAll("'", "\\'");
}

/** The first few of `names`. */
export function listText(names: readonly string[], most: number): string {
  return names.slice(0, most).map(nameText).join(', ') + (names.length > most ? ', …' : '');
}

/** As in `2`, `"a"` or `this Array`. */
export function valueText(value: unknown): string {
  if (typeof value !== 'object' || value === null) return describe(value);
  return isPlainObject(value) ? 'this plain object' : `this ${typeTag(value)}`;
}

/** JavaScript that makes a new value with the contents of `value`, and with no class of its own. */
export function copySource(value: unknown): string {
  if (Array.isArray(value)) return '[...value]';
  if (isPlainObject(value)) return '{ ...value }';
  return ArrayBuffer.isView(value) ? 'value.slice()' : `new ${typeTag(value)}(value)`;
}

/** For one JavaScript object that has been given to two places, which need different classes. */
export function sharedMisfit(value: unknown, classThere: string, classHere: string): Refusal {
  return new Refusal(
    TypeError,
    `${valueText(value)} is also in another place, where it is a ${nameText(classThere)}, but this place needs a ` +
      `${nameText(classHere)}; give each place its own, as with ${copySource(value)}`,
  );
}
