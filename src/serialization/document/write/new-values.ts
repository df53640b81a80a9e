// Writes a value in a place that did not have it before, as the class that the five steps choose.

import { toPrimitive } from '../../converters/primitives.js';
import type { Task } from '../../converters/writer.js';
import { isJavaObject, JavaObject, JavaValue, notesOf, unwrapped } from '../../model/java-values.js';
import type { Primitive } from '../../model/nodes.js';
import { canHold, checkCycle, classOf } from '../../write/classes.js';
import { checkNoStrayProperty, checkObject, checkPlain } from '../../write/lost-edits.js';
import { sharedMisfit } from '../../write/wording.js';
import {
  type Choice,
  classNameChosen,
  constantChosen,
  type Decision,
  type Place,
} from '../classes/choice.js';
import { Placed } from '../classes/choose-class.js';
import { checkObjectFits, nodeFor } from '../classes/fitting.js';
import { hasOwnClass } from '../classes/kinds.js';
import { readAs } from '../classes/literals.js';
import { checkNotHoldingItself, heldBy, membersAsRead, unlessNull } from '../classes/sample.js';
import { fieldsIn, vouchedFor } from '../classes/write-as.js';
import { storeForNew } from '../layouts/stores.js';
import { draftOf, fieldOf } from '../open/nodes.js';
import { originOf } from '../open/origin.js';
import { inTwoPlaces } from '../report/doubts.js';
import { nameClassIn } from '../report/reporter.js';
import { kindOfCollection, writeCollection } from './collections.js';
import type { WriteContext } from './context.js';
import { draftOfNewObject } from './objects.js';

/** It is a task of its own so that the path to a fault inside the value starts at its place. */
export function newValueTask(placed: Placed, context: WriteContext): Task {
  const { value, place } = placed;
  let isStarted = false;
  return {
    handle: -1,
    isRooted: true,
    path: () => [...context.places.pathTo(place.holder), ...place.steps],
    resume() {
      if (isStarted) {
        context.places.keepOnlyName(unwrapped(value));
        return undefined;
      }
      isStarted = true;
      const choice = placed.choose(context.shapes);
      try {
        return writeChosen(value, place, choice, context);
      } catch (error) {
        if (!hasOwnClass(value)) nameClassIn(error, classNameChosen(choice));
        throw error;
      }
    },
  };
}

function writeChosen(value: unknown, place: Place, choice: Choice, context: WriteContext): Task | undefined {
  if (choice.doubt) {
    // A value that cannot be written at all gets that refusal, and not the doubt's.
    if (!hasOwnClass(value)) checkPlain(value, false);
    context.reporter.report(choice.doubt, () => place.position.name, place.holder, place.steps);
  }
  const position = choice.position ?? place.position;
  if (choice.kind === 'same') return context.walk.value(choice.sample.node);
  if (choice.kind === 'holder') return writeHolder(value, { ...place, position }, choice, context);
  checkObjectFits(objectChosen(value, choice), place, context.shapes);
  if (choice.kind === 'own') return writeWithOwnClass(value, { ...place, position }, context);
  const constant = constantChosen(choice);
  if (constant) return context.values.item(constant);

  // A field may be `unshared`, so a new string or number is shared with nothing.
  const key = typeof value === 'object' && value !== null ? value : undefined;
  if (key && context.values.stream.handles.has(key)) {
    referToShared(key, place, choice, context);
    return undefined;
  }
  if (key) context.values.stream.handles.noteClass(key, classNameChosen(choice) ?? '');
  checkNothingIsLost(value);
  switch (choice.kind) {
    case 'scalar': {
      const { typed, type } = choice.scalar;
      const fromJava = vouchedFor(typed, context.shapes);
      if (fromJava) return context.walk.value(fromJava);
      return context.values.as(typed.className, unwrapped(typed), key, type);
    }
    case 'object':
      return writeObject(value, place, choice, context);
    case 'collection':
      return writeNewCollection(value, { ...place, position }, choice, context);
  }
}

type DecisionOf<Kind> = Extract<Decision, { kind: Kind }>;

/** The command line states the class of an object or a constant with a `JavaValue`. This gives one of that class. */
function objectChosen(value: unknown, choice: Decision): unknown {
  if (!(value instanceof JavaValue)) return value;
  return choice.kind === 'object' ? choice.model.value : constantChosen(choice);
}

