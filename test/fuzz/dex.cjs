const assert = require('node:assert/strict');
const { readDexStrings } = require('cesu8str/dex');
const { fixturesIn, fromHex, resultOf } = require('./support.cjs');

/** Two logical files with no strings. */
const container = Buffer.alloc(2 * 0x78);
for (const at of [0, 0x78]) {
  container.write('dex\n041', at);
  for (const [field, value] of Object.entries({ 32: 0x78, 40: 0x12345678, 112: container.length, 116: at })) {
    container.writeUInt32LE(value, at + Number(field));
  }
}

exports.seeds = [...fixturesIn('fixtures', '.dex'), container];

exports.tokens = fromHex(
  '00 0100 016100 01c08000 02eda0bdedb88000 8001 ffffffff0f 70000000 00010000 78563412',
);

exports.fuzz = (input) => {
  // Nearly every edit changes the length, which the header would give away at once.
  const data = Buffer.from(input);
  if (data.length >= 36 && data.length % 8 !== 0) data.writeUInt32LE(data.length, 32);
  const table = resultOf(data, () => readDexStrings(data, { lossy: data.length % 3 === 0 }));
  if (!table) return;
  for (let next = table; next;) next = resultOf(data, () => next.next);
  const all = resultOf(data, () => table.strings());
  for (let index = 0; index < table.count; index++) {
    const text = resultOf(data, () => table.get(index));
    if (all) assert.deepEqual([text, table.str(index).toString()], [all[index], all[index]]);
  }
};
