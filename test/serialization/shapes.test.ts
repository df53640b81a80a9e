// The five steps, and what is unchecked. fixtures/java/Samples.java has the classes. An exact read shows the result.

import {
  defineClass,
  deserialize,
  JavaEnum,
  JavaValue,
  ObjectDocument,
  serialize,
} from '../../src/serialization';
import { SAMPLES, thrownBy } from '../support/data';

const as = (name, value) => new JavaValue(`java.${name}`, value);
const float = (value) => as('lang.Float', value);
const hashMap = (...entries) => as('util.HashMap', new Map(entries));
const state = (name) => new JavaEnum('Samples$State', name);

function edited(bytes, edit, unchecked = 'refuse') {
  const document = new ObjectDocument(bytes, { unchecked });
  edit(document.items[0].fields ?? document.items[0], document);
  const [value] = deserialize(document.toBytes(), { exact: true });
  return value.fields ?? value;
}

const Good = defineClass({
  name: 'Samples$Good',
  serialVersionUID: 1,
  fields: { sku: 'java.lang.String', sizes: 'java.util.List' },
});

test.each([
  ['an empty list', (shop) => shop.goods[1].fields.sizes.push(8), 1],
  ['a null field', (shop) => (shop.goods[2].fields.sizes = [8]), 2],
  ['a plain object', (shop) => shop.goods.push({ sku: 'cap', sizes: [8] }), 3],
  ['a shallow copy', (shop) => shop.goods.push({ ...shop.goods[0].fields, sizes: [8] }), 3],
  [
    'a list in a shallow copy',
    (shop) => (shop.goods = shop.goods.map((good) => ({ ...good.fields })))[1].sizes.push(8),
    1,
  ],
  ['an instance from defineClass', (shop) => shop.goods.push(Good.create({ sizes: [8] })), 3],
  ['a stated collection', (shop) => (shop.goods[1].fields.sizes = as('util.ArrayList', [8])), 1],
  ['a deep copy', (shop, document) => (shop.goods[3] = document.copy(shop.goods[1])).fields.sizes.push(8), 3],
])('%s gets the class that another object shows', (_name, edit, index) => {
  const { className, fields } = edited(SAMPLES.shop, edit).goods[index];
  expect([className, fields.sizes]).toStrictEqual(['Samples$Good', [float(8)]]);
});

test.each([
  [
    'rates',
    (shop) => (shop.rates = Object.fromEntries(shop.rates)),
    hashMap([19, as('math.BigDecimal', '0.19')]),
  ],
  ['rates', (shop) => (shop.rates = { 7: 1 }), hashMap([7, as('math.BigDecimal', '1')])],
  ['visits', (shop) => ((shop.visits.length = 0), shop.visits.push(5)), [5n]],
  [
    'states',
    (shop) => (shop.states = [...shop.states, 'PAID', 'OPEN']),
    as('util.HashSet', new Set([state('OPEN'), state('PAID')])),
  ],
  ['totals', (shop) => shop.totals.set(1, 7), hashMap([1n, as('lang.Short', 7)])],
  ['grid', (shop) => shop.grid.push([3]), [as('util.LinkedList', [1n]), [], [2n], [3n]]],
  ['grid', (shop) => shop.grid[1].push(3), [as('util.LinkedList', [1n]), [3n], [2n]]],
  [
    'log',
    (shop) => (shop.log = [{ at: '2025-01-01T00:00:00Z', by: 2 }]),
    [hashMap(['at', as('time.Instant', '2025-01-01T00:00:00Z')], ['by', 2n])],
  ],
])('%s: edit %# is checked', (field, edit, expected) => {
  expect(edited(SAMPLES.shop, edit)[field]).toStrictEqual(expected);
});

test.each([
  [
    (shop) => shop.session.set('note', 'hello'),
    /session.note: .*no value under the key "note".*Samples\$State.*Guessed java.lang.String/,
    (shop) => shop.session.value.get('note'),
    'hello',
  ],
  [
    (shop) => shop.session.set('next', 'PAID'),
    /session.next: .*new JavaEnum\('Samples\$State', "PAID"\)/,
    (shop) => shop.session.value.get('next'),
    state('PAID'),
  ],
  [
    (shop) => shop.coupons.push('a'),
    /coupons\[0\]: .*no other value here.*JavaValue/,
    (shop) => shop.coupons,
    ['a'],
  ],
  [
    (shop) => shop.visits.push('5'),
    /visits\[1\]: .*class of "5", because the stream has java.lang.Long here.*Guessed java.lang.String/,
    (shop) => shop.visits,
    [4n, '5'],
  ],
  [
    (shop) => shop.goods.push({ sku: 'cap' }),
    /this plain object.*Samples\$Good here, which needs its field "sizes" too/,
    (shop) => shop.goods[3],
    new Map([['sku', 'cap']]),
  ],
  [
    (shop) => shop.states.add('paid'),
    /"paid" is not like the constants.*Did you mean "PAID"\?/,
    (shop) => [...shop.states.value][1],
    state('paid'),
  ],
  [
    (shop) => (shop.rates = { a: as('lang.Long', 1) }),
    /the key "a".*java.lang.Integer here.*give a whole number/,
    (shop) => shop.rates,
    hashMap(['a', 1n]),
  ],
  [
    (shop) => (shop.goods[1].fields.sizes = shop.visits = [1]),
    /another place has the same object/,
    (shop) => shop.visits,
    [float(1)],
  ],
])('edit %# is unchecked: %s', (edit, message, look, expected) => {
  expect(thrownBy(() => edited(SAMPLES.shop, edit))).toMatchObject({
    name: 'TypeError',
    message: expect.stringMatching(message),
  });
  expect(look(edited(SAMPLES.shop, edit, 'allow'))).toStrictEqual(expected);
});

