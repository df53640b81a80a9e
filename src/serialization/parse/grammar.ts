// The rules of the Java Object Serialization Specification, 6.4.1, by their names there. Every reader uses these.
//
// A rule that holds another does not call it and wait. It sets the rule that its frame is to go on with, and
// `step` comes back to that when the inner one has ended. `shape-reader.ts` has the rules that hold no object.

import { quote } from '../../base/escape.js';
import { isBlockData, Sc, Tc } from '../model/protocol.js';
import { areFieldsNext, beginSearch, endSearch, noteItem } from './field-search.js';
import { type Frame, Rule } from './frame.js';
import { Made } from './ledger.js';
import { type Machine, Want } from './machine.js';
import { WAIT } from './source.js';
import type { StreamClass } from './stream-class.js';
import { Cause, MAX_ITEMS, Op } from './tape.js';

/**
 * Adds a top-level item, a data block or a restart to the tape; or, if a guess was taken back, goes on to the end of
 * the item that it was in. After it has thrown `WAIT`, call it again.
 */
export function parseItem(m: Machine): void {
  for (;;) {
    try {
      do step(m, m.frame);
      while (m.frame.rule !== Rule.Contents);
      return;
    } catch (error) {
      if (error === WAIT) {
        m.source.offset = m.mark;
        throw error;
      }
      m.resume(m.guesses.takeBack(error));
    }
  }
}

// prettier-ignore
function step(m: Machine, frame: Frame): void {
  m.mark = m.source.offset;
  if (m.want !== Want.Nothing) {
    return m.want === Want.Content ? content(m) : m.want === Want.Object ? object(m) : classDesc(m, m.want);
  }
  switch (frame.rule) {
    case Rule.Contents: return contents(m);
    case Rule.AfterClassDesc: return afterClassDesc(m, frame);
    case Rule.ClassAnnotation: return classAnnotation(m, frame);
    case Rule.AfterSuperClassDesc: return afterSuperClassDesc(m, frame);
    case Rule.ArrayValues: return frame.left-- > 0 ? object(m) : m.close();
    case Rule.ClassData: return classdata(m, frame);
    case Rule.PrimitiveValues: return primitiveValues(m, frame);
    case Rule.ObjectValues: return objectValues(m, frame);
    case Rule.CustomData: return areFieldsNext(m, frame) ? primitiveValues(m, m.frame) : objectAnnotation(m, m.frame);
    case Rule.ObjectAnnotation: return objectAnnotation(m, frame);
    case Rule.Exception: return afterException(m, frame);
  }
}

/** `contents: content | contents content`. Java takes `TC_RESET` only here, and we take an appended header too. */
function contents(m: Machine): void {
  const restart = m.source.restart();
  if (restart) reset(m, restart === 'reset' ? Cause.Reset : Cause.Header);
  else content(m);
}

/** `content: object | blockdata` */
function content(m: Machine): void {
  const { source } = m;
  m.ask(Want.Content);
  if (!isBlockData(source.peek())) return object(m);
  source.skip(source.blockLength(), 'a data block');
  m.tape.add(Op.Block, 0, m.mark);
  m.want = Want.Nothing;
}

/** `object: nullReference | prevObject | newString | newClassDesc | newObject | newArray | newEnum | newClass | exception` */
function object(m: Machine): void {
  const { source, tape } = m;
  m.ask(Want.Object);
  const tag: Tc = source.u8('an object');
  switch (tag) {
    case Tc.Null:
      tape.add(Op.Null);
      break;
    case Tc.Reference:
      tape.add(Op.Entity, m.handles.reference());
      break;
    case Tc.String:
    case Tc.LongString:
      tape.add(Op.Entity, newString(m, tag, null), m.mark + 1);
      break;
    case Tc.ClassDesc:
    case Tc.ProxyClassDesc:
    case Tc.Object:
    case Tc.Array:
    case Tc.Enum:
    case Tc.Class:
      if (tag === Tc.ClassDesc || tag === Tc.ProxyClassDesc) source.offset--;
      m.push(Rule.AfterClassDesc).tag = tag;
      return classDesc(m, Want.ClassDesc);
    case Tc.Exception:
      exception(m);
      break;
    default:
      throw source.unexpected('an object');
  }
  m.want = Want.Nothing;
}

/**
 * `newString: TC_STRING newHandle (utf) | TC_LONGSTRING newHandle (long-utf)`, after the tag. It returns the id.
 * For the name of a constant of `enumType`, that constant gets its handle first.
 */
