import {
  deserialize,
  extendedConverters,
  JavaEnum,
  JavaError,
  JavaObject,
  JavaValue,
  ObjectDocument,
  toJson,
  toPlain,
} from '../../src/serialization';
import { fixture, STREAMS } from '../support/data';

const object = (fields, annotations = []) =>
  new JavaObject('A', Object.assign(Object.create(null), fields), annotations);

test('an order is as fixtures/java/Samples.java makes it, from any reader', () => {
  const bytes = fixture('streams/order.ser');
  const readings = [deserialize(bytes), new ObjectDocument(bytes).items];
  for (const [order] of readings) {
    expect(toPlain(order)).toMatchObject({
      id: 9007199254740993n,
      state: 'OPEN',
      placed: new Date(0),
      codes: Int32Array.of(1, 2),
      lines: [
        { product: 'tea', count: 2, notes: [] },
        { product: 'cake', count: 1, notes: [] },
      ],
      stock: new Map([['00000000-0000-0000-0000-000000000001', 5n]]),
    });
  }
  const exact = toPlain(deserialize(bytes, { exact: true })[0], { classes: true });
  expect(exact).toMatchObject({
    $class: 'Samples$Order',
    total: '0',
    rates: [1, 2.5],
    lines: [{ $class: 'Samples$Line' }, {}],
  });
});

test.each(STREAMS)('%s is left as it was, and its copy has no value of ours but errors', (name) => {
  const items = deserialize(fixture(`streams/${name}.ser`), { converters: extendedConverters });
  const before = toJson(items);
  const plain = toPlain(items);
  expect(toJson(items)).toBe(before);
  const reached = new Set([plain]);
  for (const value of reached) {
    if (
      typeof value !== 'object' ||
      value === null ||
      value instanceof JavaError ||
      ArrayBuffer.isView(value)
    )
      continue;
    expect(['Object', 'Array', 'Map', 'Set', 'Date']).toContain(value.constructor.name);
    for (const member of value instanceof Map || value instanceof Set
      ? [...value.entries()].flat()
      : Object.values(value))
      reached.add(member);
  }
  // Node 20 cannot clone an error whose causes go in a circle.
  if (name !== 'extended') expect(structuredClone(plain)).toHaveLength(items.length);
});

test('what is shared stays shared, and a cycle stays one', () => {
  const order = object({ lines: [] });
  const line = object({ order });
  order.fields.lines.push(line, line, new JavaValue('java.util.LinkedList', order.fields.lines));
  const { lines } = toPlain(order);
  expect([
    lines[0] === lines[1],
    lines[0].order.lines === lines,
    lines[2] === lines,
    lines !== order.fields.lines,
  ]).toEqual([true, true, true, true]);
});

test('any depth works', () => {
  let value = null;
  for (let i = 0; i < 100_000; i++) value = object({ next: [new Map([[0, new Set([value])]])] });
  let depth = 0;
  for (let plain = toPlain(value); plain; [plain] = plain.next[0].get(0)) depth++;
  expect(depth).toBe(100_000);
});

test('no field is lost to a name of ours, or becomes a prototype', () => {
  const fields = {
    $class: 1,
    $$class: 2,
    $annotations: 3,
    $contents: 4,
    ['__proto__']: { evil: true },
    constructor: 5,
  };
  const plain = toPlain(object(fields, ['note']), { classes: true });
  expect(Object.fromEntries(Object.entries(plain).map(([key, value]) => [`.${key}`, value]))).toEqual({
    '.$class': 'A',
    '.$$class': 2,
    '.$$$class': 1,
    '.$annotations': ['note'],
    '.$$annotations': 3,
    '.$contents': 4,
    '.__proto__': { evil: true },
    '.constructor': 5,
  });
  expect([Object.getPrototypeOf(plain) === Object.getPrototypeOf({}), plain.evil]).toEqual([true, undefined]);
  expect(toPlain(object({ $class: 1 }))).toEqual({ $class: 1 });
});

test('a collection that stayed an object has $contents, and not $annotations', () => {
  const kept = deserialize(fixture('streams/unconverted.ser'))
    .flat()
    .filter((each) => each?.contents);
  expect(kept.length).toBeGreaterThan(0);
  for (const each of kept) {
    const plain = toPlain(each);
    expect(Object.keys(plain)).toEqual([...Object.keys(each.fields), '$contents']);
    expect([plain.$contents === each.contents, [...plain.$contents].length]).toEqual([
      false,
      [...each.contents].length,
    ]);
  }
});

test('keys are names, unless two would then be equal', () => {
  const [open, otherOpen, paid] = [
    new JavaEnum('State', 'OPEN'),
    new JavaEnum('Door', 'OPEN'),
    new JavaEnum('State', 'PAID'),
  ];
  expect(toPlain(new Map([[open, paid]]))).toEqual(new Map([['OPEN', 'PAID']]));
  expect([
    ...toPlain(
      new Map([
        [open, paid],
        [otherOpen, 2],
        [paid, 3],
      ]),
    ),
  ]).toEqual([
    [{ $enum: 'State', name: 'OPEN' }, 'PAID'],
    [{ $enum: 'Door', name: 'OPEN' }, 2],
    [{ $enum: 'State', name: 'PAID' }, 3],
  ]);
  expect([...toPlain(new Set(['OPEN', open]))]).toEqual(['OPEN', { $enum: 'State', name: 'OPEN' }]);
  expect([...toPlain(new Set([1, new JavaValue('java.lang.Short', 1)]))]).toEqual([
    1,
    { $class: 'java.lang.Short', value: 1 },
  ]);
});

test("a converter's ordinary object is copied, and anything else is itself", () => {
  class Mine {}
  class MyMap extends Map {}
  class MyList extends Array {}
  for (const value of [
    new Mine(),
    new MyMap(),
    new MyList(),
    new Date(1),
    Int8Array.of(1),
    new JavaError('E'),
    1n,
    null,
  ]) {
    expect(toPlain([value])[0]).toBe(value);
  }
  expect(toPlain({ state: new JavaEnum('State', 'OPEN') })).toEqual({ state: 'OPEN' });
});

test('wrong arguments are named', () => {
  expect(() => toPlain(1, { classes: 'yes' })).toThrow('classes must be a boolean');
  const loop = new JavaValue('A', null);
  loop.value = loop;
  expect(() => toPlain(loop)).toThrow('holds itself');
});
