// Where each of the JDK's collections has its members among its nodes, and how to give it others.
// All else that it wrote stays: its comparator, its load factor, its locks.

import { dataViewOf } from '../../format/cursor.js';
import { BUILT_IN } from '../converters/built-in.js';
import { Refusal } from '../converters/writer.js';
import { javaClass } from '../model/java-class.js';
import { type Collection, JavaValue } from '../model/java-values.js';
import type { ArrayNode, BlockData, ClassDescriptor, JavaClass, ObjectNode, Value } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';
import { parseObjectStream } from '../readers/deserialize.js';
import { arrayClass } from '../write/array-class.js';
import { elementOf } from '../write/classes.js';
import { collectionKindOf } from '../write/jdk-types.js';
import { serialize } from '../write/object-output.js';
import { writeObjectStream } from '../write/write-object-stream.js';
import {
  annotatedData,
  cannotChange,
  changed,
  classNameAt,
  DRAFT,
  fieldOf,
  isInstance,
  lineageOf,
} from './nodes.js';

export interface Store {
  /** The elements, or the keys and values in turn. */
  readonly members: readonly Value[];
  /** Which of them may be null. */
  readonly nulls: 'none' | 'values' | 'all';
  /** What Java does with the keys as it reads them: it hashes them, trusts their order, or compares them anew. */
  readonly keys?: 'hashed' | 'sorted' | 'heap';
  readonly comparator?: Value;
  /** The classes that its elements, or its keys and its values, must be of. */
  readonly types?: readonly (string | undefined)[];
  /** For a set that keeps its elements in another collection: that one. */
  readonly backing?: ObjectNode | ArrayNode;
  /** Whether another number of members makes it another class. */
  readonly isFixed?: boolean;
  /** A new node with other members, which are nodes or yet to be placed. */
  with(members: readonly unknown[]): ObjectNode | ArrayNode;
}

type Traits = Partial<Pick<Store, 'nulls' | 'keys' | 'comparator' | 'types'>>;

/** `depth` counts the collections around this one that only stand for it. */
type Form = (node: ObjectNode, depth: number) => Store | undefined;

export const MAX_WRAPPERS = 32;

export function storeOf(node: unknown, depth = 0): Store | undefined {
  const given = node as Value | undefined;
  if (given?.kind === 'array' && given.descriptor.name.length > 2) {
    const types = [elementOf(given.descriptor.name)];
    return {
      members: given.values as Value[],
      nulls: 'all',
      types,
      with: (values) => ({ ...given, handle: DRAFT, values: values as Value[] }),
    };
  }
  if (given?.kind !== 'object' || depth > MAX_WRAPPERS) return undefined;
  for (const name of lineageOf(given.descriptor)) {
    const delegate = BUILT_IN.get(name)?.delegate;
    if (delegate) return wrapper(given, delegate, depth);
    const short = name.replace(/^(java\.util\.(concurrent\.)?|com\.google\.common\.collect\.)/, '');
    if (short !== name && Object.hasOwn(FORMS, short)) return FORMS[short](given, depth);
  }
  return undefined;
}

/** `side` is 1 for a map's values, and else 0. */
export function takesNull({ nulls }: Store, side: number): boolean {
  return nulls === 'all' || (nulls === 'values' && side === 1);
}

/** The class that a field names. */
function typeIn(node: ObjectNode, name: string): string | undefined {
  const field = fieldOf(node, name) as Value | undefined;
  return field?.kind === 'class' ? field.descriptor.name : undefined;
}

/** What a checked view, an `EnumSet` or an `EnumMap` takes. */
function typesOf(node: ObjectNode): Store['types'] {
  const first = typeIn(node, 'type') ?? typeIn(node, 'elementType') ?? typeIn(node, 'keyType');
  return first === undefined ? undefined : [first, typeIn(node, 'valueType')];
}

/** What the members of a collection must be, which any of the `views` of it may ask for. */
export function typesFor(store: Store, views: readonly unknown[] | null | undefined): Store['types'] {
  return (
    (views as Value[] | null)?.map((view) => view?.kind === 'object' && typesOf(view)).find(Boolean) ||
    store.types
  );
}

function checkRoom(count: number, capacity: unknown): void {
  if (typeof capacity !== 'number' || count <= capacity) return;
  throw new Refusal(RangeError, `it has room for ${capacity} elements, not ${count}; remove some`);
}

/** The members follow a block that ends in their count, or that of their pairs. `before` objects precede the block. */
function counted(node: ObjectNode, stride: number, traits: Traits, before = 0): Store {
  const annotations = annotatedData(node)?.annotations ?? [];
  return {
    members: annotations.slice(before + 1) as Value[],
    nulls: 'all',
    ...traits,
    with(members) {
      const block = annotations[before] as BlockData;
      const [bytes, size] = [block.bytes.slice(), members.length / stride];
      dataViewOf(bytes).setInt32(bytes.length - 4, size);
      // A subclass may have a field of this name for a use of its own.
      const fields = 'size' in (annotatedData(node)?.fields ?? {}) ? { size } : {};
      return changed(node, fields, [...annotations.slice(0, before), { ...block, bytes }, ...members]);
    },
  };
}

