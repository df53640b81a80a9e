// Views of part of a TreeMap or a ConcurrentSkipListMap. Java writes the whole map, with the bounds beside it.
// (It writes a view of a TreeSet as a new set, and one of a ConcurrentSkipListSet as a set around such a view.)

import type { JavaObject } from '../../model/java-values.js';
import { map } from '../collections.js';
import { type Converter, type ConverterContext, isBlock } from '../converter.js';
import { MAPS } from '../maps.js';
import { rankerOf } from '../ranks.js';
import { compareRanks, Refusal } from '../writer.js';

/** For each map that was read with no comparator: the class of its keys, if they are scalars of one class. */
const natural = /* @__PURE__ */ new WeakMap<object, unknown>();

function notingOrder(converter: Converter): Converter {
  return {
    ...converter,
    needsClasses: true,
    convert(source, context) {
      const value = converter.convert(source, context);
      if (!(value instanceof Map) || source.fields.comparator !== null) return value;
      const first = isBlock(source.annotations[0]) ? 1 : 0;
      const { annotations } = context.classes as JavaObject;
      let keyClass = annotations[first];
      for (let i = 1; i < value.size; i++) if (annotations[first + 2 * i] !== keyClass) keyClass = undefined;
      natural.set(value, keyClass);
      return value;
    },
  };
}

/** How many `keys` lie below `bound`, or with `isAfter` not above it. `className` is the class of them all, if known. */
function placeOf(keys: unknown[], bound: unknown, className: unknown, isAfter: boolean): number | undefined {
  const index = className !== undefined || typeof bound === 'object' ? keys.indexOf(bound) : -1;
  if (index >= 0 || keys.length === 0) return Math.max(0, index + Number(isAfter));
  const rank = rankerOf(className);
  if (!rank) return undefined;
  try {
    const limit = rank(bound as never);
    return keys.filter((key) => compareRanks(rank(key as never), limit) < Number(isAfter)).length;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function entriesInRange(
  { fields, annotations }: JavaObject,
  context: ConverterContext,
  isDescending: boolean,
): unknown[] | undefined {
  const { m, lo, hi } = fields;
  if (annotations.length > 0 || !(m instanceof Map) || !natural.has(m) || context.isUnfinished(m)) {
    return undefined;
  }
  const keys: unknown[] = context.afford(m.size) ? [...m.keys()] : [];
  const characters = [lo, hi, ...keys].reduce(
    (sum: number, key) => sum + (typeof key === 'string' ? key.length : 0),
    0,
  );
  if (keys.length < m.size || !context.afford(characters / 8)) return undefined;
  const place = (name: string, isAfter: boolean): number | undefined => {
    const className = context.classes?.fields[name];
    return placeOf(keys, fields[name], className === natural.get(m) ? className : undefined, isAfter);
  };
  // A TreeMap's view says whether it has each bound. A skip list's has null for none.
  const start = (fields.fromStart ?? lo === null) ? 0 : place('lo', fields.loInclusive !== true);
  const end = (fields.toEnd ?? hi === null) ? keys.length : place('hi', fields.hiInclusive === true);
  if (start === undefined || end === undefined) return undefined;
  const inRange = keys.slice(start, end);
  return (isDescending ? inRange.reverse() : inRange).flatMap((key) => [key, m.get(key) as unknown]);
}

function view(fields: string[], isDescending: (source: JavaObject) => boolean): Converter {
  return {
    ...map(fields, (source, context) => entriesInRange(source, context, isDescending(source))),
    needsClasses: true,
  };
}

export function sortedViewConverters(): Record<string, Converter> {
  const bounds = ['m', 'lo', 'hi', 'loInclusive', 'hiInclusive'];
  const tree = [...bounds, 'fromStart', 'toEnd'];
  return {
    'java.util.TreeMap': notingOrder(MAPS.TreeMap),
    'java.util.concurrent.ConcurrentSkipListMap': notingOrder(MAPS['concurrent.ConcurrentSkipListMap']),
    'java.util.TreeMap$AscendingSubMap': view(tree, () => false),
    'java.util.TreeMap$DescendingSubMap': view([...tree, 'reverseComparator'], () => true),
    'java.util.concurrent.ConcurrentSkipListMap$SubMap': view(
      [...bounds, 'isDescending'],
      ({ fields }) => fields.isDescending === true,
    ),
  };
}
