// The class of a changed or new value: the five steps of docs/editing.md, for the library and the command line alike.

import {
  isCollection,
  isJavaObject,
  JavaObject,
  JavaValue,
  notesOf,
  unwrapped,
} from '../../model/java-values.js';
import type { ClassDescriptor } from '../../model/nodes.js';
import { classOf, type Declared, isConcrete } from '../../write/classes.js';
import { storeOf } from '../layouts/stores.js';
import { DRAFT } from '../open/nodes.js';
import { originOf } from '../open/origin.js';
import { oddCase, strangerDoubt, uncheckedGuess } from '../report/doubts.js';
import { byShape } from './by-shape.js';
import { isDeclaredCollection } from './candidates.js';
import { type Choice, constantChosen, type Decision, type Place } from './choice.js';
import { ATOMIC_REFERENCE, hasOwnClass, isOfKind, mayBeList } from './kinds.js';
import { isInCase } from './letter-case.js';
import { JsonArray, JsonObject, Literal, needsJson } from './literals.js';
import { lonePosition } from './position.js';
import { type Chooser, hasRoom } from './room.js';
import { Sample } from './sample.js';
import { enumOf } from './scalars.js';
import type { Shapes } from './shapes.js';
import { findStranger } from './strangers.js';
import { asClassOf, asKnownClass, asStreamClass, ifWritable, modelledOn, unlessRefused } from './write-as.js';

/** A value that stands among nodes, in a place that did not have it before. */
export class Placed {
  readonly value: unknown;
  readonly place: Place;
  #choice: Choice | undefined;

  constructor(value: unknown, place: Place) {
    this.value = value;
    this.place = place;
  }

  choose(shapes: Shapes): Choice {
    this.#choice ??= chooseClass(this.value, this.place, chooserFor(shapes));
    return this.#choice;
  }

  /** The value with its class, as far as a comparison of keys needs that. A collection is left as it is. */
  typed(shapes: Shapes): unknown {
    const { value } = this;
    if (isCollection(value) && !(value instanceof JsonObject)) return value;
    const choice = this.choose(shapes);
    switch (choice.kind) {
      case 'own':
        return value;
      case 'scalar':
        return choice.scalar.typed;
      case 'same':
        return choice.sample.typed;
      default:
        return choice.model.value instanceof JavaObject
          ? new JavaObject(choice.model.value.className)
          : value;
    }
  }
}

function chooserFor(shapes: Shapes): Chooser {
  return { shapes, typedIn: (value, place) => new Placed(value, place).typed(shapes) };
}

function chooseClass(value: unknown, place: Place, chooser: Chooser): Choice {
  const { shapes } = chooser;
  if (value == null || hasOwnClass(value)) {
    return intoHolder(value, place, chooser) ?? byOwnClass(value, place, shapes);
  }
  const choice =
    byOldValue(value, place, chooser) ??
    byDeclaredType(value, place, shapes) ??
    byShape(value, place, chooser) ??
    bySerialize(value, place);
  const constant = constantChosen(choice);
  if (!constant || isInCase(constant, shapes) || place.position.reportedAs === 'unchecked') return choice;
  return { ...choice, doubt: oddCase(constant, place.isKey === true, shapes) };
}

/** A value with a class of its own is of no kind, but that of a holder. It is then meant for the holder's inside. */
function intoHolder(value: unknown, place: Place, chooser: Chooser): Choice | undefined {
  if (place.old) return byOldValue(value, place, chooser);
  const streamHasHolders = chooser.shapes.instancesOf(ATOMIC_REFERENCE).length > 0;
  const hasNeighbours = place.position.own?.isEmpty === false;
  return streamHasHolders && hasNeighbours ? byShape(value, place, chooser) : undefined;
}

