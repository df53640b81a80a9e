// The commonest small objects, made straight from the tape.
//
// The general way makes a `JavaObject` for a converter to take apart, and collecting that garbage is a third of
// the time of a large stream. A shortcut gives what the built-in converter would, or declines and changes nothing.

import { i32At } from '../../format/cursor.js';
import { BOXES } from '../converters/boxes.js';
import type { Converter } from '../converters/converter.js';
import { LISTS } from '../converters/lists.js';
import { Open } from './open.js';
import type { Shortcut } from './plan.js';
import type { Machine } from '../parse/machine.js';
import { StreamClass } from '../parse/stream-class.js';
import { Op } from '../parse/tape.js';

/** A longer list gains nothing, and must first be told to the ledger. */
const MAX_LENGTH = 1024;

export function shortcutFor({ dataClasses }: StreamClass, converter: Converter | null): Shortcut | null {
  if (dataClasses.length !== 1) return null;
  const [{ shape }] = dataClasses;
  if (shape.primitiveSize === 0) return null;
  if (converter === LISTS.ArrayList) return shape.fields[0].typeCode === 'I' ? flatList : null;
  return Object.hasOwn(BOXES, shape.name) && converter === BOXES[shape.name] && !shape.hasCustomData
    ? box
    : null;
}

/**
 * Its records are `Object`, `Primitives`, `EndOfClass` and `End`. It saves little time, but without it a box would count
 * for more against `maxMemory`.
 */
function box({ tape, handles, source }: Machine, record: number, stack: unknown[]): number {
  const [type] = handles.classOf(tape.id(record + 1)).shape.primitives;
  stack.push(type.read(source.data, tape.offset(record + 1)));
  return record + 3;
}

/** An ArrayList of strings, nulls and finished values: `Object`, `Primitives`, `Block`, those, `EndOfClass` and `End`. */
function flatList({ tape, handles, source }: Machine, record: number, stack: unknown[]): number {
  if (tape.op(record + 1) !== Op.Primitives || tape.op(record + 2) !== Op.Block) return 0;
  const length = i32At(source.bytes, tape.offset(record + 1));
  const first = record + 3;
  const end = first + length + 1;
  if (length >>> 0 > MAX_LENGTH || end >= tape.length || tape.blockLength(record + 2) !== 4) return 0;
  if (tape.op(end - 1) !== Op.EndOfClass || tape.op(end) !== Op.End || tape.arg(end) !== 0) return 0;
  const list = new Array<unknown>(length);
  for (let i = 0; i < length; i++) {
    const op = tape.op(first + i);
    const id = tape.id(first + i);
    if (op !== Op.Null && (op !== Op.Entity || id === tape.id(record))) return 0;
    const item = op === Op.Null ? null : handles.entities.get(id);
    if (typeof item !== 'string' && (item instanceof Open || item instanceof StreamClass)) return 0;
    list[i] = item;
  }
  stack.push(list);
  return end;
}
