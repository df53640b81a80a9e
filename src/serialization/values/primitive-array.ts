import { i32At } from '../../format/cursor.js';
import type { PrimitiveArray } from '../model/nodes.js';
import type { PrimitiveType } from '../model/primitives.js';
import { Size } from '../readers/budget.js';
import type { Parser } from '../parse/parser.js';

/** The elements for the tape's `Op.PrimitiveArray` at `record`. */
export function readPrimitiveArray(
  { source, tape, handles, budget }: Parser,
  record: number,
): PrimitiveArray {
  const { name, elementType } = handles.classOf(tape.arg(record)).shape;
  const type = elementType as PrimitiveType;
  const at = tape.offset(record - 1);
  const length = i32At(source.bytes, at);
  if (name === '[Z') budget.take(Size.Array + Size.Slot * length, source.base + at);
  else budget.takeBuffer(type.size * length, source.base + at);
  return type.readArray(source.data, at + 4, length);
}
