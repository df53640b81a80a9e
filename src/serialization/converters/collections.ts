// The JDK's collections, from the "Serialized Form" pages of its documentation.

import { i32At } from '../../format/cursor.js';
import type { JavaObject } from '../java-values.js';
import {
  type Converter,
  type ConverterContext,
  isBlock,
  isBlockOf,
  isCount,
  onlyFields,
} from './converter.js';

type Collection = unknown[] | Set<unknown> | Map<unknown, unknown>;

/** Gives a new array of the elements, or of keys and values in turn. `undefined` says that the shape is unexpected. */
type Extract = (source: JavaObject, context: ConverterContext) => unknown[] | undefined;

/** V8's limit on a Set or Map. */
const MAX_ENTRIES = 2 ** 24;

/** Declines where JavaScript would merge keys that Java keeps apart, or turn the key -0 into 0. */
function fill(items: unknown[] | undefined, context: ConverterContext<Collection>): Collection | undefined {
  const { target } = context;
  if (!items || items.some(isBlock)) return undefined;
  if (Array.isArray(target)) {
    // Pushing leaves room for 17 elements, which is most of the size of a short list.
    if (!context.isUnfinished(target)) return items;
    for (const item of items) target.push(item);
    return target;
  }
  const stride = target instanceof Map ? 2 : 1;
  if (items.length > stride * MAX_ENTRIES) return undefined;
  for (let i = 0; i < items.length; i += stride) {
    if (Object.is(items[i], -0)) return undefined;
    if (target instanceof Map) target.set(items[i], items[i + 1]);
    else target.add(items[i]);
  }
  return target.size * stride === items.length ? target : undefined;
}

function collection(create: (source: JavaObject) => Collection) {
  return (fields: string[], extract: Extract): Converter<Collection> => ({
    accepts: onlyFields(...fields),
    create,
    convert: (source, context) => fill(extract(source, context), context),
  });
}

const list = collection(() => []);
const set = collection(() => new Set());
const map = collection(() => new Map());

/** The items after a block of `size` bytes that ends in their count. `before` objects precede the block. */
function counted(size: number, stride = 1, before = 0): Extract {
  return ({ annotations }) => {
    const block = annotations[before];
    const count = annotations.length - before - 1;
    return isBlockOf(block, size) && i32At(block, size - 4) * stride === count
      ? annotations.slice(before + 1)
      : undefined;
  };
}

/** The items after an int that gives a capacity. The field `size` has their count. */
const sized: Extract = ({ fields, annotations }) =>
  isBlockOf(annotations[0], 4) && fields.size === annotations.length - 1 ? annotations.slice(1) : undefined;

/** The items before the `nulls` that end them. */
function terminated(nulls: number): Extract {
  return ({ annotations }) => {
    const end = annotations.length - nulls;
    return end >= 0 && annotations.slice(end).every((item) => item === null)
      ? annotations.slice(0, end)
      : undefined;
  };
}

function inFields(...names: string[]): Extract {
  return ({ fields, annotations }) =>
    annotations.length === 0 && names.every((name) => name in fields)
      ? names.map((name) => fields[name])
      : undefined;
}

/** The elements of the array, or the keys of the map, in a field. */
function within(name: string): Extract {
  return ({ fields, annotations }, context) => {
    const inner = fields[name];
    if (annotations.length > 0 || context.isUnfinished(inner)) return undefined;
    if (Array.isArray(inner)) return context.afford(inner.length) ? inner.slice() : undefined;
    return inner instanceof Map && context.afford(inner.size) ? [...inner.keys()] : undefined;
  };
}

/** `count` elements of a circular buffer, from `first`. */
function ring(name: string, count: string, first?: string): Extract {
  return (source, context) => {
    const items = within(name)(source, context);
    const length = source.fields[count];
    const start = first ? source.fields[first] : 0;
    if (!items || !isCount(length, items.length) || !isCount(start, items.length)) return undefined;
    return Array.from({ length }, (_, i) => items[(start + i) % items.length]);
  };
}

const copies: Extract = ({ fields: { n, element }, annotations }, context) =>
  annotations.length === 0 && element !== undefined && isCount(n, MAX_ENTRIES) && context.afford(n)
    ? new Array<unknown>(n).fill(element)
    : undefined;

/** A view has the value of the collection behind it, so the two stay one collection, as they were in Java. */
function wrapper(delegate: string, ...others: string[]): Converter {
  return {
    accepts: onlyFields(delegate, ...others),
    delegate,
    convert({ fields, annotations }) {
      const inner = fields[delegate];
      const isCollection = Array.isArray(inner) || inner instanceof Set || inner instanceof Map;
      return isCollection && annotations.length === 0 ? inner : undefined;
    },
  };
}

/** `List.of`, `Set.of` and `Map.of` share one serial proxy, whose tag says which it stands for. */
const enum Immutable {
  List = 1,
  Set = 2,
  Map = 3,
  ListWithNulls = 4,
}

