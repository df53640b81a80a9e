// What the builders of values and of nodes have in common.

import { i32At, u16At } from '../../format/cursor.js';
import type { PrimitiveArray } from '../model/nodes.js';
import type { PrimitiveType } from '../model/primitives.js';
import { Made } from '../parse/ledger.js';
import { Tc } from '../model/protocol.js';
import type { Machine } from '../parse/machine.js';
import type { BuildLedger } from './ledger.js';

export interface Builder<T> {
  /** The top-level items so far. */
  readonly items: T[];
  /** Whether the result keeps the stream's classes, so that a reset frees none of them. */
  readonly keepsClasses: boolean;
  /** Adds the items that are on the tape. `position` is where the first starts, for errors. */
  build(position: number): void;
}

/** The elements for the tape's `Op.PrimitiveArray` at `record`. */
export function readPrimitiveArray(
  { source, tape, handles }: Machine,
  ledger: BuildLedger,
  record: number,
): PrimitiveArray {
  const { name, elementType } = handles.classOf(tape.arg(record)).shape;
  const type = elementType as PrimitiveType;
  const at = tape.offset(record - 1);
  const length = i32At(source.bytes, at);
  if (name === '[Z') ledger.add(Made.Booleans, source.base + at, length);
  else ledger.addTypedArray(type.size * length, source.base + at);
  return type.readArray(source.data, at + 4, length);
}

/** Where the bytes of a new string start and end, if its length is at `start`. */
export function textAt(bytes: Uint8Array, start: number): [start: number, end: number] {
  return bytes[start - 1] === Tc.String
    ? [start + 2, start + 2 + u16At(bytes, start)]
    : [start + 8, start + 8 + i32At(bytes, start + 4)];
}
