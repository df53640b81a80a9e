// Following a JSON Pointer (RFC 6901) through a document, by the form that `dump --plain` gives each value.

import { describe } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { toPrimitive } from '../../serialization/converters/primitives.js';
import { Refusal } from '../../serialization/converters/writer.js';
import { itemsAs, type Place } from '../../serialization/document/choose-class.js';
import { NEW, Sample } from '../../serialization/document/kinds.js';
import { Literal, readAs, readElement } from '../../serialization/document/literals.js';
import { classNameAt } from '../../serialization/document/nodes.js';
import { primitiveFor } from '../../serialization/document/objects.js';
import { originOf } from '../../serialization/document/origin.js';
import { fieldIn, innermost, type Position, positionOfItem } from '../../serialization/document/shapes.js';
import { keyTextsOf } from '../../serialization/json/plain-shapes.js';
import { JavaError } from '../../serialization/model/java-error.js';
import { isCollection, JavaEnum, JavaObject, JavaValue } from '../../serialization/model/java-values.js';
import type { Content, ObjectNode } from '../../serialization/model/nodes.js';
import {
  primitiveElementOf,
  signatureOf,
  sourceTypeOf,
  writerOf,
} from '../../serialization/write/classes.js';
import { fieldAt } from '../../serialization/write/levels.js';
import { type Editor, Members, refill, refuse, sampleOf } from './editor.js';

/** A place, which has no `sample` if nothing is in it yet. */
export interface Target {
  readonly sample?: Sample;
  readonly position?: Position;
  /** For a primitive. */
  readonly type?: string;
  /** The members of what is there, if it is not simply a collection. */
  readonly members?: Members;
  /** For an entry of a map that is printed as pairs: the places of its key and its value. */
  readonly pair?: (side: number) => Target;
  readonly set: (value: unknown) => void;
  /** With these, a list makes room or closes the gap. */
  readonly insert?: (value: unknown) => void;
  readonly remove?: () => void;
}

function fixed(value: unknown, why: () => Refusal, members?: Members): Target {
  return {
    sample: sampleOf(value),
    members,
    set: () => {
      throw why();
    },
  };
}

const some = (keys: readonly string[]): string =>
  keys.slice(0, 20).map(quote).join(', ') + (keys.length > 20 ? ', …' : '');

/** What is at a place, for a message. */
export function summary({ sample, type, pair }: Target, members?: Members): string {
  const { node, value } = sample ? innermost(sample) : sampleOf(null);
  if (pair) return 'an entry, with its key at 0 and its value at 1';
  if (value instanceof JavaObject && !members) {
    return `a ${quote(value.className)}, whose fields are ${some(Object.keys(value.fields)) || 'none'}${value.contents ? ', and which has "$contents"' : ''}`;
  }
  if (value instanceof JavaEnum || value instanceof JavaError) return `a ${quote(value.className)}`;
  const size =
    members?.sides[0].length ??
    (typeof value === 'object' && value !== null
      ? ((value as Set<unknown>).size ?? (value as unknown[]).length)
      : undefined);
  const text = members?.texts?.length
    ? `a map with the keys ${some(members.texts)}`
    : size !== undefined
      ? `a ${value instanceof Map ? 'map' : 'list'} of ${size}`
      : value instanceof Date
        ? value.toJSON()
        : describe(value).replace(/n$/, '');
  const name = type ?? classNameAt(node);
  return name ? `${text} (${name})` : text;
}

const indexIn = (token: string, length: number): number =>
  token === '-' ? length : /^(0|[1-9]\d*)$/.test(token) ? Number(token) : Infinity;

const textsOf = (keys: readonly Sample[]): string[] | null =>
  keyTextsOf(new Map(keys.map(({ value }) => [value, null]))) ?? null;

/** `value` as a member on this `side`, in the place of `old`. A key that replaces another is a new key. */
function settled(
  editor: Editor,
  members: Members,
  side: number,
  value: unknown,
  old?: Sample,
  key?: Sample,
): Sample {
  const { placeOf, isKeyed } = members;
  if (placeOf instanceof Refusal) throw placeOf;
  if (old?.node?.kind === 'block-data' && value instanceof Literal) {
    const bytes = readAs('[B', value) as Uint8Array;
    return new Sample({ kind: 'block-data', bytes } as Content, bytes, old.index);
  }
  return editor.settle(value, placeOf(side, old, key), isKeyed && side === 0 ? NEW : old?.index);
}

