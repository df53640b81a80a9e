const assert = require('node:assert/strict');
const {
  readConstantPool,
  readSourceStrings,
  rewriteLiterals,
  rewriteSourceStrings,
  rewriteUtf8,
} = require('cesu8str/classfile');
const { fixturesIn, fromHex, resultOf } = require('./support.cjs');

exports.seeds = ['fixtures/classes', 'fixtures/client'].flatMap((folder) => fixturesIn(folder, '.class'));

// One entry of each tag, with references near the start of the pool; and then some instructions and values of annotations.
exports.tokens = fromHex(
  '010000 010002c080 010004436f6465 0300000001 047fc00000 050000000000000001 060000000000000001 070004 080004 ' +
    '0900020003 0a00020003 0b00020003 0c00050006 0f060001 100006 1100000003 1200000003 130004 140004 ' +
    '1207 130007 ba00070000 c419 aa ab 5b0001 4000010001 730004',
);

const change = (text) => `${text}\0\ud800`;

function fuzzSourceStrings(data) {
  const listed = resultOf(data, () => readSourceStrings(data));
  const same = resultOf(data, () => rewriteSourceStrings(data, (text) => text));
  assert.equal(same !== undefined && data.equals(same), listed !== undefined);
  const changed = resultOf(data, () => rewriteSourceStrings(data, change));
  const textsOf = (strings) => new Set(strings.map(({ text }) => text));
  if (changed)
    assert.deepEqual(textsOf(readSourceStrings(changed)), new Set([...textsOf(listed)].map(change)));
}

exports.fuzz = (data) => {
  const pool = resultOf(data, () => readConstantPool(data));
  if (!pool) return;
  resultOf(data, () => pool.className);
  fuzzSourceStrings(data);
  resultOf(data, () => {
    for (const { kind, index, value } of pool) {
      if (kind === 'Utf8') assert.equal(pool.str(index).toString(), value);
    }
  });

  for (const [rewrite, list] of [
    [rewriteUtf8, 'strings'],
    [rewriteLiterals, 'literals'],
  ]) {
    const same = resultOf(data, () => rewrite(data, (text) => text));
    if (same) assert(data.equals(same));
    const changed = resultOf(data, () => rewrite(data, change));
    if (changed) assert.deepEqual(readConstantPool(changed)[list](), pool[list]().map(change));
  }
};
