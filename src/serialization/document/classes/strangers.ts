// A value of a document keeps its class wherever it is put. This finds where that class is not the one that the
// stream shows for the new position, in the value itself or in the members of a collection. It also finds numbers and
// strings in a collection that is put where the stream does not show what such a collection holds.

import { itemsOf, JavaEnum, JavaObject, JavaValue } from '../../model/java-values.js';
import { canHold } from '../../write/classes.js';
import { type Side, sideOf } from '../layouts/store.js';
import { storeOf } from '../layouts/stores.js';
import { classNameAt, heldField, isInstance, javaClassAt } from '../open/nodes.js';
import { type Origin, originOf } from '../open/origin.js';
import type { Stranger } from '../report/doubts.js';
import { isDeclaredCollection } from './candidates.js';
import type { Place } from './choice.js';
import { MAX_DEPTH, type Position } from './position.js';
import { collectionIn, membersAsRead, Sample } from './sample.js';
import type { Shape } from './shape.js';
import { isErased, Shapes } from './shapes.js';

export function findStranger(origin: Origin, place: Place, shapes: Shapes): Stranger | undefined {
  if (origin.node.kind === 'aborted') return undefined;
  const { position, declared, old } = place;
  const sample = new Sample(origin.node, origin.value);
  const shape = isSettledBy(declared?.name) ? undefined : position.shape;
  if (shape && !belongsIn(sample, shape)) return { sample, shape, isMember: false };
  const hasTypeArguments = isDeclaredCollection(declared) || (!declared && shape?.isUniform === true);
  const found = findAmongMembers(sample, old ? position.of(old) : position, new Set(), hasTypeArguments);
  if (!found || found.shape || shapes.homes.has(origin.home)) return found;
  // The value's own document may show what this one does not.
  const theirs = sameFieldIn(origin, place);
  return theirs ? findAmongMembers(sample, theirs, new Set(), true) : found;
}

function sameFieldIn({ home }: Origin, { holder, steps }: Place): Position | undefined {
  const node = originOf(holder)?.node;
  const key = steps.at(-1);
  if (!(holder instanceof JavaObject) || node?.kind !== 'object' || typeof key !== 'string') return undefined;
  const shapes = new Shapes();
  shapes.homes.add(home);
  return shapes.field(node.descriptor, key);
}

/** A declared type that says something is better evidence than the stream's other values, and is checked elsewhere. */
function isSettledBy(declaredType: string | undefined): boolean {
  return declaredType !== undefined && !isErased(declaredType);
}

/** Where the place `hasTypeArguments`, it matters that the stream shows no class for a member. */
function findAmongMembers(
  collection: Sample,
  position: Position,
  seen: Set<unknown>,
  hasTypeArguments: boolean,
): Stranger | undefined {
  const contents = collectionIn(collection.value);
  if (!contents || seen.has(contents) || position.depth >= MAX_DEPTH) return undefined;
  seen.add(contents);
  const members = membersAsRead(collection);
  if (!members) return undefined;
  const isMap = contents instanceof Map;
  const types = storeOf(collection.node)?.types;
  const sidesInUse = sidesWithOldClasses(itemsOf(contents), isMap);
  for (const [i, value] of members.values.entries()) {
    const side = sideOf(i, isMap);
    if (value === null || !sidesInUse.has(side)) continue;
    const sample = new Sample(members.nodes[i], value);
    const keyNode = members.nodes[i - 1];
    const inner = position.ofMember(isMap, side, keyNode?.kind === 'string' ? keyNode.value : undefined);
    const { shape } = inner;
    // The class of an array has been compared already, and it settles that of its elements.
    const isSettled = collection.node?.kind === 'array' && isSettledBy(types?.[0]);
    if (shape && !isSettled && !belongsIn(sample, shape)) return { sample, shape, isMember: true };
    const isUnshown = !shape && !position.ofMember(isMap, side).shape && typeof value !== 'object';
    if (isUnshown && hasTypeArguments && !isSettledBy(types?.[side])) {
      return { sample, shape, isMember: true };
    }
    const deeper = findAmongMembers(sample, inner, seen, hasTypeArguments && shape?.isUniform !== false);
    if (deeper) return deeper;
  }
  return undefined;
}

/** Where the user has emptied a collection, or stated the class of each member, its old classes are not written. */
function sidesWithOldClasses(items: readonly unknown[], isMap: boolean): Set<Side> {
  const sides = new Set<Side>();
  for (const [i, item] of items.entries()) {
    const hasStatedClass =
      item instanceof JavaValue || item instanceof JavaEnum || item instanceof JavaObject;
    if (item != null && (!hasStatedClass || originOf(item))) sides.add(sideOf(i, isMap));
  }
  return sides;
}

function belongsIn(sample: Sample, shape: Shape): boolean {
  return !shape.isUniform || shape.classes.some((other) => mayStandFor(sample, other));
}

function mayStandFor(sample: Sample, other: Sample): boolean {
  if (heldField(sample.node) || heldField(other.node)) return true;
  const wanted = javaClassAt(other.node) ?? '';
  if (isInstance(sample.node, wanted)) return true;
  if (sample.node?.kind === 'array') {
    return other.node?.kind === 'array' && canHold(wanted, classNameAt(sample.node) ?? '');
  }
  const families = familiesOf(other);
  return familiesOf(sample).some((family) => families.includes(family));
}

/** Two classes of one family may well have a declared type in common. A subclass of a collection is in two. */
function familiesOf({ node, value }: Sample): string[] {
  if (node?.kind !== 'object') return [];
  const families = value instanceof JavaObject || value instanceof Error ? ['object'] : [];
  const contents = collectionIn(value);
  if (contents instanceof Map) families.push('map');
  else if (contents instanceof Set) families.push('set');
  else if (contents) families.push('list');
  return families;
}
