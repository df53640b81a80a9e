// The real JVM reads what we write. fixtures/java/Judge.java says what it got, with the class at every place.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { jdkTool } from '../../scripts/jdk.cjs';
import {
  defineClass,
  deserialize,
  JavaEnum,
  JavaValue,
  ObjectOutput,
  serialize,
} from '../../src/serialization';
import { anyText, SEED } from '../support/arbitraries';
import { toUnits } from '../support/data';
import { folder, fresh, java, programs } from './support';

function save(name, bytes) {
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

function judge(verb, paths) {
  const lines = jdkTool(
    'java',
    ['-cp', programs, 'Judge'],
    paths.map((path) => `${verb} ${path}\n`).join(''),
  ).split('\n');
  expect(lines).toHaveLength(paths.length + 1);
  return lines.slice(0, -1);
}

const readByJava = (values) =>
  judge(
    'read',
    values.map((value, i) => save(`value-${i}`, serialize(value))),
  );

// Each arbitrary gives a value, and a function from the containers seen so far to what Judge should print.

const bits = (value) => Buffer.from(Float64Array.of(value).buffer).reverse().toString('hex');
const leaf = (value, name, text = value) => ({ value, show: () => `java.${name}(${text})` });
const stated = (name, value, text) => leaf(new JavaValue(`java.${name}`, value), name, text ?? value);
const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
const day = fc.date({ min: new Date('0001-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });

const SCALARS = {
  string: anyText.map((text) => text.slice(0, 6)).map((text) => leaf(text, 'lang.String', toUnits(text))),
  boolean: fc.boolean().map((value) => leaf(value, 'lang.Boolean')),
  integer: fc.integer().map((value) => leaf(value, 'lang.Integer')),
  double: fc
    .double()
    .map((value) => stated('lang.Double', value, Number.isNaN(value) ? '7ff8000000000000' : bits(value))),
  fraction: fc.integer().map((value) => leaf(value + 0.5, 'lang.Double', bits(value + 0.5))),
  long: long.map((value) => leaf(value, 'lang.Long')),
  big: long.map((value) => (value * 2n + 1n) * 2n ** 64n).map((value) => leaf(value, 'math.BigInteger')),
  short: fc.integer({ min: -32768, max: 32767 }).map((value) => stated('lang.Short', value)),
  decimal: fc
    .tuple(fc.integer({ min: -99, max: 99 }), fc.nat(999))
    .map(([whole, part]) => stated('math.BigDecimal', `${whole}.${part}1`)),
  uuid: fc.uuid().map((value) => stated('util.UUID', value)),
  instant: day.map((date) => stated('time.Instant', date.toISOString().replace('.000', ''))),
  date: day.map((date) => stated('time.LocalDate', date.toISOString().slice(0, 10))),
  dateTime: day.map((date) => stated('time.LocalDateTime', `${date.toISOString().slice(0, 19)}.000000001`)),
};
const scalar = fc.oneof(...Object.values(SCALARS));
const distinct = (keys) => fc.uniqueArray(keys, { selector: ({ show }) => show(), maxLength: 6 });

function container(value, name, members) {
  const show = (seen) => {
    if (seen.includes(value)) return `#${seen.indexOf(value)}`;
    seen.push(value);
    return `${name}(${members(seen).join()})`;
  };
  return { value, show };
}

const PLAIN = ['ArrayList', 'LinkedHashSet', 'LinkedHashMap'];
const wrapped = (name, value) => (PLAIN.includes(name) ? value : new JavaValue(`java.util.${name}`, value));
const inOrder = (name, keys) =>
  name.startsWith('Linked') ? keys : keys.toSorted((a, b) => (a.show() < b.show() ? -1 : 1));
const valuesOf = (items) => items.map(({ value }) => value);

const { any } = fc.letrec((tie) => {
  const items = fc.array(tie('any'), { maxLength: 3 });
  const list = fc.tuple(
    fc.constantFrom('ArrayList', 'LinkedList', 'Vector', 'Stack', 'ArrayDeque'),
    items,
    fc.nat(3),
  );
  const maps = fc.constantFrom(
    'LinkedHashMap',
    'HashMap',
    'Hashtable',
    'Properties',
    'concurrent.ConcurrentHashMap',
  );
  return {
    any: fc.oneof(
      { maxDepth: 3 },
      scalar,
      day.map((date) => container(date, 'java.util.Date', () => [date.getTime()])),
      fc
        .int32Array({ maxLength: 3 })
        .map((ints) => container(ints, '[I', () => Array.from(ints, (int) => `java.lang.Integer(${int})`))),
      list.map(([name, members, extra]) => {
        const elements = [];
        const result = container(wrapped(name, elements), `java.util.${name}`, (seen) =>
          all.map(({ show }) => show(seen)),
        );
        // A shared member, or a cycle.
        const all = [...members, ...(extra === 0 ? members.slice(0, 1) : extra === 1 ? [result] : [])];
        elements.push(...valuesOf(all));
        return result;
      }),
      fc
        .tuple(fc.constantFrom('LinkedHashSet', 'HashSet'), distinct(scalar))
        .map(([name, keys]) =>
          container(wrapped(name, new Set(valuesOf(keys))), `java.util.${name}`, () =>
            inOrder(name, keys).map(({ show }) => show()),
          ),
        ),
      fc.tuple(maps, distinct(scalar), items).map(([name, someKeys, members]) => {
        const entries = new Map(someKeys.slice(0, members.length).map((key, i) => [key, members[i]]));
        const map = new Map(Array.from(entries, valuesOf));
        const lines = (seen) =>
          inOrder(name, [...entries.keys()]).map((key) => `${key.show()}=${entries.get(key).show(seen)}`);
        return container(wrapped(name, map), `java.util.${name}`, lines);
      }),
    ),
  };
});

test('Java reads random values as the classes and values that the table promises', () => {
  const samples = fc.sample(any, { seed: SEED, numRuns: 2000 });
  expect(readByJava(valuesOf(samples))).toEqual(samples.map(({ show }) => show([])));
});

test.each(Object.entries(SCALARS))('look-ups work in sorted sets and maps of %s keys', (_name, keys) => {
  const samples = fc.sample(distinct(keys), { seed: SEED, numRuns: 100 });
  const sets = samples.map((each) => new JavaValue('java.util.TreeSet', valuesOf(each)));
  const maps = samples.map(
    (each) => new JavaValue('java.util.TreeMap', new Map(each.map(({ value }) => [value, null]))),
  );
  // Judge looks each key up, which fails in a tree that is out of order.
  const found = readByJava([...sets, ...maps]).map(
    (line) => line.match(/java\.(?!util\.Tree)[^,=]*?\)/g)?.sort() ?? line.slice(-2),
  );
  expect(found).toEqual(
    [...samples, ...samples].map((each) => (each.length > 0 ? each.map(({ show }) => show()).sort() : '()')),
  );
});

test('Java reads a class from defineClass, with a hidden field', () => {
  const Point = defineClass({
    name: 'Graphs$Point',
    serialVersionUID: 0,
    fields: { x: 'int', label: 'java.lang.String' },
  });
  const Base = defineClass({
    name: 'Graphs$Base',
    serialVersionUID: 1,
    fields: { name: 'java.lang.String', stamp: 'long' },
  });
  const Node = defineClass({
    name: 'Graphs$Node',
    serialVersionUID: 1,
    fields: { name: 'java.lang.String', next: 'java.lang.Object' },
    superclass: Base,
  });
  const [line] = readByJava([
    Node.create({ name: 'a', 'Graphs$Base.name': 'b', stamp: 5, next: Point.create({ x: 3 }) }),
  ]);
  expect(line).toMatch(
    /name=java.lang.String\(0061\).*next=Graphs\$Point\(x=java.lang.Integer\(3\).*stamp=java.lang.Long\(5\),name=java.lang.String\(0062\)/,
  );
});

test('random Java graphs, read with exact, edited and written, come back equal', () => {
  const COUNT = 3000;
  java('Graphs', folder, `${SEED}`, `${COUNT}`);
  const originals = Array.from({ length: COUNT }, (_, i) => join(folder, `${i}.ser`));
  let edits = 0;
  const copies = originals.map((path, i) => {
    const values = deserialize(readFileSync(path), { exact: true });
    // As in Judge.java.
    for (const value of values) {
      if (value?.className === 'Graphs$Node') value.fields.medium = 7;
      else if (value?.className === 'java.util.TreeMap') value.value.set('edited', 7n);
      else if (Array.isArray(value)) value.push('edited');
      else continue;
      edits++;
    }
    return save(
      `${i}.copy`,
      values.reduce((output, value) => output.writeObject(value), new ObjectOutput()).toBytes(),
    );
  });
  const expected = judge('edit', originals);
  expect(judge('read', copies)).toEqual(expected);
  // Java cannot read some of its own cycles, those through a serial proxy.
  expect(expected.filter((line) => line.startsWith('fails')).length).toBeLessThan(COUNT / 50);
  expect(edits).toBeGreaterThan(100);
});

test('an attribute as Spring Session stores it goes through an edit and back', () => {
  const [cart] = deserialize(fresh('StreamFixtures', 'cart.ser'), { exact: true });
  Object.assign(cart.fields, { owner: '😀\0', state: new JavaEnum('Cart$State', 'PAID'), visits: 41 });
  cart.fields.quantities.value.get('tea').value = 5;
  cart.fields.quantities.value.set('cake', new JavaValue('java.lang.Short', 1));
  expect(java('Cart', save('cart.ser', serialize(cart)))).toBe(
    '[4, d83dde000000, true, 5, 2, 42, {cake=1, tea=5}, 6, true]\n',
  );
});
