// Whether a value that has a class of its own fits the declared type of its new place.

import { Refusal } from '../converters/writer.js';
import { JavaEnum, JavaObject, notesOf } from '../model/java-values.js';
import type { ObjectNode } from '../model/nodes.js';
import { canHold, type Declared, isConcrete, isJdk, takesCopyOf } from '../write/classes.js';
import { collectionKindOf, jdkTypes } from '../write/jdk-types.js';
import { copySource, nameText, valueText } from '../write/wording.js';
import type { Sample } from './kinds.js';
import { classNameAt, heldField, isInstance, javaClassAt, lineageOf } from './nodes.js';
import { type Origin, type OriginNode, originOf } from './origin.js';

/** An object of an application's class fits where the old one's class shows that the declared type is no interface. */
export function checkObjectFits(
  value: unknown,
  declared: Declared | undefined,
  old: Sample | undefined,
): void {
  const node = old?.node;
  if (!declared || !(value instanceof JavaObject || value instanceof JavaEnum)) return;
  if (
    (node?.kind !== 'object' && node?.kind !== 'enum') ||
    !lineageOf(node.descriptor).includes(declared.name)
  ) {
    return;
  }
  const own = originOf(value)?.node;
  const type = own?.kind === 'object' || own?.kind === 'enum' ? own.descriptor : notesOf(value)?.type;
  const lineage = type ? lineageOf(type) : [value.className, 'java.lang.Enum'];
  if (!lineage.includes(declared.name)) throw declared.misfit(value.className);
}

/** A class that the table of the JDK's lacks may implement anything, and an unconverted one may resolve to anything. */
export function fits({ node, value }: Pick<Sample, 'node' | 'value'>, { name }: Declared): boolean {
  const className = javaClassAt(node) as string;
  if (isInstance(node, name)) return true;
  if (node?.kind !== 'object' || value instanceof JavaObject || value instanceof Error) {
    return canHold(name, className);
  }
  const isUnknown = !isJdk(className) || !jdkTypes().has(className);
  return isUnknown && !heldField(node) && !isConcrete(name) && !collectionKindOf(name) && !isJdk(name);
}

/**
 * The node for a value of a document in a new place. Where a collection and its wrappers give one value, it is the
 * one of the class that the place had, or else the first in the stream that fits.
 */
export function nodeFor(origin: Origin, declared: Declared | undefined, old?: Sample): OriginNode {
  const { value, views, node } = origin;
  if (node.kind === 'aborted') throw new Refusal(TypeError, 'an aborted write can only be a top-level item');
  const wanted = old && javaClassAt(old.node);
  const candidates = (views ?? [node]) as ObjectNode[];
  const chosen =
    candidates.find((each) => javaClassAt(each) === wanted) ??
    candidates.find((each) => (declared ? fits({ node: each, value }, declared) : !heldField(each)));
  if (chosen) return chosen;
  const className = classNameAt(node) as string;
  const wantedType = (declared as Declared).name;
  if (!takesCopyOf(wantedType, value)) throw (declared as Declared).misfit(className);
  throw new Refusal(
    TypeError,
    `${valueText(value)} is from another place of a document, so it stays a ${nameText(className)}, but the declared type ` +
      `here is ${nameText(wantedType)}; give this place its own, as with ${copySource(value)}`,
  );
}