/** So many nulls end the members. */
function terminated(node: ObjectNode, nulls: number, traits: Traits = {}): Store {
  const annotations = annotatedData(node)?.annotations ?? [];
  return {
    members: annotations.slice(0, -nulls) as Value[],
    nulls: 'none',
    ...traits,
    with(members) {
      checkRoom(members.length, annotatedData(node)?.fields.capacity);
      return changed(node, {}, [...members, ...annotations.slice(-nulls)]);
    },
  };
}

/** The members are in the array in this field: `count` of them from `first`, in a circle. */
function inArray(
  node: ObjectNode,
  name: string,
  count: unknown,
  first: unknown,
  rebuild: (members: readonly unknown[], room: number) => object,
): Store | undefined {
  const array = storeOf(fieldOf(node, name));
  if (!array) return undefined;
  const room = array.members.length;
  return {
    members: Array.from(
      { length: (count ?? room) as number },
      (_, i) => array.members[((first as number) + i) % room],
    ),
    nulls: 'all',
    with(members) {
      const { length, ...fields } = { length: members.length, ...rebuild(members, room) };
      return changed(node, {
        ...fields,
        [name]: array.with(Array.from({ length }, (_, i) => members[i] ?? null)),
      });
    },
  };
}

const EMPTY_VIEWS = [
  'java.util.Collections$UnmodifiableNavigableSet$EmptyNavigableSet',
  'java.util.Collections$UnmodifiableNavigableMap$EmptyNavigableMap',
];

/** `Collections.emptyNavigableSet()` is read as the one empty set, whatever it holds. Its superclass is not. */
export function asOrdinaryView(node: ObjectNode): ObjectNode {
  const { name, superclass } = node.descriptor;
  return superclass && EMPTY_VIEWS.includes(name) ? { ...node, descriptor: superclass } : node;
}

/** A view may have the collection in several fields, and itself as its lock. */
function wrapper(node: ObjectNode, delegate: string, depth: number): Store | undefined {
  const old = fieldOf(node, delegate);
  const inner = storeOf(old, depth + 1);
  return (
    inner && {
      ...inner,
      types: typesOf(node) ?? inner.types,
      with(members) {
        const [copy, rebuilt] = [changed(asOrdinaryView(node), {}), inner.with(members)];
        for (const { fields } of copy.classData) {
          for (const name in fields) {
            fields[name] = fields[name] === old ? rebuilt : fields[name] === node ? copy : fields[name];
          }
        }
        return copy;
      },
    }
  );
}

/** The members are those of the collection in this field, or with `valueForNew` its keys. */
function backed(
  node: ObjectNode,
  name: string,
  depth: number,
  traits: Traits,
  valueForNew?: () => unknown,
): Store | undefined {
  const backing = fieldOf(node, name) as ObjectNode;
  const inner = storeOf(backing, depth + 1);
  if (!inner) return undefined;
  const values = new Map(
    valueForNew &&
      inner.members.flatMap((key, i) =>
        i % 2 === 0 ? [[key as unknown, inner.members[i + 1]] as const] : [],
      ),
  );
  return {
    ...inner,
    ...traits,
    backing: inner.backing ?? layersOf(backing).at(-1),
    members: valueForNew ? inner.members.filter((_, i) => i % 2 === 0) : inner.members,
    with: (members) =>
      changed(node, {
        [name]: inner.with(
          valueForNew ? members.flatMap((key) => [key, values.get(key) ?? valueForNew()]) : members,
        ),
      }),
  };
}

/** A view, each view inside it, and last the collection behind them all. `node` must have a store. */
export function layersOf(node: ObjectNode): ObjectNode[] {
  const delegate = lineageOf(node.descriptor)
    .map((name) => BUILT_IN.get(name)?.delegate)
    .find(Boolean);
  return delegate ? [node, ...layersOf(fieldOf(node, delegate) as ObjectNode)] : [node];
}

const toNode = (value: unknown): ObjectNode => parseObjectStream(serialize(value))[0] as ObjectNode;

