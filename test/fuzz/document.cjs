// A document writes what it has read, and after any edit it writes what can be read, or refuses.

const assert = require('node:assert/strict');
const { deserialize, extendedConverters, JavaObject, ObjectDocument } = require('cesu8str/serialization');
const { canonical } = require('./canonical.cjs');
const { Random } = require('./random.cjs');
const { generate, seeds, tokens } = require('./serialization.cjs');
const { resultOf, unlessRefused } = require('./support.cjs');

Object.assign(exports, { generate, seeds, tokens });

const SCALARS = [null, true, 3, 1.5, 7n, 'a', 'PT1S', '2020-01-01', '0.5', 'en'];

function holdersIn(items) {
  const holders = new Set([items]);
  for (const holder of holders) {
    const children =
      holder instanceof JavaObject
        ? [holder.annotations, holder.contents, ...Object.values(holder.fields)]
        : holder instanceof Map
          ? [...holder].flat()
          : holder;
    for (const child of children) {
      if (holders.size < 500 && [Array, Set, Map, JavaObject].some((type) => child instanceof type)) {
        holders.add(child);
      }
    }
  }
  return [...holders];
}

function edit(holders, random) {
  const holder = random.pick(holders);
  const value = random.pick([
    random.pick(SCALARS),
    random.pick(SCALARS),
    random.pick(holders),
    [random.pick(SCALARS)],
    new Set(),
    new Map(),
    new Date(0),
  ]);
  const key = random.pick([
    ...(holder instanceof JavaObject ? Object.keys(holder.fields) : holder.keys()),
    'new',
  ]);
  if (holder instanceof JavaObject) holder.fields[key] = value;
  else if (Array.isArray(holder)) {
    holder.splice(Number(key) || 0, random.below(2), ...(random.oneIn(3) ? [] : [value]));
  } else if (random.oneIn(3)) holder.delete(key);
  else if (holder instanceof Map) holder.set(key, value);
  else holder.add(value);
}

exports.fuzz = (data) => {
  const document = resultOf(data, () => new ObjectDocument(data, { unchecked: 'allow' }));
  if (!document) return;
  assert.equal(canonical(document.items), canonical(deserialize(data, { converters: extendedConverters })));
  assert(data.equals(document.toBytes()));
  const random = new Random(data.length);
  const holders = holdersIn(document.items);
  for (let left = random.below(3); left >= 0; left--) edit(holders, random);
  const bytes = unlessRefused(() => document.toBytes());
  // Where fields were found by a guess, other bytes may lead to another guess.
  if (bytes) resultOf(bytes, () => deserialize(bytes));
};
