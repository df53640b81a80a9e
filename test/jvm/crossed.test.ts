// Every kind of value that the manual lists, in every kind of place, from every source. Java makes the same edit.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as library from '../../src/serialization';
import { crossedEdit, SOURCES } from '../support/crossed.cjs';
import { folder, java, linesFrom, saved } from './support';

const streams = join(folder, 'crossed');
mkdirSync(streams);
const PAIRS = java('Crossed', 'make', streams)
  .trim()
  .split('\n')
  .map((line) => line.split(' '));

/** The manual says that these are refused, since only Java knows the order of an enum. */
const isListedAsRefused = ({ kind, place }) =>
  kind === 'JavaEnum' && /^(key\.)?(Tree|ConcurrentSkipList)/.test(place);

test('Java offers every kind of value in most places', () => {
  const [kinds, places] = [0, 1].map((i) => new Set(PAIRS.map((pair) => pair[i])).size);
  expect([kinds, places]).toEqual([26, 37]);
  expect(PAIRS.length).toBeGreaterThan(0.8 * kinds * places);
});

test.each(SOURCES)('a value that is %s is written as Java writes it, with no doubt', (source) => {
  const [written, faults] = [[], []];
  for (const [kind, place] of PAIRS) {
    const edit = { kind, place, source };
    const path = join(streams, `${kind}-${place}`);
    const write = () => crossedEdit(library, readFileSync(`${path}.before`), edit, 'strict');
    if (isListedAsRefused(edit)) {
      expect(write).toThrow('only Java knows the order');
      continue;
    }
    try {
      written.push({ name: `${kind} in ${place}`, path, bytes: write() });
    } catch (error) {
      faults.push(`${kind} in ${place}: ${error.message}`);
    }
  }
  const files = saved(written.map(({ bytes }) => bytes));
  const verdicts = linesFrom(
    ['Crossed', 'compare'],
    written.map(({ path }, i) => `${path}.after\t${files[i]}`),
  );
  verdicts.forEach((verdict, i) => verdict === 'same' || faults.push(`${written[i].name}: ${verdict}`));
  expect(faults).toEqual([]);
});
