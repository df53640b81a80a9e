// The class of a changed or new value: the five steps of docs/editing.md, for the library and the command line alike.

import { isPlainObject } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { elementsOf } from '../converters/collections.js';
import { entriesIn } from '../converters/maps.js';
import { Refusal, type Step } from '../converters/writer.js';
import { isCollection, JavaEnum, JavaObject, JavaValue, notesOf, unwrapped } from '../model/java-values.js';
import type { ObjectNode } from '../model/nodes.js';
import { canHold, classOf, Declared, isConcrete } from '../write/classes.js';
import { collectionKindOf } from '../write/jdk-types.js';
import { sortKeys } from '../write/keys.js';
import { serialize } from '../write/object-output.js';
import { refusalBehind } from '../write/refusals.js';
import {
  borrowedGuess,
  type Doubt,
  type Guess,
  isInCase,
  oddCase,
  otherThanGuava,
  strangerDoubt,
  uncheckedGuess,
} from './doubts.js';
import { fits } from './fitting.js';
import {
  enumOf,
  hasOwnClass,
  isOfKind,
  mayBeList,
  problemWithFields,
  REFERENCE,
  Sample,
  type Scalar,
  scalarAs,
  scalarLike,
} from './kinds.js';
import { isEntries, JsonArray, JsonObject, Literal, needsJson } from './literals.js';
import { isImmutableCollection, mutableFor } from './mutable.js';
import { cannotChange, classNameAt, heldField, javaClassAt } from './nodes.js';
import { originOf } from './origin.js';
import { type Evidence, type Position, positionOfItem, type Shape, type Shapes } from './shapes.js';
import { directionOf, emptyOf, storeOf, takesNull } from './stores.js';
import { findStranger } from './strangers.js';

/** Where a value stands, and what is known of that. */
export interface Place {
  /** `steps` lead to it from `holder`, among the user's values. */
  readonly holder?: unknown;
  readonly steps: readonly Step[];
  readonly position: Position;
  /** What this very place had, unless that was null. */
  readonly old?: Sample;
  readonly declared?: Declared;
  /** Whether it is in a collection that the stream has. */
  readonly hasNeighbours?: boolean;
  readonly isKey?: boolean;
  /** Whether it is among a stream's items or an object's annotations, where a `Uint8Array` is block data. */
  readonly takesBlockData?: boolean;
}

/** With no `scalar`, `like` or `same`, the value has its own class, and so has all that is in it. */
export interface Choice {
  readonly scalar?: Scalar;
  /** A collection, a holder or an object of the class. */
  readonly like?: Sample;
  /** A value of the stream that is this very one. */
  readonly same?: Sample;
  /** The position for what is inside, if that is not the place's. */
  readonly position?: Position;
  /** Why the edit is unchecked or doubtful. */
  readonly doubt?: Doubt;
}

/** A value that stands among nodes, where it was not before. */
export class Placed {
  readonly value: unknown;
  readonly place: Place;
  #choice: Choice | undefined;

  constructor(value: unknown, place: Place) {
    this.value = value;
    this.place = place;
  }

