// The collections that stand for another: Collections' views, and the serial proxy of the immutable ones.

import { isCollection, type JavaObject } from '../model/java-values.js';
import { collection, counted } from './collections.js';
import { type Converter, onlyFields } from './converter.js';

/** A view has the value of the collection behind it, so the two stay one collection, as they were in Java. */
export function wrapper(delegate: string, ...others: string[]): Converter {
  return {
    accepts: onlyFields(delegate, ...others),
    delegate,
    convert({ fields, annotations }) {
      const inner = fields[delegate];
      return isCollection(inner) && annotations.length === 0 ? inner : undefined;
    },
  };
}

/** `List.of`, `Set.of` and `Map.of` share one serial proxy, whose tag says which it stands for. */
export const enum Immutable {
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

const collectionView = wrapper('c', 'list', 'ss', 'ns', 'queue', 'mutex', 'type', 'zeroLengthElementArray');
const mapView = wrapper('m', 'sm', 'nm', 'mutex', 'keyType', 'valueType');
const FAMILIES = ['Unmodifiable', 'Synchronized', 'Checked'].flatMap((family) => {
  const rows = (view: Converter, ...types: string[]): [string, Converter][] =>
    types.map((type) => [`Collections$${family}${type}`, { ...view, isReadOnly: family === 'Unmodifiable' }]);
  return [
    ...rows(collectionView, 'Collection', 'List', 'Queue', 'Set', 'SortedSet', 'NavigableSet'),
    ...rows(mapView, 'Map', 'SortedMap', 'NavigableMap'),
  ];
});

/** By name within `java.util`. */
export const VIEWS: Readonly<Record<string, Converter>> = {
  CollSer: immutable,
  Arrays$ArrayList: wrapper('a'),
  Collections$AsLIFOQueue: wrapper('q'),
  ...Object.fromEntries(FAMILIES),
};
