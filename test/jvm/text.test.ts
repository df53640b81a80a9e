import fc from 'fast-check';
import { javaVersion } from '../../scripts/jdk.cjs';
import { Cesu8Str } from '../../src';
import { readConstantPool } from '../../src/classfile';
import { DataInput, DataOutput } from '../../src/data';
import * as any from '../support/arbitraries';
import { classFile, utf, utf8Entry } from '../support/builders';
import { toHex, toUnits } from '../support/data';
import { EDGE_CASES } from '../support/edge-cases';
import { BACK_ENDS } from '../support/hosts';
import { ask, orNull } from './support';

const TEXTS = fc.sample(any.anyText, 3000);
const BYTES = [...EDGE_CASES.map(({ bytes }) => bytes), ...fc.sample(any.anyBytes, 3000)];
const loading = (bytes, major) => classFile([utf8Entry(bytes)], { major });

describe(`with the seed ${any.SEED}`, () => {
  describe.each(BACK_ENDS)('%s', (_name, { decode, encode }) => {
    test('we write what the JDK writes, and it reads that back', () => {
      const mutf8 = TEXTS.map((text) => toHex(utf(encode(text, 'mutf-8'))));
      expect(mutf8).toEqual(ask(TEXTS.map((text) => ['writeUTF', toUnits(text)])));
      expect(ask(mutf8.map((hex) => ['readUTF', hex]))).toEqual(TEXTS.map(toUnits));
      expect(TEXTS.map((text) => orNull(() => toHex(encode(text, 'cesu-8'))))).toEqual(
        ask(TEXTS.map((text) => ['toCesu8', toUnits(text)])),
      );
    });

    test('we read what the CESU-8 charset reads', () => {
      const ours = BYTES.map((bytes) =>
        orNull(() => toUnits(decode(bytes, 'cesu-8', { tolerate: ['surrogate'] }))),
      );
      expect(ours).toEqual(ask(BYTES.map((bytes) => ['fromCesu8', toHex(bytes)])));
    });
  });

  test('readUTF accepts what readUTF accepts', () => {
    const ours = BYTES.map((bytes) => orNull(() => toUnits(new DataInput(utf(bytes)).readUTF())));
    expect(ours).toEqual(ask(BYTES.map((bytes) => ['readUTF', toHex(utf(bytes))])));
  });

  test.each([47, 48, 44 + javaVersion()])(
    'a pool of version %i accepts what the class loader accepts',
    (major) => {
      const ours = BYTES.map((bytes) =>
        orNull(() => readConstantPool(loading(bytes, major)).strings() && 'loads'),
      );
      expect(ours).toEqual(ask(BYTES.map((bytes) => ['defineClass', toHex(loading(bytes, major))])));
    },
  );

  test('hashCode and compareTo', () => {
    const other = (i) => TEXTS[i].slice(0, i % 200) + TEXTS.at(i - 1).slice(0, i % 3);
    const ours = TEXTS.map((text) => Cesu8Str.from(text, 'mutf-8')).flatMap((str, i) => [
      `${str.hashCode()}`,
      `${str.compareTo(other(i))}`,
    ]);
    expect(ours).toEqual(
      ask(
        TEXTS.flatMap((text, i) => [
          ['hashCode', toUnits(text)],
          ['compareTo', toUnits(text), toUnits(other(i))],
        ]),
      ),
    );
  });

  test.each([
    ['writeBoolean', fc.boolean()],
    ['writeByte', fc.integer()],
    ['writeShort', fc.integer()],
    ['writeChar', fc.integer()],
    ['writeInt', fc.integer()],
    ['writeLong', fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)],
    ['writeFloat', fc.oneof(fc.float(), fc.double())],
    ['writeDouble', fc.double()],
    ['writeChars', any.anyText],
    ['writeBytes', any.anyText],
    ['writeUTF', fc.nat(9).map((n) => '€'.repeat(21_843) + 'a'.repeat(n))],
  ])('%s', (method, arbitrary) => {
    const values = fc.sample(arbitrary, 200);
    const show = (value) =>
      typeof value === 'string' ? toUnits(value) : Object.is(value, -0) ? '-0' : value;
    const ours = values.map((value) => orNull(() => toHex(new DataOutput()[method](value).toBytes())));
    expect(ours).toEqual(ask(values.map((value) => [method, show(value)])));
  });

  test.each([
    'Boolean',
    'Byte',
    'UnsignedByte',
    'Short',
    'UnsignedShort',
    'Char',
    'Int',
    'Long',
    'Float',
    'Double',
    'Line',
  ])('read%s', (type) => {
    const inputs = fc.sample(
      fc.array(fc.oneof(fc.nat(255), fc.constantFrom(0, 10, 13, 255)), { maxLength: 12 }),
      300,
    );
    const isFloating = type === 'Float' || type === 'Double';
    const read = (input) => {
      const value = type === 'Line' ? `${input.readLine()}|${input.readLine()}` : input[`read${type}`]();
      return typeof value === 'string' ? toUnits(value) : isFloating ? value : `${value}`;
    };
    const theirs = ask(inputs.map((bytes) => [`read${type}`, toHex(bytes)]));
    expect(inputs.map((bytes) => orNull(() => read(new DataInput(bytes))))).toEqual(
      theirs.map((text) => (text && isFloating ? Number(text) : text)),
    );
  });
});

test("the edge cases' JDK columns are what this JDK does", () => {
  const units = (text) => text && toUnits(text);
  const questions = EDGE_CASES.flatMap(({ bytes }) => [
    ['readUTF', toHex(utf(bytes))],
    ['fromCesu8', toHex(bytes)],
    ...[47, 48].map((major) => ['defineClass', toHex(loading(bytes, major))]),
  ]);
  expect(ask(questions)).toEqual(
    EDGE_CASES.flatMap(({ readUTF, charset, loads }) => [
      units(readUTF),
      units(charset),
      ...[47, 48].map((major) => (loads[major] ? 'loads' : null)),
    ]),
  );
});
