// Compares the values that fixtures/java/guava/Extended.java wrote with what Java says that each should become.

import { deserialize, extendedConverters, JavaError, toJson } from '../../src/serialization';

export function expectExtended(bytes) {
  const [values, expected] = [deserialize(bytes, { converters: extendedConverters }), deserialize(bytes)];
  expect(values.length).toBeGreaterThan(200);
  // As JSON, since Jest would not look at the order of a Map or a Set.
  const json = (value) => toJson(value instanceof JavaError ? value.stack : value);
  for (let i = 0; i < values.length; i += 2) expect([i, json(values[i])]).toEqual([i, json(expected[i + 1])]);
}
