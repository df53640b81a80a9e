import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { classFile, dexContainer, utf8Entry } from '../support/builders';
import { cli } from '../support/cli';
import { fixture, fixturePath, folderIn, fromHex, joined, scratchFolder, utf8 } from '../support/data';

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
  expect([status, JSON.parse(out).map(({ strings }) => strings)]).toEqual([1, [['glipped'], ['good']]]);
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
    expected(/Bomb.class: it holds more than 1048576 bytes/),
  );
});

describe.each([{}, { compress: false }])('an entry with %p', (options) => {
  test.each([0, 20, 100_000, 2 ** 31 - 1])(
    'that falsely claims %i bytes is listed with a warning',
    async (size) => {
      const bytes = await zip({ 'A.class': withLiteral('a') }, options);
      bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24);
      expect(literalsOf('a.jar', bytes)).toMatchObject({
        status: 0,
        out: 'a.jar!/A.class\ta\n',
        err: `cesu8str: a.jar!/A.class: warning: it has ${withLiteral('a').length} bytes, not the ${size} that it claims\n`,
      });
    },
  );
});

test('bombs that claim to be small count as what they inflate to', async () => {
  const bytes = await zip(
    Object.fromEntries([...'abcdefgh'].map((name) => [`${name}.class`, Buffer.alloc(2e6)])),
  );
  for (let at = -1; (at = bytes.indexOf('PK\x01\x02', at + 1)) >= 0;) bytes.writeUInt32LE(9, at + 24);
  expect(literalsOf('a.jar', bytes, '--max-size', '1M').err).toMatch(
    /^(.*more than 1048576 bytes.*\n){1,4}.*times its size.*\n$/,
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

describe('whatever the JVM loads a class from', () => {
  const STORED = { compress: false };
  const renamed = (bytes, from, to) => Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');

  test('an entry whose name ends in a slash, but no folder of such a name', async () => {
    const bytes = renamed(
      await zip({ 'Hi.class_': withLiteral('hi'), 'empty.class_': [] }, STORED),
      'class_',
      'class/',
    );
    expect(literalsOf('a.jar', bytes)).toMatchObject({ status: 0, out: 'a.jar!/Hi.class/\thi\n', err: '' });
  });

  test('more entries than the end record counts', async () => {
    const bytes = await zip({ 'A.class': withLiteral('a'), 'B.class': withLiteral('b') });
    // This is how 65,536 entries look without zip64.
    bytes.writeUInt32LE(0, bytes.length - 14);
    expect(literalsOf('a.jar', bytes).out).toBe('a.jar!/A.class\ta\na.jar!/B.class\tb\n');
  });

  test.each(['\n', `PK\x05\x06${'\0'.repeat(18)}`, 'x'.repeat(60_000)])(
    'bytes after the end record, case %#',
    async (trailer) => {
      const bytes = joined(await zip({ 'A.class': withLiteral('a') }), trailer);
      expect(literalsOf('a.jar', bytes)).toMatchObject({ status: 0, out: 'a.jar!/A.class\ta\n', err: '' });
    },
  );

  test('modules of any kind, and a warning for a RAR that is none', async () => {
    const inner = await zip({ 'A.class': withLiteral('a') });
    expect(literalsOf('a.ear', await zip({ 'a.rar': inner, 'b.sar': inner, 'c.rar': 'Rar!' }))).toMatchObject(
      {
        status: 0,
        out: 'a.ear!/a.rar!/A.class\ta\na.ear!/b.sar!/A.class\ta\n',
        err: expect.stringMatching(/c\.rar: warning: not a class/),
      },
    );
  });

  test("macOS's companions are no classes", async () => {
    const companion = fromHex('00051607 00020000');
    const bytes = await zip({
      'A.class': withLiteral('a'),
      '__MACOSX/._A.class': companion,
      '__MACOSX|._b.jar': companion,
    });
    expect(literalsOf('a.zip', renamed(bytes, 'X|', 'X\\'))).toMatchObject({
      status: 0,
      out: 'a.zip!/A.class\ta\n',
      err: '',
    });
  });

  test('names in code page 437 stay apart', async () => {
    const bytes = await zip({ 'caf1/A.class': withLiteral('a'), 'caf2/A.class': withLiteral('b') }, STORED);
    expect(literalsOf('a.zip', renamed(renamed(bytes, 'caf1', 'caf\x82'), 'caf2', 'caf\x8a')).out).toBe(
      'a.zip!/café/A.class\ta\na.zip!/cafè/A.class\tb\n',
    );
  });

  test('linked folders, and names that are not UTF-8', () => {
    for (const name of ['links/real', 'elsewhere']) mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(Buffer.from(join(folder, 'links/real/caf\xe9.class'), 'latin1'), withLiteral('one'));
    writeFileSync(join(folder, 'elsewhere/B.class'), withLiteral('two'));
    symlinkSync('real', join(folder, 'links/alias'));
    symlinkSync('../elsewhere', join(folder, 'links/outside'));
    expect(cli(['strings', '--literals', 'links'], '', folder)).toMatchObject({
      status: 0,
      out: 'links/real/caf\\xE9.class\tone\nlinks/outside/B.class\ttwo\n',
      err: '',
    });
  });

  test.each([
    [42, 1, /A.class: damaged entry: it has no header/],
    [28, 0xffff, /damaged archive: its directory breaks off/],
  ])('what it cannot load is named: field %i', async (field, value, message) => {
    const bytes = await zip({ 'A.class': withLiteral('a') });
    bytes.writeUInt16LE(value, bytes.indexOf('PK\x01\x02') + field);
    expect(literalsOf('a.jar', bytes)).toMatchObject({ status: 1, err: expect.stringMatching(message) });
  });
});

describe.each([{}, { compress: false }])('an entry with %p and a false claim', (options) => {
  test.each([
    [8, 1, /falsely claims to be encrypted/, /it is encrypted, and Java cannot read that either/],
    [10, 12, /falsely claims to have method 12/, /it is compressed by method 12/],
  ])('in field %i is listed only if its checksum matches', async (field, value, warning, error) => {
    const bytes = await zip({ 'A.class': withLiteral('a') }, options);
    const header = bytes.indexOf('PK\x01\x02');
    bytes.writeUInt16LE(value, header + field);
    expect(literalsOf('a.apk', bytes)).toMatchObject({
      status: 0,
      out: 'a.apk!/A.class\ta\n',
      err: expect.stringMatching(warning),
    });
    bytes[header + 16] ^= 1;
    expect(literalsOf('a.apk', bytes)).toMatchObject({
      status: 1,
      out: '',
      err: expect.stringMatching(error),
    });
  });
});

test('the remains of an archive are not taken for the one inside it', async () => {
  const inner = await zip({ 'B.class': withLiteral('inner') });
  const fat = await zip({ 'A.class': withLiteral('outer'), 'in.jar': inner }, { compress: false });
  const cut = fat.subarray(0, fat.indexOf(inner) + inner.length + 9);
  const tar = joined(Buffer.alloc(257), 'ustar', Buffer.alloc(250), inner, Buffer.alloc(1024));
  for (const [bytes, message] of [
    [cut, /damaged.*cut short/],
    [joined('#!/bin/sh\n', cut), /damaged/],
    [tar, /unsupported.*tar/],
  ]) {
    expect(literalsOf('a.jar', bytes)).toMatchObject({
      status: 1,
      out: '',
      err: expect.stringMatching(message),
    });
  }
  expect(literalsOf('a.jar', joined(inner, cut.subarray(0, 80)))).toMatchObject({
    status: 1,
    out: 'a.jar!/B.class\tinner\n',
  });
});

describe('by the first bytes', () => {
  const files = async () => ({
    'Hi.classdata': joined(withLiteral('small')),
    // Long enough for deflate to make tables of its own.
    'Long.sig': classFile([
      utf8Entry('long'),
      [8, 0, 5],
      utf8Entry(readFileSync(fixturePath('java/Judge.java'), 'latin1').replace(/[^ -~]/g, '')),
    ]),
    launcher: joined('#!/bin/sh\n', await zip({ 'A.class': withLiteral('launched') })),
    'a\\b.bin': await zip({ 'A.class': withLiteral('zipped') }),
    'dex.txt': 'dex\nis a format',
    'universal.dylib': fromHex('cafebabe 00000002 01000007'),
    'script.sh': '#!/bin/sh\n',
    'libs.tar.gz': 'never read',
  });
  const expected = (root) => ({
    status: 0,
    out: [
      'Hi.classdata\tsmall',
      'Long.sig\tlong',
      'a\\\\b.bin!/A.class\tzipped',
      'launcher!/A.class\tlaunched',
    ]
      .map((line) => `${root}/${line}\n`)
      .join(''),
    err: expect.stringMatching(/^[^\n]*libs.tar.gz: warning[^\n]*\n$/),
  });

  test('in a folder', async () => {
    expect(cli(['strings', '--literals', '.'], '', folderIn(folder, await files()))).toMatchObject({
      ...expected(''),
      out: expected('').out.replace(/^\//gm, ''),
    });
  });

  test.each([{}, { compress: false }, { compressionLevel: 1 }])('in an archive with %p', async (options) => {
    const entries = Object.entries(await files())
      .map(([name, bytes]) => [name.replace('\\', '|'), bytes])
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const bytes = Buffer.from(
      (await zip(Object.fromEntries(entries), options)).toString('latin1').replaceAll('a|b', 'a\\b'),
      'latin1',
    );
    expect(literalsOf('a.jar', bytes)).toMatchObject(expected('a.jar!'));
  });
});

test('each distinct table of a container is listed once, as a line of JSON', () => {
  const container = dexContainer([['a\xed\xa0\x80'], 0, ['b'], ['b']]);
  const { status, out } = cli(['strings', '--json-lines', '--well-formed', '-'], container);
  expect([
    status,
    out
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line).strings),
  ]).toEqual([0, [['a\ufffd'], ['b']]]);
});

test('a path that yields nothing gets a warning', async () => {
  mkdirSync(join(folder, 'empty'));
  writeFileSync(join(folder, 'notes.zip'), await zip({ 'notes.txt': 'text' }));
  expect(cli(['strings', 'empty', 'notes.zip'], '', folder)).toMatchObject({
    status: 0,
    out: '',
    err: expect.stringMatching(/empty: warning: it holds no class.*\n.*notes.zip: warning/),
  });
});

test('DEX, alone and in an app', async () => {
  expect(cli(['strings', fixturePath('classes.dex')]).out).toContain('\nnul\\u0000 café 😀 lone\\ud800\n');
  writeFileSync(join(folder, 'app.aab'), await zip({ 'base/dex/classes.dex': fixture('classes.dex') }));
  expect(JSON.parse(cli(['strings', '--json', 'app.aab'], '', folder).out)).toEqual([
    { path: 'app.aab!/base/dex/classes.dex', className: null, strings: expect.arrayContaining(['hello']) },
  ]);
  expect(literalsOf('app.apk', await zip({ 'classes.dex': fixture('classes.dex') }))).toMatchObject({
    status: 0,
    out: '',
    err: expect.stringMatching(/^[^\n]*--literals does not cover DEX[^\n]*\n$/),
  });
});

test('one bad string is an error that names --lossy, which lists all and counts the faults', () => {
  const bytes = classFile([utf8Entry(fromHex('61 ff 62 ff')), utf8Entry(utf8('real \ufffd'))]);
  expect(cli(['strings', '-'], bytes)).toMatchObject({
    status: 1,
    out: '',
    err: expect.stringContaining('--lossy'),
  });
  expect(cli(['strings', '--lossy', '-'], bytes)).toMatchObject({
    status: 0,
    out: 'A\njava/lang/Object\na\ufffdb\ufffd\nreal \ufffd\n',
    err: 'cesu8str: (standard input): --lossy replaced 2 faults with U+FFFD\n',
  });

  const dex = Buffer.from(fixture('classes.dex'));
  const sound = cli(['strings', '-'], dex).out;
  dex[dex.indexOf('Ljava/lang/Object;') + 1] = 0xff;
  expect(cli(['strings', '-'], dex).err).toContain('--lossy');
  expect(cli(['strings', '--lossy', '-'], dex)).toMatchObject({
    status: 0,
    out: sound.replace('Ljava/lang/Object;', 'L\ufffdava/lang/Object;'),
    err: expect.stringContaining('replaced 1 fault'),
  });
});

test("Android's wrappers around DEX files are named, in a folder and in an archive", async () => {
  const dex = fixture('classes.dex');
  const oat = joined('\x7fELF', new Uint8Array(4092), 'oat\n230\0', dex);
  const files = {
    'a.vdex': joined('vdex027\0', dex),
    'b.odex': joined('dey\n036\0', dex),
    'c.odex': oat,
    'd.oat': oat,
    e: joined('vdex019\0', dex),
    'plain.odex': dex,
    'text.txt': 'vdex is a format',
  };
  const named = ({ status, out, err }) => [
    status,
    out.includes('plain.odex\t'),
    err.match(/[\w.]+: warning: it is Android's \w+/g).map((each) => each.replace(/:.*'s/, '')),
  ];
  const expected = [0, true, ['a.vdex VDEX', 'b.odex ODEX', 'c.odex OAT', 'd.oat OAT', 'e VDEX']];
  expect(named(cli(['strings', folderIn(folder, files)]))).toEqual(expected);
  expect(named(cli(['strings', '-'], await zip(files)))).toEqual(expected);
  expect(cli(['strings', '-'], oat)).toMatchObject({
    status: 1,
    err: expect.stringContaining("Android's OAT"),
  });
});
