// The state that the grammar works on: explicit frames in place of recursion, and the means to stop and to go back.
//
// A step reads all that it needs before it changes anything. So when the input runs out in the middle of one,
// going back to `mark` is all that it takes to try again later.

import { quote } from '../../base/escape.js';
import type { FormatError } from '../../format/format-error.js';
import { Frame, Rule } from './frame.js';
import { type Checkpoint, Guesses } from './guesses.js';
import { Handles } from './handles.js';
import type { Ledger } from './ledger.js';
import type { Settings } from './settings.js';
import { ShapeReader } from './shape-reader.js';
import type { Source } from './source.js';
import type { StreamClass } from './stream-class.js';
import { Op, Tape } from './tape.js';

/** The rule that a frame has asked for and not yet got. */
export const enum Want {
  Nothing,
  Content,
  Object,
  ClassDesc,
  SuperClassDesc,
}

export class Machine {
  readonly source: Source;
  readonly ledger: Ledger;
  readonly handles: Handles;
  readonly tape: Tape;
  readonly guesses: Guesses;
  readonly shapes: ShapeReader;
  readonly maxDepth: number;
  frame = new Frame(null, 0);
  want = Want.Nothing;
  mark = 0;
  /** The class that was read last, for the frame that asked for one. */
  lastClass: StreamClass | null = null;
  #epoch = 0;

  /** `inputSize` is 0 where items are handed out before the input ends. */
  constructor(source: Source, ledger: Ledger, settings: Settings, inputSize: number) {
    this.source = source;
    this.ledger = ledger;
    this.handles = new Handles(source, ledger, settings);
    this.tape = new Tape(source);
    this.guesses = new Guesses(source, inputSize);
    this.shapes = new ShapeReader(source, ledger);
    this.maxDepth = settings.maxDepth;
  }

  /** What the frame has done so far stands. Only what follows is tried again. */
  ask(want: Want): void {
    this.want = want;
    this.mark = this.source.offset;
  }

  push(rule: Rule): Frame {
    return (this.frame = this.frame.child(rule));
  }

  pop(): void {
    this.frame = (this.frame.parent as Frame).ownedBy(this.#epoch);
  }

  /** Gives the current frame a record that lasts until its `End`. */
  open(op: Op, id: number, arg = 0): void {
    this.tape.add(op, id, arg);
    this.frame.isOpen = true;
  }

  close(): void {
    this.tape.add(Op.End);
    this.pop();
  }

  /** Follows one reading, and keeps the other for `resume`. The current frame is replaced by a copy. */
  guess(fieldsComeNext: boolean): void {
    const { frame, source, tape, handles, ledger } = this;
    this.guesses.remember({
      frame,
      offset: source.offset,
      tapeLength: tape.length,
      spent: ledger.mark(),
      count: handles.count,
      firstId: handles.firstId,
      fieldsComeNext: !fieldsComeNext,
      undo: null,
    });
    this.#follow(frame, fieldsComeNext);
  }

  /** Goes back to a guess, and follows its other reading. */
  resume(checkpoint: Checkpoint): void {
    this.source.offset = checkpoint.offset;
    this.tape.length = checkpoint.tapeLength;
    this.ledger.rewind(checkpoint.spent);
    this.handles.count = checkpoint.count;
    this.handles.firstId = checkpoint.firstId;
    this.shapes.forget();
    this.want = Want.Nothing;
    this.#follow(checkpoint.frame, checkpoint.fieldsComeNext);
  }

  malformed(type: StreamClass, problem: string): FormatError {
    return this.source.error('malformed', this.source.offset, `class ${quote(type.shape.name)} ${problem}`);
  }

  #follow(frame: Frame, fieldsComeNext: boolean): void {
    this.frame = frame.ownedBy(++this.#epoch);
    this.frame.rule = fieldsComeNext ? Rule.PrimitiveValues : Rule.ObjectAnnotation;
  }
}
