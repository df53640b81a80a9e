// Compares a deserialized value with what fixtures/java/Describe.java printed for the live object.

import { JavaEnum, JavaObject } from '../../src/serialization';

const ARRAY_TYPES = {
  byte: 'Int8Array',
  short: 'Int16Array',
  char: 'Uint16Array',
  int: 'Int32Array',
  long: 'BigInt64Array',
  float: 'Float32Array',
  double: 'Float64Array',
};

function readScalarOf(described) {
  if (described === null || typeof described !== 'object') return described;
  if ('bigint' in described) return BigInt(described.bigint);
  if ('number' in described) return Number(described.number);
  return 'enum' in described ? new JavaEnum(described.enum, described.name) : undefined;
}

/** With `isPlain`, the values are those of `toPlain` with `classes`. */
export function expectDescribed(values, json, isPlain = false) {
  const scalarOf = (described) => (isPlain && described?.enum ? described.name : readScalarOf(described));
  const byId = new Map();

  function matchAll(actual, described) {
    expect(actual).toHaveLength(described.length);
    described.forEach((each, i) => match(actual[i], each));
  }

  /** The entries in the order in which Java printed them. */
  function entriesOf(collection, keys, ordered) {
    const entries = [...collection.entries()];
    expect(entries).toHaveLength(keys.length);
    const text = (key) => `${typeof key} ${key}`;
    return ordered
      ? entries
      : keys.map((key) => entries.find(([actual]) => text(actual) === text(scalarOf(key))));
  }

  function match(actual, described) {
    if (scalarOf(described) !== undefined) return expect(actual).toStrictEqual(scalarOf(described));
    if ('ref' in described) return expect(actual === byId.get(described.ref)).toBe(true);
    byId.set(described.id, actual);
    const { date, list, set, map, ordered } = described;
    const type = list
      ? (ARRAY_TYPES[described.of] ?? 'Array')
      : set
        ? 'Set'
        : map
          ? 'Map'
          : date === undefined
            ? 'JavaObject'
            : 'Date';
    const isPlainObject = isPlain && type === 'JavaObject';
    expect(actual.constructor.name).toBe(isPlainObject ? 'Object' : type);
    if (list) return matchAll(actual, list);
    if (set) {
      return matchAll(
        entriesOf(actual, set, ordered).map(([key]) => key),
        set,
      );
    }
    if (map) {
      return matchAll(
        entriesOf(
          actual,
          map.filter((_, i) => i % 2 === 0),
          ordered,
        ).flat(),
        map,
      );
    }
    if (isPlainObject) {
      expect(actual.$class).toBe(described.class);
      const names = Object.keys(actual).filter((name) => name !== '$class' && name !== '$annotations');
      expect(names.sort()).toEqual(Object.keys(described.fields).sort());
      return Object.entries(described.fields).forEach(([name, value]) => match(actual[name], value));
    }
    if (!(actual instanceof JavaObject)) return expect(actual.getTime()).toBe(date);
    expect(actual.className).toBe(described.class);
    expect(Object.getPrototypeOf(actual.fields)).toBeNull();
    expect(Object.keys(actual.fields).sort()).toEqual(Object.keys(described.fields).sort());
    for (const [name, value] of Object.entries(described.fields)) match(actual.fields[name], value);
  }

  matchAll(values, JSON.parse(json));
}
