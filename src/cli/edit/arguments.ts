// The edits, as they are typed.

import { quote } from '../../base/escape.js';
import { Refusal } from '../../serialization/converters/writer.js';
import {
  checkChange,
  type ClassChange,
  isWithin,
  parseJson,
  statedEnum,
  textValue,
  type Verb,
} from '../../serialization/document/pointer/index.js';
import { toUid } from '../../serialization/model/java-class.js';
import { JavaValue } from '../../serialization/model/java-values.js';
import type { Given } from '../command.js';
import { UsageError } from '../failure.js';
import type { Renaming } from './old-names.js';

export interface ValueEdit {
  readonly verb: Verb;
  /** As it was typed. */
  readonly pointer: string;
  readonly tokens: readonly string[];
  value?: unknown;
  /** Whether it ends in `=null`, which is text, where `:=null` may have been meant. */
  readonly isBareNull?: boolean;
}

export interface ClassEdit {
  readonly verb: 'rename' | 'uid';
  readonly className: string;
  readonly change: ClassChange;
  /** Whether earlier edits have taken the name from one class and given it to another, which it then always means. */
  readonly isNameReused: boolean;
}

export type Edit = ValueEdit | ClassEdit;

export function parseEdits(options: readonly Given[]): Edit[] {
  const edits: Edit[] = [];
  let last: ValueEdit | undefined;
  for (const [name, argument] of options) {
    try {
      if (name === 'as') stateClass(last, argument);
      else if (name === 'rename' || name === 'uid') {
        edits.push(parseClassEdit(name, argument, renamingsIn(edits)));
      } else if (name === 'set' || name === 'add' || name === 'remove') {
        edits.push(parseValueEdit(name, argument));
      } else continue;
    } catch (error) {
      if (!(error instanceof RangeError || error instanceof Refusal)) throw error;
      throw new UsageError(`--${name} ${quote(argument)}: ${error.message}`, { cause: error });
    }
    last = name === 'set' || name === 'add' ? (edits.at(-1) as ValueEdit) : undefined;
  }
  return edits;
}

function parseValueEdit(verb: ValueEdit['verb'], argument: string): ValueEdit {
  const at = verb === 'remove' ? argument.length : argument.search(/(?<!\\)=/);
  if (at < 0) throw new UsageError(`--${verb} takes POINTER=TEXT or POINTER:=JSON, not ${quote(argument)}`);
  const isJson = verb !== 'remove' && argument[at - 1] === ':';
  const pointer = argument.slice(0, isJson ? at - 1 : at);
  if (!pointer.startsWith('/') || /~(?![01])/.test(pointer)) {
    throw new UsageError(
      `${quote(pointer)} is no JSON Pointer such as /0/lines/2/count; in a key, ~1 is a slash and ~0 a tilde`,
    );
  }
  const tokens = pointer
    .split('/')
    .slice(1)
    .map((token) => token.replaceAll('\\=', '=').replaceAll('~1', '/').replaceAll('~0', '~'));
  const text = argument.slice(at + 1);
  try {
    if (isJson) return { verb, pointer, tokens, value: parseJson(text) };
    return { verb, pointer, tokens, value: textValue(text), isBareNull: text === 'null' };
  } catch (error) {
    throw new UsageError(
      `--${verb} ${quote(pointer)}: ${quote(text)} is not JSON (${(error as Error).message}); for text, leave out the colon`,
      { cause: error },
    );
  }
}

function stateClass(edit: ValueEdit | undefined, name: string): void {
  if (!edit) throw new UsageError('each --as must come after a --set or an --add of its own');
  if (/^(enum:)?$/.test(name)) throw new UsageError('--as takes CLASS or enum:CLASS');
  if (edit.value === null) return;
  edit.value = name.startsWith('enum:')
    ? statedEnum(name.slice('enum:'.length), edit.value)
    : new JavaValue(name, edit.value);
}

function parseClassEdit(verb: ClassEdit['verb'], argument: string, earlier: readonly Renaming[]): ClassEdit {
  // Java's source ends a long in L, and `classes` a bigint in n.
  const [, className, text] = (verb === 'uid' ? /^(.+)=(-?\d+)[Lln]?$/ : /^(.+)=(.*)$/).exec(argument) ?? [];
  if (className === undefined) {
    throw new UsageError(
      `--${verb} takes ${verb === 'uid' ? 'CLASS=NUMBER' : 'OLD=NEW'}, not ${quote(argument)}`,
    );
  }
  const change = verb === 'uid' ? { serialVersionUID: toUid(BigInt(text)) } : { name: text };
  checkChange(className, change.name, change.serialVersionUID);
  return { verb, className, change, isNameReused: isReused(className, earlier) };
}

export function renamingsIn(edits: readonly Edit[]): Renaming[] {
  return edits.flatMap((edit) =>
    'change' in edit && edit.change.name !== undefined
      ? [{ from: edit.className, to: edit.change.name }]
      : [],
  );
}

/** It goes by the arguments alone, so that a name means the same whichever classes a stream has. */
function isReused(className: string, renamings: readonly Renaming[]): boolean {
  const takenAt = renamings.findIndex(({ from }) => isWithin(className, from));
  return takenAt >= 0 && renamings.slice(takenAt + 1).some(({ to }) => isWithin(className, to));
}
