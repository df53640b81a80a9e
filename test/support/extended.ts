// Compares the values that fixtures/java/guava/Extended.java wrote with what Java says that each should become.

import { deserialize, extendedConverters, JavaError, JavaObject, toJson } from '../../src/serialization';

export function expectExtended(bytes) {
  const [values, expected] = [deserialize(bytes, { converters: extendedConverters }), deserialize(bytes)];
  expect(values.length).toBeGreaterThan(200);
  for (let i = 0; i < values.length; i += 2) {
    const [value, wanted] = [values[i], expected[i + 1]];
    const isCause = String(wanted).startsWith('Caused by: ');
    const found =
      value instanceof JavaObject
        ? 'stays'
        : value instanceof JavaError
          ? isCause
            ? `Caused by: ${value.cause?.stack}`
            : value.stack
          : value;
    // As JSON, since Jest would not look at the order of a Map or a Set.
    expect([i, toJson(found)]).toEqual([i, toJson(wanted)]);
  }
}
