// Each way in docs/migrating.md, with the real package.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/data';
import { blocksOf, runExample } from '../support/manual';
import { install, pack } from './support';

const scratch = scratchFolder();
const tarball = pack(scratch);
const recipe = (word) => blocksOf('docs/migrating.md', 'mjs').find((code) => code.includes(`from '${word}'`));

test('nbtify runs on this package, put in the place of mutf-8 by an override', () => {
  const manifest = JSON.parse(
    blocksOf('docs/migrating.md', 'json')[0].replace('npm:cesu8str', `file:${tarball}`),
  );
  const folder = install(scratch, 'nbtify', 'nbtify@2', manifest);
  const { packages } = JSON.parse(readFileSync(join(folder, 'package-lock.json'), 'utf8'));
  expect(
    Object.entries(packages)
      .filter(([path]) => path.endsWith('/mutf-8'))
      .map(([, { name }]) => name),
  ).toEqual(['cesu8str']);
  runExample(folder, recipe('nbtify'));
});

test.each(['iconv-lite@0.7', 'prismarine-nbt@2'])('the recipe for %s', (specifier) => {
  const [name] = specifier.split('@');
  runExample(install(scratch, name, [tarball, specifier]), recipe(name));
});
