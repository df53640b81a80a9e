// Following a JSON Pointer (RFC 6901) through a document, by the form that `dump --plain` gives each value.

import { describe, typeTag } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { Refusal } from '../../serialization/converters/writer.js';
import type { ObjectDocument } from '../../serialization/document/object-document.js';
import { originOf } from '../../serialization/document/origin.js';
import { keyTextsOf } from '../../serialization/json/plain-shapes.js';
import { JavaError } from '../../serialization/model/java-error.js';
import { JavaEnum, JavaObject } from '../../serialization/model/java-values.js';
import type { ObjectNode } from '../../serialization/model/nodes.js';
import { fieldSlot, itemSlots, type Slot, slotsAmong } from './slots.js';
import { elementSlot, fromText, toChar } from './values.js';

/** A place, which may have nothing in it yet. */
export interface Target {
  readonly exists: boolean;
  readonly value: unknown;
  readonly slot: Slot;
  /** The object whose `contents` or `annotations` this is. */
  readonly owner?: JavaObject;
  /** For an entry of a map that is printed as pairs: the places of its key and its value. */
  readonly pair?: (side: number) => Target;
  set(value: unknown): void;
  /** With these, a list makes room or closes the gap. */
  insert?: { readonly slot: Slot; add(value: unknown): void };
  remove?(): void;
}

const refuse = (problem: string): Refusal => new Refusal(TypeError, problem);

const fixed = (value: unknown, why: string, owner?: JavaObject): Target => ({
  exists: true,
  value,
  slot: { sample: value ?? undefined },
  owner,
  set() {
    throw refuse(why);
  },
});

const some = (keys: readonly string[]): string =>
  keys.slice(0, 20).map(quote).join(', ') + (keys.length > 20 ? ', …' : '');

/** What is at a place, for a message. */
export function summary({ value, slot, pair }: Pick<Target, 'value' | 'slot' | 'pair'>): string {
  if (pair) return 'an entry, with its key at 0 and its value at 1';
  if (value instanceof JavaObject) {
    return `a ${quote(value.className)}, whose fields are ${some(Object.keys(value.fields)) || 'none'}${value.contents ? ', and which has "$contents"' : ''}`;
  }
  if (value instanceof JavaEnum || value instanceof JavaError) return `a ${quote(value.className)}`;
  const keys = value instanceof Map && value.size > 0 ? keyTextsOf(value) : undefined;
  const size =
    value instanceof Map || value instanceof Set
      ? value.size
      : Array.isArray(value) || ArrayBuffer.isView(value)
        ? (value as unknown[]).length
        : -1;
  const text = keys
    ? `a map with the keys ${some(keys)}`
    : size >= 0
      ? `a list of ${size}`
      : value instanceof Date
        ? value.toJSON()
        : describe(value).replace(/n$/, '');
  return slot.type && value !== null ? `${text} (${slot.type})` : text;
}

/** `items` are a copy, and `store` puts them back. */
function inList(
  items: unknown[],
  token: string,
  slots: (index: number) => Slot,
  store: (items: unknown[]) => void,
): Target | undefined {
  const index = token === '-' ? items.length : /^(0|[1-9]\d*)$/.test(token) ? Number(token) : Infinity;
  if (index > items.length) return undefined;
  const splice = (count: number, ...added: unknown[]): void =>
    store([...items.slice(0, index), ...added, ...items.slice(index + count)]);
  return {
    exists: index < items.length,
    value: items[index],
    slot: slots(index),
    set: (value) => splice(1, value),
    insert: { slot: slots(-1), add: (value) => splice(0, value) },
    remove: () => splice(1),
  };
}

function refill(collection: unknown[] | Set<unknown> | Map<unknown, unknown>, items: unknown[]): void {
  if (Array.isArray(collection)) {
    collection.length = 0;
    return items.forEach((item) => collection.push(item));
  }
  collection.clear();
  for (const item of items) {
    if (collection instanceof Set) collection.add(item);
    else if (Array.isArray(item) && item.length === 2) collection.set(item[0], item[1]);
    else throw refuse('an entry is a list of a key and a value');
  }
  if (collection.size < items.length) throw refuse('it has that key already');
}

