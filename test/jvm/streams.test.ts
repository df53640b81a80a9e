import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { guavaPrograms, writeFixtures } from '../../scripts/jdk.cjs';
import { readConstantPool } from '../../src/classfile';
import { DataInput } from '../../src/data';
import { deserialize, parseObjectStream, writeObjectStream } from '../../src/serialization';
import { SEED } from '../support/arbitraries';
import { fixture, fixturePath, same } from '../support/data';
import { expectDescribed } from '../support/described';
import { expectExtended } from '../support/extended';
import { folder, java, programs } from './support';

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
  const streams = readdirSync(fixturePath('streams')).filter(
    (name) => ![...VARYING, ...UNIQUE].includes(name),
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
      expectDescribed(values, readFileSync(join(folder, `${i}.json`), 'utf8'));
      const tree = parseObjectStream(read(`${i}.ser`));
      expect([tree.length, same(writeObjectStream(tree), read(`${i}.ser`))]).toEqual([values.length, true]);
    }
  });
});

test('the extended converters give what Java says, for random values of the JDK and Guava', () => {
  guavaPrograms(programs)('Extended', join(folder, 'extended.ser'), `${SEED}`, '200');
  expectExtended(read('extended.ser'));
});

describe('large streams', () => {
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
