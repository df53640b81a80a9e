// The JVM suite has Java judge random edits. Here an exact read shows the class that each rule gives.

import {
  defineClass,
  deserialize,
  JavaEnum,
  JavaValue,
  ObjectDocument,
  ObjectOutput,
  parseObjectStream,
  serialize,
  toJson,
} from '../../src/serialization';
import { block, stream, string } from '../support/builders';
import { CASES } from '../support/cases';
import { fixture, fromHex, joined, SAMPLES, STREAMS, thrownBy, toHex } from '../support/data';
import { NESTINGS } from '../support/hostile';

const as = (name, value) => new JavaValue(`java.${name}`, value);
const ONE = '00000000-0000-0000-0000-000000000001';

function edited(name, edit) {
  const document = new ObjectDocument(SAMPLES[name], { unchecked: 'allow' });
  edit(document.items[0].fields && name === 'order' ? document.items[0].fields : document.items[0], document);
  return document.toBytes();
}

const exact = (name, edit) => deserialize(edited(name, edit), { exact: true })[0];

test.each(STREAMS)('%s comes back byte for byte, and with an item more, so does all before that', (name) => {
  const bytes = fixture(`streams/${name}.ser`);
  const document = new ObjectDocument(bytes);
  expect(toHex(document.toBytes())).toBe(toHex(bytes));
  document.items.push(null);
  expect(toHex(document.toBytes())).toBe(`${toHex(bytes)}70`);
});

test.each([
  ['total', '24.40', as('math.BigDecimal', '24.40')],
  ['total', 3, as('math.BigDecimal', '3')],
  ['id', 3, 3n],
  ['extra', 3, as('lang.Double', 3)],
  ['extra', 3n, as('lang.Double', 3)],
  ['extra', 'text', 'text'],
  ['extra', as('lang.Short', 3), as('lang.Short', 3)],
  ['visits', 3, 3n],
  ['state', 'PAID', new JavaEnum('Samples$State', 'PAID')],
  ['next', 'PAID', new JavaEnum('Samples$State', 'PAID')],
  ['codes', [3], Int32Array.of(3)],
  ['token', Buffer.of(255), Int8Array.of(-1)],
  ['rates', [2.5, 1, 7], new JavaValue('[Ljava.lang.Number;', [2.5, 1, 7])],
  ['stock', { [ONE]: 7 }, as('util.HashMap', new Map([[as('util.UUID', ONE), 7n]]))],
  ['lines', undefined, null],
])('the field %s, set to %p, has the class of its place', (key, value, expected) => {
  const { fields } = exact('order', (order) => (order[key] = value));
  expect([fields[key], fields.tax]).toStrictEqual([expected, as('math.BigDecimal', '0')]);
});

test('elements keep their classes as they move, and a new one is like its neighbours', () => {
  expect(exact('mixed', (list) => list.reverse().push(4))).toStrictEqual([
    'a',
    as('lang.Short', 3),
    as('lang.Double', 2),
    1,
    4,
  ]);
  expect(exact('twins', (list) => (list[1] = 5))).toStrictEqual([1, as('lang.Double', 5), 'a']);
  const { stock } = exact('order', (order) => order.stock.set(ONE.replace(/1$/, '2'), 7)).fields;
  expect([...stock.value].at(-1)).toStrictEqual([as('util.UUID', ONE.replace(/1$/, '2')), 7n]);
  expect(exact('checked', (list) => list.push(1)).contents).toEqual([1n]);
});

test('a sorted collection is put in its order again', () => {
  expect([...deserialize(edited('reversed', (map) => map.set('b', 'de')))[0].keys()]).toEqual(['b', 'a']);
  expect([...deserialize(edited('dates', (set) => [...set][0].setTime(9)))[0]].map(Number)).toEqual([2, 9]);
  const moved = edited('by length', (map) => (map.delete('c'), map.set('c', 7)));
  expect([...deserialize(moved)[0]]).toEqual([
    ['c', 7n],
    ['bb', 1n],
  ]);
});

test('a copy keeps every class and shares nothing, and a value of another document is written as it now is', () => {
  const other = new ObjectDocument(SAMPLES.job);
  other.items[0].contents.set('retries', 4);
  const { fields } = exact('order', (order, document) => {
    const copy = document.copy(order.lines[0]);
    copy.fields.count = 9;
    copy.fields.notes.push('gift');
    order.lines.push(copy);
    order.extra = [other.items[0]];
  });
  expect(fields.lines.map((line) => [line.fields.count, line.fields.notes.contents])).toEqual([
    [2, []],
    [1, []],
    [9, ['gift']],
  ]);
  expect(fields.lines[2].fields.notes.className).toBe('java.util.Collections$UnmodifiableList');
  expect(fields.extra[0].contents.get('retries')).toStrictEqual(as('lang.Short', 4));
});

