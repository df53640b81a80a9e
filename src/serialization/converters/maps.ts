// The JDK's maps, from the "Serialized Form" pages of its documentation.

import { isPlainObject, typeTag } from '../../base/arguments.js';
import { javaClass } from '../model/java-class.js';
import { itemsOf } from '../model/java-values.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';
import { capacityFor, counted, END, inFields, LOAD_FACTOR, map, terminated } from './collections.js';
import { type Converter, fieldsOf } from './converter.js';
import { mustBe, Refusal, type Sink, type Task, type Writer } from './writer.js';

const HASH_FIELDS = Object.entries({ loadFactor: 'F', threshold: 'I' });
const HASH_MAP = javaClass('java.util.HashMap', 362498820763181265n, Sc.Custom, HASH_FIELDS);
const LINKED_HASH_MAP = javaClass(
  'java.util.LinkedHashMap',
  3801124242820219131n,
  Sc.Serializable,
  [['accessOrder', 'Z']],
  HASH_MAP,
);
const HASHTABLE = javaClass('java.util.Hashtable', 1421746759512286392n, Sc.Custom, HASH_FIELDS);
const PROPERTIES = javaClass(
  'java.util.Properties',
  4112578634029874840n,
  Sc.Serializable,
  [['defaults', 'Ljava/util/Properties;']],
  HASHTABLE,
);
const TREE_MAP = javaClass('java.util.TreeMap', 919286545866124006n, Sc.Custom, [
  ['comparator', 'Ljava/util/Comparator;'],
]);
const CONCURRENT_HASH_MAP = javaClass(
  'java.util.concurrent.ConcurrentHashMap',
  7249069246763182397n,
  Sc.Custom,
  Object.entries({
    segmentMask: 'I',
    segmentShift: 'I',
    segments: '[Ljava/util/concurrent/ConcurrentHashMap$Segment;',
  }),
);
const SKIP_LIST_MAP = javaClass(
  'java.util.concurrent.ConcurrentSkipListMap',
  -8627078645895051609n,
  Sc.Custom,
  [['comparator', 'Ljava/util/Comparator;']],
);

export const MAP_CLASSES = [HASH_MAP, LINKED_HASH_MAP, HASHTABLE, PROPERTIES, TREE_MAP, CONCURRENT_HASH_MAP];

const hashed = counted(8, 2);

/** By name within `java.util`. */
export const MAPS: Readonly<Record<string, Converter>> = {
  HashMap: map(fieldsOf(HASH_MAP), hashed),
  LinkedHashMap: map(fieldsOf(LINKED_HASH_MAP), hashed),
  Hashtable: map(fieldsOf(HASHTABLE), hashed),
  // A Map has no place for defaults.
  Properties: map(fieldsOf(PROPERTIES), (source, context) =>
    source.fields.defaults === null ? hashed(source, context) : undefined,
  ),
  TreeMap: map(fieldsOf(TREE_MAP), counted(4, 2)),
  EnumMap: map(['keyType'], counted(4, 2)),
  IdentityHashMap: map(['size'], counted(4, 2)),
  'concurrent.ConcurrentHashMap': map(fieldsOf(CONCURRENT_HASH_MAP), terminated(2)),
  'concurrent.ConcurrentSkipListMap': map(['comparator'], terminated(1)),
  Collections$EmptyMap: map([], inFields()),
  Collections$SingletonMap: map(['k', 'v'], inFields('k', 'v')),
};

/** The keys and values in turn. */
export function entriesIn(value: unknown): unknown[] {
  if (typeTag(value) === 'Map') return itemsOf(value as Map<unknown, unknown>);
  if (!isPlainObject(value)) throw mustBe('a Map or a plain object', value);
  if (
    Object.getOwnPropertySymbols(value).some((key) => Object.prototype.propertyIsEnumerable.call(value, key))
  ) {
    throw new Refusal(TypeError, 'it has a symbol as a key');
  }
  const items: unknown[] = [];
  for (const key of Object.keys(value)) items.push(key, value[key]);
  return items;
}

/** The figures are those of a map that was made empty and then filled. */
function writeHashMap(items: unknown[], sink: Sink, end: readonly number[]): Task {
  const size = items.length / 2;
  const capacity = capacityFor(size);
  sink.out.writeFloat(LOAD_FACTOR).writeInt(size === 0 ? 0 : capacity * LOAD_FACTOR);
  sink.block(8).writeInt(capacity).writeInt(size);
  return sink.members(items, { isMap: true, allowsNull: true, keys: 'hashed', end });
}

function writeHashtable(items: unknown[], sink: Sink, end: readonly number[]): Task {
  const size = items.length / 2;
  let capacity = 11;
  while (size > capacity * LOAD_FACTOR) capacity = 2 * capacity + 1;
  sink.out.writeFloat(LOAD_FACTOR).writeInt(Math.floor(capacity * LOAD_FACTOR));
  sink.block(8).writeInt(capacity).writeInt(size);
  return sink.members(items, { isMap: true, allowsNull: false, keys: 'hashed', end });
}

/** The null is the comparator. */
function writeTreeMap(items: unknown[], sink: Sink): Task {
  sink.out.writeByte(Tc.Null);
  sink.block(4).writeInt(items.length / 2);
  return sink.members(items, { isMap: true, allowsNull: true, keys: 'sorted', end: END });
}

function writeSkipList(items: unknown[], sink: Sink): Task {
  sink.out.writeByte(Tc.Null);
  return sink.members(items, { isMap: true, allowsNull: false, keys: 'sorted', end: [Tc.Null, ...END] });
}

/** The fields describe 16 segments, which no JDK has used since version 7. So none is written. */
function writeConcurrent(items: unknown[], sink: Sink): Task {
  sink.out.writeInt(15).writeInt(28).writeByte(Tc.Null);
  return sink.members(items, {
    isMap: true,
    allowsNull: false,
    keys: 'hashed',
    end: [Tc.Null, Tc.Null, ...END],
  });
}

export function mapWriters(): Writer[] {
  const writer = (type: JavaClass, write: typeof writeTreeMap): Writer => ({
    name: type.name,
    type,
    kind: 'map',
    itemsOf: entriesIn,
    write: (value, sink) => write(entriesIn(value), sink),
  });
  // What follows the entries is the subclass's one field: `accessOrder` is false, and there are no `defaults`.
  return [
    writer(HASH_MAP, (entries, sink) => writeHashMap(entries, sink, END)),
    writer(LINKED_HASH_MAP, (entries, sink) => writeHashMap(entries, sink, [...END, 0])),
    writer(HASHTABLE, (entries, sink) => writeHashtable(entries, sink, END)),
    writer(PROPERTIES, (entries, sink) => writeHashtable(entries, sink, [...END, Tc.Null])),
    writer(TREE_MAP, writeTreeMap),
    writer(CONCURRENT_HASH_MAP, writeConcurrent),
    writer(SKIP_LIST_MAP, writeSkipList),
  ];
}
