// Output that goes wrong, as a shell sets it up.

import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  chownSync,
  cpSync,
  lstatSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { stream, string } from '../support/builders';
import { BARE_ENV } from '../support/cli';
import { fixture, folderIn, joined, ROOT, scratchFolder } from '../support/data';

// Another user must be able to run the command, wherever the project lies.
const scratch = scratchFolder();
chmodSync(scratch, 0o755);
for (const name of ['dist/cjs', 'package.json']) {
  cpSync(join(ROOT, name), join(scratch, name), { recursive: true });
}
const CONVERT = 'cesu8str convert -f utf8 -t java';
const isRoot = process.getuid() === 0;
const NOBODY = 65_534;

function folderWith(files) {
  const folder = folderIn(scratch, files);
  chmodSync(folder, 0o777);
  return folder;
}

function shell(folder, script, user = {}) {
  const setup = `cesu8str() { "${process.execPath}" "${scratch}/dist/cjs/cli/main.js" "$@"; }`;
  const { status, stderr } = spawnSync('bash', ['--norc', '-c', `${setup}\n${script}`], {
    cwd: folder,
    env: BARE_ENV,
    encoding: 'utf8',
    ...user,
  });
  return { status, err: stderr, read: (name) => readFileSync(join(folder, name), 'utf8') };
}

test.each([`${CONVERT} text`, 'cesu8str dump stream', 'cesu8str strings A.class A.class'])(
  'a short write of `%s` is an error',
  (command) => {
    const folder = folderWith({
      text: 'a'.repeat(3000),
      stream: stream(string('a'.repeat(3000))),
      'A.class': fixture('classes/sample/Greeter.class'),
    });
    expect(shell(folder, `ulimit -f 1; ${command} > out`)).toMatchObject({
      status: 2,
      err: 'cesu8str: (standard output): file too large\n',
    });
    expect(shell(folder, `${command} > /dev/full`)).toMatchObject({
      status: 2,
      err: expect.stringContaining('no space left'),
    });
  },
);

test.each(['-o /dev/stdout >> log', '-o /dev/fd/3 3>> log', '-o /dev/stdout | cat >> log'])(
  '%s keeps what the file held',
  (output) => {
    const { status, read } = shell(folderWith({ text: 'new', log: 'old ' }), `${CONVERT} text ${output}`);
    expect([status, read('log')]).toEqual([0, 'old new']);
  },
);

test.each(['f >> f', '< f >> f', 'g f >> f', '-o /dev/stdout f >> f'])('convert %s is refused', (rest) => {
  const { status, err, read } = shell(
    folderWith({ f: 'text', g: 'more' }),
    `ulimit -f 100; ${CONVERT} ${rest}`,
  );
  expect([status, err, read('f')]).toEqual([2, expect.stringContaining('the input is the output'), 'text']);
});

test('-o writes through a link that leads nowhere yet', () => {
  const folder = folderWith({ text: 'new' });
  symlinkSync('target', join(folder, 'link'));
  expect([
    shell(folder, `${CONVERT} -o link text`).read('target'),
    lstatSync(join(folder, 'link')).isSymbolicLink(),
  ]).toEqual(['new', true]);
});

test('-o blames a folder that is read-only', () => {
  const folder = folderWith({ text: 'old' });
  chmodSync(join(folder, 'text'), 0o666);
  chmodSync(folder, 0o555);
  const { status, err } = shell(folder, `${CONVERT} -o text text`, isRoot ? { uid: NOBODY } : {});
  chmodSync(folder, 0o755);
  expect([status, err]).toEqual([
    2,
    expect.stringMatching(/cannot make a new file in the folder .*case-.*: permission denied/),
  ]);
});

test("-o keeps the file's group", () => {
  const folder = folderWith({ text: 'old' });
  const path = join(folder, 'text');
  // As root, the file is another's, and the writer only a member of its group. Any other user can only try a group of its own.
  const group = isRoot ? 4242 : process.getgroups().at(-1);
  chownSync(path, process.getuid(), group);
  chmodSync(path, 0o664);
  writeFileSync(
    join(folder, 'become.cjs'),
    `process.setgroups([${group}]); process.setgid(${NOBODY}); process.setuid(${NOBODY});`,
  );
  const { status, err } = shell(
    folder,
    `${isRoot ? 'export NODE_OPTIONS="-r ./become.cjs";' : ''} ${CONVERT} -o text text`,
  );
  expect([status, err, statSync(path).gid, statSync(path).uid]).toEqual([
    0,
    '',
    group,
    isRoot ? NOBODY : process.getuid(),
  ]);
});

test.each(['check good bad', 'dump cut', 'strings bad A.class'])(
  'a closed pipe does not undo the verdict of `%s`',
  (args) => {
    const folder = folderWith({
      good: 'a',
      bad: Uint8Array.of(0xff),
      cut: joined(stream(string('a')), [0x74]),
      'A.class': fixture('classes/sample/Greeter.class'),
    });
    expect(shell(folder, `exec 3> >(true); wait $!; cesu8str ${args} >&3`).status).toBe(1);
  },
);
