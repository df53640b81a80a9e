// A *store* is the place where one collection of a stream keeps its members.

import type { ArrayNode, Content, ObjectNode, Value } from '../../model/nodes.js';
import { Declared } from '../../write/classes.js';
import { classNameAt, objectFieldOf } from '../open/nodes.js';
import type { OriginNode } from '../open/origin.js';
import type { Traits } from './table.js';

export interface Store {
  /** The elements, or the keys and values in turn. */
  readonly members: readonly Content[];
  /** Where this is not given, any member may be null. */
  readonly nulls?: Traits['nulls'];
  readonly keys?: Traits['keys'];
  readonly comparator?: Content;
  readonly types?: MemberTypes;
  /** For a set that keeps its elements in another collection: that collection. */
  readonly backing?: Value;
  /** Whether another number of members makes it another class. */
  readonly isFixed?: boolean;
  /** A draft of the collection with other members. All else stays: its comparator, its load factor, its locks. */
  readonly with: (members: readonly unknown[]) => ObjectNode | ArrayNode;
}

/** A collection's elements, or a map's keys, are on its first side. A map's values are on its second. */
export const enum Side {
  First,
  Values,
}

/** For each side, the class that its members must have, if there is one. */
export type MemberTypes = readonly (string | undefined)[];

export function sideOf(index: number, isMap: boolean): Side {
  return isMap ? index % 2 : Side.First;
}

export function takesNull({ nulls = 'all' }: Store, side: Side): boolean {
  return nulls === 'all' || (nulls === 'values' && side === Side.Values);
}

/** The declared type of the members on one side. */
export function declaredOn(types: MemberTypes | undefined, side: Side): Declared | undefined {
  const type = types?.[side];
  return type === undefined ? undefined : new Declared(type);
}

/** The classes that the fields of a checked view, an `EnumSet` or an `EnumMap` name. */
export function typesNamedBy(node: ObjectNode): MemberTypes | undefined {
  function classIn(field: string): string | undefined {
    const value = objectFieldOf(node, field);
    return value?.kind === 'class' ? value.descriptor.name : undefined;
  }
  const first = classIn('type') ?? classIn('elementType') ?? classIn('keyType');
  return first === undefined ? undefined : [first, classIn('valueType')];
}

/** What the members of a collection must be. Any of the `views` of it may ask for that. */
export function typesFor(
  store: Store,
  views: readonly OriginNode[] | null | undefined,
): MemberTypes | undefined {
  for (const view of views ?? []) {
    const types = view.kind === 'object' ? typesNamedBy(view) : undefined;
    if (types) return types;
  }
  return store.types;
}

export type Order = 'natural' | 'reverse' | 'unknown';

/** The order that a sorted collection's comparator gives. */
export function orderOf({ comparator = null }: Store): Order {
  if (comparator === null) return 'natural';
  switch (classNameAt(comparator)) {
    case 'java.util.Comparators$NaturalOrderComparator':
    case 'com.google.common.collect.NaturalOrdering':
      return 'natural';
    case 'java.util.Collections$ReverseComparator':
      return 'reverse';
    default:
      return 'unknown';
  }
}
