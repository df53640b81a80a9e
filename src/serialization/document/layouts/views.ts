// The views of `Collections`, which stand for a collection behind them.

import { BUILT_IN } from '../../converters/built-in.js';
import { javaClass } from '../../model/java-class.js';
import type { ClassData, ClassDescriptor, Content, JavaClass, ObjectNode, Value } from '../../model/nodes.js';
import { Sc } from '../../model/protocol.js';
import { DRAFT, draftOf, lineageOf, objectFieldOf } from '../open/nodes.js';
import type { OriginNode } from '../open/origin.js';
import type { CollectionKind } from './table.js';

/** No chain of views or holders is followed further than this, since one may lead back to itself. */
export const MAX_WRAPPERS = 32;

/** A view, each view inside it, and last the collection behind them all. `node` must have a store. */
export function layersOf(node: Value): Value[] {
  if (node?.kind !== 'object') return [node];
  const delegate = lineageOf(node.descriptor)
    .map((name) => BUILT_IN.get(name)?.delegate)
    .find(Boolean);
  return delegate ? [node, ...layersOf(objectFieldOf(node, delegate))] : [node];
}

export function isReadOnlyView(node: OriginNode | Content): boolean {
  return node?.kind === 'object' && lineageOf(node.descriptor).some((name) => BUILT_IN.get(name)?.isReadOnly);
}

const EMPTY_VIEWS = [
  'java.util.Collections$UnmodifiableNavigableSet$EmptyNavigableSet',
  'java.util.Collections$UnmodifiableNavigableMap$EmptyNavigableMap',
];

/** Java reads `Collections.emptyNavigableSet()` as the one empty set, whatever it holds. Its superclass keeps members. */
export function asOrdinaryView(node: ObjectNode): ObjectNode {
  const { name, superclass } = node.descriptor;
  return superclass && EMPTY_VIEWS.includes(name) ? { ...node, descriptor: superclass } : node;
}

/** A draft of `view` around `rebuilt`. A view may have the collection in several fields, and itself as its lock. */
export function viewAround(view: ObjectNode, old: Value, rebuilt: Value): ObjectNode {
  const draft = draftOf(asOrdinaryView(view), {});
  for (const { fields } of draft.classData) {
    for (const name in fields) {
      if (fields[name] === old) fields[name] = rebuilt;
      else if (fields[name] === view) fields[name] = draft;
    }
  }
  return draft;
}

function viewClass(
  name: string,
  uid: bigint,
  fields: Record<string, string>,
  superclass?: JavaClass,
): ClassDescriptor {
  const className = `java.util.Collections$Unmodifiable${name}`;
  const type = javaClass(className, uid, Sc.Serializable, Object.entries(fields), superclass);
  return { ...type, kind: 'descriptor', handle: 0 } as ClassDescriptor;
}

function unmodifiableClass(kind: CollectionKind): ClassDescriptor {
  if (kind === 'map') return viewClass('Map', -1034234728574286014n, { m: 'Ljava/util/Map;' });
  const collection = viewClass('Collection', 1820017752578914078n, { c: 'Ljava/util/Collection;' });
  if (kind === 'set') return viewClass('Set', -9215047833775013803n, {}, collection);
  return viewClass('List', -283967356065247728n, { list: 'Ljava/util/List;' }, collection);
}

/** A draft of `Collections.unmodifiableList(inner)`, or of its like for a set or a map. */
export function unmodifiableView(kind: CollectionKind, inner: Value): ObjectNode {
  const descriptor = unmodifiableClass(kind);
  const classData: ClassData[] = [];
  for (const owner of [descriptor.superclass, descriptor]) {
    if (!owner || owner.fields.length === 0) continue;
    classData.push({
      descriptor: owner,
      fields: { [owner.fields[0].name]: inner },
      annotations: [],
      fieldsAt: 0,
    });
  }
  return { kind: 'object', handle: DRAFT, descriptor, classData };
}
