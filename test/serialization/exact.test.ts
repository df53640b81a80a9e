// Every way to change what an exact read gives is either written or refused.

import {
  defineClass,
  deserialize,
  extendedConverters,
  JavaEnum,
  JavaValue,
  ObjectOutput,
  serialize,
} from '../../src/serialization';
import { fixture, SAMPLES, thrownBy } from '../support/data';

const read = (name, options?) => deserialize(SAMPLES[name], { exact: true, ...options })[0];
const extended = { converters: extendedConverters };

test('an edit to a scalar changes no other place that Java shared it with', () => {
  const order = read('order');
  order.fields.total.value = '24.40';
  expect(deserialize(serialize(order))[0].fields).toMatchObject({ total: '24.40', tax: '0' });
});

test('fields that may be unshared get no back reference, and what Java shared stays so', () => {
  expect(serialize(read('unshared'))).toEqual(SAMPLES.unshared);
});

test('extendedConverters change no class, and their texts can be edited', () => {
  for (const name of ['reversed', 'scalars', 'counter']) {
    expect(serialize(read(name, extended))).toEqual(SAMPLES[name]);
  }
  const items = read('scalars', extended);
  items.value[1].value = 'de-CH';
  expect(deserialize(serialize(items), extended)[0][1]).toBe('de-CH');
  expect(deserialize(serialize(read('failure', extended)), extended)[0][0].message).toBe('failed');
});

test.each([
  [(order) => (order.total = '1'), /write the value: .*"total".*`.fields`/],
  [({ fields }) => (fields.total.valu = '1'), /write total: .*`.value`/],
  [({ fields }) => (fields.stock.value.key = 1), /write stock: .*use set\(\)/],
  [({ fields }) => (fields.lines.first = 1), /write lines: .*push\(\)/],
  [({ fields }) => (fields.placed.time = 1), /write placed: .*"time"/],
  [({ fields }) => (fields.state.value = 'PAID'), /write state: .*another JavaEnum/],
  [
    ({ fields }) => fields.coupons.annotations.push('a'),
    /write coupons: .*changed in number.*ObjectDocument/,
  ],
  [({ fields }) => (fields.coupons.contents = []), /write coupons: .*`contents` differ/],
  [({ fields }) => (fields.wait.annotations[0][8] = 1), /write grace: .*immutable.*assign a new one/],
  [({ fields }) => (fields.wait.fields.seconds = 1), /write grace: /],
  [({ fields }) => (fields.lines[0].interfaces = ['A']), /write lines\[0\]: .*interfaces/],
  [({ fields }) => (fields.extra = { ...fields.lines[0] }), /write extra: it is a copy of a JavaObject/],
  [
    ({ fields }) => (fields.extra = structuredClone(fields.total)),
    /write extra: it is a copy of a JavaValue/,
  ],
  [({ fields }) => (fields.extra = { ...fields.rates }), /copy of a JavaValue/],
  [({ fields }) => (fields.extra = { ...fields.state }), /copy of a JavaEnum/],
  [
    ({ fields }) => (fields.rates.className = '[Ljava.lang.Object;'),
    /write rates: .*cannot hold a "\[Ljava.lang.Object;"/,
  ],
])('edit %# is refused: %s', (edit, message) => {
  const order = read('order');
  edit(order);
  expect(thrownBy(() => serialize(order))).toMatchObject({
    name: 'TypeError',
    message: expect.stringMatching(message),
  });
});

test('a class, a proxy and an exception cannot be changed', () => {
  const values = deserialize(fixture('streams/classes.ser'), { exact: true }).flat();
  const type = values.find((value) => value.className === 'java.lang.Class');
  type.fields.other = 1;
  expect(() => serialize(type)).toThrow(/no field "other"/);
  const proxy = values.find((value) => value.interfaces);
  proxy.interfaces.push('A');
  expect(() => serialize(proxy)).toThrow(/other interfaces/);
  const failure = read('failure', extended);
  failure.value[0].suppressed.push(null);
  expect(() => serialize(failure)).toThrow(/\[0\]: a JavaError cannot be changed/);
});

test('ordinary objects and arrays that only look like ours are written', () => {
  const values = [
    { className: 'button', value: 3 },
    { className: 'row', name: 'A' },
    /a/.exec('a'),
    new (class extends Map {
      most = 5;
    })(),
  ];
  expect(deserialize(serialize(values))[0].map((value) => value.size ?? value.length)).toEqual([2, 2, 1, 0]);
});

describe('what Java could not read', () => {
  const holding = (type, f, more = {}) =>
    defineClass({ name: 'A', serialVersionUID: 0, fields: { f: type }, ...more }).create({ f });
  const cycle = (more?) => {
    const record = holding('java.lang.Object', [], more);
    record.fields.f.push(record);
    return record;
  };

  test.each([
    ['java.lang.Number[]', 'java.lang.Object[]', false],
    ['java.io.Serializable[]', 'java.lang.Object[]', false],
    ['java.lang.Number[]', 'java.lang.Comparable[]', false],
    ['java.util.List[][]', 'java.util.Collection[][]', false],
    ['a.Line[]', 'java.lang.Number[]', false],
    ['java.util.Collection[]', 'java.util.List[]', true],
    ['java.lang.Number[]', 'java.lang.Long[]', true],
    ['a.Base[]', 'a.Line[]', true],
    ['java.lang.Object[]', 'int[][]', true],
  ])('a field of type %s, given a %s: %p', (declared, given, fits) => {
    const write = () => serialize(holding(declared, new JavaValue(given, [])));
    if (fits) expect(deserialize(write())[0].fields.f).toEqual([]);
    else expect(write).toThrow(/cannot hold/);
  });

  test('a list in its own set', () => {
    const list = [];
    list.push(new Set([list]));
    expect(() => serialize(list)).toThrow(/write \[0\]: .*could not hash/);
  });

  test('a cycle through a record, unless it is entered elsewhere or the class is no record', () => {
    expect(() => serialize(cycle())).toThrow(/write f\[0\]: .*record/);
    for (const value of [cycle().fields.f, cycle({ serialVersionUID: 1 })]) {
      expect(deserialize(serialize(value))).toHaveLength(1);
    }
  });

  test.each([
    ['integer', 3, '"int"'],
    ['String', 'a', '"java.lang.String"'],
    ['List', [], '"java.util.List"'],
    ['String[]', ['a'], '"java.lang.String"'],
    ['a.State', 'OPEN', 'JavaEnum'],
  ])('a value under the type %s gets a hint', (type, value, hint) => {
    expect(() => serialize(holding(type, value))).toThrow(hint);
    expect(deserialize(serialize(holding('a.State', new JavaEnum('a.State', 'OPEN'))))[0].fields.f.name).toBe(
      'OPEN',
    );
  });
});

test('many strings are shared as few are, also after a write that failed', () => {
  const texts = Array.from({ length: 5000 }, (_, i) => `${i}`.padEnd(i % 70, 'é'));
  const output = new ObjectOutput().writeObject(texts.slice(0, 3000));
  expect(() => output.writeObject([...texts, Symbol()])).toThrow(TypeError);
  const before = output.writeObject(texts).toBytes().length;
  const bytes = output.writeObject([...texts]).toBytes();
  expect([deserialize(bytes).slice(1), bytes.length - before]).toEqual([
    [texts, texts],
    17 + 5 * texts.length,
  ]);
});
