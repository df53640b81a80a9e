import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './data';

export const MAIN = join(ROOT, 'dist/cjs/cli/main.js');

/** Runs the built command. No run may end in a stack trace, or send a control character to the terminal. */
export function cli(args, input = '', cwd = ROOT) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    input,
    cwd,
    maxBuffer: 2 ** 28,
  });
  expect(stderr.toString()).not.toMatch(/^\s+at |[^\P{Cc}\n]/mu);
  return { status, bytes: new Uint8Array(stdout), out: stdout.toString(), err: stderr.toString() };
}