function checkNothingIsLost(value: unknown): void {
  if (value instanceof JavaValue) checkNoStrayProperty(value);
  if (isJavaObject(value)) checkObject(value, notesOf(value) ?? {});
  else checkPlain(unwrapped(value), false);
}

function writeWithOwnClass(
  value: unknown,
  { position, declared, old }: Place,
  context: WriteContext,
): Task | undefined {
  const origin = originOf(value);
  if (!origin) return context.values.item(value, declared);
  context.places.note(value, position);
  return context.walk.value(nodeFor(origin, declared, old));
}

/** A new holder, such as an `AtomicReference`, around `value`. */
function writeHolder(
  value: unknown,
  place: Place,
  { model, node, field }: DecisionOf<'holder'>,
  context: WriteContext,
): Task | undefined {
  checkNotHoldingItself(model);
  const had = fieldOf(node, field);
  let inner: Placed | Primitive;
  if (typeof had === 'object') {
    const old = model === place.old ? unlessNull(heldBy(model)) : undefined;
    inner = new Placed(value, { ...place, position: place.position.inner('held'), old, declared: undefined });
  } else if (typeof had === 'bigint') inner = toPrimitive('J', readAs('long', value));
  else inner = toPrimitive('D', readAs('double', value));
  return context.walk.draft(draftOf(node, { [field]: inner }));
}

function writeObject(
  value: unknown,
  place: Place,
  { model, node }: DecisionOf<'object'>,
  context: WriteContext,
): Task | undefined {
  const { shapes, places } = context;
  const content = unwrapped(value);
  const fields = fieldsIn(content);
  // A shallow copy has collections of the stream, which may have been changed.
  for (const [name, field] of fields) {
    if (originOf(field)) places.note(field, shapes.field(node.descriptor, name));
  }
  return context.walk.draft(draftOfNewObject(node, content, fields, model === place.old, shapes), value);
}

function writeNewCollection(
  value: unknown,
  place: Place,
  { model, store }: DecisionOf<'collection'>,
  context: WriteContext,
): Task | undefined {
  const holder = unwrapped(value);
  // A collection that replaces one of its class is an edit of that one, so its members can keep their classes.
  const isReplacement = model === place.old;
  const position = isReplacement ? place.position.of(model) : place.position;
  context.places.note(holder, position);
  const old = isReplacement ? membersAsRead(model)?.values : undefined;
  const ownStore = old ? store : storeForNew(model.node, store);
  const edit = {
    holder,
    kind: kindOfCollection(model.value),
    old,
    store: ownStore,
    types: ownStore.types,
    position,
  };
  return writeCollection(edit, value, value, context);
}

/** For a new object that has been written in another place. That place has settled its class, and its members'. */
function referToShared(value: object, place: Place, choice: Decision, context: WriteContext): void {
  const { stream } = context.values;
  const model = 'model' in choice ? choice.model : undefined;
  const classHere = classNameChosen(choice) ?? '';
  const classThere =
    stream.handles.notedClass(value) ?? (value instanceof JavaObject ? value.className : classOf(value));
  if (classThere !== classHere) {
    const mustKeepOldClass = model !== undefined && model === place.old;
    const isRuledOut = place.declared !== undefined && !canHold(place.declared.name, classThere);
    if (mustKeepOldClass || isRuledOut) throw sharedMisfit(unwrapped(value), classThere, classHere);
  }
  const isReported = place.position.reportedAs === 'unchecked';
  if (!isReported && (classThere !== classHere || isAtOtherPosition(value, place, context))) {
    context.reporter.report(
      inTwoPlaces(value, classThere),
      () => place.position.name,
      place.holder,
      place.steps,
    );
  }
  if (model?.node?.kind === 'object') checkCycle(model.node.descriptor, value, stream);
  stream.refer(value);
}

/** A collection that holds itself is at two positions too, but there it could have no other classes. */
function isAtOtherPosition(value: object, { position }: Place, { places, values }: WriteContext): boolean {
  const first = places.notedPosition(unwrapped(value));
  return first !== undefined && first.name !== position.name && !values.stream.isOpen(value);
}