/** A view of `Collections.unmodifiable…` around what `empty` is written as. */
function unmodifiable(
  empty: unknown[] | Set<unknown> | Map<unknown, unknown>,
  members: readonly unknown[],
): ObjectNode {
  const inner = (storeOf(toNode(empty)) as Store).with(members);
  const type = (
    name: string,
    uid: bigint,
    fields: Record<string, string>,
    superclass?: JavaClass,
  ): ClassDescriptor =>
    ({
      ...javaClass(
        `java.util.Collections$Unmodifiable${name}`,
        uid,
        Sc.Serializable,
        Object.entries(fields),
        superclass,
      ),
      kind: 'descriptor',
      handle: 0,
    }) as ClassDescriptor;
  const collection = type('Collection', 1820017752578914078n, { c: 'Ljava/util/Collection;' });
  const descriptor =
    empty instanceof Map
      ? type('Map', -1034234728574286014n, { m: 'Ljava/util/Map;' })
      : empty instanceof Set
        ? type('Set', -9215047833775013803n, {}, collection)
        : type('List', -283967356065247728n, { list: 'Ljava/util/List;' }, collection);
  const classData = [descriptor.superclass, descriptor].flatMap((owner) =>
    owner?.fields.length
      ? [{ descriptor: owner, fields: { [owner.fields[0].name]: inner }, annotations: [], fieldsAt: 0 }]
      : [],
  );
  return { kind: 'object', handle: DRAFT, descriptor, classData };
}

/** The members are in these fields, so it has one size only. */
function fixed(create: () => Parameters<typeof unmodifiable>[0], ...names: string[]): Form {
  return (node) => ({
    members: names.map((name) => fieldOf(node, name) as Value),
    nulls: 'all',
    keys: Array.isArray(create()) ? undefined : 'hashed',
    isFixed: true,
    with: (members) =>
      members.length === names.length
        ? changed(node, Object.fromEntries(names.map((name, i) => [name, members[i]])))
        : unmodifiable(create(), members),
  });
}

const sorted = (node: ObjectNode): Traits => ({
  keys: 'sorted',
  comparator: fieldOf(node, 'comparator') as Value,
});

/** Guava's proxies have the elements in one array, or the keys in one and the values in another. */
function inArrays(node: ObjectNode, traits: Traits, ...names: string[]): Store | undefined {
  const arrays = names.flatMap((name) => storeOf(fieldOf(node, name), MAX_WRAPPERS + 1) ?? []);
  if (arrays.length < names.length) return undefined;
  const part = (members: readonly unknown[], side: number): unknown =>
    arrays[side].with(members.filter((_, i) => i % names.length === side));
  return {
    members: arrays[0].members.flatMap((_, i) => arrays.map(({ members }) => members[i])),
    nulls: 'none',
    ...traits,
    with: (members) =>
      changed(node, Object.fromEntries(names.map((name, side) => [name, part(members, side)]))),
  };
}

const DIRECTIONS: Readonly<Record<string, number | undefined>> = {
  'java.util.Comparators$NaturalOrderComparator': 1,
  'com.google.common.collect.NaturalOrdering': 1,
  'java.util.Collections$ReverseComparator': -1,
};

/** 1 or -1 for a comparator that gives the natural order or its reverse, and else 0. */
export function directionOf({ comparator = null }: Store): number {
  return comparator === null ? 1 : Number(DIRECTIONS[classNameAt(comparator) as string]) || 0;
}

const empties = /* @__PURE__ */ new Map<string, ObjectNode>();

