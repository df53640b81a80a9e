import { JavaClassFileReader, JavaClassFileWriter } from 'java-class-tools';
import { Cesu8Error, decode, encode } from '../../src';
import { FormatError, readConstantPool } from '../../src/classfile';
import { classFile, utf8Entry } from '../support/builders';
import { detach, fixture, fromHex, joined, thrownBy, utf8 } from '../support/data';
import { EDGE_CASES } from '../support/edge-cases';

const GREETER = fixture('classes/sample/Greeter.class');
const MODULE = fixture('classes/module-info.class');
const AWKWARD = 'nul\0 café 😀 lone\ud800';

/** javac writes no Dynamic constant, so this class has one made by hand, at index 7. */
const DYNAMIC = classFile([utf8Entry('I'), [12, 0, 1, 0, 5], [17, 0, 9, 0, 6]]);

// prettier-ignore
const KINDS = {
  1: 'Utf8', 3: 'Integer', 4: 'Float', 5: 'Long', 6: 'Double', 7: 'Class', 8: 'String', 9: 'Fieldref', 10: 'Methodref',
  11: 'InterfaceMethodref', 12: 'NameAndType', 15: 'MethodHandle', 16: 'MethodType', 17: 'Dynamic', 18: 'InvokeDynamic',
  19: 'Module', 20: 'Package',
};

test('it reads what the Java source says', () => {
  const pool = readConstantPool(GREETER);
  expect(pool).toMatchObject({ majorVersion: 61, minorVersion: 0, className: 'sample/Greeter' });
  expect([...GREETER.subarray(pool.end, pool.end + 2)]).toEqual([0, 0x21]);
  expect(pool.literals()).toEqual(['greet', 'Code', 'Hello', AWKWARD]);
  const entries = [...pool, ...readConstantPool(MODULE), ...readConstantPool(DYNAMIC)];
  expect(new Set(entries.map(({ kind }) => kind))).toEqual(new Set(Object.values(KINDS)));
  for (const entry of [
    { kind: 'Integer', value: 123456789 },
    { kind: 'Float', value: 1.5 },
    { kind: 'Long', value: -9007199254740993n },
    { kind: 'Double', value: 2.5e-300 },
    { kind: 'Fieldref', className: 'java/lang/System', name: 'out', descriptor: 'Ljava/io/PrintStream;' },
    { kind: 'InterfaceMethodref', className: 'java/util/function/Supplier', name: 'get' },
    {
      kind: 'MethodHandle',
      referenceKind: 'invokeStatic',
      reference: expect.objectContaining({ name: 'greet' }),
    },
    { kind: 'MethodType', descriptor: '()Ljava/lang/String;' },
    { kind: 'InvokeDynamic', name: 'get', bootstrapMethodIndex: 0 },
    { kind: 'Dynamic', index: 7, name: 'A', descriptor: 'I', bootstrapMethodIndex: 9 },
    { kind: 'Module', name: 'java.base' },
    { kind: 'Package', name: 'sample' },
  ]) {
    expect(entries).toContainEqual(expect.objectContaining(entry));
  }
});

describe('beside java-class-tools', () => {
  test.each([
    ['a class', GREETER],
    ['a module', MODULE],
  ])('the pools of %s agree', (_name, bytes) => {
    const theirs = new JavaClassFileReader().read(bytes);
    const pool = readConstantPool(bytes);
    const entries = theirs.constant_pool.flatMap((entry, index) => (entry ? [{ ...entry, index }] : []));
    expect(pool.count).toBe(theirs.constant_pool_count);
    expect([...pool].map(({ index, kind }) => [index, kind])).toEqual(
      entries.map(({ index, tag }) => [index, KINDS[tag]]),
    );
    expect(pool.strings()).toEqual(
      entries.filter(({ tag }) => tag === 1).map((entry) => decode(entry.bytes, 'mutf-8')),
    );
    for (const entry of entries) {
      const ours = pool.get(entry.index);
      expect([
        ours.nameIndex,
        ours.stringIndex,
        ours.classIndex,
        ours.nameAndTypeIndex,
        ours.descriptorIndex,
        ours.reference?.index,
      ]).toEqual([
        entry.name_index,
        entry.string_index,
        entry.class_index,
        entry.name_and_type_index,
        entry.descriptor_index,
        entry.reference_index,
      ]);
    }
  });

  test('its writer takes our bytes', () => {
    const parsed = new JavaClassFileReader().read(GREETER);
    const entry = parsed.constant_pool.find(
      (each) => each?.tag === 1 && decode(each.bytes, 'mutf-8') === 'Hello',
    );
    entry.bytes = [...encode('\0😀', 'mutf-8')];
    entry.length = entry.bytes.length;
    const written = new JavaClassFileWriter().write(parsed);
    expect(readConstantPool(written.buffer).literals()).toEqual(['greet', 'Code', '\0😀', AWKWARD]);
  });
});

