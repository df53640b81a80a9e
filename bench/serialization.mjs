import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'cesu8str/serialization';
import javaDeserialization from 'java-deserialization';
import { folder, java } from './java.mjs';
import { growth, ratio, table } from './report.mjs';
import { time } from './timing.mjs';

function check(bytes) {
  const theirs = javaDeserialization
    .parse(bytes)[0]
    .list.map(({ id, name, address, tags }) => ({ id, name, address, tags: tags.list }));
  assert.deepEqual(
    deserialize(bytes)[0].map(({ fields }) => ({ ...fields })),
    theirs,
  );
}

export function run() {
  java('LargeStreams', folder);
  const [usual, large] = [20_000, 200_000].map((count) => readFileSync(join(folder, `records-${count}.ser`)));
  check(usual);
  assert.equal(deserialize(large)[0].at(-1).fields.name, 'record 199999');
  const json = JSON.stringify(deserialize(usual));
  const { ours, theirs, native } = time(
    {
      ours: () => deserialize(usual),
      theirs: () => javaDeserialization.parse(usual),
      native: () => JSON.parse(json),
    },
    { milliseconds: 500, settleFor: 0 },
  );
  const { tenfold } = time({ tenfold: () => deserialize(large) }, { milliseconds: 500, settleFor: 0 });
  const milliseconds = (nanoseconds) => Math.round(nanoseconds / 1e6);
  table('A list of records that each hold two strings and a list', [
    ['reader', 'ms', 'ratio', 'target'],
    ['deserialize, 20,000 records', milliseconds(ours), '', ''],
    ['java-deserialization, the same', milliseconds(theirs), ratio(theirs / ours, 'deserialize', 8), '8×'],
    ['JSON.parse of the same values', milliseconds(native), ratio(native / ours), ''],
    [
      'deserialize, 200,000 records',
      milliseconds(tenfold),
      growth(tenfold / ours, 'deserialize'),
      'about 10×',
    ],
  ]);
}
