// How each value looks in plain JSON, which gives up Java's types.

import { JavaError } from '../model/java-error.js';
import { JavaEnum, JavaObject, JavaValue } from '../model/java-values.js';
import {
  bigintText,
  errorShape,
  fieldsShape,
  Hex,
  isShortKey,
  list,
  Literal,
  record,
  Shape,
  shapeOf,
} from './shapes.js';

/** The value that stands in for `value`. What has no identity worth keeping becomes a string or a literal. */
export function simplified(value: unknown): unknown {
  const inner: unknown =
    value instanceof JavaValue && !(value.value instanceof JavaValue) ? value.value : value;
  if (inner instanceof JavaEnum) return inner.name;
  if (inner instanceof Date) return inner.toJSON();
  if (typeof inner === 'number' && !Number.isFinite(inner)) return `${inner}`;
  return Object.is(inner, -0) ? new Literal('-0', true) : inner;
}

/** As `shapeOf`, for a value that has been `simplified`. It may give a literal to write instead. */
export function plainShapeOf(value: unknown, isShared: boolean): Shape | Literal | null {
  const shape = unsharedShapeOf(value);
  if (!isShared) return shape;
  if (shape instanceof Shape) {
    return shape.keys && !shape.keys.includes('$id')
      ? shape
      : record({ [shape.keys ? '$object' : '$list']: shape });
  }
  return shape ? record({ [shape instanceof Hex ? '$bytes' : '$bigint']: shape }) : shapeOf(value, true);
}

function unsharedShapeOf(value: unknown): Shape | Literal | null {
  if (typeof value === 'bigint') {
    const text = bigintText(value);
    return new Literal(text, !text.includes('x'));
  }
  if (value instanceof Uint8Array || value instanceof Int8Array) return new Hex(value);
  if (ArrayBuffer.isView(value)) return list(value as Int32Array);
  if (value instanceof Set) return list([...value]);
  if (value instanceof Map) return mapShape(value);
  if (value instanceof JavaError) return errorShape(value, fieldsShape(value.fields));
  if (!(value instanceof JavaObject)) return shapeOf(value, false);
  const { fields, annotations } = value;
  return fieldsShape(annotations.length > 0 ? { ...fields, $annotations: list(annotations) } : fields);
}

/** An object, unless a key has no text of its own, or shares it with another. */
function mapShape(map: Map<unknown, unknown>): Shape {
  const keys = new Set<string>();
  for (const own of map.keys()) {
    const key: unknown = own instanceof JavaEnum ? own.name : own instanceof JavaValue ? own.value : own;
    const hasText =
      typeof key === 'string' ||
      typeof key === 'number' ||
      (typeof key === 'bigint' && BigInt.asIntN(512, key) === key);
    if (!hasText || !isShortKey(String(key))) break;
    keys.add(String(key));
  }
  return keys.size === map.size ? new Shape([...keys], [...map.values()]) : list(Array.from(map, list));
}
