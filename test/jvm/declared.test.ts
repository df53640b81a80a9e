// Each kind of value in a field of each type. Java says which fit, and reads all that we write.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { javaVersion, jdkTool } from '../../scripts/jdk.cjs';
import { defineClass, deserialize, ObjectDocument, serialize } from '../../src/serialization';
import { folder, java, linesFrom, programs, saved } from './support';

const named = (scope, names) => names.split(' ').map((name) => `java.${scope}.${name}`);
const COLLECTIONS = [
  ...named('util', 'Collection List Queue Deque Set SortedSet NavigableSet AbstractQueue'),
  ...named('util.concurrent', 'BlockingQueue TransferQueue'),
  // These need Java 21.
  ...(javaVersion() >= 21 ? named('util', 'SequencedCollection SequencedSet') : []),
];
const MAPS = [
  ...named('util', 'Map SortedMap NavigableMap'),
  ...named('util.concurrent', 'ConcurrentMap ConcurrentNavigableMap'),
  ...(javaVersion() >= 21 ? named('util', 'SequencedMap') : []),
];
const TYPES = [
  ...COLLECTIONS,
  ...MAPS,
  ...named('lang', 'Cloneable Iterable Number CharSequence'),
  ...named('time.temporal', 'Temporal TemporalAccessor TemporalAdjuster TemporalAmount'),
  ...(javaVersion() >= 12 ? named('lang.constant', 'Constable ConstantDesc') : []),
];

const fields = Object.fromEntries(TYPES.map((type, i) => [`f${i}`, type]));
const Holder = defineClass({ name: 'Holder', serialVersionUID: 1, fields });

beforeAll(() => {
  const members = TYPES.map((type, i) => `${type} f${i};`).join(' ');
  const source = `class Holder implements java.io.Serializable { private static final long serialVersionUID = 1; ${members} }`;
  writeFileSync(join(folder, 'Holder.java'), source);
  jdkTool('javac', ['-d', programs, join(folder, 'Holder.java')]);
});

function written(value, index) {
  const document = new ObjectDocument(serialize(Holder.create()), { unchecked: 'allow' });
  document.items[0].fields[`f${index}`] = value;
  return document.toBytes();
}

const failures = (streams) => linesFrom(['Types', 'read'], saved(streams)).filter((line) => line !== 'read');

test("a document's value, or an exact one, is written in a field exactly if Java's class of it fits there", () => {
  mkdirSync(join(folder, 'kinds'));
  const lines = java('Types', 'kinds', join(folder, 'kinds'), ...TYPES)
    .trim()
    .split('\n');
  const [streams, wrong] = [[], []];
  lines.forEach((line, n) => {
    const [name, fits] = line.split(' ');
    // No stream says what the class of an application, or of an exception, implements.
    if (!name.startsWith('java.') || /Exception|Error/.test(name)) return;
    const bytes = readFileSync(join(folder, 'kinds', `${n}`));
    const [own, exact] = [new ObjectDocument(bytes).items[0], deserialize(bytes, { exact: true })[0]];
    const ways = [
      ...(typeof own === 'object' ? [(i) => written(own, i)] : []),
      ...(exact?.className ? [(i) => serialize(Holder.create({ [`f${i}`]: exact }))] : []),
    ];
    for (const [i, way] of TYPES.flatMap((_, i) => ways.map((each) => [i, each]))) {
      try {
        streams.push(way(i));
      } catch (error) {
        if (fits[i] === '1' || !/cannot hold/.test(error.message))
          wrong.push(`${name} in ${TYPES[i]}: ${error.message}`);
      }
    }
  });
  expect([lines.length > 80, wrong.slice(0, 12), failures(streams).slice(0, 12)]).toEqual([true, [], []]);
});

test('a null field of any type of collection takes an Array, and one of a map a plain object', () => {
  const streams = [...COLLECTIONS, ...MAPS].flatMap((type, i) => {
    const value = MAPS.includes(type) ? { b: 1, a: 2 } : ['b', 'a'];
    return [written(value, i), serialize(Holder.create({ [`f${i}`]: value }))];
  });
  expect(failures(streams)).toEqual([]);
  const sizeIn = (bytes) =>
    [...Object.values(Holder.cast(deserialize(bytes)[0]).fields).find(Boolean)].length;
  expect(streams.map(sizeIn)).toEqual(streams.map(() => 2));
});
