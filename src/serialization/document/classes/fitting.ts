// Whether a value that has a class of its own fits the declared type of its new place.

import { Refusal } from '../../converters/writer.js';
import { JavaError } from '../../model/java-error.js';
import { JavaEnum, JavaObject, notesOf } from '../../model/java-values.js';
import type { Content, JavaClass, Value } from '../../model/nodes.js';
import { canHold, type Declared, isConcrete, isJdk, takesCopyOf } from '../../write/classes.js';
import { collectionKindOf, jdkTypes } from '../../write/jdk-types.js';
import { copySource, nameText, valueText } from '../../write/wording.js';
import { classNameAt, heldField, isInstance, javaClassAt, lineageOf } from '../open/nodes.js';
import { type Origin, originOf } from '../open/origin.js';
import type { Place } from './choice.js';
import { Sample } from './sample.js';
import type { Shapes } from './shapes.js';

/**
 * A stream does not say which interfaces a class implements. But if the declared type is a superclass of some object
 * in it, it is no interface, and so it must be a superclass of the new value too.
 */
export function checkObjectFits(value: unknown, place: Place, shapes: Shapes): void {
  const { declared, old } = place;
  if (
    !declared ||
    !(value instanceof JavaObject || value instanceof JavaEnum || value instanceof JavaError)
  ) {
    return;
  }
  const { className } = value;
  if (className === declared.name) return;
  const newClass = classOfInstance(originOf(value)?.content) ?? notesOf(value)?.type;
  const lineage = newClass ? lineageOf(newClass) : [className, 'java.lang.Enum'];
  if (lineage.includes(declared.name)) return;
  const oldClass = classOfInstance(old?.node);
  const isShownByOld = oldClass !== undefined && lineageOf(oldClass).includes(declared.name);
  if (isShownByOld || (shapes.isClass(declared.name) && !mayFitUnseen(value, place, shapes))) {
    throw declared.misfit(className);
  }
}

/** Whether `value` may be of the declared type, though its descriptor does not say so. */
function mayFitUnseen(
  value: JavaObject | JavaEnum | JavaError,
  { position }: Place,
  shapes: Shapes,
): boolean {
  const { className } = value;
  // Java matches superclasses by name, so `defineClass` may leave them out.
  if (notesOf(value)?.isDefined && !shapes.classNamed(className)) return true;
  // A serial proxy resolves to another class. The JDK has many, and an application's shows itself by being here already.
  if (value instanceof JavaObject && isJdk(className)) return true;
  return position.evidence.some(({ shape }) => shape.classes.some((each) => each.className === className));
}

function classOfInstance(node: Content | undefined): JavaClass | undefined {
  return node?.kind === 'object' || node?.kind === 'enum' ? node.descriptor : undefined;
}

export function fits({ node, value }: Sample, { name: type }: Declared): boolean {
  if (isInstance(node, type)) return true;
  const className = javaClassAt(node) ?? '';
  // An unconverted object may resolve to nearly anything.
  const isConverted = node?.kind === 'object' && !(value instanceof JavaObject || value instanceof Error);
  if (!isConverted) return canHold(type, className);
  // A class that the table of the JDK's types lacks may implement any interface of an application.
  const isUnknownClass = !isJdk(className) || !jdkTypes().has(className);
  const mayBeOwnInterface = !isConcrete(type) && !collectionKindOf(type) && !isJdk(type);
  return isUnknownClass && mayBeOwnInterface && !heldField(node);
}

/**
 * The node for a value of a document in a new place. Where a collection and its wrappers give one value, it is the
 * one of the class that the place had, or else the first in the stream that fits.
 */
export function nodeFor(origin: Origin, declared: Declared | undefined, old?: Sample): Value {
  const { value, views, node } = origin;
  if (node.kind === 'aborted') throw new Refusal(TypeError, 'an aborted write can only be a top-level item');
  const candidates = (views ?? [node]).filter((each) => each.kind !== 'aborted');
  const oldClass = old && javaClassAt(old.node);
  const likeOld = candidates.find((each) => javaClassAt(each) === oldClass);
  if (likeOld) return likeOld;
  if (!declared) return candidates.find((each) => !heldField(each)) ?? node;
  const fitting = candidates.find((each) => fits(new Sample(each, value), declared));
  if (fitting) return fitting;
  throw misfitOfMoved(value, classNameAt(node) ?? '', declared);
}

function misfitOfMoved(value: object, className: string, declared: Declared): Refusal {
  if (!takesCopyOf(declared.name, value)) return declared.misfit(className);
  return new Refusal(
    TypeError,
    `${valueText(value)} is from another place of a document, so it stays a ${nameText(className)}, which the declared ` +
      `type ${nameText(declared.name)} cannot hold; give this place its own, as with ${copySource(value)}`,
  );
}
