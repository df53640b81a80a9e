// The targets inside lists, sets, maps and arrays.

import { toPrimitive } from '../../converters/primitives.js';
import { Refusal } from '../../converters/writer.js';
import { keyTextsOf } from '../../json/plain-shapes.js';
import { isCollection } from '../../model/java-values.js';
import type { BlockData } from '../../model/nodes.js';
import { signatureOf } from '../../write/classes.js';
import { Literal, readAs, readElement } from '../classes/literals.js';
import { NEW, Sample } from '../classes/sample.js';
import { itemsAs } from '../classes/write-as.js';
import { Side } from '../layouts/store.js';
import { type MemberTable, sampleOf } from './member-table.js';
import { indexIn, type Target } from './target.js';
import { unstated } from './values.js';
import { refill, type Workspace } from './workspace.js';

/** The texts by which these keys are printed, or `null` if the map is printed as pairs. */
function textsOf(keys: readonly Sample[]): string[] | null {
  return keyTextsOf(new Map(keys.map(({ value }) => [value, null]))) ?? null;
}

export function inTable(workspace: Workspace, table: MemberTable, token: string): Target | undefined {
  if (table.keyTexts) return underKey(workspace, table, table.keyTexts, token);
  return atIndex(workspace, table, token);
}

/** Finds out how the keys of a map are printed, if that is not yet known. */
export function findKeyTexts(table: MemberTable): void {
  if (table.keyTexts === undefined) table.keyTexts = textsOf(table.keys);
}

/** `value` as a member on this `side`, in the place of `old`. */
function settled(
  workspace: Workspace,
  table: MemberTable,
  side: Side,
  value: unknown,
  old?: Sample,
  key?: Sample,
): Sample {
  const place = table.placeOf(side, old, key);
  if (old?.node?.kind === 'block-data' && value instanceof Literal) {
    const bytes = readAs('[B', value);
    if (!(bytes instanceof Uint8Array)) {
      throw new Refusal(TypeError, 'block data takes pairs of hexadecimal digits');
    }
    return new Sample({ kind: 'block-data', bytes } as BlockData, bytes, old.index);
  }
  // A key that replaces another is a new key.
  const isKey = table.isKeyed && side === Side.First;
  return workspace.settle(value, place, isKey ? NEW : old?.index);
}

/** The member on one `side` of the row at `index`. */
function inRow(workspace: Workspace, table: MemberTable, index: number, side: Side): Target {
  const row = table.rowAt(index);
  const [key] = row;
  return {
    sample: row[side],
    position: table.positionOf(side, row[side], key),
    set(value) {
      const changed = [...row];
      changed[side] = settled(workspace, table, side, value, row[side], key);
      table.splice(index, 1, changed);
    },
  };
}

/** In a list, a set, or a map that is printed as pairs. */
function atIndex(workspace: Workspace, table: MemberTable, token: string): Target | undefined {
  if (token !== '-') table.putInOrder();
  const index = indexIn(token, table.keys.length);
  if (index > table.keys.length) return undefined;
  const there = index < table.keys.length ? inRow(workspace, table, index, Side.First) : undefined;
  return {
    sample: there?.sample,
    position: there?.position,
    pair: table.isMap ? (side) => inRow(workspace, table, index, side) : undefined,
    set: (value) => table.splice(index, 1, rowFor(workspace, table, value, table.rowAt(index))),
    insert: (value) => table.splice(index, 0, rowFor(workspace, table, value, [])),
    remove: () => table.splice(index, 1),
  };
}

/** The row for an element or a pair, which replaces `oldRow`. */
function rowFor(
  workspace: Workspace,
  table: MemberTable,
  value: unknown,
  [oldKey, oldValue]: readonly Sample[],
): Sample[] {
  if (!table.isMap) return [settled(workspace, table, Side.First, value, oldKey)];
  if (!Array.isArray(value) || value.length !== 2) {
    throw new Refusal(TypeError, 'an entry is a list of a key and a value');
  }
  const key = settled(workspace, table, Side.First, value[0], oldKey);
  return [key, settled(workspace, table, Side.Values, value[1], oldValue, key)];
}

/** In a map that is printed as an object, whose keys are printed as `texts`. */
function underKey(workspace: Workspace, table: MemberTable, texts: string[], token: string): Target {
  const index = texts.indexOf(token);
  if (index >= 0) {
    return { ...inRow(workspace, table, index, Side.Values), remove: () => table.splice(index, 1) };
  }
  return { set: (value) => addEntry(workspace, table, texts, token, value) };
}

function addEntry(
  workspace: Workspace,
  table: MemberTable,
  texts: string[],
  token: string,
  value: unknown,
): void {
  const key = settled(workspace, table, Side.First, new Literal(token, 'text'));
  const text = textsOf([key])?.[0];
  // Another text may stand for a key that is there, as 01 does for 1.
  if (text !== undefined && texts.includes(text)) {
    underKey(workspace, table, texts, text).set(value);
    return;
  }
  table.splice(texts.length, 0, [key, settled(workspace, table, Side.Values, value, undefined, key)]);
  if (text === undefined) table.keyTexts = null;
  else texts.push(text);
}

/** The `contents` of an object stay in that object, so they are replaced member by member. */
export function replaceAll(workspace: Workspace, table: MemberTable, json: unknown): void {
  const oldKeys = table.keys.slice();
  const oldValues = table.isMap ? table.sides[Side.Values].slice() : [];
  const oldTexts = table.isMap ? textsOf(oldKeys) : null;
  const items = itemsAs(table.isMap, json);
  table.splice(0, oldKeys.length);
  for (let i = 0; i < items.length; i += table.sides.length) {
    const item = items[i];
    let row: Sample[];
    if (table.isMap) {
      const at = oldTexts && item instanceof Literal ? oldTexts.indexOf(item.text) : -1;
      const key = at >= 0 ? oldKeys[at] : settled(workspace, table, Side.First, item);
      row = [key, settled(workspace, table, Side.Values, items[i + 1], oldValues[at], key)];
    } else row = [settled(workspace, table, Side.First, item, table.isKeyed ? undefined : oldKeys[i])];
    table.splice(table.keys.length, 0, row);
  }
  table.keyTexts = undefined;
}

/** An array of primitives or a `BitSet` is changed in place, so that it stays shared, unless it must grow or shrink. */
export function inPrimitives(parent: Target, primitiveType: string, token: string): Target | undefined {
  const array = parent.sample?.value as Int32Array | Set<unknown>;
  const items: unknown[] = [...array];
  const index = indexIn(token, items.length);
  if (index > items.length) return undefined;
  const isChar = primitiveType === 'char';
  const typeCode = signatureOf(primitiveType) ?? '';

  function splice(count: number, ...values: unknown[]): void {
    const added = values.map((value) => toPrimitive(typeCode, readElement(primitiveType, unstated(value))));
    items.splice(index, count, ...added);
    if (isCollection(array)) refill(array, items);
    else if (count !== added.length) parent.set(isChar ? items.map(asCharacter) : items);
    else array[index] = isChar ? String(added[0]).charCodeAt(0) : (added[0] as number);
  }
  return {
    sample: index < items.length ? sampleOf(items[index]) : undefined,
    primitiveType,
    set: (value) => splice(1, value),
    insert: (value) => splice(0, value),
    remove: () => splice(1),
  };
}

function asCharacter(item: unknown): unknown {
  return typeof item === 'number' ? String.fromCharCode(item) : item;
}
