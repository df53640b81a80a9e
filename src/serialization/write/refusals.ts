// The errors that a program gets for a `Refusal`, with each cure in the library's words.

import type { Cure, NamedCure, OtherValue, Refusal, Statement, WantedKind } from '../converters/writer.js';
import { pathText } from './path.js';

const CURES: Readonly<Record<NamedCure, string>> = {
  'state-class': "state its class with a JavaValue, as in new JavaValue('java.lang.Double', 1)",
  'state-enum': 'give it a value of that type, such as a JavaEnum',
  'give-declared': 'give it a value of that type',
  'replace-whole': 'leave it as it is, and assign a new one in its place',
  'have-java-write':
    'leave it as it is, and assign one that Java wrote, from deserialize(bytes, { exact: true })',
  allow: "undo that, or if it is right, open the document with unchecked: 'allow'",
};

function adviceFor({ form, className, source, isKey }: Statement): string {
  const start = isKey ? "To state the key's class, use a Map and write" : 'To state the class, write';
  switch (form) {
    case 'scalar':
      return `${start} new JavaValue('${className}', ${source})`;
    case 'enum':
      return `${start} new JavaEnum('${className}', ${source})`;
    case 'collection':
      return `${start} new JavaValue('${className}', ${source}), and state that of each member in the same way`;
    case 'copy':
      return 'To state the class, edit a document.copy() of such a collection';
    case 'object':
      return 'To state the class, edit a document.copy() of such an object, or make one with defineClass';
  }
}

const KINDS: Readonly<Record<Exclude<WantedKind, 'null'>, string>> = {
  boolean: 'give true or false',
  integer: 'give a whole number',
  number: 'give a number',
  string: 'give a string',
  constant: 'give the name of a constant',
  date: 'give a Date',
  list: 'give an Array',
  set: 'give a Set',
  map: 'give a Map',
  like: 'edit a document.copy() of one, or make one with defineClass',
  guava: 'edit a document.copy() of one',
  unwritable:
    'give a value that it can hold, or one that Java wrote, from deserialize(bytes, { exact: true })',
};

function adviceOfOtherValue({ className, kind, example, otherwise, isLikely }: OtherValue): string {
  const start =
    kind === 'null'
      ? 'For no value, write null without quotes'
      : `For a ${className}, ${KINDS[kind]}${example ? `, such as ${example.source}` : ''}`;
  if (isLikely) return `${start}. ${adviceFor(otherwise)}`;
  if (otherwise.form !== 'enum') return `${start}. If another class is meant, state it with a JavaValue`;
  return kind === 'null'
    ? start
    : `${start}. If the enum does have ${otherwise.source}, state it with a JavaEnum`;
}

function ending(cure: Cure | undefined): string {
  if (cure === undefined) return '';
  if (typeof cure === 'string') return `; ${CURES[cure]}`;
  return `. ${cure.form === 'other value' ? adviceOfOtherValue(cure) : adviceFor(cure)}`;
}

/** The path, what is wrong there, and the cure. */
export function messageFor({ steps, message, cure }: Refusal): string {
  return `${pathText(steps)}: ${message}${ending(cure)}`;
}

const refusals = /* @__PURE__ */ new WeakMap<object, Refusal>();

export function errorFor(refusal: Refusal): Error {
  const error = new refusal.type(`cannot write ${messageFor(refusal)}`);
  refusals.set(error, refusal);
  return error;
}

/** What is behind such an error, for a front end that has other words. */
export function refusalBehind(error: unknown): Refusal | undefined {
  return refusals.get(error as object);
}
