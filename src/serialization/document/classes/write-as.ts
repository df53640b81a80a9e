// Giving a value one particular class. Each function throws a `Refusal` if the class cannot hold the value.

import { isPlainObject } from '../../../base/arguments.js';
import { quote } from '../../../base/escape.js';
import { elementsOf } from '../../converters/collections.js';
import { entriesIn } from '../../converters/maps.js';
import { Refusal } from '../../converters/writer.js';
import { STRING } from '../../model/java-class.js';
import { type JavaEnum, JavaObject, JavaValue } from '../../model/java-values.js';
import type { ObjectNode } from '../../model/nodes.js';
import type { Declared } from '../../write/classes.js';
import { serialize } from '../../write/object-output.js';
import { refusalBehind } from '../../write/refusals.js';
import { storeOf } from '../layouts/stores.js';
import { cannotChange, heldField } from '../open/nodes.js';
import { originOf } from '../open/origin.js';
import type { Decision } from './choice.js';
import { problemWithFields } from './kinds.js';
import { isEntries, JsonObject, Literal, needsJson } from './literals.js';
import { emptySampleOf, Sample } from './sample.js';
import { scalarAs, scalarLike } from './scalars.js';
import type { Shape } from './shape.js';
import type { Shapes } from './shapes.js';

/** The class of `model`. If that is one that we cannot write, `shape` is searched for this very value. */
export function asClassOf(
  model: Sample,
  value: unknown,
  declared: Declared | undefined,
  shape?: Shape,
): Decision {
  const { node } = model;
  if (heldField(node)) return modelledOn(model);
  if (model.value instanceof JavaObject) return asObjectLike(model, value);
  const scalar = scalarLike(node, value, declared);
  if (scalar) return { kind: 'scalar', scalar };
  if (storeOf(node)) return asCollectionLike(model, value);
  const sample = findSame(model, value, shape);
  if (!sample) throw cannotChange(node);
  return { kind: 'same', sample };
}

function findSame(model: Sample, value: unknown, shape: Shape | undefined): Sample | undefined {
  if (typeof model.value !== 'string') return undefined;
  const text = value instanceof Literal ? value.text : value;
  return model.value === text ? model : shape?.samples.find((each) => each.value === text);
}

/** For a `model` that is a holder, an object or a collection. */
export function modelledOn(model: Sample): Decision {
  const { node, value } = model;
  const field = heldField(node);
  if (node?.kind === 'object' && field) return { kind: 'holder', model, node, field };
  if (node?.kind === 'object' && value instanceof JavaObject) return { kind: 'object', model, node };
  const store = storeOf(node);
  if (!store) throw cannotChange(node);
  return { kind: 'collection', model, store };
}

function asCollectionLike(model: Sample, value: unknown): Decision {
  if (value instanceof Literal) throw needsJson();
  return modelledOn(model);
}

/** `value` is a plain object or a JSON object, which must have exactly the fields of `model`. */
export function asObjectLike(model: Sample, value: unknown): Decision {
  if (value instanceof Literal) throw needsJson();
  if (model.node?.kind !== 'object') throw cannotChange(model.node);
  const problem = problemWithFields([...fieldsIn(value).keys()], model.node);
  if (!problem) return modelledOn(model);
  throw new Refusal(
    TypeError,
    `class ${quote(model.className)} ${problem}; give all of its fields, or set them one by one`,
  );
}

/** A new map of the fields that a plain object, a JSON object or a `JavaObject` gives. */
export function fieldsIn(value: unknown): Map<string, unknown> {
  const fields: unknown = value instanceof JavaObject ? value.fields : value;
  return new Map<string, unknown>(fields instanceof Map ? fields : Object.entries(fields as object));
}

/** A plain object or a JSON object as a class of the stream. There is no answer for any other value or class. */
export function asStreamClass(className: string, value: unknown, shapes: Shapes): Decision | undefined {
  if (!(value instanceof JsonObject || isPlainObject(value))) return undefined;
  const [node] = shapes.instancesOf(className);
  const instance = originOf(node)?.value;
  return instance instanceof JavaObject ? asObjectLike(new Sample(node, instance), value) : undefined;
}

/** A class that `serialize` can write. */
export function asKnownClass(className: string, value: unknown): Decision {
  const empty = emptySampleOf(className);
  if (empty) return asCollectionLike(empty, value);
  return { kind: 'scalar', scalar: { typed: scalarAs(className, value) } };
}

/** The elements, or the keys and values in turn, that `value` has as a collection. */
export function itemsAs(isMap: boolean, value: unknown): unknown[] {
  if (!isMap) return elementsOf(value);
  if (isEntries(value)) return [...value].flat();
  const items = entriesIn(value);
  if (value instanceof JsonObject) return withLiteralKeys(items, 'text');
  return isPlainObject(value) ? withLiteralKeys(items, 'key') : items;
}

/** The keys of an object are text, which stands for a value of whichever class the map's keys have. */
function withLiteralKeys(items: readonly unknown[], form: Literal['form']): unknown[] {
  return items.map((item, i) => (i % 2 === 0 ? new Literal(String(item), form) : item));
}

/** The result of `action`, or nothing if it is refused. */
export function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal || refusalBehind(error)) return undefined;
    throw error;
  }
}

/** The decision that `decide` makes, or nothing if it is refused, or its scalar would be when it is written. */
export function ifWritable(decide: () => Decision, shapes?: Shapes): Decision | undefined {
  return unlessRefused(() => {
    const decision = decide();
    if (decision.kind === 'scalar') checkWritable(decision.scalar.typed, shapes);
    return decision;
  });
}

/** Only a scalar's writer knows which values it takes, so this writes one. Any string can be a `String`. */
export function checkWritable(typed: JavaValue | JavaEnum, shapes?: Shapes): void {
  const isString =
    typed instanceof JavaValue && typed.className === STRING && typeof typed.value === 'string';
  if (!isString && !shapes?.zonedLike(typed)) serialize(typed);
}

/** The stream's own node for a zone or a zoned time that this host would refuse, since its rules are not Java's. */
export function vouchedFor(typed: JavaValue | JavaEnum, shapes: Shapes): ObjectNode | undefined {
  const node = shapes.zonedLike(typed);
  return node && !unlessRefused(() => serialize(typed)) ? node : undefined;
}
