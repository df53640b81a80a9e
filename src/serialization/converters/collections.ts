// What the converters of lists, sets and maps share.

import { typeTag } from '../../base/arguments.js';
import { i32At } from '../../format/cursor.js';
import { type Collection, type JavaObject, unwrapped } from '../model/java-values.js';
import { Tc } from '../model/protocol.js';
import { type Converter, type ConverterContext, isBlock, isBlockOf, onlyFields } from './converter.js';
import { mustBe } from './writer.js';

/** Gives a new array of the elements, or of keys and values in turn. `undefined` says that the shape is unexpected. */
export type Extract = (source: JavaObject, context: ConverterContext) => unknown[] | undefined;

/** V8's limit on a Set or Map. */
export const MAX_ENTRIES = 2 ** 24;

/** Declines where JavaScript would merge keys that Java keeps apart, or turn the key -0 into 0. */
export function fill(
  items: unknown[] | undefined,
  context: ConverterContext<Collection>,
): Collection | undefined {
  const { target } = context;
  if (!items || items.some(isBlock)) return undefined;
  if (Array.isArray(target)) {
    // Pushing leaves room for 17 elements, which is most of the size of a short list.
    if (!context.isUnfinished(target)) return items;
    for (const item of items) target.push(item);
    return target;
  }
  const isMap = target instanceof Map;
  const stride = isMap ? 2 : 1;
  if (items.length > stride * MAX_ENTRIES) return undefined;
  for (let i = 0; i < items.length; i += stride) {
    if (Object.is(items[i], -0)) return undefined;
    if (isMap) target.set(items[i], items[i + 1]);
    else target.add(items[i]);
  }
  return target.size * stride === items.length ? target : undefined;
}

export function collection(create: (source: JavaObject) => Collection) {
  return (fields: string[], extract: Extract): Converter<Collection> => ({
    accepts: onlyFields(...fields),
    create,
    convert: (source, context) => fill(extract(source, context), context),
  });
}

export const list = collection(() => []);
export const set = collection(() => new Set());
export const map = collection(() => new Map());

/** The items after a block of `size` bytes that ends in their count. `before` objects precede the block. */
export function counted(size: number, stride = 1, before = 0): Extract {
  return ({ annotations }) => {
    const block = annotations[before];
    const count = annotations.length - before - 1;
    return isBlockOf(block, size) && i32At(block, size - 4) * stride === count
      ? annotations.slice(before + 1)
      : undefined;
  };
}

/** The items before the `nulls` that end them. */
export function terminated(nulls: number): Extract {
  return ({ annotations }) => {
    const end = annotations.length - nulls;
    return end >= 0 && annotations.slice(end).every((item) => item === null)
      ? annotations.slice(0, end)
      : undefined;
  };
}

export function inFields(...names: string[]): Extract {
  return ({ fields, annotations }) =>
    annotations.length === 0 && names.every((name) => name in fields)
      ? names.map((name) => fields[name])
      : undefined;
}

/** The elements of the array, or the keys of the map, in a field. */
export function within(name: string): Extract {
  return ({ fields, annotations }, context) => {
    const inner = unwrapped(fields[name]);
    if (annotations.length > 0 || context.isUnfinished(inner)) return undefined;
    if (Array.isArray(inner)) return context.afford(inner.length) ? inner.slice() : undefined;
    return inner instanceof Map && context.afford(inner.size) ? [...inner.keys()] : undefined;
  };
}

// Writing

export const LOAD_FACTOR = 0.75;

/** The size to which a HashMap's table grows for so many entries. */
export function capacityFor(count: number): number {
  let capacity = 16;
  while (count > capacity * LOAD_FACTOR) capacity *= 2;
  return capacity;
}

/** A copy, so that no getter can change the count once it has been written. */
export function elementsOf(value: unknown): unknown[] {
  if (Array.isArray(value) && value.constructor === Array) return value.slice();
  if (Array.isArray(value) || typeTag(value) === 'Set') return [...(value as Iterable<unknown>)];
  throw mustBe('an Array or a Set', value);
}

export const END: readonly number[] = [Tc.EndBlockData];
