// Whatever the readers accept is either written and read back the same, or refused with one of our errors.

const assert = require('node:assert/strict');
const { deserialize, ObjectOutput, parseObjectStream, writeObjectStream } = require('cesu8str/serialization');
const { canonical } = require('./canonical.cjs');
const { generate, seeds, tokens } = require('./serialization.cjs');
const { resultOf, unlessRefused } = require('./support.cjs');

Object.assign(exports, { generate, seeds, tokens });

function writeValues(values) {
  const output = new ObjectOutput();
  for (const value of values) {
    // The reset keeps apart two runs of blocks that only a reset can have parted.
    if (!(value instanceof Uint8Array)) output.writeObject(value);
    else if (values[values.indexOf(value) - 1] instanceof Uint8Array) output.reset().write(value);
    else output.write(value);
  }
  return output.toBytes();
}

/** Where each class had its fields. A reader can only guess at that, and other handles may lead to another guess. */
function placesIn(tree) {
  const places = new Map();
  const seen = new Set([tree]);
  let isAmbiguous = false;
  for (const node of seen) {
    if (node.fieldsAt !== undefined && node.descriptor.fields.length > 0) {
      const { name } = node.descriptor;
      isAmbiguous ||= places.has(name) && places.get(name) !== node.fieldsAt;
      places.set(name, node.fieldsAt);
    }
    for (const child of ArrayBuffer.isView(node) ? [] : Object.values(node)) {
      if (child && typeof child === 'object') seen.add(child);
    }
  }
  return isAmbiguous ? null : places;
}

exports.fuzz = (data) => {
  const tree = resultOf(data, () => parseObjectStream(data));
  if (!tree) return;
  const written = unlessRefused(() => writeObjectStream(tree));
  // Only what the JDK writes comes back byte for byte: it has one form for each boolean, NaN and string.
  if (written && !data.equals(written)) {
    const again = resultOf(written, () => parseObjectStream(written));
    assert.equal(canonical(again), canonical(tree));
  }

  const fieldsAt = placesIn(tree);
  const values = fieldsAt && resultOf(data, () => deserialize(data, { exact: true }));
  if (!values || values.some((value) => value instanceof Uint8Array && value.length === 0)) return;
  const bytes = unlessRefused(() => writeValues(values));
  if (!bytes) return;
  const [first, second] = [values, deserialize(bytes, { exact: true, fieldsAt })].map((each) =>
    canonical(sorted(each), { without: ['interfaces'] }),
  );
  assert.equal(second, first);
};

/** Puts each sorted collection in an order of its own, since the writer mends one that is out of order. */
function sorted(values) {
  const seen = new Set([values]);
  for (const value of seen) {
    if (/^java\.util\.Tree(Map|Set)$/.test(value.className) && value.value) {
      const entries = [...value.value].map((entry) => [
        canonical(value.value instanceof Map ? entry[0] : entry),
        entry,
      ]);
      value.value = new value.value.constructor(
        entries.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, entry]) => entry),
      );
    }
    const children =
      value instanceof Map
        ? [...value].flat()
        : value instanceof Set
          ? value
          : ArrayBuffer.isView(value)
            ? []
            : Object.values(value);
    for (const child of children) if (child && typeof child === 'object') seen.add(child);
  }
  return values;
}