/** The member on one `side` of the row at `index`. */
function inRow(editor: Editor, members: Members, index: number, side: number): Target {
  const row = members.sides.map((each) => each[index]);
  const { placeOf } = members;
  const set = (value: unknown): void =>
    members.splice(
      index,
      1,
      row.map((old, i) => (i === side ? settled(editor, members, i, value, old, row[0]) : old)),
    );
  return {
    sample: row[side],
    position: placeOf instanceof Refusal ? undefined : placeOf(side, row[side], row[0]).position,
    set,
  };
}

/** In a list, a set, or a map that is printed as pairs. */
function atIndex(editor: Editor, members: Members, token: string): Target | undefined {
  if (token !== '-') members.putInOrder();
  const { sides } = members;
  const index = indexIn(token, sides[0].length);
  if (index > sides[0].length) return undefined;
  const put = (count: number, value: unknown): void => {
    const row = sides.length === 1 ? [value] : value;
    if (!Array.isArray(row) || row.length !== sides.length) {
      throw refuse('an entry is a list of a key and a value');
    }
    const olds = sides.map((side) => (count > 0 ? side[index] : undefined));
    const key = settled(editor, members, 0, row[0], olds[0]);
    members.splice(
      index,
      count,
      sides.length === 1 ? [key] : [key, settled(editor, members, 1, row[1], olds[1], key)],
    );
  };
  const there = index < sides[0].length ? inRow(editor, members, index, 0) : undefined;
  return {
    sample: there?.sample,
    position: there?.position,
    pair: sides.length === 2 ? (side) => inRow(editor, members, index, side) : undefined,
    set: (value) => put(1, value),
    insert: (value) => put(0, value),
    remove: () => members.splice(index, 1),
  };
}

function underKey(editor: Editor, members: Members, texts: string[], token: string): Target {
  const index = texts.indexOf(token);
  if (index >= 0) return { ...inRow(editor, members, index, 1), remove: () => members.splice(index, 1) };
  const set = (value: unknown): void => {
    const key = settled(editor, members, 0, new Literal(token, 'text'));
    // Another text may stand for a key that is there, as 01 does for 1.
    const [text] = textsOf([key]) ?? [];
    if (text !== undefined && texts.includes(text)) return underKey(editor, members, texts, text).set(value);
    members.splice(texts.length, 0, [key, settled(editor, members, 1, value, undefined, key)]);
    if (text === undefined) members.texts = null;
    else texts.push(text);
  };
  return { set };
}

/** The `contents` of an object stay in that, so they are replaced member by member. */
function replaceAll(editor: Editor, members: Members, json: unknown): void {
  const [olds, oldValues] = members.sides.map((side) => side.slice());
  const texts = oldValues && textsOf(olds);
  const items = itemsAs(oldValues !== undefined, json);
  members.splice(0, olds.length);
  for (let i = 0, count = 0; i < items.length; i += members.sides.length, count++) {
    const at = members.isKeyed ? (texts?.indexOf((items[i] as Literal)?.text) ?? -1) : i;
    const key = oldValues && at >= 0 ? olds[at] : settled(editor, members, 0, items[i], olds[at]);
    members.splice(
      count,
      0,
      oldValues ? [key, settled(editor, members, 1, items[i + 1], oldValues[at], key)] : [key],
    );
  }
  members.texts = undefined;
}

/** Each item is a position of its own. */
function looseItems(editor: Editor, items: unknown[], nodes: readonly Content[]): Members {
  const placeOf = (_side: number, old?: Sample): Place => ({
    steps: [],
    position: positionOfItem(`item ${old?.index} ${classNameAt(old?.node ?? null)}`, old),
    old: old?.node ? old : undefined,
  });
  return editor.remembered(items, () => new Members(items, nodes, placeOf));
}

function inObject(editor: Editor, parent: Target, node: ObjectNode, token: string): Target | undefined {
  const object = parent.sample?.value as JavaObject;
  const { fields, annotations, contents } = object;
  const { field, declared } = (Object.hasOwn(fields, token) && fieldAt(node.descriptor, token)) || {};
  if (field && !declared) {
    const set = (value: unknown): void => void (fields[token] = primitiveFor(field, unstated(value)));
    return { sample: sampleOf(fields[token]), type: sourceTypeOf(field), set };
  }
  if (field) {
    const sample = fields[token] instanceof Sample ? fields[token] : fieldIn(node, token);
    const position = editor.shapes.field(node.descriptor, token);
    const place = { steps: [], position, declared, old: sample.node ? sample : undefined };
    return { sample, position, set: (value) => void (fields[token] = editor.settle(value, place)) };
  }
  if (token === '$annotations') {
    const members = looseItems(
      editor,
      annotations,
      node.classData.flatMap((data) => data.annotations),
    );
    return fixed(annotations, () => refuse('set the annotations one by one'), members);
  }
  if (token !== '$contents' || !contents) return undefined;
  const members = editor.membersOf(contents, new Sample(node, object), parent.position ?? positionOfItem(''));
  return { sample: sampleOf(contents), members, set: (json) => replaceAll(editor, members, unstated(json)) };
}