function newString(
  { source, ledger, handles, tape }: Machine,
  tag: Tc,
  enumType: StreamClass | null,
): number {
  const length = source.stringLength(tag);
  const start = source.skip(length, tag === Tc.String ? 'a string' : 'a long string');
  ledger.add(Made.String, source.base + start, length);
  const text = source.textFrom(start);
  if (text.length < length) ledger.add(Made.WideText, source.base + start, text.length, length);
  if (enumType) tape.add(Op.Enum, handles.assign(Tc.Enum), enumType.id);
  return handles.assign(Tc.String, text);
}

/** `classDesc: nullReference | (ClassDesc)prevObject | newClassDesc`. When the frame next runs, it is `lastClass`. */
function classDesc(m: Machine, want: Want): void {
  const { source, handles } = m;
  m.ask(want);
  const tag: Tc = source.u8(want === Want.ClassDesc ? 'a class descriptor' : 'a superclass descriptor');
  if (tag === Tc.Null) {
    m.lastClass = null;
  } else if (tag === Tc.Reference) {
    const type = (m.lastClass = handles.classOf(handles.reference(Tc.ClassDesc)));
    // This also keeps a class from being its own superclass.
    if (!type.isComplete) throw m.malformed(type, 'is used inside its own descriptor');
  } else if (tag === Tc.ClassDesc || tag === Tc.ProxyClassDesc) newClassDesc(m);
  else if (tag === Tc.Exception) exception(m);
  else throw source.unexpected('a class descriptor');
  m.want = Want.Nothing;
}

/** `newClassDesc`: its shape, and then `classAnnotation superClassDesc`. */
function newClassDesc(m: Machine): void {
  const start = --m.source.offset;
  const type = m.handles.bind(m.shapes.read(), start);
  m.push(Rule.ClassAnnotation).type = type;
  m.open(Op.Annotations, type.id);
}

/** `classAnnotation: endBlockData | contents endBlockData` */
function classAnnotation(m: Machine, frame: Frame): void {
  if (m.source.peek() !== Tc.EndBlockData) return content(m);
  m.source.offset++;
  m.tape.add(Op.End);
  frame.isOpen = false;
  frame.rule = Rule.AfterSuperClassDesc;
  classDesc(m, Want.SuperClassDesc);
}

function afterSuperClassDesc(m: Machine, frame: Frame): void {
  const type = frame.type as StreamClass;
  type.complete(m.lastClass);
  if (m.guesses.areOpen) m.guesses.onTakeBack(type, () => (type.isComplete = false));
  m.lastClass = type;
  m.pop();
}

function afterClassDesc(m: Machine, frame: Frame): void {
  const type = (frame.type = m.lastClass);
  if (!type) throw m.source.unexpected('a class descriptor');
  if (frame.tag === Tc.Object) return newObject(m, frame, type);
  if (frame.tag === Tc.Array) return newArray(m, frame, type);
  if (frame.tag === Tc.Enum) newEnum(m, type);
  else if (frame.tag === Tc.Class) newClass(m, type);
  else m.tape.add(Op.Entity, type.id);
  m.pop();
}

/** `newClass: TC_CLASS classDesc newHandle` */
function newClass(m: Machine, type: StreamClass): void {
  m.tape.add(Op.Class, m.handles.assign(Tc.Class), type.id);
}

/** `newEnum: TC_ENUM classDesc newHandle enumConstantName` */
function newEnum(m: Machine, type: StreamClass): void {
  if (!(type.shape.flags & Sc.Enum)) throw m.malformed(type, 'is not an enum');
  newString(m, m.source.u8("an enum constant's name"), type);
}

/** `newArray: TC_ARRAY classDesc newHandle (int)<size> values[size]` */
function newArray(m: Machine, frame: Frame, type: StreamClass): void {
  const { source, tape } = m;
  const { name, elementType } = type.shape;
  if (elementType === undefined) throw m.malformed(type, 'is not an array class');
  checkDepth(m, frame);
  const at = source.offset;
  // Nothing is allocated from the length of an object array, and an aborted write may end it long before.
  const length = source.count(elementType?.size ?? 0, 'an array');
  const id = m.handles.assign(Tc.Array);
  tape.add(Op.Offset, 0, at);
  if (elementType) {
    if (name === '[Z' && length > MAX_ITEMS) {
      throw source.error('limit', source.offset, `the stream has more than ${MAX_ITEMS} items`);
    }
    source.offset += length * elementType.size;
    tape.add(Op.PrimitiveArray, id, type.id);
    return m.pop();
  }
  frame.depth++;
  frame.left = length;
  frame.rule = Rule.ArrayValues;
  m.open(Op.Array, id, type.id);
}

