// Where are the fields in what a `writeObject` method wrote?
//
// The specification puts them first, but a method may write its own data before them, or never write
// them, and nothing in the stream says so. Object fields look like any other item, so they are picked
// out afterwards. Primitive fields are raw bytes: where the next byte is also a valid tag, the parser
// must guess, and it takes the latest guess back if the rest of the stream then fails to parse.

import { isBlockData, MAX_BLOCK, STRING_TYPE, Tc } from '../model/protocol.js';
import type { Frame } from './frame.js';
import { Made } from './ledger.js';
import type { Machine } from './machine.js';
import type { Source } from './source.js';
import type { StreamClass } from './stream-class.js';

/** The JDK fills a block to within one long of its size before it starts another. */
const FULL_BLOCK = MAX_BLOCK - 7;

/** At the start of the data of `owner`. */
export function beginSearch(frame: Frame, { shape, statedFieldsAt }: StreamClass): void {
  frame.items = 0;
  frame.fieldsAt = -1;
  const isPicked = shape.hasCustomData && shape.primitiveSize === 0 && shape.objectFieldCount > 0;
  frame.tags = isPicked && statedFieldsAt === undefined ? [] : null;
}

/** Before each item. A guess replaces the machine's frame. */
export function areFieldsNext(machine: Machine, frame: Frame): boolean {
  const owner = frame.owner as StreamClass;
  const { shape } = owner;
  if (frame.fieldsAt >= 0 || shape.primitiveSize + shape.objectFieldCount === 0) return false;
  if (owner.statedFieldsAt !== undefined) return areStatedNext(machine, frame, owner, owner.statedFieldsAt);
  if (shape.primitiveSize === 0) return false;
  const tag = machine.source.peek();
  if (tag < Tc.Null || tag > Tc.Enum || tag === Tc.Reset) return true;
  const mayBeFields = primitivesFit(owner, machine.source);
  machine.guesses.spend(shape.primitives.length);
  const fieldsComeNext = mayBeFields && frame.items === owner.habit;
  if (mayBeFields) machine.guess(fieldsComeNext);
  return fieldsComeNext;
}

/** The user has said where the fields are. */
function areStatedNext(machine: Machine, frame: Frame, owner: StreamClass, fieldsAt: number): boolean {
  const { source, tape } = machine;
  if (frame.items < fieldsAt && source.peek() === Tc.EndBlockData) {
    throw machine.malformed(
      owner,
      `wrote fewer items than the ${fieldsAt} that fieldsAt puts before its fields`,
    );
  }
  // A run of blocks is one item. Primitive fields may look like another block, but only a full one has a sequel.
  const runGoesOn =
    frame.items > 0 &&
    tape.endsInBlock &&
    isBlockData(source.peek()) &&
    (owner.shape.primitiveSize === 0 || tape.blockLength(tape.length - 1) >= FULL_BLOCK);
  return frame.items === fieldsAt && !runGoesOn;
}

/** Notes the kind of the next item. Where the first items fit the fields, as they nearly always do, that ends it. */
export function noteItem({ source, handles, ledger }: Machine, frame: Frame, tags: Tc[], tag: Tc): void {
  const owner = frame.owner as StreamClass;
  const wanted = owner.shape.objectFieldCount;
  if (frame.items === wanted && tags.every((each, i) => i >= wanted || fits(owner, i, each))) {
    frame.tags = null;
    frame.fieldsAt = 0;
    return;
  }
  const start = source.offset++;
  tags[frame.items] = tag === Tc.Reference ? handles.tagOf(handles.reference()) : tag;
  source.offset = start;
  if (frame.items > wanted) ledger.hold(Made.GrowingList, source.position, 1);
}

/**
 * How many of the class's `count` items came before its fields, or -1. Object fields are at the first place where
 * all of them fit. In a write that was aborted, the items may stop short.
 */
export function endSearch({ guesses }: Machine, frame: Frame, count: number, isAborted: boolean): number {
  const { tags, fieldsAt } = frame;
  const owner = frame.owner as StreamClass;
  if (!tags) {
    if (owner.shape.hasCustomData && owner.shape.primitiveSize > 0 && !isAborted) {
      guesses.learn(owner, fieldsAt);
    }
    return fieldsAt;
  }
  const wanted = owner.shape.objectFieldCount;
  for (let start = 0; start + (isAborted ? 1 : wanted) <= count; start++) {
    const length = Math.min(wanted, count - start);
    let matched = 0;
    while (matched < length && fits(owner, matched, tags[start + matched])) matched++;
    if (matched === length) return start;
    guesses.spend(matched);
  }
  return -1;
}

/** Only strings and arrays can be checked: `writeReplace` may put anything in a field of another type. */
function fits(type: StreamClass, field: number, tag: Tc): boolean {
  if (tag === Tc.Null) return true;
  if (type.shape.fields[field].typeCode === '[') return tag === Tc.Array;
  if (type.types[field] === STRING_TYPE) return tag === Tc.String || tag === Tc.LongString;
  return !isBlockData(tag);
}

/** Whether the primitive fields of `type` could come next: the writer's booleans are 0 or 1. */
function primitivesFit({ shape }: StreamClass, source: Source): boolean {
  let at = source.offset;
  return shape.primitives.every(({ size }, i) => {
    at += size;
    return (
      shape.fields[i].typeCode !== 'Z' ||
      (source.byteAt(at - 1) <= 1 && at <= source.offset + source.remaining)
    );
  });
}
