import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { classFile, utf8Entry } from '../support/builders';
import { cli } from '../support/cli';
import { fixturePath, joined, scratchFolder, utf8 } from '../support/data';

const folder = scratchFolder();
const withLiteral = (text) => classFile([utf8Entry(utf8(text)), [8, 0, 5]]);

function zip(entries, options = {}) {
  const file = new ZipFile();
  for (const [name, bytes] of Object.entries(entries)) file.addBuffer(Buffer.from(bytes), name, options);
  file.end(options);
  return buffer(file.outputStream);
}

function literalsOf(name, bytes, ...args) {
  writeFileSync(join(folder, name), bytes);
  return cli(['strings', '--literals', ...args, name], '', folder);
}

test('one class gives bare lines, or JSON that loses nothing', () => {
  const path = fixturePath('classes/sample/Greeter.class');
  expect(cli(['strings', '--literals', path]).out).toBe(
    'greet\nCode\nHello\nnul\\u0000 café 😀 lone\\ud800\n',
  );
  expect(cli(['strings', '-'], withLiteral('x')).out).toBe('A\njava/lang/Object\nx\n');
  expect(JSON.parse(cli(['strings', '--json', '--literals', path]).out)).toEqual([
    { path, className: 'sample/Greeter', strings: ['greet', 'Code', 'Hello', 'nul\0 café 😀 lone\ud800'] },
  ]);
});

test('controls and direction marks are escaped', () => {
  const bytes = withLiteral('\x1b[2J\n\x7f\x9b\u202e\\');
  expect(literalsOf('A.class', bytes).out).toBe('\\u001b[2J\\u000a\\u007f\\u009b\\u202e\\\\\n');
  expect(literalsOf('A.class', bytes, '--json').out).toMatch(/^[ -~\n]*$/);
});

test('a folder is walked in order, without following a loop', async () => {
  mkdirSync(join(folder, 'tree/b'), { recursive: true });
  writeFileSync(join(folder, 'tree/b/B.class'), withLiteral('two'));
  writeFileSync(join(folder, 'tree/a.jar'), await zip({ 'A.class': withLiteral('one') }));
  writeFileSync(join(folder, 'tree/notes.txt'), 'ignored');
  symlinkSync('..', join(folder, 'tree/b/loop.jar'));
  expect(cli(['strings', '--literals', 'tree'], '', folder)).toMatchObject({
    status: 0,
    out: 'tree/a.jar!/A.class\tone\ntree/b/B.class\ttwo\n',
  });
});

describe.each([{}, { forceZip64Format: true }, { compress: false }])('an archive with %p', (options) => {
  test.each([
    ['app.war', ''],
    ['app.jmod', 'JM\x01\x00'],
    ['app', '#!/bin/sh\nexec java -jar "$0" # PK\x03\x04\n'],
  ])('as %s', async (name, prefix) => {
    const inner = joined(prefix, await zip({ 'é/B.class': withLiteral('inner') }, options));
    const outer = await zip(
      { 'README.txt': 'ignored', 'A.class': withLiteral('outer'), 'lib/in.jar': inner },
      options,
    );
    expect(literalsOf(name, joined(prefix, outer))).toMatchObject({
      status: 0,
      out: `${name}!/A.class\touter\n${name}!/lib/in.jar!/é/B.class\tinner\n`,
    });
  });
});

test('damaged entries are reported, and the rest go on', async () => {
  const entries = {
    'Cut.class': withLiteral('x').subarray(0, 20),
    'Flip.class': withLiteral('flipped'),
    'no.jar': 'text',
    'Good.class': withLiteral('good'),
  };
  const bytes = await zip(entries, { compress: false });
  bytes[bytes.indexOf('flipped')] ^= 1;
  const { status, out, err } = literalsOf('bad.jar', bytes, '--json');
  expect([status, JSON.parse(out).map(({ strings }) => strings)]).toEqual([1, [['good']]]);
  expect(err).toMatch(
    /Cut.class: the input ends.*\n.*Flip.class: .*checksum.*\n.*no.jar: not a class file or a whole zip/,
  );
  expect(literalsOf('cut.jar', bytes.subarray(0, -30), '--json')).toMatchObject({ status: 1, out: '[]\n' });
});

test('what an entry inflates to is bounded, whatever it claims', async () => {
  const bytes = await zip({ 'Bomb.class': Buffer.alloc(2_000_000), 'Good.class': withLiteral('good') });
  const expected = (message) => ({
    status: 1,
    out: 'bomb.jar!/Good.class\tgood\n',
    err: expect.stringMatching(message),
  });
  expect(literalsOf('bomb.jar', bytes, '--max-size', '1M')).toMatchObject(
    expected(/more than 1048576 bytes/),
  );
  bytes.writeUInt32LE(100, bytes.indexOf('PK\x01\x02') + 24);
  expect(literalsOf('bomb.jar', bytes, '--max-size', '1M')).toMatchObject(
    expected(/Bomb.class: damaged entry/),
  );
});

test('so are the whole archive and its nesting', async () => {
  const many = await zip(
    Object.fromEntries(
      [...'abcdef'].map((name) => [`${name}.class`, joined(withLiteral(name), Buffer.alloc(1e6))]),
    ),
  );
  expect(literalsOf('many.jar', many, '--max-size', '1M')).toMatchObject({
    status: 1,
    err: expect.stringContaining('times its size'),
  });
  let nested = await zip({});
  for (let i = 0; i < 6; i++) nested = await zip({ 'in.jar': nested });
  expect(literalsOf('deep.jar', nested)).toMatchObject({
    status: 1,
    err: expect.stringContaining('nest more than'),
  });
});
