// The grammar, as a loop over explicit frames. Every reader uses it.
//
// A step reads all that it needs before it changes anything. So when the input runs out in the middle of one,
// going back to `#mark` is all that it takes to try again later.

import { quote } from '../../base/escape.js';
import type { FormatError } from '../../format/format-error.js';
import { isBlockData, MAX_BLOCK, Sc, Tc } from '../model/protocol.js';
import { Budget, Size } from '../readers/budget.js';
import { Frame, Task } from './frame.js';
import { type Checkpoint, fits, Guesses, primitivesFit } from './guesses.js';
import { Handles } from './handles.js';
import type { Settings } from '../readers/options.js';
import { ShapeReader } from './shape-reader.js';
import { type Source, WAIT } from './source.js';
import type { StreamClass } from './stream-class.js';
import { Cause, MAX_ITEMS, Op, Tape } from './tape.js';

/** What a frame has asked for and not yet got. */
const enum Want {
  Nothing,
  Content,
  Value,
  Class,
  Superclass,
}

/** The JDK fills a block to within one long of its size before it starts another. */
const FULL_BLOCK = MAX_BLOCK - 7;

export class Parser {
  readonly source: Source;
  readonly budget: Budget;
  readonly handles: Handles;
  readonly tape: Tape;
  readonly guesses: Guesses;
  readonly #shapes: ShapeReader;
  readonly #maxDepth: number;
  #epoch = 0;
  #frame = new Frame(null, 0);
  #want = Want.Nothing;
  #mark = 0;
  /** The class that was read last, for the frame that asked for one. */
  #lastClass: StreamClass | null = null;

  /** `inputSize` is 0 where items are handed out before the input ends. */
  constructor(source: Source, settings: Settings, inputSize: number) {
    this.source = source;
    this.budget = new Budget(settings.maxMemory);
    this.handles = new Handles(source, this.budget, settings);
    this.tape = new Tape(source);
    this.guesses = new Guesses(source, inputSize);
    this.#shapes = new ShapeReader(source, this.budget);
    this.#maxDepth = settings.maxDepth;
  }

  /**
   * Adds a top-level item, a data block or a restart to the tape; or, if a guess was taken back, goes on to the end of
   * the item that it was in. After it has thrown `WAIT`, call it again.
   */
  parseItem(): void {
    for (;;) {
      try {
        do this.#step(this.#frame);
        while (this.#frame.task !== Task.TopLevel);
        return;
      } catch (error) {
        if (error !== WAIT) {
          this.#resume(this.guesses.takeBack(error));
          continue;
        }
        this.source.offset = this.#mark;
        throw error;
      }
    }
  }

  #step(frame: Frame): void {
    this.#mark = this.source.offset;
    if (this.#want !== Want.Nothing) return this.#retry();
    switch (frame.task) {
      case Task.TopLevel:
        return this.#topLevel();
      case Task.Instance:
        return this.#instance(frame);
      case Task.Annotations:
        return this.#annotation(frame);
      case Task.Superclass:
        return this.#completeDescriptor(frame);
      case Task.Elements:
        return frame.left-- > 0 ? this.#value() : this.#close();
      case Task.NextClass:
        return this.#nextClass(frame);
      case Task.Primitives:
        return this.#primitives(frame);
      case Task.Fields:
        return this.#field(frame);
      case Task.CustomData:
        return this.#customData(frame);
      case Task.CustomItem:
        return this.#customItem(frame);
      case Task.Exception:
        if (frame.left-- > 0) return this.#value();
        this.#restart(Cause.Exception);
        return this.#close();
    }
  }

  #retry(): void {
    if (this.#want === Want.Content) this.#content();
    else if (this.#want === Want.Value) this.#value();
    else this.#class(this.#want);
  }

  /** What the frame has done so far stands. Only what follows is tried again. */
  #ask(want: Want): void {
    this.#want = want;
    this.#mark = this.source.offset;
  }

  #push(task: Task): Frame {
    return (this.#frame = this.#frame.child(task));
  }

  #pop(): void {
    this.#frame = (this.#frame.parent as Frame).ownedBy(this.#epoch);
  }

