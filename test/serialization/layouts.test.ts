// A collection that a converter reads must have a layout, or a document could not edit it.

import { BUILT_IN } from '../../src/serialization/converters/built-in';
import { extendedConverters } from '../../src/serialization/converters/extended';
import { layoutOf, LAYOUTS } from '../../src/serialization/document/layouts/table';

const converters = new Map([...BUILT_IN, ...Object.entries(extendedConverters)]);

/** The manual lists these as refused. */
const NOT_EDITABLE = /Multiset|Multimap|ImmutableAsList|Sub(Map|Set)|Throwable/;

/** These have the layout of their superclass. */
const INHERITING = ['java.util.LinkedHashMap', 'java.util.Properties'];

test('each collection that a converter makes has a layout, or is known to have none', () => {
  const collections = [...converters].filter(([, converter]) => converter.create && !converter.delegate);
  expect(collections.length).toBeGreaterThan(40);
  const without = collections
    .map(([name]) => name)
    .filter((name) => !layoutOf(name) && !NOT_EDITABLE.test(name));
  expect(without).toEqual(INHERITING);
});

test("each layout is of a class that has a converter, but for the bimap's, which inherits one", () => {
  const read = new Set([...converters.keys()].map(layoutOf));
  expect(Object.keys(LAYOUTS).filter((name) => !read.has(LAYOUTS[name]))).toEqual([
    'ImmutableBiMap$SerializedForm',
  ]);
});
