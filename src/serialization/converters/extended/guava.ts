// Guava's immutable collections, which are written through proxies, and its multimaps.

import { i32At } from '../../../format/cursor.js';
import { JavaEnum, type JavaObject } from '../../model/java-values.js';
import { type Extract, fill, list, map, MAX_ENTRIES, set } from '../collections.js';
import { type Converter, type ConverterContext, isBlock, isBlockOf } from '../converter.js';
import { wrapper } from '../views.js';

/** A copy of the elements of a collection that is complete. */
function itemsIn(value: unknown, context: ConverterContext): unknown[] | undefined {
  const size = Array.isArray(value) ? value.length : value instanceof Set ? value.size : undefined;
  return size !== undefined && !context.isUnfinished(value) && context.afford(size)
    ? [...(value as unknown[])]
    : undefined;
}

const inField =
  (name: string): Extract =>
  ({ fields }, context) =>
    itemsIn(fields[name], context);

const keysAndValues: Extract = ({ fields }, context) => {
  const [keys, values] = [itemsIn(fields.keys, context), itemsIn(fields.values, context)];
  return keys && values?.length === keys.length ? keys.flatMap((key, i) => [key, values[i]]) : undefined;
};

/** A multiset is a list that has each element as often as it counts. */
const repeated: Extract = ({ fields: { counts, elements } }, context) => {
  const items = itemsIn(elements, context);
  if (
    !(counts instanceof Int32Array) ||
    items?.length !== counts.length ||
    counts.some((count) => count < 0)
  ) {
    return undefined;
  }
  const total = counts.reduce((sum, count) => sum + count, 0);
  return total <= MAX_ENTRIES && context.afford(total)
    ? items.flatMap((item, i) => new Array<unknown>(counts[i]).fill(item))
    : undefined;
};

/** The int that is an annotation of its own at `at`, or -1. */
function countAt({ annotations }: JavaObject, at: number): number {
  const block = annotations[at];
  return isBlockOf(block, 4) ? i32At(block, 0) : -1;
}

type Groups = Map<unknown, unknown[]>;

/** After `before` comparators: the number of keys, and then each key, its number of values, and those. */
function byKey(source: JavaObject, before: number): Groups | undefined {
  const { annotations } = source;
  const groups: Groups = new Map();
  let at = before + 1;
  while (at < annotations.length && groups.size < MAX_ENTRIES) {
    const count = countAt(source, at + 1);
    if (count < 0 || Object.is(annotations[at], -0)) return undefined;
    groups.set(annotations[at], annotations.slice(at + 2, (at += 2 + count)));
  }
  return at === annotations.length && groups.size === countAt(source, before) ? groups : undefined;
}

/** The classes that `equals` tells apart exactly as their values differ here. */
const PLAIN_KEYS =
  /^java\.(lang\.(?!StringBu)\w+|math\.\w+|time\.\w+|util\.(UUID|Date|Currency)|sql\.(Date|Time|Timestamp))$/;

/** What a key is `equals` by, or `undefined` where only Java could tell. */
function identityOf(key: unknown, className: unknown): unknown {
  if (key === null || key instanceof JavaEnum) return key;
  if (typeof className !== 'string' || !PLAIN_KEYS.test(className)) return undefined;
  return key instanceof Date
    ? `date ${key.getTime()}`
    : typeof key === 'object'
      ? undefined
      : `${className} ${key as string}`;
}

/** From `at`: the number of entries, and then each key and value. The annotations before that are the keys, in their order. */
function byEntry(source: JavaObject, context: ConverterContext, at: number): Groups | undefined {
  const { annotations } = source;
  const classes = (context.classes as JavaObject).annotations;
  const size = annotations.length - at - 1;
  if (2 * countAt(source, at) !== size || size > MAX_ENTRIES) return undefined;
  const groups: Groups = new Map();
  const byIdentity = new Map<unknown, unknown[]>();
  let hasOpaqueKey = false;
  for (let i = 1; i < annotations.length; i += i < at ? 1 : 2) {
    if (i === at && ++i === annotations.length) break;
    const key = annotations[i];
    if (typeof key === 'string' && !context.afford(key.length / 8)) return undefined;
    const identity = identityOf(key, classes[i]);
    // Two of these may be equal in Java unless it has listed both. One that is no object here may be two there.
    const isOpaque = identity === undefined;
    if (Object.is(key, -0) || (isOpaque && typeof key !== 'object' && at === 0)) return undefined;
    let values = byIdentity.get(isOpaque ? key : identity);
    if (!values) {
      if (groups.has(key) || (i > at && (at > 0 || (isOpaque && hasOpaqueKey)))) return undefined;
      hasOpaqueKey ||= isOpaque;
      groups.set(key, (values = []));
      byIdentity.set(isOpaque ? key : identity, values);
    } else if (i < at) return undefined;
    if (i > at) values.push(annotations[i + 1]);
  }
  return groups;
}