  choose(shapes: Shapes): Choice {
    return (this.#choice ??= chooseClass(this.value, this.place, shapes));
  }

  /** As `serialize` would have to be given it, as far as a comparison of keys goes. A collection is left as it is. */
  typed(shapes: Shapes): unknown {
    const { value } = this;
    if (isCollection(value) && !(value instanceof JsonObject)) return value;
    const { scalar, like, same } = this.choose(shapes);
    if (same) return same.typed;
    return (
      scalar?.typed ?? (like?.value instanceof JavaObject ? new JavaObject(like.value.className) : value)
    );
  }
}

function chooseClass(value: unknown, place: Place, shapes: Shapes): Choice {
  const { old, declared } = place;
  // A value that has its own class is of no kind, unless it is meant for the inside of a holder.
  const had =
    old && isOfKind(value, old, declared) && !isMeantAsList(value, old, place, shapes)
      ? like(old, value, place)
      : undefined;
  if (value == null || hasOwnClass(value)) {
    const mayBeHeld =
      !old && shapes.instancesOf(REFERENCE).length > 0 && place.position.parts.own?.samples.length;
    return had ?? (mayBeHeld ? byShape(value, place, shapes) : undefined) ?? byOwnClass(value, place, shapes);
  }
  const choice =
    had ?? byDeclaredType(value, place, shapes) ?? byShape(value, place, shapes) ?? bySerialize(value, place);
  const { typed } = choice.scalar ?? {};
  if (!(typed instanceof JavaEnum) || isInCase(typed, shapes)) return choice;
  return place.position.parts.isReported
    ? choice
    : { ...choice, doubt: oddCase(typed, place.isKey === true, shapes) };
}

/** Step 1. What is inside a stated collection, or an instance from `defineClass`, still needs its class. */
function byOwnClass(value: unknown, place: Place, shapes: Shapes): Choice {
  const { declared, position } = place;
  const origin = originOf(value);
  if (origin) {
    const stranger = position.parts.isReported ? undefined : findStranger(origin, place);
    return { doubt: stranger && strangerDoubt(value, stranger) };
  }
  const notes = value == null ? {} : notesOf(value);
  if (notes?.isDefined && (value as JavaObject).annotations?.length === 0) {
    return {
      like: new Sample(
        { kind: 'object', descriptor: notes.type, classData: [] as unknown } as ObjectNode,
        value,
      ),
    };
  }
  if (!(value instanceof JavaValue) || notes) return {};
  const { className, value: content } = value as JavaValue;
  if (content instanceof Literal && shapes.isEnum(className)) {
    return { scalar: { typed: enumOf(className, content) } };
  }
  const choice = asObjectOf(className, content, shapes);
  const name = choice ? className : classOf(value);
  declared?.check(name);
  return choice ?? asClass(name, content);
}

/** Step 3. */
function byDeclaredType(value: unknown, place: Place, shapes: Shapes): Choice | undefined {
  const name = place.declared?.name;
  if (name === undefined) return undefined;
  if (shapes.isEnum(name) && (typeof value === 'string' || value instanceof Literal)) {
    return { scalar: { typed: enumOf(name, value) } };
  }
  if (!isConcrete(name)) return attempt(() => asObjectOf(name, value, shapes));
  // The shape may show a subclass that takes what the class itself does not, as `Timestamp` takes a string.
  return attempt(() => writable(asClass(name, value)));
}

/** Fewer values than this may be alike by chance, as in a session. */
const ENOUGH_VALUES = 3;

/** Step 4. */
function byShape(value: unknown, place: Place, shapes: Shapes): Choice | undefined {
  const { position, declared, hasNeighbours } = place;
  const values = position.isNewKey ? position.parts.values : undefined;
  const isThin =
    !!values &&
    !(
      values.evidence.every((each) => each.shape.isUniform) &&
      values.evidence.some((each) => each.shape.samples.length >= ENOUGH_VALUES)
    );
  const shape = isThin ? values.parts.own : position.shape;
  if (!shape?.isUniform) return undefined;
  // What its very neighbours' class cannot hold is a mistake. Elsewhere it may be of a class that the stream does not show.
  const isBinding =
    hasNeighbours &&
    !isThin &&
    shape === (values ?? position).parts.own &&
    (!!values || !position.parts.values);
  for (const shown of candidatesIn(shape, value, declared, isThin)) {
    const sample = mutableFor(shown, declared);
    if (!sample) continue;
    const isText = value instanceof Literal && value.form === 'key' && typeof sample.value !== 'string';
    const isName = !!values && sample.value instanceof JavaEnum;
    if (isBinding && !isText && !isName && !isCollection(sample.value) && !storeOf(sample.node)) {
      return like(sample, value, place);
    }
    const choice = attempt(() => writable(like(sample, value, place, shape)));
    const typed = choice?.scalar?.typed;
    if (!choice || (typed instanceof JavaEnum && !isInCase(typed, shapes))) continue;
    if ((declared && !fits(sample, declared)) || !hasRoom(sample, value, position, shapes)) continue;
    const guess = guessOf(value, sample, place);
    if (isThin) return { ...choice, position: values.reported, doubt: uncheckedGuess(guess, position) };
    if (position.parts.isReported || position.parts.isDoubted) return choice;
    const weak = shape === position.parts.own ? undefined : weakEvidence(position, shown);
    if (weak) return { ...choice, position: position.doubted, doubt: borrowedGuess(guess, weak) };
    return mayNeedGuava(shown, sample, declared)
      ? { ...choice, doubt: otherThanGuava(guess, shown) }
      : choice;
  }
  return undefined;
}

function guessOf(value: unknown, sample: Sample, place: Place): Guess {
  const common = { value, className: classNameAt(sample.node) ?? '', isKey: place.isKey === true };
  if (sample.value instanceof JavaEnum) return { ...common, form: 'enum' };
  return { ...common, form: sample.value instanceof JavaObject ? 'object' : 'other' };
}

/** The evidence for the class of `sample`, if all of it is borrowed and none of it has enough values. */
function weakEvidence({ evidence }: Position, sample: Sample): Evidence | undefined {
  const className = javaClassAt(sample.node);
  const showing = evidence.filter(
    ({ shape }) => shape.isUniform && shape.classes.some(({ node }) => javaClassAt(node) === className),
  );
  const isWeak = ({ shape, borrowedFrom }: Evidence): boolean =>
    borrowedFrom !== undefined && shape.samples.length < ENOUGH_VALUES;
  return showing.every(isWeak) ? showing[0] : undefined;
}

/** Programs name Guava's immutable classes in type arguments, which no stream shows. They cannot name the JDK's. */
function mayNeedGuava(shown: Sample, written: Sample, declared: Declared | undefined): boolean {
  const isDeclaredCollection = declared !== undefined && collectionKindOf(declared.name) !== undefined;
  return (
    written !== shown && !isDeclaredCollection && classNameAt(shown.node)?.startsWith('com.google.') === true
  );
}

/** The classes of whose kind `value` is, the likeliest first. */
function candidatesIn(
  shape: Shape,
  value: unknown,
  declared: Declared | undefined,
  isThin: boolean,
): Sample[] {
  const isOtherKind = ({ value: old }: Sample): boolean =>
    !(value instanceof JsonArray || value instanceof JsonObject) &&
    (old instanceof JavaObject || (old instanceof Set && Array.isArray(value)));
  const all = shape.classes.filter(
    (each) => isOfKind(value, each, declared) && !(isThin && isOtherKind(each)),
  );
  if (all.length > 1 && all[0].value instanceof JavaObject) {
    const fitting = all.filter((each) => attempt(() => likeObject(each, value)));
    return fitting.length === 1 ? fitting : [];
  }
  // An `emptyList` shows that a list is wanted, but not which.
  const isDeclaredCollection = declared !== undefined && collectionKindOf(declared.name) !== undefined;
  const telling = all.filter((each) => !(isDeclaredCollection && storeOf(each.node)?.isFixed));
  const rankOf = (each: Sample): number =>
    Number(isImmutableCollection(each)) + (isOtherKind(each) ? 2 : 0) + (storeOf(each.node)?.isFixed ? 4 : 0);
  return telling.sort((a, b) => rankOf(a) - rankOf(b));
}

/** Step 5. A field that is declared as a collection takes the usual one of that type, and that needs no check. */
function bySerialize(value: unknown, place: Place): Choice {
  const { declared, position } = place;
  if (declared && isConcrete(declared.name)) return asClass(declared.name, value);
  const isForCollection = declared !== undefined && collectionKindOf(declared.name) !== undefined;
  if (isForCollection && value instanceof Literal && value.form === 'text') throw needsJson();
  const plain = value instanceof Literal ? value.typed : value;
  const name = declared?.classFor(classOf(plain), false) ?? classOf(plain);
  const choice = asClass(name, unwrapped(plain));
  if (isForCollection) return choice;
  return {
    ...choice,
    position: positionOfItem('').reported,
    doubt: uncheckedGuess({ value, className: name, form: 'other', isKey: place.isKey === true }, position),
  };
}

// Writing a value as a class

/** A class that we cannot write may be in `shape` with this very value. */
function like(sample: Sample, value: unknown, { declared }: Place, shape?: Shape): Choice {
  const { node, value: old } = sample;
  if (heldField(node)) return { like: sample };
  if (old instanceof JavaObject) return likeObject(sample, value);
  const scalar = scalarLike(node, value, declared);
  if (scalar) return { scalar };
  if (storeOf(node)) return value instanceof Literal ? raise(needsJson()) : { like: sample };
  const text = value instanceof Literal ? value.text : value;
  const same =
    typeof old === 'string' && (old === text ? sample : shape?.samples.find((each) => each.value === text));
  return same ? { same } : raise(cannotChange(node));
}

function likeObject(sample: Sample, value: unknown): Choice {
  if (value instanceof Literal) throw needsJson();
  const keys = value instanceof Map ? [...(value as JsonObject).keys()] : Object.keys(value as object);
  const problem = problemWithFields(keys, sample.node as ObjectNode);
  if (!problem) return { like: sample };
  throw new Refusal(
    TypeError,
    `class ${quote(classNameAt(sample.node) ?? '')} ${problem}; give all of its fields, or set them one by one`,
  );
}

/** A plain object as a class of the stream. */
function asObjectOf(className: string, value: unknown, shapes: Shapes): Choice | undefined {
  const [node = null] =
    value instanceof JsonObject || isPlainObject(value) ? shapes.instancesOf(className) : [];
  const old = originOf(node)?.value;
  return old instanceof JavaObject ? likeObject(new Sample(node, old), value) : undefined;
}

function asClass(className: string, value: unknown): Choice {
  const empty = emptyOf(className);
  if (!empty) return { scalar: { typed: scalarAs(className, value) } };
  return value instanceof Literal ? raise(needsJson()) : { like: new Sample(...empty) };
}

/** The elements, or the keys and values in turn, that `value` has as a collection of the class of `sample`. */
export function itemsAs(isMap: boolean, value: unknown): unknown[] {
  if (!isMap) return elementsOf(value);
  if (isEntries(value)) return [...(value as JsonArray)].flat();
  const form = value instanceof JsonObject ? 'text' : isPlainObject(value) ? 'key' : undefined;
  return entriesIn(value).map((item, i) => (form && i % 2 === 0 ? new Literal(item as string, form) : item));
}

// Trying a class

/** Where a list may stand too, an `Array` is meant as the set that was there only if that takes its new elements. */
function isMeantAsList(value: unknown, old: Sample, place: Place, shapes: Shapes): boolean {
  const set = old.value;
  if (
    !Array.isArray(value) ||
    value instanceof JsonArray ||
    !(set instanceof Set) ||
    !mayBeList(place.declared)
  ) {
    return false;
  }
  if (!storeOf(old.node)) return !attempt(() => writable(like(old, value, place)));
  const added = value.filter((item) => !set.has(item));
  return added.length > 0 && !hasRoom(old, added, place.position.of(old), shapes, true);
}

function raise(error: Error): never {
  throw error;
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal || refusalBehind(error)) return undefined;
    throw error;
  }
}

