import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../package.json';
import { cli, MAIN } from '../support/cli';
import { scratchFolder } from '../support/data';

const folder = scratchFolder();

test('--version and --help', () => {
  expect(cli(['--version'])).toMatchObject({ status: 0, out: `${version}\n`, err: '' });
  expect(cli(['--help'])).toMatchObject({
    status: 0,
    out: expect.stringMatching(/convert[^]*check[^]*strings[^]*dump/),
  });
});

test.each(['convert', 'check', 'strings', 'dump'])(
  '%s has help with examples, and reports a missing file',
  (name) => {
    expect(cli([name, '--help'])).toMatchObject({
      status: 0,
      out: expect.stringMatching(`Examples:\n  cesu8str ${name} `),
    });
    const { status, err } = cli([
      name,
      ...(name === 'convert' ? ['-f', 'java', '-t', 'java'] : []),
      'no\x1b[2Jfile',
    ]);
    expect([status, err]).toEqual([2, 'cesu8str: no\\u001b[2Jfile: no such file or directory\n']);
  },
);

test.each([
  ['', /no command/],
  ['constructor', /unknown command "constructor"/],
  ['convert -t utf8', /-f is required/],
  ['convert -f latin1 -t utf8', /unknown encoding "latin1".*utf-8, cesu-8, mutf-8/],
  ['convert -f java -t utf8//IGNORE', /--lossy/],
  ['convert -f java -t utf8 --tolerate overlong,all', /cannot tolerate "all"/],
  ['check --nope', /--nope/],
  ['check -e', /argument missing/],
  ['strings', /needs a class file/],
  ['dump a b', /one file/],
  ['dump --max-depth deep', /whole number/],
])('"%s" is bad usage', (args, message) => {
  expect(cli(args.split(' ').filter(Boolean))).toMatchObject({
    status: 2,
    out: '',
    err: expect.stringMatching(message),
  });
});

test('a closed pipe ends quietly', async () => {
  const file = join(folder, 'long.txt');
  writeFileSync(file, 'a'.repeat(10_000_000));
  const child = spawn(process.execPath, [MAIN, 'convert', '-f', 'utf8', '-t', 'java', file]);
  const messages = child.stderr.toArray();
  child.stdout.once('data', () => child.stdout.destroy());
  expect([await once(child, 'close'), await messages]).toEqual([[0, null], []]);
});
