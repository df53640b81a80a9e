import { Cesu8Str } from '../../src';
import { DataInput, DataOutput } from '../../src/data';
import { utf } from '../support/builders';
import { fixture, fromHex, JDK_STRINGS, joined, thrownBy } from '../support/data';
import { EDGE_CASES } from '../support/edge-cases';

/** What fixtures/java/TextFixtures.java writes first. */
const PRIMITIVES = [
  ['Boolean', true],
  ['Byte', -2],
  ['Short', -300],
  ['Char', '€'],
  ['Int', -(2 ** 31)],
  ['Long', 1n - 2n ** 63n],
  ['Float', 1.5],
  ['Float', NaN],
  ['Double', -0],
  ['Double', NaN],
  ['UTF', 'a\0😀\ud800'],
];

test('it reads what DataOutputStream wrote', () => {
  const input = new DataInput(fixture('primitives.bin'));
  expect(PRIMITIVES.map(([type]) => [type, input[`read${type}`]()])).toEqual(PRIMITIVES);
  expect([input.readChar(), input.readUnsignedShort(), input.readLine()]).toEqual(['h', 0x69, 'café']);
  expect([input.readFully(1), input.readFully(new Uint8Array(3), 2, 1)]).toEqual([
    Uint8Array.of(1),
    Uint8Array.of(2),
  ]);
  expect([input.readUnsignedByte(), input.remaining, input.skipBytes(5), input.readLine()]).toEqual([
    253,
    0,
    0,
    null,
  ]);
});

test('it writes what DataOutputStream wrote', () => {
  const output = new DataOutput();
  for (const [type, value] of PRIMITIVES) output[`write${type}`](value);
  output.writeChars('hi').writeBytes('café\r\n').write(1).write([0, 2, -3, 0], 1, 2);
  expect([output.toBytes(), output.size]).toEqual([fixture('primitives.bin'), 69]);
});

test("strings are the JDK's, as the buffer grows", () => {
  const output = new DataOutput();
  for (const { text } of JDK_STRINGS) output.writeUTF(text).writeUTF(Cesu8Str.from(text, 'mutf-8'));
  expect(output.toBytes()).toEqual(joined(...JDK_STRINGS.flatMap(({ writeUTF }) => [writeUTF, writeUTF])));
  const input = new DataInput(output.toBytes());
  for (const { text } of JDK_STRINGS) expect([input.readUTF(), input.readUTF()]).toEqual([text, text]);
});

test('any NaN is written as Java writes it', () => {
  const odd = new DataInput(fromHex('fff8000000000001')).readDouble();
  expect(new DataOutput().writeDouble(odd).writeFloat(odd).toBytes()).toEqual(
    fromHex('7ff8000000000000 7fc00000'),
  );
});

test.each(EDGE_CASES)('readUTF treats $hex as Java does', ({ bytes, readUTF }) => {
  // The continuation bytes after the string must not complete it.
  const input = new DataInput(joined(utf(bytes), [0x80, 0x80]));
  if (readUTF !== null) return expect(input.readUTF()).toBe(readUTF);
  expect([thrownBy(() => input.readUTF()).code, input.offset]).toEqual(['malformed', 0]);
});

test.each([...PRIMITIVES.slice(2).map(([type]) => type), 'Fully'])(
  'a failed read%s leaves the offset',
  (type) => {
    const input = new DataInput([1, 2]);
    input.offset = 1;
    expect(thrownBy(() => input[`read${type}`](2 ** 40))).toMatchObject({
      name: 'FormatError',
      code: 'truncated',
      offset: 1,
    });
    expect(input.offset).toBe(1);
  },
);

test('a string that is cut short leaves the offset', () => {
  const input = new DataInput([0, 5, 0x61]);
  expect([thrownBy(() => input.readUTF()).code, input.offset]).toEqual(['truncated', 0]);
});

test('a write that is refused adds nothing', () => {
  const output = new DataOutput().writeUTF('€'.repeat(21_845));
  for (const [method, value, type] of [
    ['writeUTF', '\0'.repeat(32_768), RangeError],
    ['writeUTF', Cesu8Str.from('\0'.repeat(32_768), 'cesu-8'), RangeError],
    ['writeUTF', 1, TypeError],
    ['writeInt', 2 ** 32, RangeError],
    ['writeByte', 0.5, RangeError],
    ['writeLong', 1, TypeError],
    ['writeLong', 2n ** 64n, RangeError],
    ['writeChar', '😀', RangeError],
    ['writeDouble', '1', TypeError],
    ['writeBoolean', 1, TypeError],
  ]) {
    expect(() => output[method](value)).toThrow(type);
  }
  expect(output.size).toBe(65_537);
});

test('readUTF sees what the buffer holds now, also when readers take turns', () => {
  const names = Array.from({ length: 600 }, (_, i) =>
    i % 50 === 0 ? `é\0${i}` : `name ${i}`.padEnd(i % 40, 'x'),
  );
  const write = (texts) => texts.reduce((output, text) => output.writeUTF(text), new DataOutput()).toBytes();
  const loud = names.map((name) => name.toUpperCase());
  const bytes = write(names);
  const [first, second] = [new DataInput(bytes), new DataInput(write(loud))];
  expect(names.map(() => [first.readUTF(), second.readUTF()])).toEqual(
    names.map((name, i) => [name, loud[i]]),
  );
  first.offset = 0;
  expect(names.slice(0, 20).map(() => first.readUTF())).toEqual(names.slice(0, 20));
  bytes.set(write(loud));
  expect(names.slice(20).map(() => first.readUTF())).toEqual(loud.slice(20));
});

test('options let readUTF accept more than Java does', () => {
  const bytes = fromHex('0005 f09f9880 ff');
  expect(new DataInput(bytes, { tolerate: ['four-byte'], lossy: true }).readUTF()).toBe('😀\ufffd');
  expect(() => new DataInput(bytes, { tolerate: ['four-byte'] }).readUTF()).toThrow(/at byte 6/);
});

test('outputs that grow side by side keep their own bytes', () => {
  const outputs = [1, 2, 3, 4].map(() => new DataOutput());
  // Each starts after the one before has outgrown its first buffer, and two start together.
  const starts = [0, 2049, 4200, 4200];
  for (let step = 0; step < 9000; step++) {
    outputs.forEach((output, i) => step >= starts[i] && output.writeByte(i + 1));
  }
  expect(outputs.map((output) => output.toBytes())).toEqual(
    starts.map((start, i) => new Uint8Array(9000 - start).fill(i + 1)),
  );
});
