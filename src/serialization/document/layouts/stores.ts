// Finds the store of a collection's node, by the layout that `table.ts` gives for its class.

import { dataViewOf } from '../../../format/cursor.js';
import { BUILT_IN } from '../../converters/built-in.js';
import { Immutable } from '../../converters/views.js';
import { Refusal } from '../../converters/writer.js';
import type { Collection } from '../../model/java-values.js';
import type { BlockData, Content, ObjectNode, Value } from '../../model/nodes.js';
import { parseObjectStream } from '../../readers/deserialize.js';
import { elementOf } from '../../write/classes.js';
import { serialize } from '../../write/object-output.js';
import { writeObjectStream } from '../../write/write-object-stream.js';
import {
  annotatedData,
  asNodes,
  cannotChange,
  DRAFT,
  draftOf,
  fieldOf,
  isInstance,
  isObjectArrayName,
  lineageOf,
  objectFieldOf,
} from '../open/nodes.js';
import { type Store, typesNamedBy } from './store.js';
import { type CollectionKind, type Form, type Layout, layoutOf } from './table.js';
import { layersOf, MAX_WRAPPERS, unmodifiableView, viewAround } from './views.js';

/** `depth` counts the collections around this one that only stand for it. */
export function storeOf(node: Content, depth = 0): Store | undefined {
  if (node?.kind === 'array') return arrayStore(node);
  if (node?.kind !== 'object' || depth > MAX_WRAPPERS) return undefined;
  for (const name of lineageOf(node.descriptor)) {
    const delegate = BUILT_IN.get(name)?.delegate;
    if (delegate) return viewStore(node, delegate, depth);
    const layout = layoutOf(name);
    if (layout) return storeByLayout(node, layout, depth);
  }
  return undefined;
}

function storeByLayout(node: ObjectNode, layout: Layout, depth: number): Store | undefined {
  const store = storeByForm(node, layout, depth);
  if (!store) return undefined;
  const isCompared = layout.keys === 'sorted' || layout.keys === 'heap';
  const hasComparatorField = isCompared && !('startsWithComparator' in layout);
  return {
    members: store.members,
    nulls: layout.nulls ?? store.nulls,
    keys: layout.keys ?? store.keys,
    comparator: hasComparatorField ? (fieldOf(node, 'comparator') as Value | undefined) : store.comparator,
    types: layout.namesType ? typesNamedBy(node) : store.types,
    backing: store.backing,
    isFixed: store.isFixed,
    with: store.with,
  };
}

function storeByForm(node: ObjectNode, layout: Form, depth: number): Store | undefined {
  switch (layout.form) {
    case 'counted':
      return countedStore(node, layout.isMap === true, layout.startsWithComparator === true);
    case 'tagged':
      return taggedStore(node);
    case 'terminated':
      return terminatedStore(node, layout.endMarks);
    case 'vector':
      return vectorStore(node);
    case 'ring':
      return ringStore(node);
    case 'arrays':
      return storeInArrays(node, layout.fields, layout.isOneEntry === true);
    case 'backed':
      return backedStore(node, layout.field, layout.newValue, depth);
    case 'fields':
      return storeInFields(node, layout.kind, layout.fields);
    case 'copies':
      return copiesStore(node);
  }
}

function arrayStore(node: Content): Store | undefined {
  if (node?.kind !== 'array' || !isObjectArrayName(node.descriptor.name)) return undefined;
  return {
    members: node.values as Value[],
    types: [elementOf(node.descriptor.name)],
    with: (members) => ({ ...node, handle: DRAFT, values: asNodes(members) }),
  };
}

function viewStore(node: ObjectNode, delegate: string, depth: number): Store | undefined {
  const behind = objectFieldOf(node, delegate);
  const inner = storeOf(behind, depth + 1);
  if (!inner) return undefined;
  return {
    ...inner,
    types: typesNamedBy(node) ?? inner.types,
    with: (members) => viewAround(node, behind, inner.with(members)),
  };
}

function checkRoom(count: number, capacity: unknown): void {
  if (typeof capacity !== 'number' || count <= capacity) return;
  throw new Refusal(RangeError, `it has room for ${capacity} elements, not ${count}; remove some`);
}

// Members among the annotations

function countedStore(node: ObjectNode, isMap: boolean, startsWithComparator: boolean): Store {
  const { annotations = [], fields = {} } = annotatedData(node) ?? {};
  const blockAt = startsWithComparator ? 1 : 0;
  return {
    members: annotations.slice(blockAt + 1),
    comparator: startsWithComparator ? annotations[0] : undefined,
    with(members) {
      const size = isMap ? members.length / 2 : members.length;
      const block = annotations[blockAt] as BlockData;
      const bytes = block.bytes.slice();
      dataViewOf(bytes).setInt32(bytes.length - 4, size);
      // `ArrayList` has its size in a field too. A subclass may have a field of that name for a use of its own.
      const changes = 'size' in fields ? { size } : {};
      return draftOf(node, changes, [...annotations.slice(0, blockAt), { ...block, bytes }, ...members]);
    },
  };
}

/** Its count is that of keys and values together, even for a map. */
function taggedStore(node: ObjectNode): Store {
  const tag = Number(fieldOf(node, 'tag')) & 0xff;
  return {
    ...countedStore(node, false, false),
    nulls: tag === Immutable.ListWithNulls ? 'all' : 'none',
    keys: tag === Immutable.Set || tag === Immutable.Map ? 'hashed' : undefined,
  };
}

