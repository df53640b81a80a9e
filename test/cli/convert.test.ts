import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { cli, MAIN } from '../support/cli';
import { folderIn, fromHex, joined, scratchFolder, toHex, utf8 } from '../support/data';
import { referenceEncode } from '../support/reference';

const scratch = scratchFolder();
const folderWith = (files) => folderIn(scratch, files);
const REPAIR = ['convert', '-f', 'CESU8', '-t', 'UTF-8', '--tolerate', 'four-byte'];
const MIXED = fromHex('f09f9880 2c eda0bdedb880 0a');

test('it streams standard input, across many chunks', () => {
  const text = 'a\0é😀\n'.repeat(50_000);
  const { status, bytes, err } = cli(['convert', '--from-code=utf_8', '-tJava'], utf8(text));
  expect([status, err, Buffer.compare(bytes, referenceEncode(text, 'mutf-8'))]).toEqual([0, '', 0]);
});

test('it joins files, and strips the mark of each only when asked', () => {
  const folder = folderWith({ a: '\ufeffa\ufeff', b: '\ufeffb' });
  expect(cli([...REPAIR, 'a', '-', 'b'], 'x', folder).out).toBe('\ufeffa\ufeffx\ufeffb');
  expect(cli([...REPAIR, '--strip-bom', 'a', 'b'], '', folder).out).toBe('a\ufeffb');
});

test('--lossy replaces each fault', () => {
  expect(cli(['convert', '-f', 'java', '-t', 'utf8', '--lossy'], fromHex('61 eda080 ff'))).toMatchObject({
    status: 0,
    out: 'a\ufffd\ufffd',
  });
});

test('-o repairs a file in place, through a link, and keeps its mode', () => {
  const folder = folderWith({ data: MIXED });
  chmodSync(join(folder, 'data'), 0o640);
  symlinkSync('data', join(folder, 'link'));
  expect(cli([...REPAIR, '-o', 'link', 'link'], '', folder)).toMatchObject({ status: 0, out: '', err: '' });
  expect(readFileSync(join(folder, 'data'), 'utf8')).toBe('😀,😀\n');
  expect([
    statSync(join(folder, 'data')).mode & 0o777,
    lstatSync(join(folder, 'link')).isSymbolicLink(),
  ]).toEqual([0o640, true]);
  expect(readdirSync(folder)).toEqual(['data', 'link']);
});

test.each([
  ['bad data', ['-o', 'good', 'good', 'bad'], 1, /bad: line 100001: invalid cesu-8 at byte 1200000/],
  ['bad data for a new file', ['-o', 'new', 'bad'], 1, /\[FF\]/],
  ['a missing input', ['-o', 'good', 'good', 'missing'], 2, /missing: no such file/],
  ['a folder as input', ['-o', 'good', '.'], 2, /directory/],
  ['a missing folder', ['-o', 'nowhere/out', 'good'], 2, /nowhere\/out: no such file/],
])('after %s, -o has changed nothing', (_name, args, status, message) => {
  const folder = folderWith({ good: MIXED, bad: joined(Buffer.alloc(1_200_000, MIXED), [0xff]) });
  expect(cli([...REPAIR, ...args], '', folder)).toMatchObject({
    status,
    err: expect.stringMatching(message),
  });
  expect([readdirSync(folder), toHex(readFileSync(join(folder, 'good')))]).toEqual([
    ['bad', 'good'],
    toHex(MIXED),
  ]);
});

test('an interrupt leaves no file behind', async () => {
  const folder = folderWith({});
  const child = spawn(process.execPath, [MAIN, ...REPAIR, '-o', 'out'], { cwd: folder });
  while (readdirSync(folder).length === 0) await setTimeout(10);
  child.kill('SIGINT');
  expect([await once(child, 'close'), readdirSync(folder)]).toEqual([[null, 'SIGINT'], []]);
});

describe.each([[['check']], [['check', '-e', 'java']], [['convert', '-f', 'utf-8', '-t', 'java']]])(
  '%p names the likely cause',
  (args) => {
    test.each([
      ['UTF-16LE', Buffer.from('\ufeffhello', 'utf16le')],
      ['UTF-16BE', Buffer.from('\ufeffhello', 'utf16le').swap16()],
      ['UTF-16LE', Buffer.from('café au lait', 'utf16le')],
      ['Latin-1', Buffer.from('café au lait', 'latin1')],
      ['Latin-1', Buffer.from('café', 'latin1')],
      ['Latin-1', Buffer.from('Grüße, £5', 'latin1')],
    ])('%s', (name, bytes) => {
      expect(cli(args, bytes)).toMatchObject({
        status: 1,
        err: expect.stringContaining(`looks like ${name}`),
      });
    });
  },
);

test('UTF-16 that happens to be valid gets a warning, and cut UTF-8 is not called Latin-1', () => {
  expect(cli(REPAIR, Buffer.from('hello', 'utf16le'))).toMatchObject({
    status: 0,
    err: expect.stringMatching(/warning.*UTF-16LE/),
  });
  expect(cli(REPAIR, utf8('привет').subarray(0, -1)).err).toMatch(/cut short\?\n {2}bytes: .*\[D1\]\n$/);
  expect(cli(REPAIR, utf8('plain €').subarray(0, -1)).err).not.toContain('Latin-1');
});

test('a fault names the flag that accepts it', () => {
  expect(cli(['convert', '-f', 'java', '-t', 'utf8'], '😀').err).toContain('--tolerate four-byte accepts it');
});
