// npm run bench -- [SECTION...] [--corpus DIR] [--chart FILE]. docs/performance.md explains the sections.

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { backend } from 'cesu8str';
import { missed } from './report.mjs';

const USUAL = ['codec', 'short', 'streams', 'classfile', 'serialization'];
const SECTIONS = [...USUAL, 'sweep', 'scale', 'hostile'];

const { values, positionals } = parseArgs({
  options: { corpus: { type: 'string' }, chart: { type: 'string' } },
  allowPositionals: true,
});
const chosen = positionals.includes('all') ? SECTIONS : positionals.length > 0 ? positionals : USUAL;
if (!chosen.every((name) => SECTIONS.includes(name))) {
  console.error(`The sections are ${SECTIONS.join(', ')} and all.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${backend()} back end, ${cpus().length} × ${cpus()[0].model}`);
for (const name of chosen) {
  const { run } = await import(`./${name}.mjs`);
  try {
    await run(values);
  } catch (error) {
    console.error(`\nThe ${name} section failed:`, error);
    process.exitCode = 1;
  }
}
console.log(
  missed.length > 0
    ? `\nMissed targets:\n${missed.map((line) => `- ${line}`).join('\n')}`
    : '\nNo target was missed.',
);
