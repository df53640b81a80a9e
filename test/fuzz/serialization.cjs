const assert = require('node:assert/strict');
const {
  deserialize,
  extendedConverters,
  ObjectInput,
  parseObjectStream,
  readObjects,
  toJson,
} = require('cesu8str/serialization');
const { canonical } = require('./canonical.cjs');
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
  if (!values) return;
  assert.equal(
    values.length,
    items.filter((item) => item?.kind !== 'reset' && item?.kind !== 'header').length,
  );
  for (const value of values) outcomes.push(`contents ${value?.contents?.constructor.name}`);
  const extended = resultOf(data, () => deserialize(data, { converters: extendedConverters })) ?? [];
  for (const value of extended) outcomes.push(`${value?.constructor.name} ${typeof value?.stack}`);
  JSON.parse(toJson(extended, { plain: data.length % 2 === 0 }));
};

/** The items, and then the error if there is one. */
async function outcomeOf(open) {
  const items = [];
  try {
    for await (const item of open()) items.push(item);
  } catch (error) {
    if (error.name !== 'FormatError') throw error;
    items.push([error.code, error.offset, error.message]);
  }
  return canonical(items);
}

exports.fuzzLater = async (data, random) => {
  const options = random.pick([
    {},
    {},
    { maxMemory: 1000 << random.below(8) },
    { fieldsAt: { B: 1, C: null, D: 0 } },
  ]);
  const size = 1 << random.below(9);
  const chunks = [];
  for (let at = 0; at < data.length;) chunks.push(data.subarray(at, (at += random.below(size + 1))));
  assert.equal(
    await outcomeOf(() => readObjects(chunks, options)),
    await outcomeOf(() => new ObjectInput(data, options)),
  );
};
