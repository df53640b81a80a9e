// Step 4: the class that the shape of the position shows.

import { isCollection, JavaEnum, JavaObject } from '../../model/java-values.js';
import { storeOf } from '../layouts/stores.js';
import { javaClassAt } from '../open/nodes.js';
import type { Guess } from '../report/cures.js';
import { borrowedGuess, otherThanGuava, uncheckedGuess } from '../report/doubts.js';
import { candidatesIn, isDeclaredCollection } from './candidates.js';
import { type Choice, constantChosen, type Decision, type Place } from './choice.js';
import { fits } from './fitting.js';
import { isInCase } from './letter-case.js';
import { Literal } from './literals.js';
import { isImmutableOfGuava, mutableFor } from './mutable.js';
import type { Evidence, Position } from './position.js';
import { type Chooser, hasRoom } from './room.js';
import type { Sample } from './sample.js';
import type { Shape } from './shape.js';
import { asClassOf, ifWritable, modelledOn } from './write-as.js';

export function byShape(value: unknown, place: Place, chooser: Chooser): Choice | undefined {
  const { position, declared } = place;
  const likeNeighbours = amongGuava(value, place, chooser);
  if (likeNeighbours) return likeNeighbours;

  const allValues = position.isNewKey ? position.entry?.allValues : undefined;
  if (allValues && !areManyAndAlike(allValues)) return byFewOtherKeys(value, place, allValues, chooser);

  const { shape } = position;
  if (!shape?.isUniform) return undefined;
  const candidates = candidatesIn(shape, value, declared, true);
  const [likeliest] = candidates;
  if (likeliest && isShownByNeighbours(place, shape) && leavesNoAlternative(likeliest, value, position)) {
    // If the neighbours' class cannot hold the value, that is a mistake, and this throws.
    return asClassOf(likeliest, value, declared);
  }
  const found = firstThatHolds(candidates, shape, value, place, chooser);
  return found && withAnyDoubt(found, shape, value, place);
}

/** Where all the other members are Guava's immutable collections, the type argument may well be one of those. */
function amongGuava(value: unknown, { position, declared }: Place, chooser: Chooser): Decision | undefined {
  const shape = typeof value === 'object' && !(value instanceof Literal) ? position.neighbours : undefined;
  if (!shape?.isUniform || !shape.classes.every(isImmutableOfGuava)) return undefined;
  const model = candidatesIn(shape, value, declared, true).find(
    (each) => (!declared || fits(each, declared)) && hasRoom(each, value, position, chooser),
  );
  return model && modelledOn(model);
}

/** Whether the values under a map's other keys settle the class of one under a new key. */
function areManyAndAlike({ evidence }: Position): boolean {
  return (
    evidence.every(({ shape }) => shape.isUniform) && evidence.some(({ shape }) => shape.hasEnoughValues)
  );
}

/** The map's other values still give the best guess, but the edit is unchecked. */
function byFewOtherKeys(
  value: unknown,
  place: Place,
  allValues: Position,
  chooser: Chooser,
): Choice | undefined {
  const shape = allValues.own;
  if (!shape?.isUniform) return undefined;
  const found = firstThatHolds(
    candidatesIn(shape, value, place.declared, false),
    shape,
    value,
    place,
    chooser,
  );
  if (!found) return undefined;
  const doubt = uncheckedGuess(guessOf(value, found.model, place), place.position);
  return { ...found.decision, position: allValues.reported('unchecked'), doubt };
}

/** Whether `shape` is that of the other members of the very collection that the value is put in. */
function isShownByNeighbours({ position, hasNeighbours }: Place, shape: Shape): boolean {
  if (!hasNeighbours) return false;
  if (!position.entry) return shape === position.own;
  // What a key itself once had is no neighbour, and so does not bind a value that is added under it again.
  return position.isNewKey && shape === position.entry.allValues.own;
}

/** Whether the value cannot be meant as anything but the class of `model`. */
function leavesNoAlternative(model: Sample, value: unknown, position: Position): boolean {
  const mayBeTextKey = value instanceof Literal && value.form === 'key' && typeof model.value !== 'string';
  const mayBeTextAmongEnums = position.isNewKey && model.value instanceof JavaEnum;
  const mayBeOtherCollection = isCollection(model.value) || storeOf(model.node) !== undefined;
  return !mayBeTextKey && !mayBeTextAmongEnums && !mayBeOtherCollection;
}

interface Found {
  readonly decision: Decision;
  /** The sample in the shape. */
  readonly shown: Sample;
  /** That sample, or the mutable collection that is written in its stead. */
  readonly model: Sample;
}

function firstThatHolds(
  candidates: readonly Sample[],
  shape: Shape,
  value: unknown,
  { declared, position }: Place,
  chooser: Chooser,
): Found | undefined {
  for (const shown of candidates) {
    const model = mutableFor(shown, declared);
    if (!model) continue;
    const decision = ifWritable(() => asClassOf(model, value, declared, shape), chooser.shapes);
    if (!decision) continue;
    const constant = constantChosen(decision);
    if (constant && !isInCase(constant, chooser.shapes)) continue;
    if (declared && !fits(model, declared)) continue;
    if (hasRoom(model, value, position, chooser)) return { decision, shown, model };
  }
  return undefined;
}

function withAnyDoubt({ decision, shown, model }: Found, shape: Shape, value: unknown, place: Place): Choice {
  const { position } = place;
  if (position.reportedAs) return decision;
  const guess = guessOf(value, model, place);
  const weak = shape === position.own ? undefined : weakEvidence(position, shown);
  if (weak) {
    return { ...decision, position: position.reported('doubtful'), doubt: borrowedGuess(guess, weak) };
  }
  const mayNeedGuava = model !== shown && isImmutableOfGuava(shown) && !isDeclaredCollection(place.declared);
  return mayNeedGuava ? { ...decision, doubt: otherThanGuava(guess, shown) } : decision;
}

function guessOf(value: unknown, model: Sample, place: Place): Guess {
  return { value, className: model.className, form: formOf(model.value), isKey: place.isKey === true };
}

function formOf(model: unknown): Guess['form'] {
  if (model instanceof JavaEnum) return 'enum';
  return model instanceof JavaObject ? 'object' : 'other';
}

/** The evidence for the class of `sample`, if all of it is borrowed and none of it has enough values. */
function weakEvidence({ evidence }: Position, sample: Sample): Evidence | undefined {
  const className = javaClassAt(sample.node);
  const showing = evidence.filter(
    ({ shape }) => shape.isUniform && shape.classes.some(({ node }) => javaClassAt(node) === className),
  );
  const isWeak = ({ shape, borrowedFrom }: Evidence): boolean =>
    borrowedFrom !== undefined && !shape.hasEnoughValues;
  return showing.every(isWeak) ? showing[0] : undefined;
}
