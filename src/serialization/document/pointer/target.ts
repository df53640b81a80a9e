import { describe } from '../../../base/arguments.js';
import { quote } from '../../../base/escape.js';
import type { Refusal } from '../../converters/writer.js';
import { JavaError } from '../../model/java-error.js';
import { JavaEnum, JavaObject } from '../../model/java-values.js';
import type { Position } from '../classes/position.js';
import { innermost, type Sample } from '../classes/sample.js';
import type { Side } from '../layouts/store.js';
import { classNameAt } from '../open/nodes.js';
import { type MemberTable, sampleOf } from './member-table.js';

/** What a pointer leads to: a place, and the ways to change it. */
export interface Target {
  /** There is none if the place is yet to be made. */
  readonly sample?: Sample;
  readonly position?: Position;
  /** The Java type of a primitive. */
  readonly primitiveType?: string;
  /** The members of what is there, if that is not simply a collection. */
  readonly table?: MemberTable;
  /** For an entry of a map that is printed as pairs: the places of its key and its value. */
  readonly pair?: (side: Side) => Target;
  readonly set: (value: unknown) => void;
  /** With these, a list makes room or closes the gap. */
  readonly insert?: (value: unknown) => void;
  readonly remove?: () => void;
}

/** A value that cannot be replaced, though what is in it may be. */
export function fixedTarget(value: unknown, why: () => Refusal, table?: MemberTable): Target {
  return {
    sample: sampleOf(value),
    table,
    set() {
      throw why();
    },
  };
}

/** The index that a token names in a list of this length. `-` is the end, and anything else is beyond it. */
export function indexIn(token: string, length: number): number {
  if (token === '-') return length;
  return /^(0|[1-9]\d*)$/.test(token) ? Number(token) : Infinity;
}

/** What is at a place, for a message. `table` has its members, if they have been looked among. */
export function summaryOf({ sample, primitiveType, pair }: Target, table?: MemberTable): string {
  const { node, value } = sample ? innermost(sample) : sampleOf(null);
  if (pair) return 'an entry, with its key at 0 and its value at 1';
  if (value instanceof JavaObject && !table) {
    const contents = value.contents ? ', and which has "$contents"' : '';
    return `a ${quote(value.className)}, whose fields are ${firstOf(Object.keys(value.fields)) || 'none'}${contents}`;
  }
  if (value instanceof JavaEnum || value instanceof JavaError) return `a ${quote(value.className)}`;
  const text = summaryOfValue(value, table);
  const className = primitiveType ?? classNameAt(node);
  return className ? `${text} (${className})` : text;
}

function summaryOfValue(value: unknown, table: MemberTable | undefined): string {
  if (table?.keyTexts?.length) return `a map with the keys ${firstOf(table.keyTexts)}`;
  const size = table?.keys.length ?? sizeOf(value);
  if (size !== undefined) return `a ${value instanceof Map ? 'map' : 'list'} of ${size}`;
  if (value instanceof Date) return value.toJSON();
  // JSON has no `n` after a bigint.
  return describe(value).replace(/n$/, '');
}

function sizeOf(value: unknown): number | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  const { size, length } = value as { size?: number; length?: number };
  return size ?? length;
}

function firstOf(keys: readonly string[]): string {
  return keys.slice(0, 20).map(quote).join(', ') + (keys.length > 20 ? ', …' : '');
}