function unstated(value: unknown): unknown {
  if (value instanceof JavaValue || value instanceof JavaEnum) {
    throw refuse('that place has no class to choose; leave out --as');
  }
  return value;
}

/** The objects that an exception holds can be changed, though it cannot. Nor can a `Class`. */
function inFixed(value: JavaError | JavaObject, token: string): Target | undefined {
  const { className, fields, message, cause, suppressed, annotations, frames: stack } = value as JavaError;
  const members =
    value instanceof JavaError
      ? { message, cause, suppressed, annotations, stack, fields: new JavaObject(className, fields) }
      : fields;
  const why = (): Refusal =>
    new Refusal(TypeError, `a ${quote(className)} cannot be changed here`, 'have-java-write');
  return Object.hasOwn(members, token) ? fixed(members[token], why) : undefined;
}

/** An array of primitives or a `BitSet` is changed in place, so that it stays shared, unless it must grow or shrink. */
function inPrimitives(parent: Target, type: string, token: string): Target | undefined {
  const array = parent.sample?.value as Int32Array | Set<unknown>;
  const items: unknown[] = [...array];
  const index = indexIn(token, items.length);
  if (index > items.length) return undefined;
  const splice = (count: number, ...values: unknown[]): void => {
    const added = values.map((value) =>
      toPrimitive(signatureOf(type) as string, readElement(type, unstated(value))),
    );
    items.splice(index, count, ...added);
    const asChar = (item: unknown): unknown =>
      type === 'char' && typeof item === 'number' ? String.fromCharCode(item) : item;
    if (!ArrayBuffer.isView(array)) refill(array, items);
    else if (count !== added.length) parent.set(items.map(asChar));
    else array[index] = type === 'char' ? (added[0] as string).charCodeAt(0) : (added[0] as number);
  };
  return {
    sample: index < items.length ? sampleOf(items[index]) : undefined,
    type,
    set: (value) => splice(1, value),
    insert: (value) => splice(0, value),
    remove: () => splice(1),
  };
}

/** What is at `token` in `parent`, and the members that it was sought among. */
function child(editor: Editor, parent: Target, token: string): [Target | undefined, Members?] {
  if (parent.pair) return [/^[01]$/.test(token) ? parent.pair(Number(token)) : undefined];
  const sample = parent.sample as Sample;
  const { value } = sample;
  const node = originOf(value)?.node;
  if (value instanceof JavaObject && node?.kind === 'object') return [inObject(editor, parent, node, token)];
  if (value instanceof JavaObject || value instanceof JavaError) return [inFixed(value as JavaObject, token)];
  const className = classNameAt(innermost(sample).node) ?? '';
  const type = typeof value === 'object' && primitiveElementOf(writerOf(className)?.readsAs ?? className);
  if (type) return [type === 'byte' ? undefined : inPrimitives(parent, type, token)];
  if (!isCollection(value)) return [undefined];
  const members = parent.members ?? editor.membersOf(value, sample, parent.position ?? positionOfItem(''));
  if (value instanceof Map && members.texts === undefined) members.texts = textsOf(members.sides[0]);
  return [
    members.texts ? underKey(editor, members, members.texts, token) : atIndex(editor, members, token),
    members,
  ];
}

/** What `dump` puts around a value that has an `$id`. */
const WRAPPERS = /^\$(list|object|string|bytes|bigint)$/;

export function follow(editor: Editor, tokens: readonly string[], mayBeNew: boolean): Target {
  const { items, itemNodes } = editor.document;
  let target = fixed(
    items,
    () => refuse('the pointer must name an item, as /0 does'),
    looseItems(editor, items, itemNodes),
  );
  for (const [i, token] of tokens.entries()) {
    const [next, members] = child(editor, target, token);
    const isLast = i === tokens.length - 1;
    if (!next?.sample && i > 0 && WRAPPERS.test(token)) continue;
    if (!next || !(next.sample || (mayBeNew && isLast))) {
      const reached = tokens
        .slice(0, i)
        .map((each) => `/${each.replaceAll('~', '~0').replaceAll('/', '~1')}`);
      const hint = next && isLast ? '; --add makes a new place' : '';
      throw refuse(
        `there is no ${quote(token)} in ${i === 0 ? 'the stream' : quote(reached.join(''))}, which is ${summary(target, members)}${hint}`,
      );
    }
    target = next;
  }
  return target;
}
