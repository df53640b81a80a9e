import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { smaliPrograms } from '../../scripts/jdk.cjs';
import { readDexStrings } from '../../src/dex';
import { SEED } from '../support/arbitraries';
import { dexlibStrings, scratchFolder } from '../support/data';

const folder = scratchFolder();
const java = smaliPrograms(folder);

test.each([
  [21, 35],
  [24, 37],
  [26, 38],
  [28, 39],
])("smali's file for API level %i has version %i, and the strings that dexlib2 reads", (level, version) => {
  const path = join(folder, `${level}.dex`);
  java('Dex', path, `${level}`, `${SEED + level}`, '5000');
  const table = readDexStrings(readFileSync(path));
  expect([table.version, table.strings()]).toEqual([version, dexlibStrings(readFileSync(`${path}.txt`))]);
});
