import { AnnotationInput, deserialize, JavaEnum, JavaObject } from '../../src/serialization';
import { block, descriptor, END, object, stream, string } from '../support/builders';
import { fromHex, thrownBy } from '../support/data';

const inputOf = (...annotations) => new AnnotationInput(new JavaObject('a.Own', {}, annotations));

test('it reads each primitive as DataInput defines it, and the objects between them', () => {
  const input = inputOf(
    fromHex('01 ff ff fffe fffe 20ac fffffffd 0020000000000001 3fc00000 4004000000000000'),
    null,
    'x',
    fromHex('0003 61c080 68690d0a 010203'),
  );
  const methods =
    'Boolean Byte UnsignedByte Short UnsignedShort Char Int Long Float Double Object Object UTF Line';
  expect(methods.split(' ').map((name) => input[`read${name}`]())).toEqual([
    true,
    -1,
    255,
    -2,
    65534,
    '€',
    -3,
    9007199254740993n,
    1.5,
    2.5,
    null,
    'x',
    'a\0',
    'hi',
  ]);
  expect([input.atEnd, input.readFully(1), input.skipBytes(9), input.atEnd, input.readLine()]).toEqual([
    false,
    Uint8Array.of(1),
    2,
    true,
    null,
  ]);
});

test.each([
  [
    'readObject',
    [fromHex('0001')],
    'malformed',
    'expected an object in the data of "a.Own", but 2 bytes of block data come next',
  ],
  [
    'readInt',
    [fromHex('0001'), fromHex('0002')],
    'truncated',
    'expected an int in the data of "a.Own", but 2 bytes',
  ],
  [
    'readInt',
    [new JavaEnum('State', 'OPEN')],
    'truncated',
    'but a "State" comes next, which readObject() reads',
  ],
  ['readUTF', ['text'], 'truncated', 'but "text" comes next, which readObject() reads'],
  ['readUTF', [fromHex('0005 61')], 'truncated', 'expected a string of 5 bytes'],
  ['readUTF', [fromHex('0001 ff')], 'malformed', 'a string in the data of "a.Own" holds invalid mutf-8'],
  ['readObject', [], 'truncated', 'nothing is left'],
])(
  'a wrong %s (%#) names the class and what comes next, and consumes nothing',
  (method, rest, code, message) => {
    const input = inputOf(fromHex('07'), ...rest);
    input.readByte();
    const error = thrownBy(() => input[method]());
    expect(error).toMatchObject({
      name: 'FormatError',
      code,
      offset: 1,
      message: expect.stringContaining(message),
    });
    expect(error.message).toMatch(/\(at annotation 1\)$/);
    for (const item of rest)
      expect(ArrayBuffer.isView(item) ? input.readFully(item.length) : input.readObject()).toEqual(item);
    expect(input.atEnd).toBe(true);
  },
);

test("in a converter, it leaves the annotations alone, and its error is the reader's", () => {
  const bytes = stream(object(descriptor('Own', [], { flags: 3 }), block([0, 7]), string('a'), END));
  const read = (convert) =>
    deserialize(bytes, { converters: { Own: (source) => convert(new AnnotationInput(source), source) } })[0];
  expect(read((input, source) => [input.readShort(), input.readObject(), source.annotations.length])).toEqual(
    [7, 'a', 2],
  );
  expect(thrownBy(() => read((input) => input.readLong()))).toMatchObject({
    offset: 0,
    message: expect.stringContaining('"Own"'),
  });
});

test('a wrong argument is told what to give', () => {
  expect(() => new AnnotationInput([])).toThrow('the JavaObject itself');
  for (const wrong of [new Map(), null, undefined])
    expect(() => new AnnotationInput(wrong)).toThrow('no converter has converted');
});