test('the value under a new key is checked by three others, or by another map that has the key', () => {
  const add = (map) => map.set('new', 5);
  expect(() => edited(serialize({ a: 1n, b: 2n }), add)).toThrow('unchecked');
  expect(edited(serialize({ a: 1n, b: 2n }), add, 'allow').get('new')).toBe(5n);
  expect(edited(serialize({ a: 1n, b: 2n, c: 3n }), add).get('new')).toBe(5n);
  expect(edited(serialize([{ a: 'x' }, { new: float(1) }]), ([map]) => add(map))[0].get('new')).toStrictEqual(
    float(5),
  );
  expect(() => edited(serialize([{ a: 1n, b: 2n, c: 3n }, { d: 'x' }]), ([map]) => add(map))).toThrow(
    'unchecked',
  );
});

test("what another object's class cannot hold is unchecked, and what a neighbour's cannot is refused", () => {
  const bytes = serialize([[], [1n]]);
  expect(edited(bytes, ([list]) => list.push(1.5), 'allow')).toEqual([[1.5], [1n]]);
  expect(() => edited(bytes, ([, list]) => list.push(1.5), 'allow')).toThrow(RangeError);
});

test('of several collections, the commonest that can hold the value is taken', () => {
  const bytes = serialize([as('util.ArrayDeque', [1n]), as('util.ArrayDeque', []), as('util.Vector', [])]);
  const added = edited(bytes, (lists) => lists.push([2], [null])).slice(3);
  expect(added).toStrictEqual([as('util.ArrayDeque', [2n]), as('util.Vector', [null])]);
});

test('of several classes, a plain object is the one whose fields it has', () => {
  const [Cat, Dog] = ['lives', 'tricks'].map((name) =>
    defineClass({ name, serialVersionUID: 1, fields: { [name]: 'int' } }),
  );
  expect(
    edited(serialize([Cat.create(), Dog.create()]), (pets) => pets.push({ tricks: 2 }))[2].className,
  ).toBe('tricks');
});

test('no edit changes a shape, nor does writing', () => {
  const document = new ObjectDocument(SAMPLES.shop, { unchecked: 'refuse' });
  const { coupons } = document.items[0].fields;
  coupons.push(as('lang.Long', 1));
  document.toBytes();
  coupons.push(2);
  expect(() => document.toBytes()).toThrow(/coupons\[1\]: .*no other value/);
});

describe('a warning', () => {
  const { emitWarning } = process;
  let warnings;
  beforeEach(() => ((warnings = []), (process.emitWarning = (message) => warnings.push(message))));
  afterEach(() => (process.emitWarning = emitWarning));
  const push = (list) => (shop) => shop[list].push('a', 'b');
  const byDefault = (edit) => edited(SAMPLES.shop, edit, 'warn');

  test('is the default, comes once for each position, and only from a write that succeeds', () => {
    expect(() => byDefault((shop) => (push('coupons')(shop), shop.visits.push(0.5)))).toThrow(RangeError);
    expect(warnings).toEqual([]);
    const document = new ObjectDocument(SAMPLES.shop);
    push('coupons')(document.items[0].fields);
    document.toBytes();
    for (const list of ['coupons', 'visits']) byDefault(push(list));
    expect(warnings).toEqual([
      expect.stringMatching(/\[0\].coupons\[0\]: .*unchecked/),
      expect.stringContaining('visits[1]'),
    ]);
  });

  test('about one stream does not silence another mistake at the top of another', () => {
    edited(serialize([]), (list) => list.push(5), 'warn');
    edited(serialize([]), (list) => list.push(6), 'warn');
    edited(serialize([]), (list) => list.push('a'), 'warn');
    edited(serialize([1n]), (list) => list.push('a'), 'warn');
    expect(warnings.map((each) => /class of (\S+),/.exec(each)[1])).toEqual(['5', '"a"', '"a"']);
  });

  test('goes to the console where there is no process to tell', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    process.emitWarning = undefined;
    byDefault(push('grid'));
    expect(warn.mock.calls).toEqual([[expect.stringContaining('grid[3]')]]);
  });

  test('is forgotten after a thousand others, and one write shows twenty and counts the rest', () => {
    const add = (first, count) =>
      byDefault((shop) => Array.from({ length: count }, (_, i) => shop.session.set(`k${first + i}`, 1)));
    add(0, 50);
    expect(warnings.splice(20)).toEqual([expect.stringContaining('and 30 more')]);
    for (let first = 20; first < 1020; first += 20) add(first, 20);
    add(0, 1);
    expect(warnings).toHaveLength(1021);
  });
});

test('an unknown word for unchecked is refused', () => {
  expect(() => new ObjectDocument(SAMPLES.shop, { unchecked: 'error' })).toThrow(/'warn', 'refuse', 'allow'/);
});

test.each([
  new Set([1n]),
  as('util.TreeSet', new Set([as('time.Duration', 'PT1S')])),
  as('util.BitSet', new Set([1])),
])('where a list may stand, an Array that the set there cannot take is unchecked, not refused: %#', (set) => {
  const write = (unchecked) => {
    const document = new ObjectDocument(serialize([set, 'other']), { unchecked });
    document.items[0][0] = ['a'];
    return deserialize(document.toBytes())[0][0];
  };
  expect([...write('allow')]).toEqual(['a']);
  expect(() => write('refuse')).toThrow(/unchecked/);
});
