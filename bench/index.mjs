// npm run bench -- [SECTION...] [--corpus DIR] [--baseline DIR] [--host NAME].... docs/performance.md explains the sections.

import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { backend } from 'cesu8str';
import { missed } from './report.mjs';

const USUAL = [
  'codec',
  'short',
  'ascii',
  'borrowing',
  'streams',
  'classfile',
  'dex',
  'cli',
  'serialization',
  'writing',
  'rows',
  'start',
];
const SECTIONS = [...USUAL, 'hosts', 'sweep', 'scale', 'linear', 'hostile'];

const { values, positionals } = parseArgs({
  options: {
    corpus: { type: 'string' },
    baseline: { type: 'string' },
    host: { type: 'string', multiple: true },
  },
  allowPositionals: true,
});
const chosen = positionals.includes('all') ? SECTIONS : positionals.length > 0 ? positionals : USUAL;
if (!chosen.every((name) => SECTIONS.includes(name))) {
  console.error(`The sections are ${SECTIONS.join(', ')} and all.`);
  process.exit(2);
}

/** Where this is far above a microsecond, as in some virtual machines, it bounds every job that allocates. */
function pageFaultMicroseconds() {
  const start = performance.now();
  const { length } = Buffer.allocUnsafeSlow(64 << 20).fill(1);
  return (1000 * (performance.now() - start)) / (length / 4096);
}

if (process.send) {
  await (await import(`./${chosen[0]}.mjs`)).run(values);
  process.send(missed, () => process.disconnect());
} else {
  console.log(`Node ${process.version}, ${backend()} back end, ${cpus().length} × ${cpus()[0].model}`);
  console.log(`The first touch of a page of memory takes ${pageFaultMicroseconds().toFixed(1)} µs.`);
  // Each section gets a process of its own, so that none inherits another's heap.
  for (const name of chosen) {
    const options = Object.entries(values).flatMap(([option, given]) =>
      [given].flat().map((value) => `--${option}=${value}`),
    );
    const child = fork(fileURLToPath(import.meta.url), [name, ...options]).on('message', (lines) =>
      missed.push(...lines),
    );
    const [status] = await once(child, 'close');
    if (status === 0) continue;
    missed.push(`the ${name} section failed`);
    process.exitCode = 1;
  }
  console.log(missed.length > 0 ? ['\nMissed:', ...missed].join('\n- ') : '\nNo target was missed.');
}
