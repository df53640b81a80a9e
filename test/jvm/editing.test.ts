// One random edit is made twice: by fixtures/java/Edits.java, and through a document. Java compares the results.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { jdkTool } from '../../scripts/jdk.cjs';
import {
  defineClass,
  deserialize,
  extendedConverters,
  JavaEnum,
  JavaObject,
  JavaValue,
  ObjectDocument,
  serialize,
} from '../../src/serialization';
import { SEED } from '../support/arbitraries';
import { cli } from '../support/cli';
import { fromHex, same, SAMPLES } from '../support/data';
import { folder, fresh, java, linesFrom, programs, saved } from './support';

const COUNT = 6000;
const graphs = join(folder, 'edits');
const path = (i, ending) => join(graphs, `${i}.${ending}`);
const all = Array.from({ length: COUNT }, (_, i) => i);

beforeAll(() => {
  mkdirSync(graphs);
  java('Edits', 'make', graphs, `${SEED}`, `${COUNT}`);
});

/** The cases in which Java finds the files with these endings to differ. */
function differences(cases, expected, found) {
  const verdicts = linesFrom(
    ['Edits', 'compare'],
    cases.map((i) => `${path(i, expected)}\t${path(i, found)}`),
  );
  expect(verdicts.filter((verdict) => verdict === 'same').length).toBeGreaterThan(0.95 * cases.length);
  return verdicts.flatMap((verdict, n) =>
    verdict === 'same' || verdict === 'unreadable' ? [] : [`${cases[n]}: ${verdict}`],
  );
}

/** The reasons that docs/editing.md lists. */
const REASONS = {
  'a shared immutable collection': /immutable object that Java shares/,
  'a comparator that only Java can run': /only Java can run its comparator/,
  'a class that cannot be changed': /(Calendar|ZoneInfo|SubMap)" cannot be changed/,
  'a class that cannot be told': /cannot be told which/,
};

/** A user would give an enum by its name, and find a key that is an object among the keys. */
const plain = (value) => (value instanceof JavaEnum ? value.name : value);
const isLike = (a, b) =>
  a instanceof Date && b instanceof Date ? +a === +b : a instanceof JavaEnum && a.name === b?.name;
const keyIn = (holder, key) => [...holder.keys()].find((each) => isLike(each, key)) ?? plain(key);
const opened = (value) => value.contents ?? (value instanceof JavaObject ? value.fields : value);

function apply(root, edit) {
  const [step, verb, value] = edit.slice(-3);
  let holder = opened(root);
  for (const each of edit.slice(0, -3)) {
    holder = opened(holder instanceof Map ? holder.get(keyIn(holder, each)) : holder[each]);
  }
  // Java gives a string to a place that has no neighbours. Other objects may show another class for its position.
  const givenAmong = (members, item) =>
    typeof item === 'string' && [...members].every((each) => each === null)
      ? new JavaValue('java.lang.String', item)
      : plain(item);
  const isCollection = holder instanceof Map || holder instanceof Set || Array.isArray(holder);
  const given = givenAmong(isCollection ? holder.values() : [holder[step]], value);
  if (verb === 'reverse') holder.reverse();
  else if (holder instanceof Map || holder instanceof Set) {
    if (verb === 'remove') holder.delete(keyIn(holder, step));
    else if (holder instanceof Set) holder.add(given);
    else holder.set(holder.size === 0 ? givenAmong([], step) : keyIn(holder, step), given);
  } else if (verb === 'set') holder[step] = given;
  else holder.splice(step, Number(verb === 'remove'), ...(verb === 'add' ? [given] : []));
}

