import { gzipSync } from 'node:zlib';
import { Cesu8Error } from '../../src';
import { DataInput } from '../../src/data';
import { parseObjectStream } from '../../src/serialization';
import {
  array,
  block,
  descriptor,
  END,
  longString,
  NULL,
  object,
  ref,
  stream,
  string,
  u32,
} from '../support/builders';
import { fixture, fromHex, joined, thrownBy, utf8 } from '../support/data';
import { EDGE_CASES } from '../support/edge-cases';

const read = (name) => parseObjectStream(fixture(`streams/${name}.ser`));
const text = (value) => expect.objectContaining({ kind: 'string', value });
const data = (hex) => expect.objectContaining({ kind: 'block-data', bytes: fromHex(hex) });

test('descriptors, handles and fields are as written', () => {
  const type = descriptor('Child', ['Ix', 'Lself'], {
    superclass: descriptor('Empty', [], { superclass: descriptor('Base', ['Cx']) }),
  });
  const [node] = parseObjectStream(stream(object(type, [0, 0x41], u32(7), ref(4))));
  expect(node).toMatchObject({ kind: 'object', handle: 0x7e0004 });
  expect(node.descriptor).toMatchObject({
    handle: 0x7e0000,
    name: 'Child',
    serialVersionUID: 1n,
    flags: 2,
    fields: [
      { name: 'x', typeCode: 'I', className: null },
      { name: 'self', typeCode: 'L', className: 'Ljava/lang/Object;' },
    ],
    superclass: { name: 'Empty', superclass: { name: 'Base', superclass: null } },
  });
  expect(node.classData.map((part) => [part.descriptor.name, part.fields.x, part.fieldsAt])).toEqual([
    ['Base', 'A', 0],
    ['Child', 7, 0],
  ]);
  expect(node.classData[1].fields.self).toBe(node);
});

test('proxies, class objects, descriptors and their annotations', () => {
  const [proxy, type, lookedUp, codebase] = read('classes');
  expect(proxy.descriptor).toMatchObject({
    interfaces: ['java.lang.Runnable', 'java.io.Closeable'],
    annotations: [data('09')],
    superclass: { name: 'java.lang.reflect.Proxy' },
  });
  expect(proxy.classData[0].fields.h.descriptor.name).toBe('Irregular$Handler');
  expect(type).toMatchObject({ kind: 'class', descriptor: { name: 'java.lang.String' } });
  expect(lookedUp).toMatchObject({
    kind: 'descriptor',
    name: 'java.lang.Integer',
    annotations: [text('codebase')],
  });
  expect(lookedUp.annotations[0]).toBe(codebase);
});

test('enums and arrays', () => {
  const nodes = read('scalars');
  expect(nodes.find(({ kind }) => kind === 'enum')).toMatchObject({
    descriptor: { name: 'Graphs$Suit' },
    name: expect.stringMatching(/S$/),
  });
  expect(nodes.at(-1).values.map((row) => row && row.values)).toEqual([
    Int32Array.of(1),
    Int32Array.of(),
    null,
  ]);
});

test('a writeObject that writes no fields', () => {
  const [{ values }] = read('no-default');
  expect(
    values
      .slice(0, 4)
      .map(({ classData: [{ fields, fieldsAt, annotations }] }) => [{ ...fields }, fieldsAt, annotations]),
  ).toEqual([
    [{}, null, [data('0000002a'), text('own')]],
    [{}, null, [data('00007070'), text('own')]],
    [{}, null, []],
    [{}, null, [null]],
  ]);
  expect(values[4].value).toBe('last');
});

test('a writeObject that writes its own data first', () => {
  const [first, second, objects] = read('own-first')[0].values.map(({ classData }) => classData[0]);
  const annotations = (hex) => [data(hex), text('before'), text('after')];
  expect(first).toMatchObject({
    fields: { id: 42, name: text('field') },
    fieldsAt: 2,
    annotations: annotations('ffffffd5'),
  });
  expect(second).toMatchObject({
    fields: { id: 0x78707070 },
    fieldsAt: 2,
    annotations: annotations('878f8f8f'),
  });
  expect(objects).toMatchObject({
    fields: { name: text('field'), numbers: { kind: 'array' } },
    fieldsAt: 1,
    annotations: [{ kind: 'object' }],
  });
});

test('regular fields that would also parse as items are fields', () => {
  const [{ classData }] = parseObjectStream(
    stream(object(descriptor('A', ['Ix'], { flags: 3 }), block([1, 2]), END)),
  );
  expect(classData[0]).toMatchObject({ fields: { x: 0x77020102 }, annotations: [] });
});

test('Externalizable data, which protocol 1 cannot delimit', () => {
  expect(read('external')[0].classData).toMatchObject([
    { fieldsAt: null, annotations: [data('0008 c080 eda0bdedb880'), text('object'), data('01')] },
  ]);
  expect(thrownBy(() => read('protocol-1'))).toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('Irregular$External'),
  });
});

test('a primitive and a string that span two blocks', () => {
  const [{ bytes, lengths }, ...others] = read('blocks');
  const input = new DataInput(bytes);
  expect([lengths, others, input.skipBytes(1020)]).toEqual([[1024, 1024, 182], [], 1020]);
  expect([input.readLong(), input.readUTF()]).toEqual([0x0102030405060708n, '😀'.repeat(200)]);
});