function immutableKind({ fields }: JavaObject): number {
  return typeof fields.tag === 'number' ? fields.tag & 0xff : 0;
}

const immutable = collection((source) => {
  const kind = immutableKind(source);
  return kind === Immutable.Set ? new Set() : kind === Immutable.Map ? new Map() : [];
})(['tag'], (source, context) => {
  const kind = immutableKind(source);
  return kind >= Immutable.List && kind <= Immutable.ListWithNulls ? counted(4)(source, context) : undefined;
});

const HASH_FIELDS = ['loadFactor', 'threshold'];
const LOCK_FIELDS = ['lock', 'notEmpty', 'notFull'];
const hashed = counted(8, 2);

const collectionView = wrapper('c', 'list', 'ss', 'ns', 'queue', 'mutex', 'type', 'zeroLengthElementArray');
const mapView = wrapper('m', 'sm', 'nm', 'mutex', 'keyType', 'valueType');
const VIEWS = ['Unmodifiable', 'Synchronized', 'Checked'].flatMap((kind) => [
  ...['Collection', 'List', 'Queue', 'Set', 'SortedSet', 'NavigableSet'].map(
    (type) => [`Collections$${kind}${type}`, collectionView] as const,
  ),
  ...['Map', 'SortedMap', 'NavigableMap'].map((type) => [`Collections$${kind}${type}`, mapView] as const),
]);

/** By name within `java.util`. Subclasses that add no data, such as Stack and LinkedHashSet, inherit. */
export const COLLECTIONS: Readonly<Record<string, Converter>> = {
  ArrayList: list(['size'], sized),
  LinkedList: list([], counted(4)),
  Vector: list(['capacityIncrement', 'elementCount', 'elementData'], ring('elementData', 'elementCount')),
  ArrayDeque: list([], counted(4)),
  PriorityQueue: list(['size', 'comparator'], sized),
  Arrays$ArrayList: wrapper('a'),
  'concurrent.CopyOnWriteArrayList': list([], counted(4)),
  'concurrent.ConcurrentLinkedQueue': list([], terminated(1)),
  'concurrent.ConcurrentLinkedDeque': list([], terminated(1)),
  'concurrent.LinkedTransferQueue': list([], terminated(1)),
  'concurrent.LinkedBlockingQueue': list(
    ['capacity', 'count', 'putLock', 'takeLock', ...LOCK_FIELDS],
    terminated(1),
  ),
  'concurrent.LinkedBlockingDeque': list(['capacity', ...LOCK_FIELDS], terminated(1)),
  'concurrent.ArrayBlockingQueue': list(
    ['count', 'putIndex', 'takeIndex', 'items', ...LOCK_FIELDS],
    ring('items', 'count', 'takeIndex'),
  ),
  'concurrent.PriorityBlockingQueue': list(['q', ...LOCK_FIELDS], within('q')),

  HashSet: set([], counted(12)),
  TreeSet: set([], counted(4, 1, 1)),
  EnumSet$SerializationProxy: set(['elementType', 'elements'], within('elements')),
  'concurrent.CopyOnWriteArraySet': set(['al'], within('al')),
  'concurrent.ConcurrentSkipListSet': set(['m'], within('m')),
  'concurrent.ConcurrentHashMap$KeySetView': set(['map', 'value'], within('map')),

  HashMap: map(HASH_FIELDS, hashed),
  LinkedHashMap: map([...HASH_FIELDS, 'accessOrder'], hashed),
  Hashtable: map(HASH_FIELDS, hashed),
  // A Map has no place for defaults.
  Properties: map([...HASH_FIELDS, 'defaults'], (source, context) =>
    source.fields.defaults === null ? hashed(source, context) : undefined,
  ),
  TreeMap: map(['comparator'], counted(4, 2)),
  EnumMap: map(['keyType'], counted(4, 2)),
  IdentityHashMap: map(['size'], counted(4, 2)),
  'concurrent.ConcurrentHashMap': map(['segmentMask', 'segmentShift', 'segments'], terminated(2)),
  'concurrent.ConcurrentSkipListMap': map(['comparator'], terminated(1)),

  CollSer: immutable,
  Collections$EmptyList: list([], inFields()),
  Collections$EmptySet: set([], inFields()),
  Collections$EmptyMap: map([], inFields()),
  Collections$SingletonList: list(['element'], inFields('element')),
  Collections$SingletonSet: set(['element'], inFields('element')),
  Collections$SingletonMap: map(['k', 'v'], inFields('k', 'v')),
  Collections$CopiesList: list(['n', 'element'], copies),
  Collections$SetFromMap: set(['m'], within('m')),
  Collections$AsLIFOQueue: wrapper('q'),
  ...Object.fromEntries(VIEWS),
};
