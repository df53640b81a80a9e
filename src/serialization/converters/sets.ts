// The JDK's sets, from the "Serialized Form" pages of its documentation.

import { javaClass } from '../model/java-class.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';
import { capacityFor, counted, elementsOf, inFields, LOAD_FACTOR, set, within, END } from './collections.js';
import type { Converter } from './converter.js';
import { type Sink, type Task, type Writer } from './writer.js';

const HASH_SET = javaClass('java.util.HashSet', -5024744406713321676n, Sc.Custom);
const LINKED_HASH_SET = javaClass(
  'java.util.LinkedHashSet',
  -2851667679971038690n,
  Sc.Serializable,
  [],
  HASH_SET,
);
const TREE_SET = javaClass('java.util.TreeSet', -2479143000061671589n, Sc.Custom);

export const SET_CLASSES = [HASH_SET, LINKED_HASH_SET, TREE_SET];

/** By name within `java.util`. Subclasses that add no data, such as LinkedHashSet, inherit. */
export const SETS: Readonly<Record<string, Converter>> = {
  HashSet: set([], counted(12)),
  TreeSet: set([], counted(4, 1, 1)),
  EnumSet$SerializationProxy: set(['elementType', 'elements'], within('elements')),
  'concurrent.CopyOnWriteArraySet': set(['al'], within('al')),
  'concurrent.ConcurrentSkipListSet': set(['m'], within('m')),
  'concurrent.ConcurrentHashMap$KeySetView': set(['map', 'value'], within('map')),
  Collections$EmptySet: set([], inFields()),
  Collections$SingletonSet: set(['element'], inFields('element')),
  Collections$SetFromMap: set(['m'], within('m')),
};

function writeHashed(items: unknown[], sink: Sink): Task {
  sink.block(12).writeInt(capacityFor(items.length)).writeFloat(LOAD_FACTOR).writeInt(items.length);
  return sink.members(items, { isMap: false, allowsNull: true, keys: 'hashed', end: END });
}

/** The null is the comparator. */
function writeSorted(items: unknown[], sink: Sink): Task {
  sink.out.writeByte(Tc.Null);
  sink.block(4).writeInt(items.length);
  return sink.members(items, { isMap: false, allowsNull: false, keys: 'sorted', end: END });
}

export function setWriters(): Writer[] {
  const writer = (type: JavaClass, write: typeof writeHashed): Writer => ({
    name: type.name,
    type,
    kind: 'set',
    itemsOf: elementsOf,
    write: (value, sink) => write(elementsOf(value), sink),
  });
  return [writer(HASH_SET, writeHashed), writer(LINKED_HASH_SET, writeHashed), writer(TREE_SET, writeSorted)];
}