function inMap(map: Map<unknown, unknown>, owner: unknown, token: string): Target | undefined {
  const [keySlots, valueSlots] = [0, 1].map((side) => itemSlots(map, owner, side));
  const texts = keyTextsOf(map);
  const entries = [...map];
  if (!texts) {
    const entry = inList(
      entries,
      token,
      () => ({ sample: map }),
      (items) => refill(map, items),
    );
    const pair = (side: number): Target => ({
      exists: true,
      value: (entry?.value as unknown[])[side],
      slot: (side === 0 ? keySlots : valueSlots)(Number(token)),
      set: (value) => entry?.set((entry.value as unknown[]).map((old, i) => (i === side ? value : old))),
    });
    return entry && { ...entry, pair, owner: owner instanceof JavaObject ? owner : undefined };
  }
  const index = texts.indexOf(token);
  const key = (): unknown => (index < 0 ? fromText(token, keySlots(-1)) : entries[index][0]);
  return {
    exists: index >= 0,
    value: entries[index]?.[1],
    slot: valueSlots(index),
    set: (value) => void map.set(key(), value),
    remove: () => void map.delete(key()),
  };
}

function inObject(object: JavaObject, token: string): Target | undefined {
  const { fields } = object;
  if (Object.hasOwn(fields, token)) {
    return {
      exists: true,
      value: fields[token],
      slot: fieldSlot(object, token),
      set: (value) => void (fields[token] = value),
    };
  }
  if (token === '$annotations') return fixed(object.annotations, 'set the annotations one by one', object);
  if (token !== '$contents' || !object.contents) return undefined;
  return {
    ...fixed(object.contents, '', object),
    set: (value) => void (object.contents = value as unknown[]),
  };
}

/** The objects that an exception holds can be changed, though it cannot. */
function inError(error: JavaError, token: string): Target | undefined {
  const members: Record<string, unknown> = {
    message: error.message,
    cause: error.cause,
    suppressed: error.suppressed,
    annotations: error.annotations,
    stack: error.frames,
    fields: new JavaObject(error.className, error.fields),
  };
  return Object.hasOwn(members, token) ? fixed(members[token], 'an exception cannot be changed') : undefined;
}

function child(parent: Target, token: string): Target | undefined {
  const { value, owner = value } = parent as { value: unknown; owner?: unknown };
  if (parent.pair) return /^[01]$/.test(token) ? parent.pair(Number(token)) : undefined;
  if (value instanceof JavaObject) return inObject(value as JavaObject, token);
  if (value instanceof JavaError) return inError(value, token);
  if (value instanceof Map) return inMap(value, owner, token);
  if (Array.isArray(value) || value instanceof Set) {
    const isAnnotations = owner instanceof JavaObject && value === owner.annotations;
    const nodes = isAnnotations
      ? (originOf(owner)?.node as ObjectNode).classData?.flatMap((data) => data.annotations)
      : undefined;
    return inList(
      [...value],
      token,
      nodes ? slotsAmong(nodes, [...value], false) : itemSlots(value, owner),
      (items) => refill(value, items),
    );
  }
  if (!ArrayBuffer.isView(value) || (value as Int8Array).BYTES_PER_ELEMENT === 1) return undefined;
  const array = value as Int32Array;
  return inList(
    [...array],
    token,
    () => elementSlot(typeTag(array)),
    (items) => {
      // In place, so that it stays shared; unless that would lose something, which the document then refuses.
      const isKept = items.length === array.length && items.every((item) => fitsIn(array, item));
      if (isKept) array.set(items as number[]);
      else parent.set(array instanceof Uint16Array ? items.map(toChar) : items);
    },
  );
}

function fitsIn(array: Int32Array, item: unknown): boolean {
  if (typeof item !== typeof array[0]) return false;
  const [stored] = (array.constructor as Int32ArrayConstructor).of(item as number);
  return Object.is(stored, item) || (array instanceof Float32Array && Number.isFinite(stored));
}

/** What `dump` puts around a value that has an `$id`. */
const WRAPPERS = /^\$(list|object|string|bytes|bigint)$/;

export function follow(document: ObjectDocument, tokens: readonly string[], mayBeNew: boolean): Target {
  const { items } = document;
  let target = fixed(items, 'the pointer must name an item, as /0 does');
  let reached = '';
  for (const [i, token] of tokens.entries()) {
    const next =
      i === 0
        ? inList(
            [...items],
            token,
            slotsAmong(document.itemNodes, items, false),
            (now) => void (document.items = now),
          )
        : child(target, token);
    if (!next?.exists && WRAPPERS.test(token)) continue;
    if (!next || !(next.exists || (mayBeNew && i === tokens.length - 1))) {
      const hint = next && i === tokens.length - 1 ? '; --add makes a new place' : '';
      throw refuse(
        `there is no ${quote(token)} in ${reached === '' ? 'the stream' : quote(reached)}, which is ${summary(target)}${hint}`,
      );
    }
    target = next;
    reached += `/${token.replaceAll('~', '~0').replaceAll('/', '~1')}`;
  }
  return target;
}
