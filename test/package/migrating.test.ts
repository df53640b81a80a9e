// Each way in docs/migrating.md, with the real package.

import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/data';
import { blocksOf, runExample } from '../support/manual';
import { install, pack, run } from './support';

const scratch = scratchFolder();
const tarball = pack(scratch);
const recipe = (word) =>
  blocksOf('docs/migrating.md', 'ts npm').find((code) => code.includes(`from '${word}'`));

test('nbtify runs on this package, put in the place of mutf-8 by an override', () => {
  const folder = install(scratch, 'nbtify', [], {});
  copyFileSync(tarball, join(folder, 'cesu8str-0.1.0.tgz'));
  writeFileSync(join(folder, 'package.json'), blocksOf('docs/migrating.md', 'json')[0]);
  run(folder, 'npm', ['install', '--prefer-offline', 'nbtify@2']);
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
