// Runs on Node: writing, editing and JSON, for lists of records that have an int, two strings and a list of three.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import v8 from 'node:v8';
import { defineClass, deserialize, ObjectDocument, serialize, toJson } from 'cesu8str/serialization';
import { time } from '../timing.mjs';

const Entry = defineClass({
  name: 'LargeStreams$Entry',
  serialVersionUID: 1,
  fields: { id: 'int', name: 'java.lang.String', address: 'java.lang.String', tags: 'java.util.List' },
});

const plainOf = (bytes) =>
  deserialize(bytes)[0].map(({ fields: { id, name, address, tags } }) => ({ id, name, address, tags }));

export default function measure(path) {
  const bytes = readFileSync(path);
  const plain = plainOf(bytes);
  const records = plain.map((row) => Entry.create(row));
  const [read] = deserialize(bytes);
  // Java gives a handle to each string too, and `v8.serialize` does not.
  const keys = plain.flatMap((row) => [row, row.name, row.address, row.tags, ...row.tags]);
  function edit() {
    const document = new ObjectDocument(bytes);
    document.items[0][2].fields.name = 'new';
    return document.toBytes();
  }
  // The new record's list gets its class, and its elements', from the shapes of all the others.
  function add() {
    const document = new ObjectDocument(bytes, { unchecked: 'refuse' });
    document.items[0].push({ ...plain[0] });
    return document.toBytes();
  }
  // Each copy asks for the same shapes.
  function copy() {
    const document = new ObjectDocument(bytes);
    const [record] = document.items[0];
    record.fields.tags = ['new'];
    return Array.from({ length: 200 }, () => document.copy(record));
  }
  assert.deepEqual(copy()[199].fields.tags, ['new']);
  assert.deepEqual(plainOf(add()).at(-1), plain[0]);
  assert.deepEqual([plainOf(serialize(records)), plainOf(edit())[2].name], [plain, 'new']);
  assert.equal(JSON.parse(toJson(read, { plain: true })).at(-1).name, plain.at(-1).name);
  const options = { rounds: 11, milliseconds: plain.length > 5 ? 200 : 40, settleFor: 0 };
  const handles = () => keys.reduce((map, key, i) => (map.has(key) ? map : map.set(key, i)), new Map());
  return {
    ...time({ serialize: () => serialize(records), v8: () => v8.serialize(plain), handles }, options),
    ...time(
      { toJson: () => toJson(read, { plain: true }), stringify: () => JSON.stringify(plain, null, 2) },
      options,
    ),
    ...time({ edit, add, copy, deserialize: () => deserialize(bytes) }, options),
  };
}
