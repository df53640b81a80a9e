import { Tc } from '../model/protocol.js';
import type { StreamClass } from './stream-class.js';

/** The rule of the grammar that a frame goes on with. */
export const enum Rule {
  Contents,
  /** The `classDesc` of what `tag` introduces has been read; the thing itself comes next. */
  AfterClassDesc,
  ClassAnnotation,
  AfterSuperClassDesc,
  ArrayValues,
  ClassData,
  PrimitiveValues,
  ObjectValues,
  /** Data that runs to an end marker. The fields may be anywhere in it. */
  CustomData,
  /** It is settled that an item or the end marker comes next, and not the fields. */
  ObjectAnnotation,
  Exception,
}

/** One level of nesting. The parser keeps these in a linked list, so depth never touches the engine's stack. */
export class Frame {
  readonly parent: Frame | null;
  rule = Rule.Contents;
  /** The number of guesses made or taken back when it was created. An older frame belongs to a guess. */
  readonly epoch: number;
  /** How many objects and arrays are open, this one included. */
  depth = 0;
  /** Whether the tape has a record for it that awaits an `End`. */
  isOpen = false;
  tag = Tc.None;
  type: StreamClass | null = null;
  /** The class whose part of an object is being read. */
  owner: StreamClass | null = null;
  /** The index in `type.dataClasses` of the class being read. */
  level = 0;
  /** Elements or object fields yet to be read. */
  left = 0;
  /** Items read of this class's data. A run of data blocks is one. */
  items = 0;
  /** How many of those came before the fields; -1 until that is known. */
  fieldsAt = -1;
  /** The tag of each item, where the fields are to be picked out from among them. */
  tags: Tc[] | null = null;
  /** The frame that was last opened inside this one, kept for the next. */
  #spare: Frame | null = null;

  constructor(parent: Frame | null, epoch: number) {
    this.parent = parent;
    this.epoch = epoch;
  }

  /** A frame for the next level in. */
  child(rule: Rule): Frame {
    const frame = (this.#spare ??= new Frame(this, this.epoch));
    frame.rule = rule;
    frame.depth = this.depth;
    frame.isOpen = false;
    frame.level = 0;
    return frame;
  }

  /** This frame if it may be changed in `epoch`, and else a copy. So a guess saves the whole stack in O(1). */
  ownedBy(epoch: number): Frame {
    return this.epoch === epoch ? this : Object.assign(new Frame(this.parent, epoch), this, { epoch });
  }
}