function terminatedStore(node: ObjectNode, endMarks: number): Store {
  const { annotations = [], fields } = annotatedData(node) ?? {};
  return {
    members: annotations.slice(0, -endMarks),
    with(members) {
      checkRoom(members.length, fields?.capacity);
      return draftOf(node, {}, [...members, ...annotations.slice(-endMarks)]);
    },
  };
}

// Members in arrays

/** `count` elements of `array` from `first`, going on at its start after its end. */
function elementsInUse({ members }: Store, first: unknown, count: unknown): Content[] {
  const length = Number(count ?? members.length);
  return Array.from({ length }, (_, i) => members[(Number(first) + i) % members.length]);
}

function paddedTo(length: number, members: readonly unknown[]): unknown[] {
  return Array.from({ length }, (_, i) => members[i] ?? null);
}

function vectorStore(node: ObjectNode): Store | undefined {
  const array = storeOf(objectFieldOf(node, 'elementData'));
  if (!array) return undefined;
  return {
    members: elementsInUse(array, 0, fieldOf(node, 'elementCount')),
    with(members) {
      const capacity = Math.max(members.length, array.members.length);
      return draftOf(node, {
        elementCount: members.length,
        elementData: array.with(paddedTo(capacity, members)),
      });
    },
  };
}

function ringStore(node: ObjectNode): Store | undefined {
  const array = storeOf(objectFieldOf(node, 'items'));
  if (!array) return undefined;
  const capacity = array.members.length;
  return {
    members: elementsInUse(array, fieldOf(node, 'takeIndex'), fieldOf(node, 'count')),
    with(members) {
      const count = members.length;
      checkRoom(count, capacity);
      const items = array.with(paddedTo(capacity, members));
      return draftOf(node, { count, takeIndex: 0, putIndex: count % capacity, items });
    },
  };
}

function storeInArrays(node: ObjectNode, fields: readonly string[], isOneEntry: boolean): Store | undefined {
  const arrays = fields.flatMap((name) => arrayStore(objectFieldOf(node, name)) ?? []);
  if (arrays.length < fields.length) return undefined;
  return {
    members: arrays[0].members.flatMap((_, i) => arrays.map(({ members }) => members[i])),
    isFixed: isOneEntry,
    with(members) {
      if (isOneEntry && members.length > fields.length) throw cannotChange(node);
      const drafts = arrays.map((array, side) =>
        array.with(members.filter((_, i) => i % fields.length === side)),
      );
      return draftOf(node, Object.fromEntries(fields.map((name, side) => [name, drafts[side]])));
    },
  };
}

// Members in another collection

function backedStore(
  node: ObjectNode,
  field: string,
  newValue: 'true' | 'its field' | undefined,
  depth: number,
): Store | undefined {
  const behind = objectFieldOf(node, field);
  const inner = storeOf(behind, depth + 1);
  if (!inner) return undefined;
  const backing = inner.backing ?? layersOf(behind).at(-1);
  if (!newValue) {
    return { ...inner, backing, with: (members) => draftOf(node, { [field]: inner.with(members) }) };
  }

  const keys = inner.members.filter((_, i) => i % 2 === 0);
  const oldValues = new Map<unknown, Content>(keys.map((key, i) => [key, inner.members[2 * i + 1]]));
  const valueForNewKey = (): Value => (newValue === 'true' ? nodeOf(true) : mappedValueOf(node));
  return {
    ...inner,
    backing,
    members: keys,
    with(members) {
      const entries = members.flatMap((key) => [key, oldValues.get(key) ?? valueForNewKey()]);
      return draftOf(node, { [field]: inner.with(entries) });
    },
  };
}

function mappedValueOf(keySet: ObjectNode): Value {
  const value = objectFieldOf(keySet, 'value');
  if (value) return value;
  throw new Refusal(TypeError, 'it is the key set of a map, which has no value for a new key; edit the map');
}

// Collections of one size, which become an unmodifiable view if they get another

function storeInFields(node: ObjectNode, kind: CollectionKind, fields: readonly string[]): Store {
  return {
    members: fields.map((name) => objectFieldOf(node, name)),
    isFixed: true,
    with(members) {
      if (members.length !== fields.length) return unmodifiable(kind, members);
      return draftOf(node, Object.fromEntries(fields.map((name, i) => [name, members[i]])));
    },
  };
}

function copiesStore(node: ObjectNode): Store {
  return {
    members: new Array<Value>(Number(fieldOf(node, 'n') ?? 0)).fill(objectFieldOf(node, 'element')),
    isFixed: true,
    with(members) {
      const areCopies = members.length > 0 && members.every((member) => member === members[0]);
      return areCopies
        ? draftOf(node, { n: members.length, element: members[0] })
        : unmodifiable('list', members);
    },
  };
}

function unmodifiable(kind: CollectionKind, members: readonly unknown[]): ObjectNode {
  const usual = storeOf(nodeOf(emptyCollection(kind))) as Store;
  return unmodifiableView(kind, usual.with(members));
}

// The stores of new collections

export function emptyCollection(kind: CollectionKind): Collection {
  if (kind === 'map') return new Map();
  return kind === 'set' ? new Set() : [];
}

/** The node that `serialize` writes for a value. */
export function nodeOf(value: unknown): ObjectNode {
  return parseObjectStream(serialize(value))[0] as ObjectNode;
}

/** The store for a new collection of the class of `node`, which has this `store`. Two queues must not share their locks. */
export function storeForNew(node: Content, store: Store): Store {
  if (!isInstance(node, 'java.util.concurrent.BlockingQueue')) return store;
  const [copy] = parseObjectStream(writeObjectStream([store.with([])]));
  return storeOf(copy as ObjectNode) ?? store;
}
