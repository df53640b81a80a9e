// The options that every reader takes, and what a JavaObject knows of itself.

import { deserialize, extendedConverters, ObjectInput, parseObjectStream } from '../../src/serialization';
import {
  array,
  block,
  descriptor,
  END,
  NULL,
  object,
  ref,
  repeat,
  stream,
  string,
  u32,
} from '../support/builders';
import { CASES } from '../support/cases';
import { fixture, fromHex, joined, thrownBy } from '../support/data';
import { DENSE } from '../support/hostile';

const READERS = {
  deserialize,
  parseObjectStream,
  ObjectInput: (bytes, options) => [...new ObjectInput(bytes, options)],
};
const summary = ({ fields, annotations, isGuessed }) => [{ ...fields }, annotations, isGuessed];
const read = (name, options) => deserialize(fixture(`streams/${name}.ser`), options);

describe.each(Object.entries(READERS))('%s', (_name, reader) => {
  const text = (bytes, options) => reader(bytes, options).map((item) => item.value ?? item);

  test('header: false', () => {
    expect(text(string('hi'), { header: false })).toEqual(['hi']);
    expect(thrownBy(() => reader(joined(string('hi'), [0]), { header: false })).offset).toBe(5);
  });

  test('tolerate and lossy', () => {
    const bytes = stream(string(fromHex('61 00 f09f9880')));
    expect(text(bytes, { tolerate: ['four-byte'] })).toEqual(['a\0😀']);
    expect(text(bytes, { lossy: true })).toEqual(['a\0\ufffd']);
    expect(thrownBy(() => reader(bytes)).message.match(/byte \d+/g)).toEqual(['byte 9']);
  });

  test('bad options are refused', () => {
    for (const options of [{ header: 0 }, { fieldsAt: 1 }, { fieldsAt: { A: '1' } }, { maxMemory: '1' }]) {
      expect(() => reader(stream(), options)).toThrow(TypeError);
    }
    for (const options of [{ fieldsAt: { A: -1 } }, { maxMemory: 0.5 }]) {
      expect(() => reader(stream(), options)).toThrow(RangeError);
    }
  });
});

describe('fieldsAt', () => {
  test('null says that the fields are never written', () => {
    expect(summary(deserialize(CASES.ownOrder, { fieldsAt: { U: null } })[0])).toEqual([
      {},
      ['Ann', 'a@b'],
      false,
    ]);
    expect(summary(deserialize(CASES.ownInt, { fieldsAt: new Map([['P', null]]) })[0])).toEqual([
      {},
      [fromHex('00007070'), 'Ann'],
      false,
    ]);
  });

  test('0 keeps a replaced value in its field, which a guess does not', () => {
    expect(summary(deserialize(CASES.replaced, { fieldsAt: { R: 0 } })[0])).toEqual([
      { a: Int8Array.of(1), b: 'B' },
      ['x'],
      false,
    ]);
    expect(deserialize(CASES.replaced)[0].isGuessed).toBe(true);
  });

  test('a number gives what a right guess gives', () => {
    const stated = read('own-first', { fieldsAt: { Irregular$OwnFirst: 2, Irregular$ObjectsOnly: 1 } })[0];
    const [guessed] = read('own-first');
    expect(stated).toEqual(guessed);
    expect([...stated, ...guessed].map(({ isGuessed }) => isGuessed)).toEqual([
      false,
      false,
      false,
      true,
      true,
      true,
    ]);
  });

  test('a run of blocks is one item, but fields that look like a block are fields', () => {
    const type = descriptor('A', ['Ix'], { flags: 3 });
    const full = joined([0x7a], u32(1024), repeat([0], 1024));
    for (const run of [block([1]), joined(full, block([1]))]) {
      expect(
        deserialize(stream(object(type, run, u32(0x77020000), END)), { fieldsAt: { A: 1 } })[0].fields.x,
      ).toBe(0x77020000);
    }
  });

  test('too high a number is an error', () => {
    expect(() => deserialize(CASES.ownOrder, { fieldsAt: { U: 3 } })).toThrow(
      /"U" wrote fewer items than the 3/,
    );
  });
});

test('a function converter is called for an exception that has no cause', () => {
  expect(
    deserialize(CASES.exception, { converters: { Mine: ({ fields }) => fields.detailMessage } }),
  ).toEqual(['boom']);
  const [kept] = deserialize(CASES.exception, { converters: { Mine: () => undefined } });
  expect(kept.fields.cause).toBe(kept);
  const [error] = deserialize(CASES.exception, { converters: extendedConverters });
  expect([
    error instanceof Error,
    error.className,
    error.message,
    'cause' in error,
    { ...error.fields },
  ]).toEqual([true, 'Mine', 'boom', false, { code: 7 }]);
});

