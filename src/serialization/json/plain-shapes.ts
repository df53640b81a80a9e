// How each value looks in plain JSON, which gives up Java's types.

import { wellFormed } from '../../base/escape.js';
import { JavaError } from '../model/java-error.js';
import { JavaEnum, JavaObject, JavaValue, spareName } from '../model/java-values.js';
import {
  bigintText,
  errorShape,
  fieldsShape,
  Hex,
  isShortKey,
  list,
  Verbatim,
  record,
  JsonShape,
  shapeOf,
} from './shapes.js';

/** The value that stands in for `value`. What has no identity worth keeping becomes a string or a literal. */
export function simplified(value: unknown): unknown {
  const inner: unknown =
    value instanceof JavaValue && !(value.value instanceof JavaValue) ? value.value : value;
  if (inner instanceof JavaEnum) return inner.name;
  if (inner instanceof Date) return inner.toJSON();
  if (typeof inner === 'number' && !Number.isFinite(inner)) return `${inner}`;
  return Object.is(inner, -0) ? new Verbatim('-0', true) : inner;
}

/** As `shapeOf`, for a value that has been `simplified`. It may give a literal to write instead. */
export function plainShapeOf(
  value: unknown,
  isShared: boolean,
  isWellFormed: boolean,
  contents: unknown,
): JsonShape | Verbatim | null {
  const shape = unsharedShapeOf(value, isWellFormed, contents);
  if (!isShared) return shape;
  if (shape instanceof JsonShape) {
    return shape.keys && !shape.keys.includes('$id')
      ? shape
      : record({ [shape.keys ? '$object' : '$list']: shape });
  }
  return shape ? record({ [shape instanceof Hex ? '$bytes' : '$bigint']: shape }) : shapeOf(value, true);
}

function unsharedShapeOf(
  value: unknown,
  isWellFormed: boolean,
  contents: unknown,
): JsonShape | Verbatim | null {
  if (Array.isArray(value)) return list(value);
  if (value instanceof JavaObject) return objectShape(value as JavaObject, contents);
  if (typeof value === 'bigint') {
    const text = bigintText(value);
    return new Verbatim(text, !text.includes('x'));
  }
  if (value instanceof Uint8Array || value instanceof Int8Array) return new Hex(value);
  if (ArrayBuffer.isView(value)) return list(value as Int32Array);
  if (value instanceof Set) return list([...value]);
  if (value instanceof Map) return mapShape(value, isWellFormed);
  return value instanceof JavaError ? errorShape(value, fieldsShape(value.fields)) : shapeOf(value, false);
}

function objectShape({ fields, annotations }: JavaObject, contents: unknown): JsonShape {
  if (annotations.length === 0 && contents === undefined) return fieldsShape(fields);
  return fieldsShape({
    ...fields,
    ...(annotations.length > 0 && { [spareName(fields, '$annotations')]: list(annotations) }),
    ...(contents !== undefined && { [spareName(fields, '$contents')]: contents }),
  });
}

/** The keys of the object that stands for `map`. There is none if a key has no text of its own, or shares it with another. */
export function keyTextsOf(map: Map<unknown, unknown>, isWellFormed = false): string[] | undefined {
  const keys = new Set<string>();
  for (const own of map.keys()) {
    const key: unknown = own instanceof JavaEnum ? own.name : own instanceof JavaValue ? own.value : own;
    const hasText =
      typeof key === 'string' ||
      typeof key === 'number' ||
      (typeof key === 'bigint' && BigInt.asIntN(512, key) === key);
    if (!hasText || !isShortKey(String(key))) break;
    keys.add(isWellFormed ? wellFormed(String(key)) : String(key));
  }
  return keys.size === map.size ? [...keys] : undefined;
}

function mapShape(map: Map<unknown, unknown>, isWellFormed: boolean): JsonShape {
  const keys = keyTextsOf(map, isWellFormed);
  return keys ? new JsonShape(keys, [...map.values()]) : list(Array.from(map, list));
}