test("serialize and ObjectOutput write a document's value with its classes", () => {
  const [order] = new ObjectDocument(SAMPLES.order).items;
  expect(serialize(order)).toEqual(SAMPLES.order);
  order.fields.total = '1.5';
  const [first, second] = deserialize(new ObjectOutput().writeObject(order).writeUnshared(order).toBytes());
  expect([first.fields.total, first === second, first.fields.lines === second.fields.lines]).toEqual([
    '1.5',
    false,
    true,
  ]);
});

test('mutable objects stay shared, behind a view too', () => {
  const [list, view, third] = deserialize(
    edited('list and view', (items) => (items[0].push(2), (items[2] = items[1]))),
  )[0];
  expect([list, list === view, list === third]).toEqual([[1n, 2n], true, true]);
  const shared = [];
  const { fields } = deserialize(edited('order', (order) => (order.lines = order.extra = shared)))[0];
  expect(fields.lines).toBe(fields.extra);
});

test('holders, key sets and block data', () => {
  const [reference, counter] = exact('counter', (items) => items.fill(5)).value;
  expect([reference.fields.value, counter.fields.value]).toStrictEqual([as('lang.Short', 5), 5n]);
  expect(deserialize(edited('key set', (set) => set.add('b')))).toEqual([new Set(['b'])]);
  const document = new ObjectDocument(stream(block([1]), string('a'), [0x79], string('b'), block([1])));
  document.items[0][0] = 2;
  document.items.splice(1, 1);
  expect(document.toBytes()).toEqual(stream(block([2]), [0x79], string('b'), block([1])));
});

test('an unchanged string that was read leniently keeps its bytes, and the input may be used again', () => {
  const bytes = stream(string(fromHex('ff')), string('a'));
  const document = new ObjectDocument(bytes, { lossy: true });
  bytes.fill(0);
  document.items[1] = 'b';
  expect(document.toBytes()).toEqual(stream(string(fromHex('ff')), string('b')));
});

const Pair = defineClass({ name: 'a.Pair', serialVersionUID: 0, fields: { other: 'java.lang.Object' } });

test.each([
  ['order', (o) => (o.total = 'ten'), RangeError, /\[0\]\.total: .*BigDecimal.*such as "19.90"/],
  [
    'order',
    (o) => (o.lines[1].fields.count = 1e6),
    RangeError,
    /\[0\]\.lines\[1\]\.count: in class "Samples\$Line".*32767/,
  ],
  ['order', (o) => (o.wait = '5 s'), RangeError, /\.wait: .*java.time.Duration/],
  ['order', (o) => (o.state = 'no such'), RangeError, /\.state: .*constant of "Samples\$State"/],
  ['order', (o) => (o.state = new JavaEnum('a.Other', 'A')), TypeError, /\.state: .*cannot hold a "a.Other"/],
  ['order', (o) => (o.state.name = 'PAID'), TypeError, /\.state: .*assign/],
  ['order', (o) => (o.totl = '1'), TypeError, /write \[0\]: .*no field "totl"; its fields are "id"/],
  ['order', (o) => delete o.total, TypeError, /\.total: .*cannot be deleted.*null/],
  ['order', (o) => (o.lines[0].count = 1), TypeError, /\.lines\[0\]: .*"count".*`.fields`/],
  ['order', (o) => (o.stock[ONE] = 1), TypeError, /\.stock: .*use set\(\)/],
  ['order', (o) => (o.lines.first = 1), TypeError, /\.lines: .*"first"/],
  ['order', (o) => o.stock.set('key', 1), RangeError, /\.stock\[key 1\]: .*UUID/],
  ['order', (o) => o.stock.set(ONE, 1.5), RangeError, /\.stock\["0{8}-.*"\]: .*long/],
  ['order', (o) => o.lines.push({ ...o.lines[0] }), TypeError, /\.lines\[2\]: .*copy\(\)/],
  ['order', (o) => o.lines.push(structuredClone(o.lines[0])), TypeError, /lost its class/],
  ['order', (o) => o.lines[0].fields.notes.push('a'), TypeError, /\.notes: .*EmptyList.*assign a new one/],
  ['order', (o) => o.coupons.push(null), TypeError, /\.coupons\[1\]: .*null/],
  ['order', (o) => o.coupons.push(o.coupons), RangeError, /cycle through a List.of/],
  ['order', (o) => (o.coupons = o.stock), TypeError, /\.coupons: .*cannot hold a "java.util.HashMap"/],
  ['order', (o) => o.rates.push('a'), TypeError, /\.rates\[2\]: .*"java.lang.Number"/],
  ['order', (o) => (o.lines = o.coupons = ['a']), TypeError, /give each place its own/],
  ['order', (o) => o.lines.push(new Set([o.lines])), RangeError, /\.lines\[2\]: .*could not hash/],
  [
    'order',
    (o) => ((o.extra = Pair.create()).fields.other = [o.extra]),
    RangeError,
    /\.extra\.other\[0\]: .*record/,
  ],
  ['twins', (list) => list.shift(), TypeError, /cannot be told.*JavaValue/],
  ['twins', (list) => list.reverse(), TypeError, /cannot be told/],
  ['by length', (map) => map.set('a', 1), TypeError, /\[key 2\]: .*comparator, a "Edits\$ByLength"/],
  ['dates', (set) => [...set][0].setTime(2), RangeError, /merge/],
  ['bounded', (queue) => queue.push('b'), RangeError, /room for 1/],
  ['checked', (list) => list.push('a'), TypeError, /for a long/],
  ['view twice', ([view]) => view.push(1), TypeError, /assign a new one/],
  ['map and keys', ([, keys]) => keys.clear(), TypeError, /edit that collection/],
  ['job', (job) => job.annotations.push('a'), TypeError, /changed in number/],
  ['failure', ([error]) => (error.message = 'other'), TypeError, /"java.lang.Exception" cannot be changed/],
  ['failure', ([, list]) => list.push(1), TypeError, /assign a new one/],
  ['scalars', (items) => (items[0] = 'a b'), RangeError, /java.net.URI.*escaped/],
  ['scalars', (items) => (items[1] = 'en_US'), RangeError, /Locale, such as "en-US"/],
  ['scalars', (items) => (items[2] = items[2].replace('-01-', '-07-')), RangeError, /2 hours from UTC/],
  ['scalars', (items) => (items[2] = items[2].replace('Paris', 'Pariss')), RangeError, /no time zone/],
])('in %s, edit %# is refused: %s', (name, edit, type, message) => {
  expect(thrownBy(() => edited(name, edit))).toMatchObject({
    name: type.name,
    message: expect.stringMatching(message),
  });
});

