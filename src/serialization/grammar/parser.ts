// The nesting parts of the grammar, as a loop over explicit frames. Each step reads at most one item.

import { checkInteger, checkOptions } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { type ByteSource, toBytes } from '../../base/bytes.js';
import { FormatError } from '../../format/format-error.js';
import { STREAM_MAGIC } from '../../format/magic.js';
import { Frame, Task } from './frame.js';
import { type Checkpoint, Guesses, primitivesFit } from './guesses.js';
import { isBlockData, Sc, Tc } from './protocol.js';
import { Reader } from './reader.js';
import type { StreamClass } from './stream-class.js';
import { Cause, Op, Tape } from './tape.js';

export interface ParseOptions {
  /** How deep objects and arrays may nest. The default is 100,000. */
  readonly maxDepth?: number;
  /** How many things may get a handle: objects, arrays, strings, enums and classes. The default is 5,000,000. */
  readonly maxObjects?: number;
}

/** V8 ends the process when an array grows much past twice this, so no list that we build may. */
const MAX_ITEMS = 2 ** 26;

export function parse(bytes: ByteSource, options?: ParseOptions): Tape {
  checkOptions(options);
  const { maxDepth = 100_000, maxObjects = 5_000_000 } = options ?? {};
  if (maxDepth !== Infinity) checkInteger('maxDepth', maxDepth, 0, Number.MAX_SAFE_INTEGER);
  if (maxObjects !== Infinity) checkInteger('maxObjects', maxObjects, 0, Number.MAX_SAFE_INTEGER);
  const tape = new Tape(toBytes(bytes));
  new Parser(tape, maxDepth, Math.min(maxObjects, MAX_ITEMS)).run();
  return tape;
}

class Parser {
  readonly #tape: Tape;
  readonly #reader: Reader;
  readonly #guesses: Guesses;
  readonly #maxDepth: number;
  #epoch = 0;
  #frame = new Frame(null, 0);
  /** The class that was read last, for the frame that asked for one. */
  #lastClass: StreamClass | null = null;

  constructor(tape: Tape, maxDepth: number, maxObjects: number) {
    this.#tape = tape;
    this.#reader = new Reader(tape, maxObjects);
    this.#guesses = new Guesses(tape.bytes.length);
    this.#maxDepth = maxDepth;
  }

  run(): void {
    const reader = this.#reader;
    reader.header();
    let retry: Checkpoint | null = null;
    for (;;) {
      try {
        if (retry) this.#resume(retry);
        while (this.#frame.task !== Task.TopLevel || reader.remaining > 0) this.#step(this.#frame);
        return;
      } catch (error) {
        retry = this.#guesses.takeBack(error, reader.offset);
      }
    }
  }

  #step(frame: Frame): void {
    if (this.#tape.length > MAX_ITEMS) throw this.#tooMany();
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
      case Task.Fields:
        return this.#field(frame);
      case Task.CustomData:
        return this.#customData(frame);
      case Task.Exception:
        if (frame.left-- > 0) return this.#value();
        this.#reader.restart(Cause.Exception);
        return this.#close();
    }
  }

  #push(task: Task): Frame {
    return (this.#frame = this.#frame.child(task));
  }

