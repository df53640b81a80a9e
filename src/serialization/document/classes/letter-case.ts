// A stream has only those constants of an enum that are in use, but their letter case shows that of the others.

import type { JavaEnum } from '../../model/java-values.js';
import type { Shapes } from './shapes.js';

type LetterCase = 'upper' | 'lower' | 'title';

function caseOf(name: string): LetterCase {
  if (!/\p{Ll}/u.test(name)) return 'upper';
  return /^\p{Ll}/u.test(name) ? 'lower' : 'title';
}

export function constantsOf(className: string, shapes: Shapes): string[] {
  return shapes.instancesOf(className).flatMap((node) => (node.kind === 'enum' ? [node.name] : []));
}

/** With no constant to go by, Java's convention stands in. No constant can be called `null`. */
export function isInCase({ className, name }: JavaEnum, shapes: Shapes): boolean {
  if (name === 'null') return false;
  const constants = constantsOf(className, shapes);
  return constants.length === 0
    ? caseOf(name) === 'upper'
    : constants.some((each) => caseOf(each) === caseOf(name));
}

/** The one of `constants` that has the letters of `name`, or else `name` in their case. */
export function inCaseOf(constants: readonly string[], name: string): string {
  const sameLetters = constants.find((each) => each.toUpperCase() === name.toUpperCase());
  if (sameLetters) return sameLetters;
  const wanted = constants.length > 0 ? caseOf(constants[0]) : 'upper';
  if (wanted === 'upper') return name.toUpperCase();
  return wanted === 'lower' ? name.toLowerCase() : name.charAt(0).toUpperCase() + name.slice(1).toLowerCase();
}
