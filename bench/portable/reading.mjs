// Runs on any host that has Node's modules: deserialize beside java-deserialization.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { deserialize } from 'cesu8str/serialization';
import { time } from '../timing.mjs';

export default function measure({ folder, project }) {
  const { parse } = createRequire(project)('java-deserialization');
  const read = (name) => readFileSync(`${folder}/${name}.ser`);
  const [list, map, text, usual, large] = [
    'small-records',
    'small-map',
    'small-string',
    'records-20000',
    'records-200000',
  ].map(read);
  for (const bytes of [list, usual]) {
    const theirs = parse(bytes)[0].list.map(({ id, name, address, tags }) => ({
      id,
      name,
      address,
      tags: tags.list,
    }));
    assert.deepEqual(
      deserialize(bytes)[0].map(({ fields }) => ({ ...fields })),
      theirs,
    );
  }
  assert.deepEqual(
    [deserialize(text), deserialize(map)[0].get('user')],
    [parse(text), parse(map)[0].obj.user],
  );
  const both = (bytes, options) => ({
    size: bytes.length,
    ...time({ ours: () => deserialize(bytes), theirs: () => parse(bytes) }, { settleFor: 0, ...options }),
  });
  const small = [list, map, text].map((bytes) => both(bytes, { rounds: 15, milliseconds: 30 }));
  const records = both(usual, { milliseconds: 500 });
  assert.equal(deserialize(large)[0].at(-1).fields.name, 'record 199999');
  return {
    small,
    records,
    ...time({ tenfold: () => deserialize(large) }, { milliseconds: 500, settleFor: 0 }),
  };
}
