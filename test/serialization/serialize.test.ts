import {
  defineClass,
  deserialize,
  JavaEnum,
  JavaObject,
  JavaValue,
  ObjectOutput,
  parseObjectStream,
  serialize,
} from '../../src/serialization';
import { longString, stream } from '../support/builders';
import { CASES } from '../support/cases';
import { fixture, same, STREAMS, thrownBy, toHex, WRITTEN } from '../support/data';

const as = (name, value) => new JavaValue(name.startsWith('[') ? name : `java.${name}`, value);
const Point = defineClass({
  name: 'Graphs$Point',
  serialVersionUID: 0,
  fields: { x: 'int', label: 'java.lang.String', extra: 'java.lang.Object' },
});
const cycle = ['a', 'a', 1, 1, 1000n];
cycle.push(cycle);

/** By the names in WrittenFixtures.java. */
const VALUES = {
  string: 'cart:é😀\0\ud800',
  null: undefined,
  boolean: true,
  integer: -(2 ** 31),
  double: 0.1,
  'large double': 2 ** 31,
  'negative zero': -0,
  NaN: NaN,
  long: -(2n ** 63n),
  'big integer': 2n ** 63n,
  'negative big integer': -(10n ** 30n),
  date: new Date(-1),
  byte: as('lang.Byte', -128),
  short: as('lang.Short', 3),
  char: as('lang.Character', '\ud800'),
  float: as('lang.Float', 0.1),
  'zero big integer': as('math.BigInteger', 0n),
  'big decimal': as('math.BigDecimal', '-1.50E-10'),
  uuid: as('util.UUID', 'ffffffff-ffff-ffff-0000-000000000005'),
  instant: as('time.Instant', '-1000000000-01-01T00:00:00.000000001Z'),
  'local date': as('time.LocalDate', '-0005-02-28'),
  'local time': as('time.LocalTime', '12:00'),
  'local date-time': as('time.LocalDateTime', '+12345-01-02T03:04:05'),
  bytes: Buffer.of(0, 255),
  shorts: Int16Array.of(-1),
  chars: Uint16Array.of(0xffff),
  ints: Int32Array.of(1, -1),
  longs: BigInt64Array.of(-1n),
  floats: Float32Array.of(NaN),
  doubles: Float64Array.of(-0),
  booleans: as('[Z', [true, false]),
  strings: as('[Ljava.lang.String;', ['a', null]),
  'nested arrays': new JavaValue('int[][]', [[1], null]),
  boxes: as('[Ljava.lang.Long;', [3]),
  list: cycle,
  set: new Set(['b', 'a']),
  map: Object.fromEntries(Array.from({ length: 13 }, (_, i) => [`k${i}`, i % 2 === 0 ? null : i])),
  'empty map': new Map(),
  'linked list': as('util.LinkedList', [1]),
  deque: as('util.ArrayDeque', [1]),
  'tree set': as('util.TreeSet', new Set(['b', 'a'])),
  'tree map': as(
    'util.TreeMap',
    new Map([
      [2, 'b'],
      [1, 'a'],
    ]),
  ),
  enum: as('[Ljava.lang.Object;', [
    new JavaEnum('java.lang.Thread$State', 'NEW'),
    new JavaEnum('java.lang.Thread$State', 'NEW'),
  ]),
  record: Point.create({ x: 3, label: 'home' }),
};

test.each(WRITTEN)('%s is the very bytes that Java writes', (name, hex) => {
  expect([name in VALUES, toHex(serialize(VALUES[name]))]).toEqual([true, hex]);
  expect(toHex(serialize(deserialize(Buffer.from(hex, 'hex'), { exact: true })[0]))).toBe(hex);
});

test('a string is long from 65,536 bytes', () => {
  expect(serialize('€'.repeat(21_845))[4]).toBe(0x74);
  expect(same(serialize('a'.repeat(65_536)), stream(longString('a'.repeat(65_536))))).toBe(true);
});

describe('ObjectOutput', () => {
  test('it writes what ObjectOutputStream writes, call for call', () => {
    const output = new ObjectOutput().writeInt(7).writeUTF('\0😀').writeObject('object');
    output.writeBoolean(true).writeByte(-1).writeShort(-2).writeChar('c').reset().writeLong(-3n);
    expect(output.toBytes()).toEqual(output.toBytes());
    output.writeFloat(1.5).writeDouble(2.5).writeBytes('one\r\ntwo').writeObject('object');
    expect(output.toBytes()).toEqual(fixture('streams/primitives.ser'));
    const long = new ObjectOutput()
      .write(new Uint8Array(1020))
      .writeLong(0x0102030405060708n)
      .writeUTF('😀'.repeat(200));
    expect(long.toBytes()).toEqual(fixture('streams/blocks.ser'));
    expect(toHex(new ObjectOutput({ header: false }).writeByte(1).flush().writeChars('a').toBytes())).toBe(
      '77010177020061',
    );
  });

  test('a call that throws adds nothing, and leaves no handle behind', () => {
    const shared = ['text', new JavaEnum('A', 'B'), Point.create(), 1];
    const write = (output) => output.writeByte(2).writeObject(shared).writeObject('first').toBytes();
    const output = new ObjectOutput().writeObject('first').writeByte(1);
    expect(() => output.writeObject(['first', shared, Symbol()])).toThrow(TypeError);
    expect(() => output.writeUTF('a'.repeat(70_000))).toThrow(RangeError);
    expect(() =>
      output.writeObject({
        get a() {
          return output.reset();
        },
      }),
    ).toThrow(/in the middle/);
    expect(write(output)).toEqual(write(new ObjectOutput().writeObject('first').writeByte(1)));
  });
});

