import { DataInput } from '../../src/data';
import { deserialize, JavaObject } from '../../src/serialization';
import { block, descriptor, END, NULL, object, ref, stream, string, u32 } from '../support/builders';
import { detach, fixture, fromHex } from '../support/data';
import { expectDescribed } from '../support/described';

const read = (name, options) => deserialize(fixture(`streams/${name}.ser`), options);

test.each(['scalars', 'containers', 'cycles'])('%s have the values that Java printed', (name) => {
  expectDescribed(read(name), Buffer.from(fixture(`streams/${name}.json`)).toString());
});

test('a conversion that would lose data is not made', () => {
  const [plain, named, clashing, ...others] = read('unconverted');
  expect(plain).toEqual(['a']);
  expect(named).toMatchObject({
    className: 'Irregular$NamedList',
    fields: { title: 'mine' },
    annotations: [fromHex('00000001'), 'a'],
  });
  expect(clashing.className).toBe('java.util.LinkedHashMap');
  expect(clashing.annotations.slice(1)).toEqual([1, clashing, 1, 'double']);
  expect(clashing.annotations[2]).toBe(clashing);
  expect(others.map(({ className }) => className)).toEqual([
    'java.util.Collections$SingletonSet',
    'java.util.Properties',
    'java.util.Date',
    'java.sql.Timestamp',
  ]);
});

test('blocks, resets, classes, proxies and aborted writes', () => {
  expect(read('blocks').map((bytes) => bytes.length)).toEqual([2230]);
  expect(read('reset')).toEqual(['one', 'one', 'two', 'two']);
  expect(read('classes')).toMatchObject([
    {
      className: '$Proxy',
      interfaces: ['java.lang.Runnable', 'java.io.Closeable'],
      fields: { h: { className: 'Irregular$Handler' } },
    },
    { className: 'java.lang.Class', fields: { name: 'java.lang.String' } },
    { className: 'java.io.ObjectStreamClass', fields: { name: 'java.lang.Integer' } },
    'codebase',
  ]);
  expect(read('aborted')).toMatchObject([
    {
      className: 'java.io.WriteAbortedException',
      fields: { detail: { fields: { detailMessage: 'disk on fire' } } },
    },
    'afterwards',
  ]);
  expect(read('own-first')[0][2]).toMatchObject({
    fields: { name: 'field', numbers: Int32Array.of(1) },
    annotations: [7],
  });
});

const custom = { flags: 3 };

test.each([
  ['java.util.ArrayList', ['Isize'], custom, [u32(2), block(u32(2)), NULL, END]],
  ['java.util.ArrayList', ['Iextra', 'Isize'], custom, [u32(1), u32(0), block(u32(0)), END]],
  ['java.util.LinkedList', [], custom, [block(u32(2)), NULL, block([1]), END]],
  ['java.util.HashMap', [], custom, [block([...u32(16), ...u32(1)]), string('key'), END]],
  ['java.util.Collections$UnmodifiableList', ['Lc'], {}, [string('no list')]],
  ['java.lang.Integer', ['Lvalue'], {}, [string('1')]],
  ['java.lang.StringBuilder', [], custom, [block(u32(1)), NULL, END]],
  ['java.math.BigInteger', ['Isignum', 'Lmagnitude'], {}, [u32(1), NULL]],
  ['java.util.Date', [], custom, [block(u32(1)), END]],
  ['java.time.Ser', [], { flags: 12 }, [block([3, ...u32(2023), 2, 29]), END]],
  ['java.time.Ser', [], { flags: 12 }, [block([99]), END]],
  ['constructor', ['Ix'], {}, [u32(1)]],
])('%s with an unexpected shape stays a JavaObject', (name, fields, options, data) => {
  const [value] = deserialize(stream(object(descriptor(name, fields, options), ...data)), { converters: {} });
  expect([value instanceof JavaObject, value.className]).toEqual([true, name]);
});

test('an object never shows what an earlier one of its class held', () => {
  const list = (type, size, ...items) => object(type, u32(size), block(u32(size)), ...items, END);
  const first = list(descriptor('java.util.ArrayList', ['Isize'], custom), 1, NULL);
  const values = deserialize(
    stream(
      first,
      object(ref(0), END),
      list(ref(0), 7),
      list(ref(0), 0),
      list(ref(0), 9),
      list(ref(0), 1, NULL),
    ),
  );
  expect(
    values.map((value) => (Array.isArray(value) ? value : [{ ...value.fields }, value.annotations])),
  ).toEqual([
    [null],
    [{}, []],
    [{ size: 7 }, [fromHex('00000007')]],
    [],
    [{ size: 9 }, [fromHex('00000009')]],
    [null],
  ]);
});

test('a field named __proto__ is just a field', () => {
  const [{ fields }] = deserialize(stream(object(descriptor('A', ['L__proto__']), ref(2))));
  expect([Object.keys(fields), Object.getPrototypeOf(fields)]).toEqual([['__proto__'], null]);
});

describe('converters', () => {
  const loop = stream(object(descriptor('Node', ['Lnext']), ref(2)));

  test('a function gets converted fields and annotations', () => {
    const converters = new Map([
      ['Irregular$External', ({ annotations }) => [new DataInput(annotations[0]).readUTF(), annotations[1]]],
    ]);
    expect(read('external', { converters })).toEqual([['\0😀', 'object']]);
    expect(read('session', { converters: { Graphs$Point: ({ fields }) => fields.x } })[0].get('cursor')).toBe(
      3,
    );
  });

  test('a built-in one can be replaced or turned off', () => {
    const visits = (converter) =>
      read('session', { converters: { 'java.lang.Long': converter } })[0].get('visits');
    expect(visits(({ fields }) => `${fields.value}`)).toBe('9007199254740993');
    for (const off of [null, () => undefined, { accepts: () => false, convert: () => 1 }]) {
      expect(visits(off)).toBeInstanceOf(JavaObject);
    }
  });

  test('create lets a cycle run through the converted value', () => {
    const Node = { create: () => ({}), convert: ({ fields }, { target }) => Object.assign(target, fields) };
    const [node] = deserialize(loop, { converters: { Node } });
    expect([node.next === node, node instanceof JavaObject]).toEqual([true, false]);
  });

  test.each([
    ['has no create', () => 'converted'],
    ['does not return its target', { create: () => ({}), convert: () => 'other' }],
  ])('a cycle is kept as it is by one that %s', (_name, Node) => {
    const [node] = deserialize(loop, { converters: { Node } });
    expect(node.fields.next).toBe(node);
  });

  test('one may deserialize in its turn, but not take the input away', () => {
    expect(
      read('session', { converters: { Graphs$Point: () => read('reset') } })[0].get('cursor'),
    ).toHaveLength(4);
    const bytes = fixture('streams/session.ser');
    expect(() => deserialize(bytes, { converters: { 'java.lang.Long': () => detach(bytes) } })).toThrow(
      /detached or resized/,
    );
  });

  test('bad ones are refused', () => {
    for (const converters of [1, { A: {} }, { A: undefined }]) {
      expect(() => deserialize(stream(), { converters })).toThrow(TypeError);
    }
  });
});