test('str borrows from the class bytes', () => {
  const pool = readConstantPool(GREETER);
  const { stringIndex } = [...pool].find(({ kind, value }) => kind === 'String' && value === AWKWARD);
  const str = pool.str(stringIndex);
  expect([
    str.isBorrowed,
    str.bytes.buffer === GREETER.buffer,
    str.toString(),
    pool.utf8(stringIndex),
  ]).toEqual([true, true, AWKWARD, AWKWARD]);
});

test('strings of every length are whole, across the stretches that are sliced', () => {
  const texts = Array.from({ length: 1300 }, (_, n) => `${n % 5 === 0 ? 'é' : ''}${n}`.padEnd(n, 'x'));
  const pool = readConstantPool(
    classFile(
      texts.map((text) => utf8Entry(utf8(text))),
      { major: 999 },
    ),
  );
  expect(pool.strings().slice(2)).toEqual(texts);
});

test.each(EDGE_CASES)(
  '$hex is accepted exactly where the class loader accepts it',
  ({ bytes, loads, readUTF }) => {
    for (const major of [47, 48]) {
      const pool = readConstantPool(classFile([utf8Entry(bytes)], { major }));
      for (const read of [() => pool.utf8(5), () => pool.str(5).toString(), () => pool.strings()[2]]) {
        if (loads[major]) expect(read()).toBe(readUTF);
        else expect(thrownBy(read)).toMatchObject({ code: 'malformed', cause: expect.any(Cesu8Error) });
      }
    }
  },
);

test('a bad string fails alone, at its first bad byte, and options can relax that', () => {
  const bytes = classFile([utf8Entry(fromHex('61 f09f9880'))]);
  const pool = readConstantPool(bytes);
  expect(pool.className).toBe('A');
  expect(thrownBy(() => pool.utf8(5))).toMatchObject({
    offset: bytes.indexOf(0xf0),
    cause: { kind: 'four-byte', validUpTo: 1 },
  });
  expect(readConstantPool(bytes, { tolerate: ['four-byte'] }).utf8(5)).toBe('a😀');
  expect(readConstantPool(bytes, { lossy: true }).strings()[2]).toBe('a\ufffd');
});

test.each([
  [(pool) => pool.get(0), /index 0 is outside the constant pool, which has 1 to 6/],
  [(pool) => pool.get(7), /index 7 is outside/],
  [(pool) => pool.get(1.5), /not an integer/],
  [(pool) => pool.get(6), /second slot of the Long at index 5/],
  [(pool) => pool.utf8(2), /index 2 is of kind Class, not Utf8/],
  [(pool) => pool.str(5), /index 5 is of kind Long, not Utf8/],
  [(pool) => pool.get(1, 'Class'), /of kind Utf8, not Class/],
  [(pool) => pool.get(1, 'Text'), /'Utf8', 'Integer'/],
])('%s says what is wrong with the index', (action, message) => {
  const pool = readConstantPool(classFile([[5, 0, 0, 0, 0, 0, 0, 0, 1]], { slots: 2 }));
  expect(thrownBy(() => action(pool))).toMatchObject({
    name: 'RangeError',
    message: expect.stringMatching(message),
  });
});

test.each([
  ['a reference to itself', classFile([[7, 0, 5]]), 'malformed', /of kind Class, not Utf8/],
  ['a reference past the end', classFile([[8, 0, 99]]), 'malformed', /index 99 is outside/],
  ['a bad handle kind', classFile([[15, 10, 0, 1]]), 'malformed', /reference kind 10/],
  ['a handle to itself', classFile([[15, 6, 0, 5]]), 'malformed', /not Methodref or InterfaceMethodref/],
  ['an unknown tag', classFile([[2, 0, 0]]), 'malformed', /constant 5 has the unknown tag 2/],
  ['a long in the last slot', classFile([[5, 0, 0, 0, 0, 0, 0, 0, 1]]), 'malformed', /two slots/],
  ['a count of 0', fromHex('cafebabe 0000003d 0000'), 'malformed', /count is 0/],
  ['a huge count', fromHex('cafebabe 0000003d ffff'), 'truncated', /constant 1/],
  ['a jar', joined('PK\x03\x04'), 'bad-magic', /zip or jar/],
])('%s is a FormatError', (_name, bytes, code, message) => {
  const error = thrownBy(() => [...readConstantPool(bytes)]);
  expect(error).toBeInstanceOf(FormatError);
  expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
});

test('a class cut anywhere before its name is truncated', () => {
  const { end } = readConstantPool(GREETER);
  for (let length = 0; length < end + 4; length++) {
    expect(thrownBy(() => readConstantPool(GREETER.subarray(0, length)).className).code).toBe('truncated');
  }
});

test('a pool whose buffer is detached says so', () => {
  const bytes = GREETER.slice();
  const pool = readConstantPool(bytes);
  detach(bytes);
  expect(() => pool.strings()).toThrow(/detached/);
});
