// The library's refusals and doubts, with each cure in the words of the command line.

import { escapeControls, quote } from '../../base/escape.js';
import type {
  NamedCure,
  OtherValue,
  Refusal,
  Statement,
  Step,
  WantedKind,
} from '../../serialization/converters/writer.js';
import type { PointerFault } from '../../serialization/document/pointer/index.js';
import { pathText } from '../../serialization/write/path.js';
import type { ValueEdit } from './arguments.js';

const CURES: Readonly<Record<NamedCure, string>> = {
  'state-class': 'state its class with --as CLASS',
  'state-enum': 'if that is an enum, say so with --as enum:CLASS',
  'give-declared': 'give it a value of that type',
  'replace-whole': 'give a whole new one, with --set POINTER:=JSON',
  'have-java-write': 'make this change in Java',
  allow: 'if that is right, pass --unchecked allow',
};

const KINDS: Readonly<Record<Exclude<WantedKind, 'null'>, string>> = {
  boolean: 'give true or false',
  integer: 'give a whole number',
  number: 'give a number',
  string: 'give a string',
  constant: 'give the name of a constant',
  date: 'give a date and time with a zone',
  list: 'give a JSON array',
  set: 'give a JSON array with no repeats',
  map: 'give a JSON object',
  like: 'give a JSON object with all of its fields',
  guava: 'make this change in Java',
  unwritable: 'give a value that it can hold, or make this change in Java',
};

const FOR_NULL = 'For no value, write :=null';

export function wordedFault(fault: PointerFault): string {
  switch (fault.kind) {
    case 'missing': {
      const { token, reached, summary, couldBeAdded } = fault;
      const parent = reached.length === 0 ? 'the stream' : quote(reached.map(asPointerPart).join(''));
      const hint = couldBeAdded ? '; --add makes a new place' : '';
      return `there is no ${quote(token)} in ${parent}, which is ${summary}${hint}`;
    }
    case 'exists':
      return wordedExisting(fault.tokens, fault.newMember);
    case 'not-removable':
      return 'only an element or an entry can be removed; set it to null with :=null';
    case 'no-class-to-choose':
      return 'that place has no class to choose; leave out --as';
    case 'unknown-class':
      return (
        '--as takes a class of the stream or the full name of a common one, such as java.lang.Long, ' +
        `not ${quote(fault.className)}; for an enum, write enum:CLASS`
      );
  }
}

function wordedExisting(tokens: readonly string[], newMember: readonly string[] | undefined): string {
  if (!newMember) return 'that place exists; use --set';
  const pointer = [...tokens, ...newMember].map(asPointerPart).join('').replaceAll('=', '\\=');
  return `that place exists; to add to it, use --add ${shellWord(`${pointer}=VALUE`)}, and to replace it, --set`;
}

function asPointerPart(token: string): string {
  return `/${token.replaceAll('~', '~0').replaceAll('/', '~1')}`;
}

/** `edit` is the one that was being made, if any. The refusal's steps lead into its JSON. */
export function worded({ steps, message, cure }: Refusal, edit: ValueEdit | undefined): string {
  const problem = steps.length > 0 ? `at ${pathText(steps)}: ${message}` : message;
  if (steps.length === 0 && edit?.isBareNull) {
    return `${problem.replace(/; give JSON with :=$/, '')}. ${FOR_NULL}`;
  }
  if (cure === undefined) return problem;
  if (typeof cure === 'string') return `${problem}; ${CURES[cure]}`;
  if (cure.form !== 'other value') return `${problem}. ${adviceFor(cure, steps, edit)}`;
  return `${problem}. ${adviceOfOtherValue(cure, steps, edit)}`;
}

function adviceOfOtherValue(cure: OtherValue, steps: readonly Step[], edit: ValueEdit | undefined): string {
  const { className, kind, example, otherwise, isLikely } = cure;
  if (kind === 'null') return steps.length > 0 ? 'For no value, write null without quotes' : FOR_NULL;
  const start = `For a ${className}, ${KINDS[kind]}${example?.json ? `, such as ${example.json}` : ''}`;
  if (isLikely) return `${start}. ${adviceFor(otherwise, steps, edit)}`;
  if (otherwise.isKey) return `${start}. If the guess is right, pass --unchecked allow`;
  if (otherwise.form !== 'enum') return `${start}. If another class is meant, state it with --as CLASS`;
  return `${start}. ${adviceFor(otherwise, steps, edit, `If the enum does have ${otherwise.source}`)}`;
}

function adviceFor(
  statement: Statement,
  steps: readonly Step[],
  edit: ValueEdit | undefined,
  opening = 'To state the class',
): string {
  const { form, className, source, text, isKey } = statement;
  if (isKey) {
    return (
      'If that is right, pass --unchecked allow. The option --as is for the value, so a key of another class takes ' +
      `the library: map.set(new JavaValue(CLASS, ${source}), value)`
    );
  }
  if (form === 'copy') return 'If that is right, pass --unchecked allow';
  const as = `--as ${shellWord(form === 'enum' ? `enum:${className}` : className)}`;
  const members = form === 'collection' ? ', and add each member with an --add and an --as of its own' : '';
  if (steps.length === 0) return `${opening}, put ${as} after this edit${members}`;
  const value = form === 'scalar' || form === 'enum' ? `=${text.slice(0, 200)}` : ':=JSON';
  const own = `--add ${shellWord(pointerTo(steps, edit) + value)} ${as}`;
  return `${opening}, leave it out of the JSON, and add it afterwards with ${own}${members}`;
}

/** The pointer to a part of an edit's JSON, or a placeholder where only `dump` could tell it. */
function pointerTo(steps: readonly Step[], edit: ValueEdit | undefined): string {
  if (!edit || edit.tokens.includes('-')) return 'POINTER';
  let pointer = edit.pointer;
  for (const step of steps) {
    if (typeof step === 'object') return 'POINTER';
    pointer += asPointerPart(`${step}`).replaceAll('=', '\\=');
  }
  return pointer;
}

/** `word` as one argument of a POSIX shell. A nested class has a `$` in its name. */
function shellWord(word: string): string {
  return /^[\w./:=-]+$/.test(word) ? word : `'${escapeControls(word).replaceAll("'", "'\\''")}'`;
}

export function oldNameRemains(name: string): string {
  return (
    `the old name ${quote(name)} is still in the output, in a string or a byte[], as in a lambda or a nested stream. ` +
    '--rename does not change those, so Java may not find the class; mend such values in Java'
  );
}

export const ALPHABET_GUESSED =
  'the input did not show which alphabet its Base64 has, so the output has the standard one, with + and /; ' +
  'to choose, pass --base64 standard or --base64 url';
