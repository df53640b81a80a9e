// The errors that a program gets for a `Refusal`, with each cure in the library's words.

import type { Cure, Refusal } from '../converters/writer.js';
import { pathText } from './path.js';

const CURES: Readonly<Record<Cure, string>> = {
  'state-class': 'state its class, and that of each member, with a JavaValue, a JavaEnum or defineClass',
  'state-key': "state the key's class with a JavaValue or a JavaEnum, in a Map",
  'state-enum': 'give it a value of that type, such as a JavaEnum',
  'give-declared': 'give it a value of that type',
  'replace-whole': 'leave it as it is, and assign a new one in its place',
  'have-java-write':
    'leave it as it is, and assign one that Java wrote, from deserialize(bytes, { exact: true })',
  allow: "undo that, or if it is right, open the document with unchecked: 'allow'",
};

/** The path, what is wrong there, and the cure. */
export function messageFor({ steps, message, cure }: Refusal): string {
  return `${pathText(steps)}: ${message}${cure ? `; ${CURES[cure]}` : ''}`;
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
