// Views of part of a TreeMap or a ConcurrentSkipListMap. Java writes the whole map, with the bounds beside it.
// (It writes a view of a TreeSet as a new set, and one of a ConcurrentSkipListSet as a set around such a view.)

import type { JavaObject } from '../../model/java-values.js';
import { rankDecimal } from '../big-numbers.js';
import { rankPrimitive } from '../boxes.js';
import { map } from '../collections.js';
import type { Converter, ConverterContext } from '../converter.js';
import { MAPS } from '../maps.js';
import { parseUuid } from '../scalars.js';
import { parseTime, WRITABLE_TIMES } from '../time.js';
import { compareRanks, type Rank, Refusal } from '../writer.js';

/** The maps that were read with no comparator. */
const natural = /* @__PURE__ */ new WeakSet<object>();

function notingOrder(converter: Converter): Converter {
  return {
    ...converter,
    convert(source, context) {
      const value = converter.convert(source, context);
      if (value instanceof Map && source.fields.comparator === null) natural.add(value);
      return value;
    },
  };
}

/** Texts of classes whose order is not that of their text, and is not worked out here: durations, zoned times, URIs. */
const OTHER_ORDER =
  /^PT-?\d|\d:\d\d(:[\d.]+)?([+-]\d|Z\[)|^(\d[\d:.]+|.*T\d\d:\d\d)Z$|^[a-z][a-z\d+.-]*:\/\//;

/** The orders that `bound` may have in Java. A string may have been a BigDecimal, a UUID or a time. */
function ordersOf(bound: unknown): ((key: never) => Rank)[] {
  if (bound instanceof Date) return [(key: Date) => [key.getTime()]];
  if (typeof bound !== 'string') return typeof bound === 'object' ? [] : [rankPrimitive];
  if (OTHER_ORDER.test(bound)) return [];
  return [
    rankPrimitive,
    rankDecimal,
    parseUuid,
    ...Array.from(WRITABLE_TIMES.keys(), (type) => (key: string) => parseTime(type, key)),
  ];
}

/** How many `keys` lie below `bound`, or with `isAfter` not above it; `undefined` unless all possible orders agree. */
function placeOf(keys: unknown[], bound: unknown, isAfter: boolean): number | undefined {
  const index = keys.indexOf(bound);
  if (index >= 0 || keys.length === 0) return Math.max(0, index + Number(isAfter));
  if (!keys.every((key) => typeof key === typeof bound && key instanceof Date === bound instanceof Date)) {
    return undefined;
  }
  const places = new Set<number>();
  for (const rank of ordersOf(bound)) {
    try {
      const [limit, ...ranks] = [bound, ...keys].map((key) => rank(key as never));
      if (ranks.some((each, i) => i > 0 && compareRanks(ranks[i - 1], each) >= 0)) continue;
      places.add(ranks.filter((each) => compareRanks(each, limit) < Number(isAfter)).length);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
  }
  return places.size === 1 ? [...places][0] : undefined;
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
  // A TreeMap's view says whether it has each bound. A skip list's has null for none.
  const start = (fields.fromStart ?? lo === null) ? 0 : placeOf(keys, lo, fields.loInclusive !== true);
  const end = (fields.toEnd ?? hi === null) ? keys.length : placeOf(keys, hi, fields.hiInclusive === true);
  if (start === undefined || end === undefined) return undefined;
  const inRange = keys.slice(start, end);
  return (isDescending ? inRange.reverse() : inRange).flatMap((key) => [key, m.get(key) as unknown]);
}

export function sortedViewConverters(): Record<string, Converter> {
  const bounds = ['m', 'lo', 'hi', 'loInclusive', 'hiInclusive'];
  const tree = [...bounds, 'fromStart', 'toEnd'];
  return {
    'java.util.TreeMap': notingOrder(MAPS.TreeMap),
    'java.util.concurrent.ConcurrentSkipListMap': notingOrder(MAPS['concurrent.ConcurrentSkipListMap']),
    'java.util.TreeMap$AscendingSubMap': map(tree, (source, context) =>
      entriesInRange(source, context, false),
    ),
    'java.util.TreeMap$DescendingSubMap': map([...tree, 'reverseComparator'], (source, context) =>
      entriesInRange(source, context, true),
    ),
    'java.util.concurrent.ConcurrentSkipListMap$SubMap': map([...bounds, 'isDescending'], (source, context) =>
      entriesInRange(source, context, source.fields.isDescending === true),
    ),
  };
}