/** Step 1. What is inside a stated collection, or an instance from `defineClass`, still needs its class. */
function byOwnClass(value: unknown, place: Place, shapes: Shapes): Choice {
  const origin = originOf(value);
  if (origin) {
    const stranger =
      place.position.reportedAs === 'unchecked' ? undefined : findStranger(origin, place, shapes);
    return { kind: 'own', doubt: stranger && strangerDoubt(value, stranger) };
  }
  if (isJavaObject(value)) return asDefinedInstance(value) ?? { kind: 'own' };
  // A `JavaValue` from an exact read has notes, and the classes of all its members.
  if (value instanceof JavaValue && !notesOf(value)) return asStatedClass(value, place.declared, shapes);
  return { kind: 'own' };
}

function asDefinedInstance(value: JavaObject): Decision | undefined {
  const notes = notesOf(value);
  if (!notes?.isDefined || value.annotations?.length !== 0) return undefined;
  const descriptor = notes.type as ClassDescriptor;
  return modelledOn(new Sample({ kind: 'object', handle: DRAFT, descriptor, classData: [] }, value));
}

function asStatedClass(stated: JavaValue, declared: Declared | undefined, shapes: Shapes): Decision {
  const { className, value } = stated;
  if (value instanceof Literal && shapes.isEnum(className)) return asConstant(className, value);
  const object = asStreamClass(className, value, shapes);
  const name = object ? className : classOf(stated);
  declared?.check(name);
  return object ?? asKnownClass(name, value);
}

function asConstant(className: string, name: unknown): Decision {
  return { kind: 'scalar', scalar: { typed: enumOf(className, name) } };
}

/** Step 2. */
function byOldValue(value: unknown, place: Place, chooser: Chooser): Choice | undefined {
  const { old, declared } = place;
  if (!old || !isOfKind(value, old, declared) || isMeantAsList(value, old, place, chooser)) return undefined;
  return asClassOf(old, value, declared);
}

/** Where a list may stand too, an `Array` is meant as the set that was there only if that takes its new elements. */
function isMeantAsList(
  value: unknown,
  old: Sample,
  { declared, position }: Place,
  chooser: Chooser,
): boolean {
  const set = old.value;
  if (!(set instanceof Set) || !Array.isArray(value)) return false;
  if (value instanceof JsonArray || !mayBeList(declared)) return false;
  // A `BitSet` reads as a set, but is written as a scalar.
  if (!storeOf(old.node)) return !ifWritable(() => asClassOf(old, value, declared));
  const added = value.filter((item) => !set.has(item));
  return added.length > 0 && !hasRoom(old, added, position.of(old), chooser, true);
}

/** Step 3. If the class cannot hold the value, the shape may show a subclass that can, as `Timestamp` takes a string. */
function byDeclaredType(value: unknown, { declared }: Place, shapes: Shapes): Choice | undefined {
  if (!declared) return undefined;
  const { name } = declared;
  const mayBeName = typeof value === 'string' || value instanceof Literal;
  if (mayBeName && shapes.isEnum(name)) return asConstant(name, value);
  if (isConcrete(name)) return ifWritable(() => asKnownClass(name, value), shapes);
  return unlessRefused(() => asStreamClass(name, value, shapes));
}

/** Step 5. A field that is declared as a collection takes the usual class of that type, and that needs no check. */
function bySerialize(value: unknown, { declared, position, isKey = false }: Place): Choice {
  if (declared && isConcrete(declared.name)) return asKnownClass(declared.name, value);
  const isForCollection = isDeclaredCollection(declared);
  if (isForCollection && value instanceof Literal && value.form === 'text') throw needsJson();
  const plain = value instanceof Literal ? value.typed : value;
  const className = declared?.classFor(classOf(plain), false) ?? classOf(plain);
  const decision = asKnownClass(className, unwrapped(plain));
  if (isForCollection) return decision;
  return {
    ...decision,
    position: lonePosition('').reported('unchecked'),
    doubt: uncheckedGuess({ value, className, form: 'other', isKey }, position),
  };
}
