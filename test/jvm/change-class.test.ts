// One version of a class writes, and another reads.

import { ObjectDocument } from '../../src/serialization';
import { cli } from '../support/cli';
import { fromHex, toHex } from '../support/data';
import { chore, jobsIn, readAsChores } from '../support/versions';
import { folder } from './support';

const JOBS = jobsIn(folder, 2);

function changed(hex, ...changes) {
  const document = new ObjectDocument(fromHex(hex));
  for (const change of changes) document.changeClass(...change);
  return toHex(document.toBytes());
}

test('Java reads a renamed class with its arrays, nested classes, EnumSet, Class and proxy, and strings are as they were', () => {
  const inOne = JOBS.map((hex) => changed(hex, ['old.Job', { name: 'now.Chore', serialVersionUID: 2n }]));
  const inSteps = changed(
    JOBS[0],
    ['old.', { name: 'now.' }],
    ['now.Job', { name: 'now.Chore' }],
    ['old.Job', { serialVersionUID: 2 }],
  );
  const [asItWas, renamed, ...mended] = readAsChores(folder, [
    JOBS[0],
    changed(JOBS[0], ['old.Job', { name: 'now.Chore' }]),
    ...inOne,
    inSteps,
  ]);
  expect(asItWas).toMatch(/ClassNotFoundException: old.Job/);
  expect(renamed).toMatch(
    /local class incompatible: stream classdesc serialVersionUID = 1, local class serialVersionUID = 2/,
  );
  expect(mended).toEqual([chore(1), chore(2), chore(1)]);
});

test('the command line does the same, in order with its other edits', () => {
  const args = '--rename old.Job=now.Chore --set /0/0/state=NEW --uid now.Chore=2L'.split(' ');
  expect(readAsChores(folder, [cli(['edit', ...args], JOBS[0]).out.trim()])).toEqual([chore(1, 'NEW')]);
});