function writable(choice: Choice): Choice {
  const { typed } = choice.scalar ?? {};
  if (
    typed &&
    !(typed instanceof JavaValue && typed.className === 'java.lang.String' && typeof typed.value === 'string')
  ) {
    serialize(typed);
  }
  return choice;
}

/** Whether a collection like `sample` takes so many members, any nulls, and these scalars. */
function hasRoom(
  sample: Sample,
  value: unknown,
  position: Position,
  shapes: Shapes,
  hasNeighbours = false,
): boolean {
  const store =
    sample.value instanceof JavaObject || heldField(sample.node) ? undefined : storeOf(sample.node);
  if (!store || scalarLike(sample.node, value)) return true;
  const isMap = sample.value instanceof Map;
  const isSorted = store.keys === 'sorted' || store.keys === 'heap';
  return !!attempt(() => {
    const items = itemsAs(isMap, value);
    const keys: unknown[] = [];
    for (const [i, item] of items.entries()) {
      const side = isMap ? i % 2 : 0;
      if (item == null && !takesNull(store, side)) return false;
      const type = store.types?.[side];
      if (type === undefined && !hasNeighbours && !(isSorted && side === 0)) continue;
      const declared = type === undefined ? undefined : new Declared(type);
      const typed = new Placed(item, {
        steps: [],
        position: position.inner(isMap ? (side ? 'value' : 'key') : 'element'),
        declared,
        hasNeighbours,
      }).typed(shapes);
      if (typed instanceof JavaValue) writable({ scalar: { typed } });
      if (typed instanceof JavaValue && !canHold(type ?? typed.className, typed.className)) return false;
      if (side === 0) keys.push(typed);
    }
    if (store.keys === 'sorted' && keys.length > 0 && !(directionOf(store) && sortKeys(keys))) return false;
    return store.with(items.map(() => null));
  });
}