test('an edit through a document gives what the same edit gives in Java, or is refused for a listed reason', () => {
  const refusals = {};
  const unlisted = [];
  const written = all.filter((i) => {
    const bytes = readFileSync(path(i, 'ser'));
    const document = new ObjectDocument(bytes, { unchecked: 'allow' });
    if (!same(document.toBytes(), bytes)) unlisted.push(`${i}: it differs with no edit`);
    apply(
      document.items[0],
      deserialize(readFileSync(path(i, 'edit')), { converters: extendedConverters })[0],
    );
    try {
      writeFileSync(path(i, 'found'), document.toBytes());
      return true;
    } catch (error) {
      const reason = Object.keys(REASONS).find((name) => REASONS[name].test(error.message));
      if (reason) refusals[reason] = (refusals[reason] ?? 0) + 1;
      else unlisted.push(`${i}: ${error}`);
      return false;
    }
  });
  process.stdout.write(
    `Of ${COUNT} edits, ${COUNT - written.length} were refused: ${JSON.stringify(refusals)}\n`,
  );
  expect([...unlisted, ...differences(written, 'expected', 'found')].slice(0, 8)).toEqual([]);
  expect(written.length).toBeGreaterThan(0.95 * COUNT);
});

test.each([
  ['an exact read', (bytes) => deserialize(bytes, { exact: true })[0]],
  [
    'an exact read with extendedConverters',
    (bytes) => deserialize(bytes, { exact: true, converters: extendedConverters })[0],
  ],
  ["a document's copy", (bytes, document = new ObjectDocument(bytes)) => document.copy(document.items[0])],
])('Java reads %s back with the same classes and comparators', (_name, read) => {
  for (const i of all) writeFileSync(path(i, 'again'), serialize(read(readFileSync(path(i, 'ser')))));
  expect(differences(all, 'ser', 'again').slice(0, 8)).toEqual([]);
});

describe('from Java through the command line and back', () => {
  const shown = (bytes) => linesFrom(['Samples'], saved([bytes]))[0];

  test('a session attribute', () => {
    const args = [
      '--set',
      '/0/owner=😀',
      '--set',
      '/0/state=PAID',
      '--set',
      '/0/visits=41',
      '--add',
      '/0/quantities/cake=1',
      '--set',
      '/0/quantities/tea:=5',
    ];
    expect(
      cli(['edit', ...args, '-o', join(folder, 'cart.ser')], fresh('StreamFixtures', 'cart.ser')).status,
    ).toBe(0);
    expect(java('Cart', join(folder, 'cart.ser'))).toBe(
      '[4, d83dde00, true, 5, 2, 42, {cake=1, tea=5}, 6, true]\n',
    );
  });

  test("a job's data in a map subclass", () => {
    const { bytes } = cli(
      ['edit', '--set', '/0/$contents/rate=3', '--set', '/0/$contents/retries=4'],
      SAMPLES.job,
    );
    expect(shown(bytes)).toMatch(
      /Samples\$JobData\(.*=java.lang.Double\(4008000000000000\),.*=java.lang.Short\(4\)\)/,
    );
  });

  test('a view state in gzip and Base64', () => {
    const { out } = cli(['edit', '--add', '/0/b=de-CH'], gzipSync(SAMPLES.reversed).toString('base64'));
    expect(shown(gunzipSync(Buffer.from(out, 'base64')))).toMatch(
      /ReverseComparator.*\(0062\)=java.util.Locale\(de_CH\),.*\(0061\)=java.util.Locale\(fr_FR\)/,
    );
  });

  test('Java reads fields that are unshared, from an exact read and from a document', () => {
    const unshared = fromHex(/^unshared\t(.*)/m.exec(fresh('Samples', 'samples.tsv'))[1]);
    const document = new ObjectDocument(unshared, { unchecked: 'allow' });
    for (const { fields } of document.items[0]) fields.a = fields.b = 'same';
    for (const bytes of [serialize(deserialize(unshared, { exact: true })[0]), document.toBytes()]) {
      expect(shown(bytes).match(/Samples\$Own\(/g)).toHaveLength(5);
    }
  });
});

test('a class with the serialVersionUID 0 and a cycle is no record once it has a superclass', () => {
  const superclass = defineClass({ name: 'java.lang.Object', serialVersionUID: 0 });
  const value = defineClass({
    name: 'Samples$Zero',
    serialVersionUID: 0,
    fields: { next: 'java.lang.Object' },
    superclass,
  }).create();
  value.fields.next = value;
  writeFileSync(join(folder, 'zero.ser'), serialize(value));
  expect(jdkTool('java', ['-cp', programs, 'Judge'], `read ${join(folder, 'zero.ser')}\n`)).toBe(
    'Samples$Zero(next=#0)\n',
  );
});
