// What is known of one edit must not stay in memory until the last has been written.

import { spawnSync } from 'node:child_process';
import { ROOT } from '../support/data';

const RECORDS = 30_000;

test.each([
  ['a value is replaced', "record.set('name', 'x')", "record.get('name') === 'x'"],
  ['a key is added', "record.set('new', 'x')", "record.get('new') === 'x'"],
  ['an empty list gets an element', "record.get('none').push('x')", "record.get('none')[0] === 'x'"],
  ['a list is assigned', "record.set('tags', ['x'])", "record.get('tags').join() === 'x'"],
])('%s in each of many records, under a 256 MB heap', (_name, edit, isEdited) => {
  const code = `import { deserialize, ObjectDocument, serialize } from 'cesu8str/serialization';
    const records = Array.from({ length: ${RECORDS} }, (_, id) => ({ id, name: 'n' + id, tags: ['a' + id, 'b', 'c'], none: [] }));
    const document = new ObjectDocument(serialize(records));
    for (const record of document.items[0]) ${edit};
    console.log(deserialize(document.toBytes())[0].filter((record) => ${isEdited}).length);`;
  const args = ['--max-old-space-size=256', '--input-type=module', '-e', code];
  const { status, stdout } = spawnSync(process.execPath, args, { cwd: ROOT, encoding: 'utf8' });
  expect([status, stdout]).toEqual([0, `${RECORDS}\n`]);
});
