// One edit of the command line.

import { quote } from '../../base/escape.js';
import { Refusal } from '../../serialization/converters/writer.js';
import type { ObjectDocument } from '../../serialization/document/object-document.js';
import { DataError, UsageError } from '../failure.js';
import { type Json, parseJson } from './json.js';
import { follow, summary, type Target } from './pointer.js';
import { fromJson, fromText, toContents } from './values.js';

export interface Edit {
  readonly verb: string;
  /** As it was typed. */
  readonly pointer: string;
  readonly tokens: readonly string[];
  readonly text?: string;
  readonly json?: Json;
}

export function parseEdit(verb: string, argument: string): Edit {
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
    return { verb, pointer, tokens, ...(isJson ? { json: parseJson(text) } : { text }) };
  } catch (error) {
    throw new UsageError(
      `--${verb} ${quote(pointer)}: ${quote(text)} is not JSON (${(error as Error).message}); for text, leave out the colon`,
      { cause: error },
    );
  }
}

/** The stream after `edit`. The document must have no other. */
export function applyEdit(document: ObjectDocument, edit: Edit): Uint8Array {
  let there = '';
  try {
    const target = follow(document, edit.tokens, edit.verb === 'add');
    if (target.exists && !(edit.verb === 'add' && target.insert)) there = `, which is ${summary(target)}`;
    change(document, target, edit);
    return document.toBytes();
  } catch (error) {
    const isRefusal =
      error instanceof Refusal || (error instanceof Error && error.message.startsWith('cannot write '));
    if (!isRefusal) throw error;
    throw new DataError(
      `cannot ${edit.verb} ${quote(edit.pointer)}${there}: ${error.message.replace(/^cannot write /, 'at ')}`,
    );
  }
}

function change(document: ObjectDocument, target: Target, { verb, text, json }: Edit): void {
  if (verb === 'remove') {
    if (!target.remove) {
      throw new Refusal(TypeError, 'only an element or an entry can be removed; set it to null with :=null');
    }
    return target.remove();
  }
  if (verb === 'add' && target.exists && !target.insert) {
    throw new Refusal(TypeError, 'that place exists; use --set');
  }
  const insert = verb === 'add' ? target.insert : undefined;
  const slot = insert?.slot ?? target.slot;
  const read = (item: Json): unknown =>
    target.owner ? toContents(item, target.owner, document) : fromJson(item, slot, document);
  // An entry is read as a map of one.
  const value =
    json === undefined
      ? fromText(text ?? '', slot)
      : target.pair
        ? [...(read([json]) as unknown[])][0]
        : read(json);
  if (insert) insert.add(value);
  else target.set(value);
}
