import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineClass, deserialize, JavaValue, serialize } from 'cesu8str/serialization';
import io from 'java.io';
import { folder, java } from './java.mjs';
import { growth, ratio, table } from './report.mjs';
import { time } from './timing.mjs';

const { normalize, writeObject } = io.OutputObjectStream;
const STRING = 'java.lang.String';
const NAME = 'LargeStreams$Entry';

const Entry = defineClass({
  name: NAME,
  serialVersionUID: 1,
  fields: { id: 'int', name: STRING, address: STRING },
});

// java.io takes each class as a description.
const text = (name) => ({ type: 'L', name, classname: 'Ljava/lang/String;' });
const ENTRY = {
  name: NAME,
  serialVersionUID: '1',
  flags: 2,
  fields: [{ type: 'I', name: 'id' }, text('address'), text('name')],
};
const LIST = {
  name: 'java.util.ArrayList',
  serialVersionUID: '8683452581122892189',
  flags: 3,
  fields: [{ type: 'I', name: 'size' }],
};

function records(count) {
  const rows = Array.from({ length: count }, (_, id) => ({
    id,
    name: `record ${id}`,
    address: `r${id}@example.org`,
  }));
  return [
    rows.map((row) => Entry.create(row)),
    { $class: LIST, $: { size: count }, _$: rows.map((row) => ({ $class: ENTRY, $: row })) },
  ];
}

/** Each value in our form and in java.io's. Making either is left out of the time. */
function values() {
  const map = Object.fromEntries(Array.from({ length: 10 }, (_, i) => [`key ${i}`, `value ${i}`]));
  const ints = Int32Array.from({ length: 100_000 }, (_, i) => i * i);
  return {
    'one short string': ['spring:session:1234', 'spring:session:1234'],
    'a HashMap of ten strings': [new JavaValue('java.util.HashMap', map), normalize(map, 'string')],
    'a list of five records': records(5),
    'a list of 2,000 records': records(2000),
    'an int[100000]': [ints, normalize([...ints], 'int')],
  };
}

export function run() {
  const cases = Object.entries(values());
  const paths = cases.map(([, [ours, theirs]], i) => {
    assert.deepEqual(deserialize(serialize(ours)), deserialize(writeObject(theirs)));
    writeFileSync(join(folder, `${i}.ser`), serialize(ours));
    return join(folder, `${i}.ser`);
  });
  const jdk = java('WriteBench', ...paths).split('\n');
  const micro = (nanoseconds) => Number((nanoseconds / 1000).toPrecision(3));
  const options = { rounds: 9, milliseconds: 60, settleFor: 0 };
  table('Writing object streams, µs', [
    ['value', 'serialize', 'java.io', 'times as fast', 'the JDK'],
    ...cases.map(([name, [ours, theirs]], i) => {
      const times = time({ ours: () => serialize(ours), theirs: () => writeObject(theirs) }, options);
      return [
        name,
        micro(times.ours),
        micro(times.theirs),
        ratio(times.theirs / times.ours, `writing ${name}`, 3),
        micro(jdk[i]),
      ];
    }),
  ]);
  const [[usual], [large]] = [records(20_000), records(200_000)];
  const times = time(
    { usual: () => serialize(usual), large: () => serialize(large) },
    { milliseconds: 400, settleFor: 0 },
  );
  console.log(`\n200,000 records take ${growth(times.large / times.usual, 'serialize')} as long as 20,000.`);
}