/** The node and the value of an empty collection or array of objects, of a class that `serialize` writes. */
export function emptyOf(className: string): [ObjectNode | ArrayNode, Collection] | undefined {
  if (/^\[[L[]/.test(className)) {
    return [{ kind: 'array', descriptor: arrayClass(className), values: [] as Value[] } as ArrayNode, []];
  }
  const kind = collectionKindOf(className);
  if (!kind) return undefined;
  const value = kind === 'Map' ? new Map() : kind === 'Set' ? new Set() : [];
  if (!empties.has(className)) empties.set(className, toNode(new JavaValue(className, value)));
  return [empties.get(className) as ObjectNode, value];
}

/** The store for a new collection like `node`. Two queues must not share their locks. */
export function storeLike(node: ObjectNode): Store {
  const store = storeOf(node) as Store;
  if (!isInstance(node, 'java.util.concurrent.BlockingQueue')) return store;
  return storeOf(parseObjectStream(writeObjectStream([store.with([])]))[0]) as Store;
}

/** By name within `java.util`, `java.util.concurrent` or Guava. A subclass has its superclass's form. */
const FORMS: Readonly<Record<string, Form>> = {
  ArrayList: (node) => counted(node, 1, {}),
  LinkedList: (node) => counted(node, 1, {}),
  CopyOnWriteArrayList: (node) => counted(node, 1, {}),
  ArrayDeque: (node) => counted(node, 1, { nulls: 'none' }),
  PriorityQueue: (node) => counted(node, 1, { ...sorted(node), keys: 'heap', nulls: 'none' }),
  PriorityBlockingQueue: (node, depth) => backed(node, 'q', depth, {}),
  ConcurrentLinkedQueue: (node) => terminated(node, 1),
  ConcurrentLinkedDeque: (node) => terminated(node, 1),
  LinkedTransferQueue: (node) => terminated(node, 1),
  LinkedBlockingQueue: (node) => terminated(node, 1),
  LinkedBlockingDeque: (node) => terminated(node, 1),
  Vector: (node) =>
    inArray(node, 'elementData', fieldOf(node, 'elementCount'), 0, ({ length }, room) => ({
      elementCount: length,
      length: Math.max(length, room),
    })),
  ArrayBlockingQueue(node) {
    const store = inArray(
      node,
      'items',
      fieldOf(node, 'count'),
      fieldOf(node, 'takeIndex'),
      ({ length }, room) => {
        checkRoom(length, room);
        return { count: length, takeIndex: 0, putIndex: length % room, length: room };
      },
    );
    return store && { ...store, nulls: 'none' };
  },
  Collections$EmptyList: fixed(() => []),
  Collections$SingletonList: fixed(() => [], 'element'),
  Collections$CopiesList: (node) => ({
    members: new Array<Value>(fieldOf(node, 'n') as number).fill(fieldOf(node, 'element') as Value),
    nulls: 'all',
    isFixed: true,
    with: (members) =>
      members.length > 0 && members.every((member) => member === members[0])
        ? changed(node, { n: members.length, element: members[0] })
        : unmodifiable([], members),
  }),

  HashSet: (node) => counted(node, 1, { keys: 'hashed' }),
  TreeSet: (node) =>
    counted(node, 1, { keys: 'sorted', comparator: annotatedData(node)?.annotations[0] as Value }, 1),
  EnumSet$SerializationProxy(node) {
    const store = inArray(node, 'elements', undefined, 0, () => ({}));
    return store && { ...store, nulls: 'none', keys: 'hashed', types: typesOf(node) };
  },
  CopyOnWriteArraySet: (node, depth) => backed(node, 'al', depth, { keys: 'hashed' }),
  ConcurrentSkipListSet: (node, depth) => backed(node, 'm', depth, {}, () => toNode(true)),
  Collections$SetFromMap: (node, depth) => backed(node, 'm', depth, {}, () => toNode(true)),
  ConcurrentHashMap$KeySetView: (node, depth) =>
    backed(node, 'map', depth, {}, () => {
      const value = fieldOf(node, 'value');
      if (value) return value;
      throw new Refusal(
        TypeError,
        'it is the key set of a map, which has no value for a new key; edit the map',
      );
    }),
  Collections$EmptySet: fixed(() => new Set()),
  Collections$SingletonSet: fixed(() => new Set(), 'element'),

  HashMap: (node) => counted(node, 2, { keys: 'hashed' }),
  Hashtable: (node) => counted(node, 2, { keys: 'hashed', nulls: 'none' }),
  IdentityHashMap: (node) => counted(node, 2, {}),
  EnumMap: (node) => counted(node, 2, { keys: 'hashed', nulls: 'values', types: typesOf(node) }),
  TreeMap: (node) => counted(node, 2, sorted(node)),
  ConcurrentHashMap: (node) => terminated(node, 2, { keys: 'hashed' }),
  ConcurrentSkipListMap: (node) => terminated(node, 1, sorted(node)),
  Collections$EmptyMap: fixed(() => new Map()),
  Collections$SingletonMap: fixed(() => new Map(), 'k', 'v'),

  ImmutableList$SerializedForm: (node) => inArrays(node, {}, 'elements'),
  ImmutableSet$SerializedForm: (node) => inArrays(node, { keys: 'hashed' }, 'elements'),
  ImmutableSortedSet$SerializedForm: (node) => inArrays(node, sorted(node), 'elements'),
  ImmutableMap$SerializedForm: (node) => inArrays(node, { keys: 'hashed' }, 'keys', 'values'),
  ImmutableSortedMap$SerializedForm: (node) => inArrays(node, sorted(node), 'keys', 'values'),
  // Its values must differ too, which is sure of one entry alone. `ImmutableMap.of(key, value)` has this form.
  ImmutableBiMap$SerializedForm(node) {
    const store = inArrays(node, {}, 'keys', 'values');
    const one = (members: readonly unknown[]): ObjectNode | ArrayNode => {
      if (members.length > 2) throw cannotChange(node);
      return (store as Store).with(members);
    };
    return store && { ...store, isFixed: true, with: one };
  },

  // The tag is 1 for `List.of`, 2 for `Set.of`, 3 for `Map.of` and 4 for `Stream.toList`.
  CollSer(node) {
    const tag = (fieldOf(node, 'tag') as number) & 0xff;
    return counted(node, 1, {
      nulls: tag === 4 ? 'all' : 'none',
      keys: tag === 2 || tag === 3 ? 'hashed' : undefined,
    });
  },
};