/** `newObject: TC_OBJECT classDesc newHandle classdata[]` */
function newObject(m: Machine, frame: Frame, type: StreamClass): void {
  const { name, flags } = type.shape;
  if (!(flags & (Sc.Serializable | Sc.Externalizable)) || flags & Sc.Enum || name[0] === '[') {
    throw m.malformed(type, 'cannot be read as an ordinary object');
  }
  if (flags & Sc.Externalizable && !(flags & Sc.BlockData)) {
    const problem = `class ${quote(name)} wrote Externalizable data with protocol 1, whose end only the class can find`;
    throw m.source.error('unsupported', m.source.offset, problem);
  }
  checkDepth(m, frame);
  frame.depth++;
  m.open(Op.Object, m.handles.assign(Tc.Object), type.id);
  // The list of a class's ancestors is made once, but each of many classes may have a long one.
  if (!type.hasInstances) m.ledger.hold(Made.GrowingList, m.source.position, type.dataClasses.length);
  type.hasInstances = true;
  classdata(m, frame);
}

function checkDepth({ source, ledger, maxDepth }: Machine, { depth }: Frame): void {
  if (depth >= maxDepth) {
    throw source.error('limit', source.offset, `objects nest more than ${maxDepth} deep`, 'maxDepth');
  }
  ledger.require(Made.Nesting, source.position, depth);
}

/** `classdata: nowrclass | wrclass objectAnnotation | objectAnnotation`, for the next class. */
function classdata(m: Machine, frame: Frame): void {
  const { dataClasses } = frame.type as StreamClass;
  if (frame.level === dataClasses.length) return m.close();
  const owner = (frame.owner = dataClasses[frame.level]);
  beginSearch(frame, owner);
  frame.rule = owner.shape.hasCustomData ? Rule.CustomData : Rule.PrimitiveValues;
}

/** `nowrclass: values` and `wrclass: nowrclass`. The primitive ones come first. */
function primitiveValues({ source, tape }: Machine, frame: Frame): void {
  const { shape, id } = frame.owner as StreamClass;
  if (shape.primitiveSize > 0) {
    tape.add(Op.Primitives, id, source.skip(shape.primitiveSize, "an object's fields"));
  }
  frame.fieldsAt = frame.items;
  frame.left = shape.objectFieldCount;
  frame.rule = Rule.ObjectValues;
}

function objectValues(m: Machine, frame: Frame): void {
  if (frame.left > 0) {
    frame.left--;
    frame.items++;
    object(m);
  } else if ((frame.owner as StreamClass).shape.hasCustomData) {
    frame.rule = Rule.CustomData;
  } else {
    endClassdata(m, frame, frame.items, false);
    classdata(m, frame);
  }
}

/** `objectAnnotation: endBlockData | contents endBlockData` */
function objectAnnotation(m: Machine, frame: Frame): void {
  const tag = m.source.peek();
  if (tag === Tc.EndBlockData) {
    m.source.offset++;
    endClassdata(m, frame, frame.items, false);
    return classdata(m, frame);
  }
  if (!(isBlockData(tag) && m.tape.endsInBlock)) {
    if (frame.tags) noteItem(m, frame, frame.tags, tag);
    frame.items++;
  }
  frame.rule = Rule.CustomData;
  content(m);
}

function endClassdata(m: Machine, frame: Frame, items: number, isAborted: boolean): void {
  m.tape.add(Op.EndOfClass, (frame.owner as StreamClass).id, endSearch(m, frame, items, isAborted));
  frame.level++;
  frame.rule = Rule.ClassData;
}

/** `exception: TC_EXCEPTION reset (Throwable)object reset`. The writer put it in place of the rest of all that is open. */
function exception(m: Machine): void {
  let hasPartial = false;
  for (; m.frame.rule !== Rule.Contents; m.pop()) {
    const { frame } = m;
    const { rule, isOpen } = frame;
    m.guesses.spend(1);
    if (rule === Rule.ObjectValues || rule === Rule.CustomData) {
      // The item that was begun last gave no value, unless it got as far as opening.
      endClassdata(m, frame, hasPartial ? frame.items : frame.items - 1, true);
    } else if (rule === Rule.AfterClassDesc) m.tape.add(Op.Begun, frame.tag);
    else if (rule === Rule.AfterSuperClassDesc) m.tape.add(Op.Begun, Tc.None, (frame.type as StreamClass).id);
    if (isOpen) m.tape.add(Op.End, 0, 1);
    hasPartial = isOpen && rule !== Rule.ClassAnnotation && rule !== Rule.Exception;
  }
  reset(m, Cause.Exception);
  m.push(Rule.Exception).left = 1;
  m.open(Op.Abort, 0, hasPartial ? 1 : 0);
}

function afterException(m: Machine, frame: Frame): void {
  if (frame.left-- > 0) return object(m);
  reset(m, Cause.Exception);
  m.close();
}

/** `reset`: the handles start again. */
function reset({ tape, handles }: Machine, cause: Cause): void {
  tape.add(Op.Restart, (handles.firstId = handles.count), cause);
}