/** It writes its keys first. An empty one writes its two counts together. */
function linkedHash(source: JavaObject, context: ConverterContext): Groups | undefined {
  const [first] = source.annotations;
  if (source.annotations.length <= 1) {
    return isBlockOf(first, 8) && first.every((byte) => byte === 0) ? new Map() : undefined;
  }
  const count = countAt(source, 0);
  return count < 0 ? undefined : byEntry(source, context, 1 + count);
}

function multimap(
  hasSets: boolean,
  group: (source: JavaObject, context: ConverterContext) => Groups | undefined,
): Converter {
  return map([], (source, context) => {
    // Each key gets a collection, which takes far more memory than its few bytes of input.
    const groups = context.afford(8 * source.annotations.length) ? group(source, context) : undefined;
    const entries = Array.from(groups ?? [], ([key, items]) => [
      key,
      hasSets ? fill(items, { ...context, target: new Set() }) : items,
    ]);
    const isWhole =
      groups && entries.every(([, values]) => values && !(Array.isArray(values) && values.some(isBlock)));
    return isWhole ? entries.flat() : undefined;
  });
}

/** One from `MultimapBuilder` writes its factory, and then the very map of collections. */
const built: Extract = ({ annotations: [, inner, ...rest] }, context) =>
  inner instanceof Map && rest.length === 0 && !context.isUnfinished(inner) && context.afford(inner.size)
    ? [...(inner as Groups)].flat()
    : undefined;

export function guavaConverters(): Record<string, Converter> {
  const converters = {
    ImmutableList$SerializedForm: list(['elements'], inField('elements')),
    ImmutableAsList$SerializedForm: list(['collection'], inField('collection')),
    ImmutableSet$SerializedForm: set(['elements'], inField('elements')),
    ImmutableSortedSet$SerializedForm: set(['comparator', 'elements'], inField('elements')),
    ImmutableEnumSet$EnumSerializedForm: wrapper('delegate'),
    ImmutableMap$SerializedForm: map(['keys', 'values'], keysAndValues),
    ImmutableSortedMap$SerializedForm: map(['keys', 'values', 'comparator'], keysAndValues),
    ImmutableEnumMap$EnumSerializedForm: wrapper('delegate'),
    ImmutableMultiset$SerializedForm: list(['counts', 'elements'], repeated),
    ImmutableSortedMultiset$SerializedForm: list(['comparator', 'counts', 'elements'], repeated),
    ImmutableListMultimap: multimap(false, (source) => byKey(source, 0)),
    ImmutableSetMultimap: multimap(true, (source) => byKey(source, 1)),
    ArrayListMultimap: multimap(false, (source) => byKey(source, 0)),
    HashMultimap: multimap(true, (source) => byKey(source, 0)),
    TreeMultimap: multimap(true, (source) => byKey(source, 2)),
    LinkedListMultimap: {
      ...multimap(false, (source, context) => byEntry(source, context, 0)),
      needsClasses: true,
    },
    LinkedHashMultimap: { ...multimap(true, linkedHash), needsClasses: true },
    Multimaps$CustomMultimap: map([], built),
    Multimaps$CustomListMultimap: map([], built),
    Multimaps$CustomSetMultimap: map([], built),
    Multimaps$CustomSortedSetMultimap: map([], built),
  };
  return Object.fromEntries(
    Object.entries(converters).map(([name, converter]) => [`com.google.common.collect.${name}`, converter]),
  );
}
