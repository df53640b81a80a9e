import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { guavaPrograms, writeFixtures } from '../../scripts/jdk.cjs';
import { readConstantPool } from '../../src/classfile';
import { DataInput } from '../../src/data';
import {
  deserialize,
  ObjectInput,
  parseObjectStream,
  toJson,
  toPlain,
  writeObjectStream,
} from '../../src/serialization';
import { SEED } from '../support/arbitraries';
import { fixture, fixturePath, fromHex, same } from '../support/data';
import { expectDescribed } from '../support/described';
import { expectExtended } from '../support/extended';
import { folder, java, orNull, programs, since, slow } from './support';

const read = (name) => new Uint8Array(readFileSync(join(folder, name)));

describe('the committed fixtures are what this JDK writes', () => {
  beforeAll(() => {
    mkdirSync(join(folder, 'fresh'));
    writeFixtures(programs, join(folder, 'fresh'));
  });

  // Some collections, exceptions and block boundaries are written differently from run to run, or from JDK to JDK.
  const VARYING = ['blocks.ser', 'containers.ser', 'aborted.ser', 'aborted-classes.ser', 'scalars.ser'];
  // These hold a random salt, or the JDK's own line numbers.
  const UNIQUE = ['keys.jceks', 'extended.ser'];
  // These hold the forms of `List.of`, or a capacity that Java 8 chose otherwise.
  const LATER = ['cart.ser', 'cycles.ser', 'order.ser', 'unconverted.ser'];
  const streams = readdirSync(fixturePath('streams')).filter(
    (name) => ![...VARYING, ...UNIQUE, ...LATER, 'samples.tsv'].includes(name),
  );

  test.each([
    'strings.tsv',
    'greeting.bin',
    'primitives.bin',
    'classes.dex.txt',
    ...streams.map((name) => `streams/${name}`),
  ])('%s', (name) => {
    expect(read(`fresh/${name}`)).toEqual(fixture(name));
  });

  since(10)('with immutable collections', () => {
    test.each(LATER)('%s', (name) =>
      expect(read(`fresh/streams/${name}`)).toEqual(fixture(`streams/${name}`)),
    );
  });

  test('samples.tsv, by value', () => {
    const valuesIn = (bytes) =>
      `${Buffer.from(bytes)}`
        .match(/(?<=\t).*/g)
        .map((hex) => toJson(deserialize(fromHex(hex)), { plain: true, contents: true }));
    expect(valuesIn(read('fresh/streams/samples.tsv'))).toEqual(valuesIn(fixture('streams/samples.tsv')));
  });

  test.each(VARYING)('%s, by value', (name) => {
    expect(deserialize(read(`fresh/streams/${name}`))).toEqual(deserialize(fixture(`streams/${name}`)));
  });

  test('the class, by its literals', () => {
    const name = 'classes/sample/Greeter.class';
    expect(readConstantPool(read(`fresh/${name}`)).literals()).toEqual(
      readConstantPool(fixture(name)).literals(),
    );
  });
});

describe('random graphs have the values that Java printed', () => {
  const [BATCHES, SIZE] = [20, 150];
  beforeAll(() => java('Graphs', folder, `${SEED}`, `${BATCHES * SIZE}`));

  test.each(Array.from({ length: BATCHES }, (_, i) => SEED + i * SIZE))('from the seed %i', (first) => {
    for (let i = first - SEED; i < first - SEED + SIZE; i++) {
      const values = deserialize(read(`${i}.ser`));
      const described = readFileSync(join(folder, `${i}.json`), 'utf8');
      expectDescribed(values, described);
      expectDescribed(toPlain(values, { classes: true }), described, true);
      const tree = parseObjectStream(read(`${i}.ser`));
      expect([tree.length, same(writeObjectStream(tree), read(`${i}.ser`))]).toEqual([values.length, true]);
    }
  });
});

test('the extended converters give what Java says, for random values of the JDK and Guava', () => {
  guavaPrograms(programs)('Extended', join(folder, 'extended.ser'), `${SEED}`, '200');
  expectExtended(read('extended.ser'));
});

slow('large streams', () => {
  beforeAll(() => java('LargeStreams', folder));

  test.each(['long-string', 'deep', 'irregular', 'records-20000'])(
    '%s is written as Java wrote it',
    (name) => {
      expect(same(writeObjectStream(parseObjectStream(read(`${name}.ser`))), read(`${name}.ser`))).toBe(true);
    },
  );

  test('a long string', () => {
    expect(deserialize(read('long-string.ser'))[0] === '\0😀\ud800'.repeat(50_000)).toBe(true);
  });

  test('10,000 nested collections', () => {
    let [value] = deserialize(read('deep.ser'));
    for (let i = 0; i < 5000; i++) value = value.get('k')[0];
    expect(value).toBe('core');
  });

  test('20,000 rounds of irregular writeObject methods with random data', () => {
    const rounds = deserialize(read('irregular.ser'));
    const int = ({ annotations }) => new DataInput(annotations[0]).readInt();
    const isRight = ([id, noDefault, ownFirst, silent]) =>
      [int(noDefault), ~int(ownFirst), ownFirst.fields.id].every((value) => value === id) &&
      Object.keys({ ...noDefault.fields, ...silent.fields }).length === 0;
    expect([rounds.length, rounds.filter((round) => !isRight(round))]).toEqual([20_000, []]);
  });
});

since(25)('a writeUTF of over 65,535 bytes', () => {
  test('is written, and neither Java nor we read it', () => {
    expect(java('LongUtf', join(folder, 'long.ser'))).toBe('false\n');
    expect(orNull(() => new ObjectInput(read('long.ser')).readUTF())).not.toBe('a'.repeat(70_000));
  });
});
