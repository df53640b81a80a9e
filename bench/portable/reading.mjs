// Runs on any host that has Node's modules: deserialize beside java-deserialization.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { deserialize, toPlain } from 'cesu8str/serialization';
import { time } from '../timing.mjs';

/** Small streams and large ones are timed in separate processes, as a cache's reader and a file's are separate programs. */
export default function measure({ folder, project, isLarge }) {
  const { parse } = createRequire(project)('java-deserialization');
  const read = (name) => readFileSync(`${folder}/${name}.ser`);
  const records = read(isLarge ? 'records-20000' : 'small-records');
  assert.deepEqual(
    deserialize(records)[0].map(({ fields }) => ({ ...fields })),
    parse(records)[0].list.map(({ id, name, address, tags }) => ({ id, name, address, tags: tags.list })),
  );
  assert.equal(toPlain(deserialize(records))[0].at(-1).name, parse(records)[0].list.at(-1).name);
  const jobs = (bytes) => {
    const items = deserialize(bytes);
    return { ours: () => deserialize(bytes), theirs: () => parse(bytes), plain: () => toPlain(items) };
  };
  if (!isLarge) {
    const [map, text] = ['small-map', 'small-string'].map(read);
    assert.deepEqual(
      [deserialize(text), deserialize(map)[0].get('user')],
      [parse(text), parse(map)[0].obj.user],
    );
    return [records, map, text].map((bytes) => ({
      size: bytes.length,
      ...time(jobs(bytes), { rounds: 21, milliseconds: 30, settleFor: 0 }),
    }));
  }
  const options = { rounds: 7, milliseconds: 500, settleFor: 0 };
  const json = JSON.stringify(deserialize(records));
  const times = time({ ...jobs(records), native: () => JSON.parse(json) }, options);
  const large = read('records-200000');
  assert.equal(deserialize(large)[0].at(-1).fields.name, 'record 199999');
  const tenfold = time({ tenfold: () => deserialize(large) }, options);
  const items = deserialize(large);
  return {
    size: records.length,
    ...times,
    ...tenfold,
    ...time({ tenfoldPlain: () => toPlain(items) }, options),
  };
}
