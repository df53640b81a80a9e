import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { programOf } from '../scripts/hosts/install.cjs';
import { labelOf } from './hosts.mjs';
import { folder } from './java.mjs';
import { expect, growth, table } from './report.mjs';

/** Each gets `bytes` and the library as `s`, and keeps all that it reads. */
const READERS = {
  deserialize: 's.deserialize(bytes)',
  extended: 's.deserialize(bytes, { converters: s.extendedConverters })',
  exact: 's.deserialize(bytes, { exact: true })',
  parseObjectStream: 's.parseObjectStream(bytes)',
  ObjectDocument: 'new s.ObjectDocument(bytes).toBytes()',
  // These two let go of each item, as their users would.
  ObjectInput: 'for (const item of new s.ObjectInput(bytes));',
  readObjects: 'for await (const item of s.readObjects(fs.createReadStream(path)));',
};

/** Dense streams are this long, which is enough for most results to pass the heap's size many times. */
const DENSE_BYTES = 24e6;

const path = join(folder, 'stream');

/** Runs in a process of its own, so that the peak memory is that of one stream. */
function measure(host, reader) {
  const code = `import fs from 'node:fs';
    import * as s from 'cesu8str/serialization';
    const path = process.argv[1], bytes = fs.readFileSync(path);
    const [before, start] = [process.resourceUsage().maxRSS, performance.now()];
    let outcome = 'read';
    try {
      ${READERS[reader]}
    } catch (error) {
      if (!(error instanceof s.FormatError)) throw error;
      outcome = error.code;
    }
    console.log(JSON.stringify([performance.now() - start, (process.resourceUsage().maxRSS - before) / 1024, outcome]));`;
  const { status, stdout } = spawnSync(programOf(host), [
    '--max-old-space-size=256',
    '--input-type=module',
    '-e',
    code,
    path,
  ]);
  const [time, memory, outcome] = status === 0 ? JSON.parse(stdout) : [NaN, NaN, 'ended the process'];
  return { time, memory, outcome };
}

function measureBytes(bytes) {
  writeFileSync(path, bytes);
  return measure('Node', 'deserialize');
}

function denseTable(host, dense) {
  table(
    `Dense streams of ${DENSE_BYTES / 1e6} MB on ${labelOf(host)}, under a 256 MB heap: outcome and seconds`,
    [
      ['stream', ...Object.keys(READERS)],
      ...Object.entries(dense).map(([name, { size, make }]) => {
        writeFileSync(path, make(Math.ceil(DENSE_BYTES / size)));
        const cell = (reader) => {
          const { outcome, time } = measure(host, reader);
          return expect(
            time < 20_000,
            `${outcome} ${(time / 1000).toFixed(1)}`,
            `${name} through ${reader} on ${labelOf(host)}`,
          );
        };
        return [name, ...Object.keys(READERS).map(cell)];
      }),
    ],
  );
}

export async function run({ host: hosts = ['Node', 'Node 26'] }) {
  const outfile = join(folder, 'hostile.cjs');
  const define = { __dirname: JSON.stringify(join(process.cwd(), 'test/support')) };
  buildSync({ entryPoints: ['test/support/hostile.ts'], bundle: true, platform: 'node', define, outfile });
  const { AMPLIFIERS, DENSE, NESTINGS } = (await import(outfile)).default;
  const cases = [
    ...Object.entries(NESTINGS).map(([name, make]) => [`nested ${name}`, make]),
    ...Object.entries(AMPLIFIERS),
  ];
  table('Hostile object streams at n = 10,000 and 100,000, under a 256 MB heap', [
    ['stream', 'outcome', 'ms', 'growth', 'MB'],
    ...cases.map(([name, make]) => {
      const [small, large] = [measureBytes(make(10_000)), measureBytes(make(100_000))];
      const both = (key) => `${Math.round(small[key])}, ${Math.round(large[key])}`;
      return [name, large.outcome, both('time'), growth(large.time / small.time, name), both('memory')];
    }),
  ]);
  for (const host of hosts) denseTable(host, DENSE);
}