describe('contents', () => {
  test('of a subclass with data of its own', () => {
    const [outer] = deserialize(CASES.mapSubclass);
    const { m } = outer.fields;
    expect([[...m.contents], m.contents === m.contents, outer.contents]).toEqual([
      [['a', outer]],
      true,
      undefined,
    ]);
    expect(Object.keys(m)).toEqual(['className', 'fields', 'annotations']);
  });

  test('only where a JavaScript collection can hold them', () => {
    expect(
      read('unconverted')
        .slice(1)
        .map(({ contents }) => contents),
    ).toEqual([['a'], undefined, undefined, new Map(), undefined, undefined]);
  });

  test('through wrappers, also one that wraps itself', () => {
    const wrapper = descriptor('java.util.Collections$UnmodifiableList', ['Lc']);
    const list = descriptor('Mine', ['Zx'], {
      superclass: descriptor('java.util.LinkedList', [], { flags: 3 }),
    });
    expect(
      deserialize(stream(object(wrapper, object(list, block(u32(1)), NULL, END, [0]))))[0].contents,
    ).toEqual([null]);
    expect(deserialize(stream(object(wrapper, ref(2))))[0].contents).toBeUndefined();
  });
});

describe('no call affects the result of another', () => {
  test('through the descriptors that it was given', () => {
    const bytes = fixture('streams/session.ser');
    const [before, tree] = [deserialize(bytes), parseObjectStream(bytes)];
    const spoil = (type) => (
      (type.fields[0].name = 'spoilt'),
      type.fields.pop(),
      (type.superclass = null),
      false
    );
    spoil(parseObjectStream(bytes)[0].descriptor);
    deserialize(bytes, { converters: { 'java.lang.Long': { accepts: spoil, convert: () => 0 } } });
    expect([deserialize(bytes), parseObjectStream(bytes)]).toEqual([before, tree]);
  });

  test('through the same class under another superclass, another type or other rules', () => {
    const child = (superclass) => descriptor('Child', ['Bx'], { superclass });
    for (const [name, key] of [
      ['x', 'Base.x'],
      ['y', 'y'],
    ]) {
      expect(
        Object.keys(deserialize(stream(object(child(descriptor('Base', [`B${name}`])), [1, 2])))[0].fields),
      ).toEqual([key, 'x']);
    }
    const referring = joined(descriptor('A').subarray(0, -4), [0, 1], 'L', [0, 1], 'a', ref(0), END, NULL);
    for (const type of ['LB;', 'LC;']) {
      expect(parseObjectStream(stream(string(type), referring))[1].fields[0].className).toBe(type);
    }
    const odd = stream(object(descriptor(fromHex('ff'))));
    expect(deserialize(odd, { lossy: true })[0].className).toBe('\ufffd');
    expect(() => deserialize(odd)).toThrow(/FF/);
  });
});

test('a log with resets needs memory for its values, and not for its descriptors', () => {
  const row = joined(object(descriptor('com.example.Row', ['Iid', 'Lname']), u32(1), string('name')), [0x79]);
  expect(deserialize(stream(repeat(row, 10_000)), { maxMemory: 3_000_000 })).toHaveLength(10_000);
});

test('the elements of a typed array count against a limit that is given', () => {
  const bytes = stream(array(descriptor('[B'), 10_000, repeat([0], 10_000)));
  expect(deserialize(bytes, { maxMemory: 12_000 })[0]).toHaveLength(10_000);
  expect(() => deserialize(bytes, { maxMemory: 10_000 })).toThrow(/maxMemory/);
});

describe.each(Object.entries(DENSE))('%s', (name, { size, make }) => {
  const bytes = make(Math.ceil(50_000 / size));

  test('read, and stop at maxMemory', () => {
    expect(parseObjectStream(bytes).length).toBeGreaterThan(0);
    expect(() => parseObjectStream(bytes, { maxMemory: 100_000 })).toThrow(/maxMemory/);
    // These two give few values.
    if (!/^(resets|instances of a chain)/.test(name)) {
      expect(() => deserialize(bytes, { maxMemory: 100_000 })).toThrow(/maxMemory/);
    }
  });
});