test('resets and appended streams start the handles again', () => {
  const items = parseObjectStream(
    joined(fixture('streams/reset.ser'), stream(string('x')), stream(longString('three'), ref(0))),
  );
  expect(items.map((item) => item.value ?? item.kind)).toEqual([
    'one',
    'one',
    'reset',
    'two',
    'two',
    'reset',
    'header',
    'x',
    'header',
    'three',
    'three',
  ]);
  expect(items[4]).toBe(items[3]);
  expect(items[9].handle).toBe(0x7e0000);
});

test('an aborted write keeps what was written, and the stream goes on', () => {
  const [{ kind, partial, exception }, after] = read('aborted');
  expect([kind, exception.descriptor.name, after.value]).toEqual([
    'aborted',
    'java.io.IOException',
    'afterwards',
  ]);
  expect(exception.classData[0].fields.detailMessage.value).toBe('disk on fire');
  const { fields } = partial.classData[0];
  expect(Object.keys(fields)).toEqual(['count', 'first', 'second']);
  expect(fields.second.values).toMatchObject([
    text('element'),
    { descriptor: { name: 'Irregular$Failing' }, classData: [{ fieldsAt: null }] },
  ]);
});

test.each(EDGE_CASES)('the string $hex is read as readUTF reads it', ({ bytes, readUTF }) => {
  for (const item of [string(bytes), longString(bytes)]) {
    if (readUTF !== null) expect(parseObjectStream(stream(item))[0].value).toBe(readUTF);
    else {
      expect(thrownBy(() => parseObjectStream(stream(item)))).toMatchObject({
        code: 'malformed',
        cause: expect.any(Cesu8Error),
      });
    }
  }
});

const base64 = (bytes) => utf8(Buffer.from(bytes).toString('base64'));

test.each([
  ['gzip', gzipSync(stream()), 'bad-magic', 0, /looks like gzip/],
  ['Base64', base64(stream()), 'bad-magic', 0, /looks like Base64/],
  ['Base64 of gzip', base64(gzipSync(stream())), 'bad-magic', 0, /Base64 text of gzip/],
  ['nothing', [], 'truncated', 0, /header/],
  ['another version', fromHex('aced 0004'), 'unsupported', 2, /version 4/],
  ['a stray byte', stream(NULL, [0x42]), 'malformed', 5, /found the byte 42/],
  ['a stray end marker', stream(END), 'malformed', 4, /found the byte 78/],
  ['a reference to nothing', stream(ref(0)), 'malformed', 5, /0x7e0000 names nothing/],
  ['a reference across a reset', stream(string(''), [0x79], ref(0)), 'malformed', 9, /names nothing/],
  [
    'a reference from an exception to before it',
    stream(string(''), [0x7b], ref(0)),
    'malformed',
    9,
    /names nothing/,
  ],
  [
    'a reference below the first handle',
    stream(string(''), [0x7b], ref(-1)),
    'malformed',
    9,
    /names nothing/,
  ],
  [
    'a reference to the exception of an aborted write',
    stream([0x7b], string(''), ref(0)),
    'malformed',
    9,
    /names nothing/,
  ],
  [
    'a constant of a class that is no enum',
    stream([0x7e], descriptor('A'), string('B')),
    'malformed',
    22,
    /is not an enum/,
  ],
  ['a string as a class', stream(string(''), object(ref(0))), 'malformed', 9, /no class descriptor/],
  ['an object of no class', stream(object(NULL)), 'malformed', 5, /class descriptor/],
  [
    'a class that extends itself',
    stream(descriptor('A', [], { superclass: ref(0) })),
    'malformed',
    25,
    /its own descriptor/,
  ],
  ['fields out of order', stream(descriptor('A', ['La', 'Ib'])), 'malformed', 4, /primitive field after/],
  ['a field twice', stream(descriptor('A', ['Ia', 'Ja'])), 'malformed', 4, /two fields/],
  ['an unknown field type', stream(descriptor('A', ['\x1ba'])), 'malformed', 19, /type code "\\u001b"/],
  ['an array of no array class', stream(array(descriptor('AI'), 0)), 'malformed', 23, /not an array class/],
  ['a negative length', stream(array(descriptor('[I'), -1)), 'malformed', 23, /negative/],
  [
    'a block among fields',
    stream(object(descriptor('A', ['La']), block([]))),
    'malformed',
    47,
    /found the byte 77/,
  ],
])('%s is a FormatError', (_name, bytes, code, offset, message) => {
  expect(thrownBy(() => parseObjectStream(bytes))).toMatchObject({
    name: 'FormatError',
    code,
    offset,
    message: expect.stringMatching(message),
  });
});

test.each(['session', 'external', 'no-default'])(
  '%s.ser cut anywhere inside its value is truncated',
  (name) => {
    const bytes = fixture(`streams/${name}.ser`);
    for (let length = 5; length < bytes.length; length++) {
      expect([length, thrownBy(() => parseObjectStream(bytes.subarray(0, length))).code]).toEqual([
        length,
        'truncated',
      ]);
    }
  },
);
