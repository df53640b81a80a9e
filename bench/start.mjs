// What a process pays once: loading, and one large call. Each figure comes from a new process.

import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { programOf } from '../scripts/hosts/install.cjs';
import { labelOf } from './hosts.mjs';
import { folder } from './java.mjs';
import { ratio, table } from './report.mjs';
import { generate } from './texts.mjs';
import { median } from './timing.mjs';

const ROUNDS = 31;

const SMALL = `const text = Buffer.from('héllo'), stream = Buffer.from('aced000573720001410000000000000001020001490001697870' + '00000001', 'hex');`;

/** A label, the target, and for us and the peer a package and its use as `m`. */
const LOADS = [
  [
    'decode one string / mutf-8',
    0.35,
    ['cesu8str', "m.decode(text, 'mutf-8')"],
    ['mutf-8', 'new m.MUtf8Decoder().decode(text)'],
  ],
  [
    'read one object / java-deserialization',
    0.28,
    ['cesu8str/serialization', 'm.deserialize(stream)'],
    ['java-deserialization', '(m.default ?? m).parse(stream)'],
  ],
];

/** Our job and the peer's take turns. Gives our milliseconds, and the peer's time and added peak memory over ours. */
function measure(host, ending, setup, jobs) {
  const files = jobs.map((job, i) => {
    const code = `${setup} const [memory, start] = [process.resourceUsage().maxRSS, process.hrtime.bigint()]; ${job};
      const time = Number(process.hrtime.bigint() - start) / 1e6;
      console.log(JSON.stringify([time, process.resourceUsage().maxRSS - memory]));`;
    writeFileSync(join(folder, `${i}.${ending}`), code);
    return join(folder, `${i}.${ending}`);
  });
  const run = (file) => JSON.parse(execFileSync(programOf(host), [file]));
  const rounds = Array.from({ length: ROUNDS }, (_, i) =>
    i % 2 ? files.map(run) : files.toReversed().map(run).reverse(),
  );
  const ratioOf = (figure) => median(rounds.map(([ours, peer]) => peer[figure] / ours[figure]));
  return { milliseconds: median(rounds.map(([[time]]) => time)), speed: ratioOf(0), memory: ratioOf(1) };
}

function* rowsOf(host) {
  const cell = (label, value, target) => [label, ratio(value, `${label} on ${labelOf(host)}`, target)];
  for (const [label, target, ...users] of LOADS) {
    for (const [verb, ending] of [
      ['require', 'cjs'],
      ['await import', 'mjs'],
    ]) {
      const { milliseconds, speed } = measure(
        host,
        ending,
        SMALL,
        users.map(([name, use]) => `const m = ${verb}('${name}'); ${use}`),
      );
      const [name, shown] = cell(`${verb}, ${label}`, speed, host === 'Node 24' ? target : 0);
      yield [name, `${shown} (${milliseconds.toFixed(1)} ms)`];
    }
  }
  for (const [script, length] of [
    ['cyrillic', 3e5],
    ['han', 3e5],
    ['cyrillic', 5e6],
    ['han', 5e6],
    ['cyrillic', 22e6],
  ]) {
    writeFileSync(join(folder, 'text'), generate(script, 1e5).repeat(length / 1e5));
    const setup = `const { decode } = require('cesu8str'), bytes = require('node:fs').readFileSync(__dirname + '/text');`;
    const jobs = ["decode(bytes, 'mutf-8')", 'new TextDecoder().decode(bytes)'].map(
      (job) => `${job}.charCodeAt(0)`,
    );
    const { speed, memory } = measure(host, 'cjs', setup, jobs);
    const label = `a first decode, of ${length.toLocaleString('en')} characters of ${script} / TextDecoder`;
    yield cell(label, speed, 0.8);
    if (length > 2e7) yield cell('the same: its peak memory / ours', memory, 0.8);
  }
}

export function run({ host: hosts = ['Node 24', 'Node 26'] }) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(resolve('.'), join(folder, 'node_modules/cesu8str'));
  for (const name of ['mutf-8', 'java-deserialization']) {
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
  }
  const columns = hosts.map((host) => [...rowsOf(host)]);
  table('In a new process: times as fast', [
    ['job', ...hosts.map(labelOf)],
    ...columns[0].map(([job], row) => [job, ...columns.map((column) => column[row][1])]),
  ]);
}