const holding = (type, value) =>
  defineClass({ name: 'A', serialVersionUID: 1n, fields: { f: type } }).create({ f: value });
const selfish = [];
selfish.push(selfish);

test.each([
  [{ user: { tags: ['a', 'b', () => 1] } }, TypeError, /^cannot write user\.tags\[2\]: .*a function/],
  [Symbol(), TypeError, /^cannot write the value: /],
  [new Map([['a\x1b', new WeakMap()]]), TypeError, /write \["a\\u001b"\]: .*WeakMap/],
  [
    new Map([
      [1n, 1],
      [/a/, 1],
    ]),
    TypeError,
    /write \[key 1\]: /,
  ],
  [[new (class Mine {})()], TypeError, /write \[0\]: /],
  [{ [Symbol()]: 1 }, TypeError, /symbol as a key/],
  [Uint32Array.of(1), TypeError, /Uint32Array/],
  [{ at: new Date(NaN) }, RangeError, /write at: .*valid Date/],
  [[holding('int', '3')], TypeError, /write \[0\]\.f: .*for an int/],
  [holding('byte', 300), RangeError, /write f: .*-128 to 127/],
  [holding('int', 1.5), RangeError, /write f: /],
  [holding('int', null), TypeError, /write f: /],
  [holding('long', 2 ** 53), RangeError, /write f: /],
  [holding('float', 1e39), RangeError, /write f: /],
  [holding('char', '😀'), RangeError, /write f: /],
  [holding('java.lang.String', 3), TypeError, /write f: it must be a string/],
  [holding('java.lang.String', Point.create()), TypeError, /write f: its declared type/],
  [holding('java.lang.Long', as('lang.Short', 3)), TypeError, /cannot hold a "java.lang.Short"/],
  [holding('java.util.List', new Map()), TypeError, /cannot hold a "java.util.LinkedHashMap"/],
  [holding('com.example.State', 'OPEN'), TypeError, /cannot hold a "java.lang.String"/],
  [holding('byte[]', [1, 300]), RangeError, /write f\[1\]: /],
  [holding('int[]', Int8Array.of(1)), TypeError, /write f: /],
  [
    [cycle, holding('java.util.LinkedList', cycle)],
    TypeError,
    /write \[1\]\.f: .*also in another place, where it is a java.util.ArrayList/,
  ],
  [as('[Ljava.lang.String;', ['a', 1]), TypeError, /write \[1\]: /],
  [as('util.UUID', 'nope'), RangeError, /text of a UUID/],
  [as('time.LocalDate', '2023-02-29'), RangeError, /that exists/],
  [as('math.BigDecimal', '1e9999999999'), RangeError, /scale/],
  [new JavaValue('shop.Money', '1'), TypeError, /defineClass/],
  [as('util.Calendar', new Date(0)), TypeError, /from an ObjectDocument/],
  [{ a: as('util.Hashtable', { b: null }) }, TypeError, /write a\.b: .*null/],
  [as('util.ArrayDeque', [1, undefined]), TypeError, /write \[1\]: .*null/],
  [{ s: new Set([null, undefined]) }, RangeError, /write s: Java would merge its keys 0 and 1/],
  [new Set(['a', 1, as('lang.Integer', 1)]), RangeError, /merge its keys 1 and 2/],
  [new Set([new Date(0), new Date(0)]), RangeError, /merge/],
  [new Set([new JavaEnum('A', 'B'), new JavaEnum('A', 'B')]), RangeError, /merge/],
  [
    new Map([
      [[{ a: 1, b: 2 }], 0],
      [as('util.LinkedList', [{ b: 2, a: 1 }]), 0],
    ]),
    RangeError,
    /merge/,
  ],
  [as('util.HashSet', ['a', 'a']), RangeError, /merge/],
  [new Set([selfish]), RangeError, /holds itself/],
  [as('util.TreeSet', [as('math.BigDecimal', '1.0'), as('math.BigDecimal', '1.00')]), RangeError, /merge/],
  [as('util.TreeSet', [1, 1.5]), TypeError, /could not sort.*Integer.*Double/],
  [as('util.TreeMap', new Map([[null, 1]])), TypeError, /could not sort/],
  [as('util.TreeSet', [Point.create()]), TypeError, /could not sort/],
  [new JavaObject('A'), TypeError, /exact: true.*defineClass/],
])('value %# is refused, with its path', (value, type, message) => {
  expect(thrownBy(() => serialize(value))).toMatchObject({
    name: type.name,
    message: expect.stringMatching(message),
  });
});

