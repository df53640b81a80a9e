import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { folder } from './java.mjs';
import { growth, table } from './report.mjs';

/** Runs in a process of its own, so that the peak memory is that of one stream. */
const MEASURE = `
  const { deserialize, FormatError } = require('cesu8str/serialization');
  const bytes = require('node:fs').readFileSync(process.argv[1]);
  const [before, start] = [process.resourceUsage().maxRSS, performance.now()];
  let outcome = 'read';
  try {
    deserialize(bytes);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    outcome = error.code;
  }
  console.log(JSON.stringify([performance.now() - start, (process.resourceUsage().maxRSS - before) / 1024, outcome]));`;

function measure(bytes) {
  const path = join(folder, 'stream');
  writeFileSync(path, bytes);
  const { status, stdout, stderr } = spawnSync(process.execPath, [
    '--max-old-space-size=256',
    '-e',
    MEASURE,
    path,
  ]);
  if (status !== 0) throw new Error(`reading failed: ${stderr}`);
  const [time, memory, outcome] = JSON.parse(stdout);
  return { time, memory, outcome };
}

export async function run() {
  const outfile = join(folder, 'hostile.cjs');
  const define = { __dirname: JSON.stringify(join(process.cwd(), 'test/support')) };
  buildSync({ entryPoints: ['test/support/hostile.ts'], bundle: true, platform: 'node', define, outfile });
  const { AMPLIFIERS, NESTINGS } = (await import(outfile)).default;
  const cases = [
    ...Object.entries(NESTINGS).map(([name, make]) => [`nested ${name}`, make]),
    ...Object.entries(AMPLIFIERS),
  ];
  table('Hostile object streams at n = 10,000 and 100,000, under a 256 MB heap', [
    ['stream', 'outcome', 'ms', 'growth', 'MB'],
    ...cases.map(([name, make]) => {
      const [small, large] = [measure(make(10_000)), measure(make(100_000))];
      const both = (key) => `${Math.round(small[key])}, ${Math.round(large[key])}`;
      return [name, large.outcome, both('time'), growth(large.time / small.time, name), both('memory')];
    }),
  ]);
}
