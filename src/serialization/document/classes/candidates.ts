// Which of a shape's classes a value might get, in the order in which they are tried.

import { JavaObject } from '../../model/java-values.js';
import type { Declared } from '../../write/classes.js';
import { collectionKindOf } from '../../write/jdk-types.js';
import { storeOf } from '../layouts/stores.js';
import { isOfKind } from './kinds.js';
import { JsonArray, JsonObject } from './literals.js';
import { isImmutableCollection } from './mutable.js';
import type { Sample } from './sample.js';
import type { Shape } from './shape.js';
import { asObjectLike, unlessRefused } from './write-as.js';

/** With `allowsOtherKind`, a plain object may become a `JavaObject`, and an `Array` a set. */
export function candidatesIn(
  shape: Shape,
  value: unknown,
  declared: Declared | undefined,
  allowsOtherKind: boolean,
): Sample[] {
  const ofKind = shape.classes.filter(
    (each) => isOfKind(value, each, declared) && (allowsOtherKind || !isOtherKind(value, each)),
  );
  if (ofKind.length > 1 && ofKind[0].value instanceof JavaObject) return onlyOneWithFields(ofKind, value);
  // An `emptyList` shows that a list is wanted, but not which. A declared type of collection says more.
  const telling = isDeclaredCollection(declared) ? ofKind.filter((each) => !hasOneSize(each)) : ofKind;
  return inOrderOfPreference(telling, [
    hasOneSize,
    (each) => isOtherKind(value, each),
    isImmutableCollection,
  ]);
}

export function isDeclaredCollection(declared: Declared | undefined): boolean {
  return declared !== undefined && collectionKindOf(declared.name) !== undefined;
}

/** JSON has only arrays and objects, so no kind is another for those. */
function isOtherKind(value: unknown, { value: model }: Sample): boolean {
  if (value instanceof JsonArray || value instanceof JsonObject) return false;
  return model instanceof JavaObject || (model instanceof Set && Array.isArray(value));
}

function hasOneSize({ node }: Sample): boolean {
  return storeOf(node)?.isFixed === true;
}

/** Of several classes, an object gets the one whose fields it has. If two have those fields, it gets neither. */
function onlyOneWithFields(models: readonly Sample[], value: unknown): Sample[] {
  const fitting = models.filter((model) => unlessRefused(() => asObjectLike(model, value)));
  return fitting.length === 1 ? fitting : [];
}

/** Samples with a drawback come after those without it. The worst drawback is listed first. Ties keep their order. */
function inOrderOfPreference(
  samples: Sample[],
  drawbacks: readonly ((sample: Sample) => boolean)[],
): Sample[] {
  return samples.sort((a, b) => {
    const deciding = drawbacks.find((has) => has(a) !== has(b));
    if (!deciding) return 0;
    return deciding(a) ? 1 : -1;
  });
}