  #open(frame: Frame, op: Op, id: number, arg = 0): void {
    this.tape.add(op, id, arg);
    frame.isOpen = true;
  }

  #close(): void {
    this.tape.add(Op.End);
    this.#pop();
  }

  #restart(cause: Cause): void {
    this.tape.add(Op.Restart, (this.handles.firstId = this.handles.count), cause);
  }

  // Items

  #topLevel(): void {
    const restart = this.source.restart();
    if (restart) this.#restart(restart === 'reset' ? Cause.Reset : Cause.Header);
    else this.#content();
  }

  /** A value, or a data block. */
  #content(): void {
    const { source } = this;
    this.#ask(Want.Content);
    if (!isBlockData(source.peek())) return this.#value();
    source.skip(source.blockLength(), 'a data block');
    this.tape.add(Op.Block, 0, this.#mark);
    this.#want = Want.Nothing;
  }

  #value(): void {
    const { source, tape } = this;
    this.#ask(Want.Value);
    const tag: Tc = source.u8('an object');
    switch (tag) {
      case Tc.Null:
        tape.add(Op.Null);
        break;
      case Tc.Reference:
        tape.add(Op.Entity, this.handles.reference());
        break;
      case Tc.String:
      case Tc.LongString:
        tape.add(Op.Entity, this.handles.assign(Tc.String, this.#string(tag)));
        break;
      case Tc.ClassDesc:
      case Tc.ProxyClassDesc:
      case Tc.Object:
      case Tc.Array:
      case Tc.Enum:
      case Tc.Class:
        if (tag === Tc.ClassDesc || tag === Tc.ProxyClassDesc) source.offset--;
        this.#push(Task.Instance).tag = tag;
        return this.#class(Want.Class);
      case Tc.Exception:
        this.#abort();
        break;
      default:
        throw source.unexpected('an object');
    }
    this.#want = Want.Nothing;
  }

  #string(tag: Tc): string {
    const { source, budget } = this;
    const length = source.stringLength(tag);
    const start = source.skip(length, tag === Tc.String ? 'a string' : 'a long string');
    budget.take(Size.Boxed + length, source.base + start);
    const text = source.textFrom(start);
    // Text that is not ASCII may take two bytes for each code unit.
    if (text.length < length) budget.take(2 * text.length - length, source.base + start);
    return text;
  }

  /** Closes all that is open, and reads the exception that the writer put in place of the rest. */
  #abort(): void {
    let hasPartial = false;
    for (; this.#frame.task !== Task.TopLevel; this.#pop()) {
      const frame = this.#frame;
      this.guesses.spend(1);
      if (frame.task === Task.Fields || frame.task === Task.CustomData) {
        // The item that was begun last gave no value, unless it got as far as opening.
        this.#endClass(frame, hasPartial ? frame.items : frame.items - 1, true);
      }
      if (frame.task === Task.Instance) this.tape.add(Op.Begun, frame.tag);
      else if (frame.task === Task.Superclass) {
        this.tape.add(Op.Begun, Tc.None, (frame.type as StreamClass).id);
      }
      if (frame.isOpen) this.tape.add(Op.End, 0, 1);
      hasPartial = frame.isOpen && frame.task !== Task.Annotations && frame.task !== Task.Exception;
    }
    this.#restart(Cause.Exception);
    this.#open(this.#push(Task.Exception), Op.Abort, 0, hasPartial ? 1 : 0);
    this.#frame.left = 1;
  }

  // Descriptors

  /** Starts on a class. When the current frame next runs, it is `#lastClass`. */
  #class(want: Want): void {
    const { source, handles } = this;
    this.#ask(want);
    const tag: Tc = source.u8(want === Want.Class ? 'a class descriptor' : 'a superclass descriptor');
    if (tag === Tc.Null) {
      this.#lastClass = null;
    } else if (tag === Tc.Reference) {
      const type = (this.#lastClass = handles.classOf(handles.reference(Tc.ClassDesc)));
      // This also keeps a class from being its own superclass.
      if (!type.isComplete) throw this.#malformed(type, 'is used inside its own descriptor');
    } else if (tag === Tc.ClassDesc || tag === Tc.ProxyClassDesc) {
      const start = --source.offset;
      const type = handles.bind(this.#shapes.read(), start);
      this.#open(this.#push(Task.Annotations), Op.Annotations, type.id);
      this.#frame.type = type;
    } else if (tag === Tc.Exception) {
      this.#abort();
    } else {
      throw source.unexpected('a class descriptor');
    }
    this.#want = Want.Nothing;
  }

  #annotation(frame: Frame): void {
    if (this.source.peek() !== Tc.EndBlockData) return this.#content();
    this.source.offset++;
    this.tape.add(Op.End);
    frame.isOpen = false;
    frame.task = Task.Superclass;
    this.#class(Want.Superclass);
  }

  #completeDescriptor(frame: Frame): void {
    const type = frame.type as StreamClass;
    type.complete(this.#lastClass);
    if (this.guesses.areOpen) this.guesses.onTakeBack(type, () => (type.isComplete = false));
    this.#lastClass = type;
    this.#pop();
  }

  #malformed(type: StreamClass, problem: string): FormatError {
    return this.source.error('malformed', this.source.offset, `class ${quote(type.shape.name)} ${problem}`);
  }

  // Instances

  #instance(frame: Frame): void {
    const { source, handles, tape } = this;
    const type = (frame.type = this.#lastClass);
    if (!type) throw source.unexpected('a class descriptor');
    if (frame.tag === Tc.Object) return this.#object(frame, type);
    if (frame.tag === Tc.Array) return this.#array(frame, type);
    if (frame.tag === Tc.Enum) {
      if (!(type.shape.flags & Sc.Enum)) throw this.#malformed(type, 'is not an enum');
      const name = this.#string(source.u8("an enum constant's name"));
      tape.add(Op.Enum, handles.assign(Tc.Enum), type.id);
      handles.assign(Tc.String, name);
    } else if (frame.tag === Tc.Class) {
      tape.add(Op.Class, handles.assign(Tc.Class), type.id);
    } else {
      tape.add(Op.Entity, type.id);
    }
    this.#pop();
  }

  #checkDepth({ depth }: Frame): void {
    const { source } = this;
    if (depth >= this.#maxDepth) {
      throw source.error(
        'limit',
        source.offset,
        `objects nest more than ${this.#maxDepth} deep; see maxDepth`,
      );
    }
    this.budget.require(depth * Size.Frame, source.position);
  }

  #array(frame: Frame, type: StreamClass): void {
    const { source, tape } = this;
    const { name, elementType } = type.shape;
    if (elementType === undefined) throw this.#malformed(type, 'is not an array class');
    this.#checkDepth(frame);
    const at = source.offset;
    // Nothing is allocated from the length of an object array, and an aborted write may end it long before.
    const length = source.count(elementType?.size ?? 0, 'an array');
    const id = this.handles.assign(Tc.Array);
    tape.add(Op.Offset, 0, at);
    if (elementType) {
      if (name === '[Z' && length > MAX_ITEMS) {
        throw source.error('limit', source.offset, `the stream has more than ${MAX_ITEMS} items`);
      }
      source.offset += length * elementType.size;
      tape.add(Op.PrimitiveArray, id, type.id);
      return this.#pop();
    }
    frame.depth++;
    frame.left = length;
    frame.task = Task.Elements;
    this.#open(frame, Op.Array, id, type.id);
  }

  #object(frame: Frame, type: StreamClass): void {
    const { name, flags } = type.shape;
    if (!(flags & (Sc.Serializable | Sc.Externalizable)) || flags & Sc.Enum || name[0] === '[') {
      throw this.#malformed(type, 'cannot be read as an ordinary object');
    }
    if (flags & Sc.Externalizable && !(flags & Sc.BlockData)) {
      const problem = `class ${quote(name)} wrote Externalizable data with protocol 1, whose end only the class can find`;
      throw this.source.error('unsupported', this.source.offset, problem);
    }
    this.#checkDepth(frame);
    frame.depth++;
    this.#open(frame, Op.Object, this.handles.assign(Tc.Object), type.id);
    // The list of a class's ancestors is made once, but each of many classes may have a long one.
    if (!type.hasInstances) this.handles.hold(Size.GrowingSlot * type.dataClasses.length);
    type.hasInstances = true;
    this.#nextClass(frame);
  }

  // Class data

  #nextClass(frame: Frame): void {
    const { dataClasses } = frame.type as StreamClass;
    if (frame.level === dataClasses.length) return this.#close();
    const { shape, statedFieldsAt } = (frame.owner = dataClasses[frame.level]);
    frame.items = 0;
    frame.fieldsAt = -1;
    const isPicked = shape.hasCustomData && shape.primitiveSize === 0 && shape.objectFieldCount > 0;
    frame.tags = isPicked && statedFieldsAt === undefined ? [] : null;
    frame.task = shape.hasCustomData ? Task.CustomData : Task.Primitives;
  }

  #primitives(frame: Frame): void {
    const { shape, id } = frame.owner as StreamClass;
    if (shape.primitiveSize > 0) {
      this.tape.add(Op.Primitives, id, this.source.skip(shape.primitiveSize, "an object's fields"));
    }
    frame.fieldsAt = frame.items;
    frame.left = shape.objectFieldCount;
    frame.task = Task.Fields;
  }

  #field(frame: Frame): void {
    if (frame.left > 0) {
      frame.left--;
      frame.items++;
      this.#value();
    } else if ((frame.owner as StreamClass).shape.hasCustomData) {
      frame.task = Task.CustomData;
    } else {
      this.#endClass(frame, frame.items, false);
      this.#nextClass(frame);
    }
  }

  #customData(frame: Frame): void {
    const { source, handles, guesses } = this;
    const owner = frame.owner as StreamClass;
    const { shape } = owner;
    if (frame.fieldsAt >= 0 || shape.primitiveSize + shape.objectFieldCount === 0) {
      return this.#customItem(frame);
    }
    if (owner.statedFieldsAt !== undefined) return this.#stated(frame, owner, owner.statedFieldsAt);
    if (shape.primitiveSize === 0) return this.#customItem(frame);
    const tag = source.peek();
    if (tag < Tc.Null || tag > Tc.Enum || tag === Tc.Reset) return this.#primitives(frame);
    const mayBeFields = primitivesFit(owner, source);
    guesses.spend(shape.primitives.length);
    const fieldsComeNext = mayBeFields && frame.items === owner.habit;
    if (mayBeFields) {
      const { count, firstId, held } = handles;
      const [offset, tapeLength, used] = [source.offset, this.tape.length, this.budget.used];
      guesses.remember({
        frame,
        offset,
        tapeLength,
        used,
        count,
        firstId,
        held,
        fieldsComeNext: !fieldsComeNext,
        undo: null,
      });
      this.#epoch++;
    }
    this.#follow(frame, fieldsComeNext);
  }

  /** The user has said where the fields are. */
  #stated(frame: Frame, owner: StreamClass, fieldsAt: number): void {
    const { source, tape } = this;
    if (frame.items < fieldsAt && source.peek() === Tc.EndBlockData) {
      throw this.#malformed(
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
    if (frame.items === fieldsAt && !runGoesOn) this.#primitives(frame);
    else this.#customItem(frame);
  }

  /** Goes back to a guess, and follows its other reading. */
  #resume(checkpoint: Checkpoint): void {
    const { handles } = this;
    this.source.offset = checkpoint.offset;
    this.tape.length = checkpoint.tapeLength;
    this.budget.used = checkpoint.used;
    ({ count: handles.count, firstId: handles.firstId, held: handles.held } = checkpoint);
    this.#shapes.forget();
    this.#want = Want.Nothing;
    this.#epoch++;
    this.#follow(checkpoint.frame, checkpoint.fieldsComeNext);
  }

  #follow(frame: Frame, fieldsComeNext: boolean): void {
    this.#frame = frame.ownedBy(this.#epoch);
    this.#frame.task = fieldsComeNext ? Task.Primitives : Task.CustomItem;
  }

  #customItem(frame: Frame): void {
    const tag = this.source.peek();
    if (tag === Tc.EndBlockData) {
      this.source.offset++;
      this.#endClass(frame, frame.items, false);
      return this.#nextClass(frame);
    }
    if (!(isBlockData(tag) && this.tape.endsInBlock)) {
      if (frame.tags) this.#noteTag(frame, frame.tags, tag);
      frame.items++;
    }
    frame.task = Task.CustomData;
    this.#content();
  }

  /** Notes the kind of the next item. Where the first items fit the fields, as they nearly always do, that ends it. */
  #noteTag(frame: Frame, tags: Tc[], tag: Tc): void {
    const { source, handles } = this;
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
    if (frame.items > wanted) handles.hold(Size.GrowingSlot);
  }

  #endClass(frame: Frame, items: number, isAborted: boolean): void {
    const owner = frame.owner as StreamClass;
    if (frame.tags) {
      frame.fieldsAt = this.guesses.placeFields(owner, frame.tags, items, isAborted);
    } else if (owner.shape.hasCustomData && owner.shape.primitiveSize > 0 && !isAborted) {
      this.guesses.learn(owner, frame.fieldsAt);
    }
    this.tape.add(Op.EndOfClass, owner.id, frame.fieldsAt);
    frame.level++;
    frame.task = Task.NextClass;
  }
}