test('keys that Java keeps apart are written', () => {
  const keys = [
    1,
    1n,
    '1',
    as('lang.Short', 1),
    as('math.BigDecimal', '1.0'),
    as('math.BigDecimal', '1.00'),
    [1],
    new Set([1]),
    Int8Array.of(1),
    Int8Array.of(1),
  ];
  expect(deserialize(serialize(new Set(keys)), { exact: true })[0].size).toBe(keys.length);
});

describe('defineClass', () => {
  test.each([
    ['java.lang.Long', 3, 'java.lang.Long'],
    ['java.lang.Double', 3, 'java.lang.Double'],
    ['java.lang.Number', 3, 'java.lang.Integer'],
    ['java.util.HashMap', {}, 'java.util.HashMap'],
    ['java.util.Map', {}, 'java.util.LinkedHashMap'],
    ['java.util.SortedSet', new Set(), 'java.util.TreeSet'],
    ['java.time.Instant', new Date(0), 'java.time.Ser'],
    ['java.lang.String[]', ['a'], '[Ljava.lang.String;'],
  ])('in a field of type %s, %p is a %s', (type, value, name) => {
    expect(parseObjectStream(serialize(holding(type, value)))[0].classData[0].fields.f.descriptor.name).toBe(
      name,
    );
  });

  test('it refuses what is no class, and a field that the class lacks', () => {
    for (const more of [{ name: 1 }, { serialVersionUID: '1' }, { fields: { a: 1 } }, { superclass: {} }]) {
      expect(() => defineClass({ name: 'A', serialVersionUID: 1, ...more })).toThrow(TypeError);
    }
    for (const more of [{ name: 'int' }, { serialVersionUID: 2 ** 60 }, { fields: { a: 'List<A>' } }]) {
      expect(() => defineClass({ name: 'A', serialVersionUID: 1, ...more })).toThrow(RangeError);
    }
    expect(() => Point.create({ toString: 1 })).toThrow(/has no field "toString"/);
  });
});

describe('an exact read', () => {
  const exact = (bytes, options) => deserialize(bytes, { ...options, exact: true });

  test('is plain only where the same class is written again', () => {
    const { fields } = exact(fixture('streams/cart.ser'))[0];
    expect([
      fields.owner,
      fields.visits,
      fields.total,
      fields.quantities,
      fields.coupons.contents,
    ]).toStrictEqual([
      'Zoë',
      3n,
      as('math.BigDecimal', '19.90'),
      as('util.TreeMap', new Map([['tea', as('lang.Short', 2)]])),
      ['WELCOME'],
    ]);
    expect(exact(serialize([as('lang.Double', 1), as('math.BigInteger', 1n)]))).toStrictEqual([
      [as('lang.Double', 1), as('math.BigInteger', 1n)],
    ]);
  });

  test.each(STREAMS.filter((name) => name !== 'primitives'))(
    'of %s can be written, and reads the same',
    (name) => {
      const bytes = fixture(`streams/${name}.ser`);
      const output = new ObjectOutput();
      for (const value of exact(bytes)) output[value instanceof Uint8Array ? 'write' : 'writeObject'](value);
      expect(exact(output.toBytes())).toEqual(exact(bytes));
    },
  );

  test('keeps replaced values, and the place of fields', () => {
    for (const [bytes, fieldsAt] of [
      [CASES.replaced, { R: 0 }],
      [CASES.ownInt, { P: null }],
      [CASES.mapSubclass, {}],
    ]) {
      expect(exact(serialize(exact(bytes, { fieldsAt })[0]), { fieldsAt })).toEqual(
        exact(bytes, { fieldsAt }),
      );
    }
  });

  test.each([
    [(m) => m.contents.clear(), /write m: its `contents` differ/],
    [(m) => (m.fields.typo = 1), /writes no field "typo"/],
    [(m) => m.annotations.push(1), /annotations have changed in number/],
    [(m) => (m.className = 'B'), /cannot be renamed/],
  ])('refuses an edit that would be lost: %s', (edit, message) => {
    const [outer] = exact(CASES.mapSubclass);
    edit(outer.fields.m);
    expect(() => serialize(outer)).toThrow(message);
  });
});

test("a duration is taken in Java 8's text too", () => {
  const [old, now] = ['PT-1M0.5S', 'PT-59.5S'].map((text) =>
    serialize(new JavaValue('java.time.Duration', text)),
  );
  expect([old, deserialize(old)]).toEqual([now, ['PT-59.5S']]);
});
