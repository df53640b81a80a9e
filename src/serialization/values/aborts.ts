// Where an aborted write stopped. The tape shows what was open then, and how many items each had written.

import { BUILT_IN } from '../converters/built-in.js';
import type { Step } from '../converters/writer.js';
import { JavaEnum, type JavaObject } from '../model/java-values.js';
import type { Machine } from '../parse/machine.js';
import type { StreamClass } from '../parse/stream-class.js';
import { Op } from '../parse/tape.js';
import type { Plan } from './plan.js';

export interface Abort {
  /** The class of the top-level object that was being written. There is none if the write stopped before that. */
  readonly className: string | undefined;
  /** From that object to the place where the write stopped, or as far as the way is known. */
  readonly steps: readonly Step[];
  /** If the way ends early: the class whose own code was writing there, and any field that it may have been at. */
  readonly hiddenBy?: { readonly className: string; readonly field?: string };
  /** The value that Java wrote in the place of the rest. */
  readonly exception: unknown;
}

/** These stand among the ids of items. */
const NULL = -1;
const BLOCK = -2;

/** Something that is open. */
interface Frame {
  readonly op: Op;
  readonly id: number;
  readonly type: StreamClass | undefined;
  /** The ids of its items so far. For an object, they are those of the class that is being read. */
  items: number[];
  /** The last class of an object that has ended. */
  last?: { readonly owner: StreamClass; readonly fieldsAt: number; readonly items: number[] };
}

/** The aborted writes on the tape, whose values must have been built. */
export function abortsIn(parser: Machine): Abort[] {
  const { tape, handles } = parser;
  const aborts: Abort[] = [];
  const open: Frame[] = [{ op: Op.Null, id: NULL, type: undefined, items: [] }];
  /** What the write has stopped in, the innermost first. */
  let cut: Frame[] = [];
  for (let record = 0; record < tape.length; record++) {
    const [op, id, arg] = [tape.op(record), tape.id(record), tape.arg(record)];
    const frame = open[open.length - 1];
    switch (op) {
      case Op.Object:
      case Op.Array:
        open.push({ op, id, type: handles.classOf(arg), items: [] });
        break;
      case Op.Annotations:
      case Op.Abort:
        open.push({ op, id, type: undefined, items: [] });
        break;
      case Op.EndOfClass:
        frame.last = { owner: handles.classOf(id), fieldsAt: arg, items: frame.items };
        frame.items = [];
        break;
      case Op.End:
        open.pop();
        if (frame.op === Op.Abort) {
          aborts.push({
            ...wayThrough(cut.reverse(), parser),
            exception: valueOf(frame.items[0] ?? NULL, parser),
          });
          cut = [];
        } else if (arg === 1) cut.push(frame);
        else if (frame.type) open[open.length - 1].items.push(frame.id);
        break;
      default:
        addItem(frame, op, id);
    }
  }
  return aborts;
}

function addItem({ items }: Frame, op: Op, id: number): void {
  if (op === Op.Null) items.push(NULL);
  else if (op === Op.Block && items.at(-1) !== BLOCK) items.push(BLOCK);
  else if (op === Op.Entity || op === Op.Class || op === Op.Enum || op === Op.PrimitiveArray) items.push(id);
}

function valueOf(id: number, { handles }: Machine): unknown {
  return id < 0 ? null : handles.entities.get(id);
}

/** `frames` start with the outermost. Each had begun one more item than it has. */
function wayThrough(frames: readonly Frame[], parser: Machine): Omit<Abort, 'exception'> {
  const className = frames.at(0)?.type?.shape.name;
  const steps: Step[] = [];
  for (const [depth, frame] of frames.entries()) {
    if (frame.op === Op.Array) steps.push(frame.items.length);
    // The annotations of a class belong to no value.
    else if (!frame.last) break;
    else {
      const way = wayIn(frame, frame.last, depth === frames.length - 1, parser);
      if ('hiddenBy' in way) return { className, steps, hiddenBy: way.hiddenBy };
      steps.push(...way.steps);
    }
  }
  return { className, steps };
}

type Way = { readonly steps: Step[] } | Required<Pick<Abort, 'hiddenBy'>>;

function wayIn(
  frame: Frame,
  { owner, fieldsAt, items }: NonNullable<Frame['last']>,
  isInnermost: boolean,
  parser: Machine,
): Way {
  const { name, fieldNames, primitives, hasCustomData } = owner.shape;
  const { converter } = (frame.type as StreamClass).plan as Plan;
  const ofOwner = BUILT_IN.get(name);
  // If a `writeObject` has written nothing yet, the stream does not show whether it had come to the fields.
  if (hasCustomData && !ofOwner && isInnermost && items.length === 0 && primitives.length === 0) {
    return { hiddenBy: { className: name, field: fieldNames.at(0) } };
  }
  const field =
    fieldsAt >= 0 && items.length >= fieldsAt
      ? fieldNames.at(primitives.length + items.length - fieldsAt)
      : undefined;
  if (field !== undefined) {
    // A wrapper, or a collection around an array, is one value with what it holds.
    if (field === converter?.delegate || (ofOwner?.create && /^(elementData|al|q)$/.test(field))) {
      return { steps: [] };
    }
    return { steps: [field] };
  }
  // An object that was cut short is never converted, so its value is the source that a converter takes.
  const collection = ofOwner?.create?.(valueOf(frame.id, parser) as JavaObject);
  if (!collection) return { hiddenBy: { className: name } };
  const firstMember = Math.max(items.lastIndexOf(BLOCK) + 1, fieldsAt + owner.shape.objectFieldCount);
  return { steps: [stepToMember(items.slice(firstMember), collection instanceof Map, parser)] };
}

/** The step to the member after `earlier` ones, which are elements, or keys and values in turn. */
function stepToMember(earlier: readonly number[], isMap: boolean, parser: Machine): Step {
  const count = earlier.length;
  if (!isMap) return count;
  if (count % 2 === 0) return [count / 2, 'key'];
  const key = valueOf(earlier[count - 1], parser);
  if (key instanceof JavaEnum) return key.name;
  return typeof key === 'string' || typeof key === 'number' ? key : [(count - 1) / 2, 'value'];
}
