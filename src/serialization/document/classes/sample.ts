// A *sample* is a value of a stream together with its node. This also tells what one held when it was read.

import { type Collection, isCollection, JavaObject, JavaValue, notesOf } from '../../model/java-values.js';
import type { ClassDescriptor, Content, ObjectNode } from '../../model/nodes.js';
import { arrayClass } from '../../write/array-class.js';
import { collectionKindOf } from '../../write/jdk-types.js';
import { StandIn } from '../../write/keys.js';
import { fieldAt } from '../../write/levels.js';
import { emptyCollection, nodeOf, storeOf } from '../layouts/stores.js';
import { MAX_WRAPPERS } from '../layouts/views.js';
import { cannotChange, classNameAt, DRAFT, fieldOf, heldField, isObjectArrayName } from '../open/nodes.js';
import { originOf } from '../open/origin.js';
import { scalarLike } from './scalars.js';

/** The index of an item that was not there before. */
export const NEW = -1;

/** Among a document's values, a sample is written as its node. `index` is that of the old item which it is or replaces. */
export class Sample extends StandIn {
  readonly node: Content;
  readonly value: unknown;
  readonly index: number;

  constructor(node: Content, value: unknown, index = NEW) {
    super();
    this.node = node;
    this.value = value;
    this.index = index;
  }

  get className(): string {
    return classNameAt(this.node) ?? '';
  }

  get typed(): unknown {
    const { node, value } = this;
    if (typeof value === 'object' || node?.kind === 'string') return value;
    // A value of a class that we cannot write is equal to nothing that we can.
    return scalarLike(node, value)?.typed ?? new JavaObject(this.className);
  }
}

export function valueIn(item: unknown): unknown {
  return item instanceof Sample ? item.value : item;
}

/** A place that held null, or nothing, has no old value to go by. */
export function unlessNull(sample: Sample | undefined): Sample | undefined {
  return sample?.node ? sample : undefined;
}

/** What a holder held. A holder of a primitive gives nothing. */
export function heldBy({ node, value }: Sample): Sample | undefined {
  const field = heldField(node);
  if (field === undefined || node?.kind !== 'object') return undefined;
  const inner = fieldOf(node, field);
  return typeof inner === 'object' ? new Sample(inner, value) : undefined;
}

/** What is inside any holders. It throws if they hold one another in a circle. */
export function innermost(sample: Sample): Sample {
  let outer = sample;
  for (let depth = 0; depth < MAX_WRAPPERS; depth++) {
    const inner = heldBy(outer);
    if (!inner) return outer;
    outer = inner;
  }
  throw cannotChange(sample.node);
}

export function checkNotHoldingItself(sample: Sample): void {
  innermost(sample);
}

/** The collection that `value` is, or that it has as its `contents`. */
export function collectionIn(value: unknown): Collection | undefined {
  if (value instanceof JavaObject) return value.contents;
  return isCollection(value) ? value : undefined;
}

/** Elements, or keys and values in turn, each as a node and as a value. */
export interface MembersAsRead {
  readonly nodes: readonly Content[];
  readonly values: readonly unknown[];
}

/** What a collection held when it was read. */
export function membersAsRead(sample: Sample): MembersAsRead | undefined {
  const values = itemsAsRead(sample.value);
  if (!values) return undefined;
  const nodes = storeOf(innermost(sample).node)?.members;
  return nodes?.length === values.length ? { nodes, values } : undefined;
}

function itemsAsRead(value: unknown): readonly unknown[] | undefined {
  if (!(value instanceof JavaObject)) return originOf(value)?.snapshot;
  return value.contents ? notesOf(value)?.found?.items : undefined;
}

/** What the field `key` of `node` held when it was read. A primitive has no node. */
export function fieldAsRead(node: ObjectNode, key: string): Sample {
  const found = fieldAt(node.descriptor, key);
  const inner = found && node.classData[found.level]?.fields[found.field.name];
  const snapshot = originOf(node)?.snapshot ?? [];
  let at = 0;
  while (at < snapshot.length && snapshot[at] !== key) at += 2;
  return new Sample(typeof inner === 'object' ? inner : null, snapshot[at + 1]);
}

const emptyNodes = /* @__PURE__ */ new Map<string, ObjectNode>();

/** An empty collection, or array of objects, of a class that `serialize` writes. Any other class has none. */
export function emptySampleOf(className: string): Sample | undefined {
  if (isObjectArrayName(className)) {
    const descriptor = arrayClass(className) as ClassDescriptor;
    return new Sample({ kind: 'array', handle: DRAFT, descriptor, values: [] }, []);
  }
  const kind = collectionKindOf(className);
  if (!kind) return undefined;
  const value = emptyCollection(KINDS[kind]);
  const node = emptyNodes.get(className) ?? nodeOf(new JavaValue(className, value));
  emptyNodes.set(className, node);
  return new Sample(node, value);
}

const KINDS = { Map: 'map', Set: 'set', Array: 'list', 'Array or Set': 'list' } as const;
