import {
  deserialize,
  extendedConverters,
  JavaEnum,
  JavaObject,
  JavaValue,
  toJson,
} from '../../src/serialization';
import { CASES } from '../support/cases';
import { cli } from '../support/cli';
import { fixture } from '../support/data';
import { AMPLIFIERS, NESTINGS } from '../support/hostile';

const plain = (value) => toJson(value, { plain: true }).replace(/\s+/g, '');
const suit = new JavaEnum('Suit', 'CLUBS');

test('it is what dump prints', () => {
  const bytes = fixture('streams/containers.ser');
  expect(`${toJson(deserialize(bytes))}\n`).toBe(cli(['dump'], bytes).out);
});

test.each([
  [9007199254740993n, '9007199254740993'],
  [[NaN, -0, undefined], '["NaN",-0,null]'],
  [new Date(0), '"1970-01-01T00:00:00.000Z"'],
  [new Set([suit]), '["CLUBS"]'],
  [
    new Map([
      ['__proto__', 1],
      [2, 2],
      [suit, 3],
      [4n, 4],
    ]),
    '{"__proto__":1,"2":2,"CLUBS":3,"4":4}',
  ],
  [
    new Map([
      [1, 'a'],
      ['1', 'b'],
    ]),
    '[[1,"a"],["1","b"]]',
  ],
  [new Map([[null, 1]]), '[[null,1]]'],
  [[Int8Array.of(-1), BigInt64Array.of(1n)], '["ff",[1]]'],
  [new JavaObject('A', { x: 1 }), '{"x":1}'],
  [new JavaObject('A', { x: 1 }, ['own']), '{"x":1,"$annotations":["own"]}'],
  [new JavaObject('A', { $annotations: 1 }, ['own']), '{"$annotations":1,"$$annotations":["own"]}'],
  [
    new JavaObject('A', { $annotations: 1, $$annotations: 2 }, ['own']),
    '{"$annotations":1,"$$annotations":2,"$$$annotations":["own"]}',
  ],
  [new JavaValue('java.lang.Short', 3), '3'],
  [{ text: '\x1b\u202e' }, '{"text":"\\u001b\\u202e"}'],
])('in plain JSON %p is %s', (value, json) => expect(plain(value)).toBe(json));

test('plain JSON repeats what is small, and refers to what is large or circular', () => {
  const [small, large, circle] = [[1], Array(40).fill(0), new Map()];
  circle.set('self', circle);
  expect(JSON.parse(plain([small, small, large, large, circle]))).toEqual([
    [1],
    [1],
    { $id: 1, $list: large },
    { $ref: 1 },
    { $id: 2, self: { $ref: 2 } },
  ]);
});

test('plain JSON refers even to small values where repeats are out of all proportion', () => {
  const small = new Map([['a', 1]]);
  expect(JSON.parse(plain(Array(10_000).fill(small))).at(-1)).toEqual({ a: 1 });
  expect(JSON.parse(plain(Array(20_000).fill(small))).slice(0, 2)).toEqual([{ $id: 1, a: 1 }, { $ref: 1 }]);
  expect(JSON.parse(plain(Array.from({ length: 20_000 }, () => [small]))).at(-1)).toEqual([{ a: 1 }]);
});

test('plain JSON is linear where sharing doubles at each level', () => {
  let value = [];
  for (let i = 0; i < 100; i++) value = [value, value];
  expect(toJson(value, { plain: true }).length).toBeLessThan(100_000);
  for (const make of [
    NESTINGS['map values'],
    AMPLIFIERS['one long string, many times'],
    AMPLIFIERS['one long class name, many times'],
  ]) {
    expect(toJson(deserialize(make(2000)), { plain: true }).length).toBeLessThan(100 * make(2000).length);
  }
});

test('the values of converters and of an exact read', () => {
  const [error] = deserialize(CASES.exception, { converters: extendedConverters });
  expect(JSON.parse(toJson([error, new JavaValue('java.lang.Short', 3), { a: 1n }]))).toEqual([
    { $error: 'Mine', message: 'boom', fields: { code: 7 }, stack: [] },
    { $class: 'java.lang.Short', value: 3 },
    { a: { $bigint: '1' } },
  ]);
  expect(() => toJson([() => 1])).toThrow(TypeError);
});

test('wellFormed mends keys and long strings too, and merges no keys', () => {
  const long = `${'a'.repeat(2 ** 20 - 1)}😀\ud800`;
  const value = [
    { '\udc00': long },
    new Map([
      ['\ud800', 1],
      ['\ud801', 2],
    ]),
  ];
  expect(JSON.parse(toJson(value, { plain: true, wellFormed: true }))).toEqual([
    { '\ufffd': long.toWellFormed() },
    [
      ['\ufffd', 1],
      ['\ufffd', 2],
    ],
  ]);
});

test("contents leaves out a collection's insides, and nothing of its subclass", () => {
  expect(JSON.parse(toJson(deserialize(CASES.mapSubclass)[0], { plain: true, contents: true }))).toEqual({
    $id: 1,
    m: { threshold: 0, this$0: { $ref: 1 }, $annotations: [null], $contents: { a: { $ref: 1 } } },
  });
});
