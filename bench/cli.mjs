import { spawnSync } from 'node:child_process';
import { createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { javaHome } from '../scripts/jdk.cjs';
import { folder, jdkClasses } from './java.mjs';
import { expect, table } from './report.mjs';
import { median } from './timing.mjs';
import { generate } from './texts.mjs';

const ROUNDS = 9;

/** Whole commands, start-up included, whose output goes through a pipe. */
function milliseconds(least, command, ...args) {
  const start = performance.now();
  const { stdout } = spawnSync('sh', ['-c', '"$@" | wc -c', 'sh', command, ...args], { encoding: 'utf8' });
  if (!(Number(stdout) > least)) throw new Error(`${command} gave too little`);
  return performance.now() - start;
}

/** Every entry must be sniffed, since a class may have any name. The same jar without its resources is the base. */
async function resourcesCost() {
  const classes = jdkClasses().slice(0, 500);
  const jars = [];
  for (const count of [0, 5000]) {
    const zip = new ZipFile();
    classes.forEach((bytes, i) => zip.addBuffer(bytes, `a/C${i}.class`));
    for (let i = 0; i < count; i++)
      zip.addBuffer(Buffer.from(generate('prose', 200 + ((37 * i) % 6000), i)), `r/${i}.txt`);
    zip.end();
    jars.push(join(folder, `${count}.jar`));
    await pipeline(zip.outputStream, createWriteStream(jars.at(-1)));
  }
  const [bare, full] = medians(
    jars.map((jar) => [process.execPath, 'dist/cjs/cli/main.js', 'strings', jar]),
    1e5,
  );
  console.log(
    `\n5,000 resources beside 500 classes add ${Math.round(full - bare)} ms to ${Math.round(bare)}.`,
  );
}

function medians(commands, least) {
  const rounds = Array.from({ length: ROUNDS }, () =>
    commands.map((command) => milliseconds(least, ...command)),
  );
  return commands.map((_, i) => median(rounds.map((round) => round[i])));
}

export async function run() {
  const jmod = join(javaHome(), 'jmods/java.base.jmod');
  const [ours, unzip] = medians(
    [
      [process.execPath, 'dist/cjs/cli/main.js', 'strings', jmod],
      ['unzip', '-p', jmod],
    ],
    1e7,
  );
  const times = `${(ours / unzip).toFixed(2)}×`;
  table('java.base.jmod', [
    ['command', 'ms', 'times as long'],
    [
      'cesu8str strings',
      Math.round(ours),
      expect(ours <= 2 * unzip, times, `strings takes ${times} as long as unzip, and the target is 2×`),
    ],
    ['unzip -p', Math.round(unzip), ''],
  ]);
  await resourcesCost();
}
