const assert = require('node:assert/strict');
const { deserialize, parseObjectStream } = require('cesu8str/serialization');
const { fixturesIn, fromHex, outcomes, resultOf } = require('./support.cjs');

exports.seeds = fixturesIn('fixtures/streams', '.ser');
exports.generate = require('./stream-grammar.cjs').generateStream;

exports.tokens = fromHex(
  '70 71007e0000 71007e0001 71007e0002 71007e0005 7200014100000000000000010200007870 7371007e0000 74000161 ' +
    '7571007e000000000001 7671007e0000 7700 770400000001 78 79 7a00000000 7b 7b70 7c000000000000000161 ' +
    '7d000000007870 7e71007e0000740000 aced0005',
);

exports.fuzz = (data) => {
  const items = resultOf(data, () => parseObjectStream(data));
  if (!items) return;
  const values = resultOf(data, () => deserialize(data));
  outcomes.push(...(values ?? []).map((value, i) => `${items[i]?.kind} ${value?.constructor.name}`));
  if (values)
    assert.equal(
      values.length,
      items.filter((item) => item?.kind !== 'reset' && item?.kind !== 'header').length,
    );
};
