// Where are the fields in what a `writeObject` method wrote?
//
// The specification puts them first, but a method may write its own data before them, or never write
// them, and nothing in the stream says so. Object fields look like any other item, so they are picked
// out afterwards. Primitive fields are raw bytes: where the next byte is also a valid tag, the parser
// must guess, and it takes the latest guess back if the rest of the stream then fails to parse.

import { FormatError } from '../../format/format-error.js';
import type { FieldDescriptor } from '../nodes.js';
import type { Frame } from './frame.js';
import { isBlockData, Tc } from './protocol.js';
import type { StreamClass } from './stream-class.js';

/** All that the parser needs to go back to a guess. */
export interface Checkpoint {
  readonly frame: Frame;
  readonly offset: number;
  readonly tapeLength: number;
  readonly entityCount: number;
  readonly firstId: number;
  /** The reading that has not been tried. */
  readonly fieldsComeNext: boolean;
}

/** Guessing may cost this many times the input's size, and a fixed amount more, counted in bytes read. */
const EFFORT_PER_BYTE = 32;
const BASE_EFFORT = 1 << 20;

/** What building and throwing an error costs, in the same measure. */
const FAILURE_EFFORT = 256;

const MAX_SHORT_BLOCK = 255;

export class Guesses {
  readonly #open: { readonly checkpoint: Checkpoint; readonly changes: number }[] = [];
  /** Where each class last had its fields, if not first. Its next instance is most likely the same. */
  readonly #habits = new Map<StreamClass, number>();
  /** Undoes each change that a checkpoint does not cover. */
  readonly #undo: (() => unknown)[] = [];
  #effort: number;
  #furthest: FormatError | null = null;

  constructor(inputSize: number) {
    this.#effort = BASE_EFFORT + EFFORT_PER_BYTE * inputSize;
  }

  /** Until a class shows otherwise, the specification's order wins, so a regular stream is never misread. */
  habitOf(type: StreamClass): number {
    return this.#habits.get(type) ?? 0;
  }

  learn(type: StreamClass, fieldsAt: number): void {
    if (fieldsAt === 0 && this.#habits.size === 0) return;
    const before = this.habitOf(type);
    if (before === fieldsAt) return;
    this.onTakeBack(() => this.#habits.set(type, before));
    this.#habits.set(type, fieldsAt);
  }

  remember(checkpoint: Checkpoint): void {
    this.#open.push({ checkpoint, changes: this.#undo.length });
  }

  onTakeBack(undo: () => unknown): void {
    if (this.#open.length > 0) this.#undo.push(undo);
  }

  spend(effort: number, offset: number): void {
    this.#effort -= effort;
    if (this.#effort >= 0) return;
    throw (
      this.#furthest ??
      new FormatError('limit', offset, 'finding the fields among writeObject data takes too long')
    );
  }

  /**
   * The guess to take back after `error`, which came with the parser at `offset`. When there is none, or no
   * effort left, it throws the error of the reading that got furthest, which is the likeliest to be real.
   */
  takeBack(error: unknown, offset: number): Checkpoint {
    if (!(error instanceof FormatError) || error.code === 'limit' || error.code === 'unsupported') {
      throw error;
    }
    if (!this.#furthest || reachOf(error) > reachOf(this.#furthest)) this.#furthest = error;
    const guess = this.#open.pop();
    if (!guess) throw this.#furthest;
    this.spend(FAILURE_EFFORT + offset - guess.checkpoint.offset, offset);
    for (const undo of this.#undo.splice(guess.changes).reverse()) undo();
    return guess.checkpoint;
  }

  /**
   * For a class with object fields only: the first place among `count` items where all of them fit, or -1.
   * In a write that was aborted, the items may stop short.
   */
  placeFields(
    type: StreamClass,
    tags: readonly Tc[],
    count: number,
    isAborted: boolean,
    offset: number,
  ): number {
    const { fields } = type.descriptor;
    for (let start = 0; start + (isAborted ? 1 : fields.length) <= count; start++) {
      const length = Math.min(fields.length, count - start);
      let matched = 0;
      while (matched < length && fits(fields[matched], tags[start + matched])) matched++;
      if (matched === length) return start;
      this.spend(matched, offset);
    }
    return -1;
  }
}

/** A reading that ran out of input was sound beyond its offset, which is where the cut item starts. */
function reachOf(error: FormatError): number {
  return error.offset + (error.code === 'truncated' ? MAX_SHORT_BLOCK : 0);
}

/** Only strings and arrays can be checked: `writeReplace` may put anything in a field of another type. */
function fits(field: FieldDescriptor, tag: Tc): boolean {
  if (tag === Tc.Null) return true;
  if (field.typeCode === '[') return tag === Tc.Array;
  if (field.className === 'Ljava/lang/String;') return tag === Tc.String || tag === Tc.LongString;
  return !isBlockData(tag);
}

/** Whether the primitive fields of `type` could stand at `offset`: the writer's booleans are 0 or 1. */
export function primitivesFit(type: StreamClass, bytes: Uint8Array, offset: number): boolean {
  let at = offset;
  return type.primitives.every(({ size }, i) => {
    at += size;
    return type.descriptor.fields[i].typeCode !== 'Z' || bytes[at - 1] <= 1;
  });
}