test('after a refusal, and after writing, the document goes on', () => {
  const document = new ObjectDocument(SAMPLES.order);
  const { fields } = document.items[0];
  const [line] = fields.lines;
  line.fields.count = 'many';
  expect(() => document.toBytes()).toThrow(TypeError);
  fields.lines.shift();
  expect(deserialize(document.toBytes())[0].fields.lines).toHaveLength(1);
  fields.lines.unshift(line);
  line.fields.count = 2;
  expect(document.toBytes()).toEqual(SAMPLES.order);
});

test('a subclass that writes data of its own keeps it when its contents change', () => {
  const document = new ObjectDocument(CASES.mapSubclass, { unchecked: 'allow' });
  document.items[0].fields.m.contents = new Map([['b', 1]]);
  const { m } = deserialize(document.toBytes())[0].fields;
  expect([m.contents, m.annotations.at(-1), m.fields.threshold]).toEqual([new Map([['b', 1]]), null, 0]);
});

test('it obeys the limits and options of a reader, and refuses the two that it cannot', () => {
  expect(thrownBy(() => new ObjectDocument(SAMPLES.order, { maxMemory: 9000 })).code).toBe('limit');
  expect(thrownBy(() => new ObjectDocument(SAMPLES.order, { maxDepth: 2 })).code).toBe('limit');
  const document = new ObjectDocument(string('a'), { header: false });
  document.items = ['b'];
  expect(document.toBytes()).toEqual(joined(string('b')));
  for (const name of ['exact', 'converters']) {
    expect(() => new ObjectDocument(SAMPLES.order, { [name]: {} })).toThrow(`leave out \`${name}\``);
  }
});

test('neither old nor new depth takes any stack', () => {
  const document = new ObjectDocument(NESTINGS.lists(20_000), { unchecked: 'allow' });
  let [list] = document.items;
  while (list[0]) [list] = list;
  for (let i = 0; i < 20_000; i++) list = list[0] = [];
  expect(parseObjectStream(document.toBytes())).toHaveLength(1);
  expect(toJson(deserialize(document.toBytes())).match(/\[/g)).toHaveLength(40_001);
});

describe('with a JDK class that holds itself', () => {
  const holding = (name, fields, field) => {
    const superclass = defineClass({ name: 'java.lang.Object', serialVersionUID: 0 });
    const value = defineClass({ name, serialVersionUID: 1, fields, superclass }).create();
    value.fields[field] = value;
    return value;
  };

  test('a new value is not put inside an AtomicReference for ever', () => {
    const reference = holding(
      'java.util.concurrent.atomic.AtomicReference',
      { value: 'java.lang.Object' },
      'value',
    );
    const document = new ObjectDocument(serialize([reference]));
    document.items[0][0] = 'new';
    expect(() => document.toBytes()).toThrow(/AtomicReference" cannot be changed/);
  });

  test('the contents of nCopies are not made from any count', () => {
    const list = holding(
      'java.util.Collections$CopiesList',
      { n: 'int', element: 'java.lang.Object' },
      'element',
    );
    list.fields.n = 2 ** 24;
    expect(deserialize(serialize(list))[0]).toHaveProperty('contents', undefined);
  });
});