  #pop(): void {
    this.#frame = (this.#frame.parent as Frame).ownedBy(this.#epoch);
  }

  #open(frame: Frame, op: Op, id: number, arg = 0): void {
    this.#tape.add(op, id, arg);
    frame.isOpen = true;
  }

  #close(): void {
    this.#tape.add(Op.End);
    this.#pop();
  }

  #tooMany(): FormatError {
    return new FormatError('limit', this.#reader.offset, `the stream has more than ${MAX_ITEMS} items`);
  }

  // Items

  #topLevel(): void {
    const reader = this.#reader;
    const isHeader =
      reader.peek() === STREAM_MAGIC[0] &&
      (reader.bytes[reader.offset + 1] ?? STREAM_MAGIC[1]) === STREAM_MAGIC[1];
    if (!isHeader && reader.peek() !== Tc.Reset) return this.#content();
    if (isHeader) reader.header();
    else reader.offset++;
    reader.restart(isHeader ? Cause.Header : Cause.Reset);
  }

  /** A value, or a data block. */
  #content(): void {
    const reader = this.#reader;
    const tag = reader.peek();
    if (!isBlockData(tag)) return this.#value();
    const at = reader.offset++;
    const length = tag === Tc.BlockData ? reader.u8('a data block') : reader.count(1, 'a data block');
    reader.skip(length, 'a data block');
    this.#tape.add(Op.Block, 0, at);
  }

  #value(): void {
    const reader = this.#reader;
    const tag: Tc = reader.u8('an object');
    switch (tag) {
      case Tc.Null:
        return this.#tape.add(Op.Null);
      case Tc.Reference:
        return this.#tape.add(Op.Entity, reader.reference());
      case Tc.String:
      case Tc.LongString:
        return this.#tape.add(Op.Entity, reader.string(tag));
      case Tc.ClassDesc:
      case Tc.ProxyClassDesc:
      case Tc.Object:
      case Tc.Array:
      case Tc.Enum:
      case Tc.Class:
        this.#push(Task.Instance).tag = tag;
        return this.#class(
          tag === Tc.ClassDesc || tag === Tc.ProxyClassDesc ? tag : reader.u8('a class descriptor'),
        );
      case Tc.Exception:
        return this.#abort();
      default:
        throw reader.unexpected('an object');
    }
  }

  /** Closes all that is open, and reads the exception that the writer put in place of the rest. */
  #abort(): void {
    let hasPartial = false;
    for (; this.#frame.task !== Task.TopLevel; this.#pop()) {
      const frame = this.#frame;
      this.#guesses.spend(1, this.#reader.offset);
      if (frame.task === Task.Fields || frame.task === Task.CustomData) {
        // The item that was begun last gave no value, unless it got as far as opening.
        this.#endClass(frame, hasPartial ? frame.items : frame.items - 1, true);
      }
      if (frame.isOpen) this.#tape.add(Op.End, 0, 1);
      hasPartial = frame.isOpen && frame.task !== Task.Annotations && frame.task !== Task.Exception;
    }
    this.#reader.restart(Cause.Exception);
    this.#open(this.#push(Task.Exception), Op.Abort, 0, hasPartial ? 1 : 0);
    this.#frame.left = 1;
  }

  // Descriptors

  /** Starts on the class that `tag` introduces. When the current frame next runs, it is `#lastClass`. */
  #class(tag: Tc): void {
    const reader = this.#reader;
    if (tag === Tc.Null) {
      this.#lastClass = null;
    } else if (tag === Tc.Reference) {
      const type = (this.#lastClass = this.#tape.classOf(reader.reference(Tc.ClassDesc)));
      // This also keeps a class from being its own superclass.
      if (!type.isComplete) throw this.#malformed(type, 'is used inside its own descriptor');
    } else if (tag === Tc.ClassDesc || tag === Tc.ProxyClassDesc) {
      const type = reader.descriptor(tag);
      this.#open(this.#push(Task.Annotations), Op.Annotations, type.id);
      this.#frame.type = type;
    } else if (tag === Tc.Exception) {
      this.#abort();
    } else {
      throw reader.unexpected('a class descriptor');
    }
  }

  #annotation(frame: Frame): void {
    if (this.#reader.peek() !== Tc.EndBlockData) return this.#content();
    this.#reader.offset++;
    this.#tape.add(Op.End);
    frame.isOpen = false;
    frame.task = Task.Superclass;
    this.#class(this.#reader.u8('a superclass descriptor'));
  }

  #completeDescriptor(frame: Frame): void {
    const type = frame.type as StreamClass;
    type.complete(this.#lastClass);
    this.#guesses.onTakeBack(() => (type.isComplete = false));
    this.#lastClass = type;
    this.#pop();
  }

  #malformed(type: StreamClass, problem: string): FormatError {
    return new FormatError(
      'malformed',
      this.#reader.offset,
      `class ${quote(type.descriptor.name)} ${problem}`,
    );
  }

  // Instances

  #instance(frame: Frame): void {
    const reader = this.#reader;
    const type = (frame.type = this.#lastClass);
    if (!type) throw reader.unexpected('a class descriptor');
    if (frame.tag === Tc.Object) return this.#object(frame, type);
    if (frame.tag === Tc.Array) return this.#array(frame, type);
    if (frame.tag === Tc.Enum) {
      if (!(type.descriptor.flags & Sc.Enum)) throw this.#malformed(type, 'is not an enum');
      this.#tape.add(Op.Enum, reader.assign(Tc.Enum), type.id);
      reader.string(reader.u8("an enum constant's name"));
    } else if (frame.tag === Tc.Class) {
      this.#tape.add(Op.Class, reader.assign(Tc.Class), type.id);
    } else {
      this.#tape.add(Op.Entity, type.id);
    }
    this.#pop();
  }

  #descend(frame: Frame): void {
    if (++frame.depth <= this.#maxDepth) return;
    throw new FormatError(
      'limit',
      this.#reader.offset,
      `objects nest more than ${this.#maxDepth} deep; see maxDepth`,
    );
  }

  #array(frame: Frame, type: StreamClass): void {
    const reader = this.#reader;
    const { name } = type.descriptor;
    const size = type.elementType?.size;
    if (size ? !/^\[.$/.test(name) : !/^\[[L[]/.test(name)) {
      throw this.#malformed(type, 'is not an array class');
    }
    this.#descend(frame);
    const id = reader.assign(Tc.Array);
    const at = reader.offset;
    if (size) {
      const length = reader.count(size, 'an array');
      if (name === '[Z' && length > MAX_ITEMS) throw this.#tooMany();
      reader.offset += length * size;
      this.#tape.add(Op.Offset, 0, at);
      this.#tape.add(Op.PrimitiveArray, id, type.id);
      return this.#pop();
    }
    // Nothing is allocated from this length, and an aborted write may end the array long before it.
    frame.left = reader.count(0, 'an array');
    frame.task = Task.Elements;
    this.#open(frame, Op.Array, id, type.id);
  }

  #object(frame: Frame, type: StreamClass): void {
    const { name, flags } = type.descriptor;
    if (!(flags & (Sc.Serializable | Sc.Externalizable)) || flags & Sc.Enum || name[0] === '[') {
      throw this.#malformed(type, 'cannot be read as an ordinary object');
    }
    if (flags & Sc.Externalizable && !(flags & Sc.BlockData)) {
      const problem = `class ${quote(name)} wrote Externalizable data with protocol 1, whose end only the class can find`;
      throw new FormatError('unsupported', this.#reader.offset, problem);
    }
    this.#descend(frame);
    this.#open(frame, Op.Object, this.#reader.assign(Tc.Object), type.id);
    this.#nextClass(frame);
  }

  // Class data

  #nextClass(frame: Frame): void {
    const owner = ownerOf(frame);
    if (!owner) return this.#close();
    frame.items = 0;
    frame.fieldsAt = -1;
    frame.tags = owner.hasCustomData && owner.primitiveSize === 0 && owner.objectFieldCount > 0 ? [] : null;
    if (owner.hasCustomData) frame.task = Task.CustomData;
    else this.#startFields(frame, owner);
  }

  #startFields(frame: Frame, owner: StreamClass): void {
    if (owner.primitiveSize > 0) {
      this.#tape.add(Op.Primitives, owner.id, this.#reader.skip(owner.primitiveSize, "an object's fields"));
    }
    frame.fieldsAt = frame.items;
    frame.left = owner.objectFieldCount;
    frame.task = Task.Fields;
  }

  #field(frame: Frame): void {
    if (frame.left > 0) {
      frame.left--;
      frame.items++;
      this.#value();
    } else if (ownerOf(frame).hasCustomData) {
      frame.task = Task.CustomData;
    } else {
      this.#endClass(frame, frame.items, false);
    }
  }

  #customData(frame: Frame): void {
    const reader = this.#reader;
    const owner = ownerOf(frame);
    if (frame.fieldsAt >= 0 || owner.primitiveSize === 0) return this.#customItem(frame);
    const tag = reader.peek();
    if (tag < Tc.Null || tag > Tc.Enum || tag === Tc.Reset) return this.#startFields(frame, owner);
    this.#guesses.spend(owner.primitives.length, reader.offset);
    if (!primitivesFit(owner, reader.bytes, reader.offset)) return this.#customItem(frame);

    const fieldsComeNext = frame.items === this.#guesses.habitOf(owner);
    const { offset, entityCount, firstId } = reader;
    const here = { frame, offset, entityCount, firstId, tapeLength: this.#tape.length };
    this.#guesses.remember({ ...here, fieldsComeNext: !fieldsComeNext });
    this.#resume({ ...here, fieldsComeNext });
  }

  /** Goes to a guess, and follows one of its two readings. */
  #resume(checkpoint: Checkpoint): void {
    const reader = this.#reader;
    reader.offset = checkpoint.offset;
    reader.entityCount = checkpoint.entityCount;
    reader.firstId = checkpoint.firstId;
    this.#tape.length = checkpoint.tapeLength;
    const frame = (this.#frame = checkpoint.frame.ownedBy(++this.#epoch));
    if (checkpoint.fieldsComeNext) this.#startFields(frame, ownerOf(frame));
    else this.#customItem(frame);
  }

  #customItem(frame: Frame): void {
    const tag = this.#reader.peek();
    if (tag === Tc.EndBlockData) {
      this.#reader.offset++;
      return this.#endClass(frame, frame.items, false);
    }
    if (!(isBlockData(tag) && this.#tape.endsInBlock)) {
      if (frame.tags) frame.tags[frame.items] = this.#reader.peekTarget();
      frame.items++;
    }
    this.#content();
  }

  #endClass(frame: Frame, items: number, isAborted: boolean): void {
    const owner = ownerOf(frame);
    if (frame.tags) {
      frame.fieldsAt = this.#guesses.placeFields(owner, frame.tags, items, isAborted, this.#reader.offset);
    } else if (owner.hasCustomData && owner.primitiveSize > 0 && !isAborted) {
      this.#guesses.learn(owner, frame.fieldsAt);
    }
    this.#tape.add(Op.EndOfClass, owner.id, frame.fieldsAt);
    frame.level++;
    frame.task = Task.NextClass;
  }
}

/** The class whose part of an object the frame is reading; `undefined` after the last. */
function ownerOf(frame: Frame): StreamClass {
  return (frame.type as StreamClass).dataClasses[frame.level];
}
