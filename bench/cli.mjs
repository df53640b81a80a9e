import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { javaHome } from '../scripts/jdk.cjs';
import { expect, table } from './report.mjs';

const ROUNDS = 9;

/** Whole commands, start-up included, whose output goes through a pipe. */
function milliseconds(command, ...args) {
  const start = performance.now();
  const { stdout } = spawnSync('sh', ['-c', '"$@" | wc -c', 'sh', command, ...args], { encoding: 'utf8' });
  if (!(Number(stdout) > 1e7)) throw new Error(`${command} gave too little`);
  return performance.now() - start;
}

export function run() {
  const jmod = join(javaHome(), 'jmods/java.base.jmod');
  const rounds = Array.from({ length: ROUNDS }, () => [
    milliseconds(process.execPath, 'dist/cjs/cli/main.js', 'strings', jmod),
    milliseconds('unzip', '-p', jmod),
  ]);
  const [ours, unzip] = [0, 1].map((i) => rounds.map((round) => round[i]).sort((a, b) => a - b)[ROUNDS >> 1]);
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
}
