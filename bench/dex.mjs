import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readDexStrings } from 'cesu8str/dex';
import { smaliPrograms } from '../scripts/jdk.cjs';
import { folder } from './java.mjs';
import { ratio, table } from './report.mjs';
import { time } from './timing.mjs';

/** The least that could be done: no checks, and wrong for NUL and surrogates. */
function bareWalk(bytes) {
  const strings = [];
  for (let left = bytes.readUInt32LE(56), id = bytes.readUInt32LE(60); left > 0; left--, id += 4) {
    let start = bytes.readUInt32LE(id);
    while (bytes[start++] >= 0x80);
    let end = start;
    while (bytes[end] !== 0) end++;
    strings.push(bytes.toString('utf8', start, end));
  }
  return strings;
}

export function run() {
  const path = join(folder, 'classes.dex');
  smaliPrograms(folder)('Dex', path, '21', '1', '50000');
  const bytes = readFileSync(path);
  const strings = readDexStrings(bytes).strings();
  assert(bareWalk(bytes).every((text, i) => text === strings[i] || text.includes('\ufffd')));
  const { ours, bare } = time(
    { ours: () => readDexStrings(bytes).strings(), bare: () => bareWalk(bytes) },
    { rounds: 15, milliseconds: 100, settleFor: 0 },
  );
  table(`All ${strings.length} strings of a DEX file`, [
    ['reader', 'ns a string', 'we are faster by'],
    ['readDexStrings(bytes).strings()', Math.round(ours / strings.length), ''],
    [
      "a bare walk with toString('utf8')",
      Math.round(bare / strings.length),
      ratio(bare / ours, 'DEX strings', 1.5),
    ],
  ]);
}
