// What is said of an edit whose class the stream does not show.

import { describe } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { Refusal } from '../converters/writer.js';
import { type JavaEnum, JavaObject } from '../model/java-values.js';
import type { EnumNode } from '../model/nodes.js';
import type { Sample } from './kinds.js';
import { Literal } from './literals.js';
import { classNameAt } from './nodes.js';
import type { Position, Shapes } from './shapes.js';

const caseOf = (name: string): string =>
  !/\p{Ll}/u.test(name) ? 'upper' : /^\p{Ll}/u.test(name) ? 'lower' : 'title';

/** With no constant to go by, Java's convention stands in. */
export function isInCase({ className, name }: JavaEnum, shapes: Shapes): boolean {
  const constants = shapes.instancesOf(className) as readonly EnumNode[];
  return constants.length === 0
    ? caseOf(name) === 'upper'
    : constants.some((each) => caseOf(each.name) === caseOf(name));
}

export const nameOf = ({ node }: Sample): string => quote(classNameAt(node) ?? '');

export function shownAt({ isNewKey, shape, parts }: Position): string {
  const { classes = [] } = (isNewKey ? parts.values?.shape : shape) ?? {};
  const names = classes.slice(0, 3).map(nameOf).join(', ') + (classes.length > 3 ? ', …' : '');
  if (isNewKey) return `no such key${names && `, and under others ${names}`}`;
  const fields =
    classes.length === 1 && classes[0].value instanceof JavaObject
      ? Object.keys(classes[0].value.fields)
      : undefined;
  return names
    ? `${names}${fields ? `, with the fields ${fields.slice(0, 12).map(quote).join(', ')}` : ''}`
    : 'no class';
}

export function doubt(
  shown: string,
  value: unknown,
  written: string,
  { position, isKey }: { readonly position: Position; readonly isKey?: boolean },
): Refusal | undefined {
  if (position.parts.isReported) return undefined;
  const text =
    value instanceof Literal
      ? value.form === 'number'
        ? value.text.slice(0, 200)
        : quote(value.text)
      : describe(value);
  return new Refusal(
    TypeError,
    `there the stream shows ${shown}, and ${text} is taken for ${written}, unchecked`,
    isKey ? 'state-key' : 'state-class',
  );
}
