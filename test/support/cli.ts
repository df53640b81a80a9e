import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from './data';

export const MAIN = join(ROOT, 'dist/cjs/cli/main.js');

/** A developer's NODE_OPTIONS and the like must neither change nor slow what a test starts. */
export const BARE_ENV = { PATH: process.env.PATH };

/** Runs the built command. No run may end in a stack trace, or send a control character to the terminal. */
export function cli(args, input = '', cwd = ROOT) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    input,
    cwd,
    env: BARE_ENV,
    maxBuffer: 2 ** 28,
  });
  expect(stderr.toString()).not.toMatch(/^\s+at |[^\P{Cc}\n]/mu);
  return { status, bytes: new Uint8Array(stdout), out: stdout.toString(), err: stderr.toString() };
}

export const dump = (input, ...args) => cli(['dump', ...args], input);
