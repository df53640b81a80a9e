// The JDK's lists and queues, from the "Serialized Form" pages of its documentation.

import { javaClass } from '../model/java-class.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc, Tc } from '../model/protocol.js';
import {
  counted,
  elementsOf,
  type Extract,
  inFields,
  list,
  MAX_ENTRIES,
  terminated,
  within,
  END,
} from './collections.js';
import { type Converter, fieldsOf, isBlockOf, isCount } from './converter.js';
import { type Members, type Sink, type Task, type Writer } from './writer.js';

const ARRAY_LIST = javaClass('java.util.ArrayList', 8683452581122892189n, Sc.Custom, [['size', 'I']]);
const LINKED_LIST = javaClass('java.util.LinkedList', 876323262645176354n, Sc.Custom);
const ARRAY_DEQUE = javaClass('java.util.ArrayDeque', 2340985798034038923n, Sc.Custom);
const VECTOR = javaClass(
  'java.util.Vector',
  -2767605614048989439n,
  Sc.Custom,
  Object.entries({ capacityIncrement: 'I', elementCount: 'I', elementData: '[Ljava/lang/Object;' }),
);
const STACK = javaClass('java.util.Stack', 1224463164541339165n, Sc.Serializable, [], VECTOR);
const TRANSFER_QUEUE = javaClass(
  'java.util.concurrent.LinkedTransferQueue',
  -3223113410248163686n,
  Sc.Custom,
);

export const LIST_CLASSES = [ARRAY_LIST, LINKED_LIST, ARRAY_DEQUE, VECTOR, STACK];

/** The items after an int that gives a capacity. The field `size` has their count. */
const sized: Extract = ({ fields, annotations }) =>
  isBlockOf(annotations[0], 4) && fields.size === annotations.length - 1 ? annotations.slice(1) : undefined;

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

const LOCK_FIELDS = ['lock', 'notEmpty', 'notFull'];

/** By name within `java.util`. Subclasses that add no data, such as Stack, inherit. */
export const LISTS: Readonly<Record<string, Converter>> = {
  ArrayList: list(fieldsOf(ARRAY_LIST), sized),
  LinkedList: list([], counted(4)),
  Vector: list(fieldsOf(VECTOR), ring('elementData', 'elementCount')),
  ArrayDeque: list([], counted(4)),
  PriorityQueue: list(['size', 'comparator'], sized),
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
  Collections$EmptyList: list([], inFields()),
  Collections$SingletonList: list(['element'], inFields('element')),
  Collections$CopiesList: list(['n', 'element'], copies),
};

const ANY: Members = { isMap: false, allowsNull: true, end: END };

function writeCounted(items: unknown[], sink: Sink, form = ANY): Task {
  sink.block(4).writeInt(items.length);
  return sink.members(items, form);
}

function writeVector(items: unknown[], sink: Sink): Task {
  sink.out.writeInt(0).writeInt(items.length);
  sink.beginArray(items.length);
  return sink.members(items, ANY);
}

export function listWriters(): Writer[] {
  const writer = (type: JavaClass, write: (items: unknown[], sink: Sink) => Task): Writer => ({
    name: type.name,
    type,
    kind: type === ARRAY_DEQUE || type === TRANSFER_QUEUE ? undefined : 'list',
    itemsOf: elementsOf,
    write: (value, sink) => write(elementsOf(value), sink),
  });
  return [
    writer(ARRAY_LIST, (items, sink) => {
      sink.out.writeInt(items.length);
      return writeCounted(items, sink);
    }),
    writer(LINKED_LIST, writeCounted),
    writer(ARRAY_DEQUE, (items, sink) => writeCounted(items, sink, { ...ANY, allowsNull: false })),
    writer(VECTOR, writeVector),
    writer(STACK, writeVector),
    // The one blocking queue that has no locks among its data.
    writer(TRANSFER_QUEUE, (items, sink) =>
      sink.members(items, { ...ANY, allowsNull: false, end: [Tc.Null, ...END] }),
    ),
  ];
}
