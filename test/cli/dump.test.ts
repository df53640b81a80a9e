import { spawnSync } from 'node:child_process';
import { deflateSync, gzipSync } from 'node:zlib';
import { array, block, descriptor, object, ref, repeat, stream, string, u32 } from '../support/builders';
import { CASES } from '../support/cases';
import { cli, MAIN } from '../support/cli';
import { fixture, fixturePath, fromHex, joined } from '../support/data';
import { AMPLIFIERS, NESTINGS } from '../support/hostile';

const SESSION = Buffer.from(fixture('streams/session.ser'));
const dump = (input, ...args) => cli(['dump', ...args], input);

test.each([
  ['bytes', SESSION],
  ['gzip', gzipSync(SESSION)],
  ['wrapped Base64', `\ufeff${SESSION.toString('base64').replace(/.{60}/g, '$&\r\n')}\n`],
  ['quoted URL-safe Base64', `"${SESSION.toString('base64url')}"`],
  ['Base64 in UTF-16', Buffer.from(`\ufeff${SESSION.toString('base64')}`, 'utf16le')],
  ['Base64 of gzip', gzipSync(SESSION).toString('base64')],
])('it reads %s', (_name, input) => {
  const cursor = { $class: 'Graphs$Point', fields: { x: 3, extra: null, label: 'home' } };
  expect(JSON.parse(dump(input).out)).toEqual([
    {
      $map: [
        ['user', 'Zoë 😀'],
        ['visits', { $bigint: '9007199254740993' }],
        ['cursor', cursor],
      ],
    },
  ]);
});

test('nothing is lost, and nothing reaches the terminal raw', () => {
  const { out } = dump(
    stream(
      object(descriptor('A', ['L__proto__']), ref(2)),
      string(fromHex('eda080 1b 7f c29b')),
      array(descriptor('[F'), 3, u32(0x7fc00000), u32(0x80000000), u32(0xff800000)),
      array(descriptor('[B'), 2, [0, 0xff]),
      block([1]),
    ),
  );
  expect(out).toMatch(/^[ -~\n]*$/);
  const [cycle, ...rest] = JSON.parse(out);
  expect([cycle.$id, Object.entries(cycle.fields)]).toEqual([1, [['__proto__', { $ref: 1 }]]]);
  expect(rest).toEqual([
    '\ud800\x1b\x7f\x9b',
    { $array: 'float', values: [{ $number: 'NaN' }, { $number: '-0' }, { $number: '-Infinity' }] },
    { $bytes: '00ff' },
    { $block: '01' },
  ]);
});

test.each(['scalars', 'containers', 'cycles', 'classes', 'aborted', 'unconverted'])(
  'every reference in %s follows its id',
  (name) => {
    const { status, out } = cli(['dump', fixturePath(`streams/${name}.ser`)]);
    expect([status, JSON.parse(out).length > 0]).toEqual([0, true]);
    for (const match of out.matchAll(/"\$ref": (\d+)/g))
      expect(out.slice(0, match.index)).toContain(`"$id": ${match[1]},`);
  },
);

test.each([
  ['deep nesting', NESTINGS['map values'], 100],
  ['one long string', AMPLIFIERS['one long string, many times'], 3],
  ['one long class name', AMPLIFIERS['one long class name, many times'], 30],
  ['one magnitude', AMPLIFIERS['many BigIntegers of one magnitude'], 20],
])('output is linear for %s', (_name, make, ratio) => {
  const input = make(10_000);
  const { status, out } = dump(input);
  expect(status).toBe(0);
  expect(out.length).toBeLessThan(ratio * input.length);
});

test.each([
  ['text', 'hello', [], /not a Java object stream/],
  ['a cut stream', SESSION.subarray(0, 99), [], /the input ends/],
  ['cut gzip', gzipSync(SESSION).subarray(0, 99), [], /damaged gzip/],
  ['stray Base64', 'rO0ABQ==rO0ABQ==', [], /damaged Base64/],
  ['a gzip bomb', gzipSync(Buffer.alloc(1e6)), ['--max-size', '100K'], /--max-size/],
  ['too much depth', SESSION, ['--max-depth', '1'], /nest more than 1 deep/],
])('%s is bad data, and prints nothing', (_name, input, args, message) => {
  expect(dump(input, ...args)).toMatchObject({ status: 1, out: '', err: expect.stringMatching(message) });
});

describe('a value as people copy it', () => {
  // Its last byte is a line feed, and it has each byte that needs an escape.
  const BYTES = Buffer.from(
    joined(SESSION, block([...Array(255).keys()].reverse()), block([0xff, 0xff, 0xfb, 0xef, 0x0a])),
  );
  const expected = dump(BYTES).out;
  const hex = BYTES.toString('hex');
  const escaped = (named) =>
    BYTES.toString('latin1').replace(
      /[^ -~]|["'\\]/g,
      (char) =>
        named[char] ?? (/["']/.test(char) ? char : `\\x${Buffer.from(char, 'latin1').toString('hex')}`),
    );
  const common = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

  test.each([
    ['bare hex', `${hex}\n`],
    ['0x', `0x${hex.toUpperCase()}`],
    ["PostgreSQL's hex", ` \\x${hex}\n`],
    [
      "PostgreSQL's octal",
      BYTES.toString('latin1').replace(
        /[^ -[\]-~]/g,
        (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`,
      ),
    ],
    ['spaced hex', hex.replace(/../g, '$& ').replace(/.{48}/g, '$&\r\n')],
    ['a C array', `{ ${Array.from(BYTES, (byte) => `0x${byte.toString(16)}`).join(', ')} }`],
    ['redis-cli', `"${escaped({ ...common, '"': '\\"', '\x07': '\\a', '\b': '\\b' })}"\n`],
    ['Python', `b'${escaped({ ...common, "'": "\\'" })}'\n`],
    ['Java', `[${Int8Array.from(BYTES).join(', ')}]\n`],
    ['URL-encoded Base64', encodeURIComponent(BYTES.toString('base64'))],
    ['zlib', deflateSync(BYTES)],
    ['hex of zlib', deflateSync(BYTES).toString('hex')],
    ['Base64 of zlib', deflateSync(BYTES, { level: 1 }).toString('base64')],
    ['binary and a line feed', joined(BYTES, '\n')],
    ['binary and a Windows line end', joined(BYTES, '\r\n')],
    ['gzip and a line feed', joined(gzipSync(BYTES), '\n')],
  ])('%s', (_name, input) => {
    expect(dump(input)).toMatchObject({ status: 0, out: expected, err: '' });
  });

  test.each([
    [`${hex}0`, /odd number/],
    [`${hex.slice(0, 40)}...`, /damaged hexadecimal: "\." after 40 digits/],
    ['[-84, -19, 0, 500]', /damaged list of bytes: "500"/],
    ['"\\xac\\xed\\q"', /damaged escapes: "\\\\q"/],
    ["b'\\xac\\xed", /closing quote/],
  ])('damage is named: case %#', (input, message) => {
    expect(dump(input)).toMatchObject({ status: 1, out: '', err: expect.stringMatching(message) });
  });
});

test.each([
  [
    'a cut record',
    joined(stream(string('a'), [0x79], string('b')), SESSION.subarray(4, 50)),
    /the input ends/,
  ],
  ['a stray byte', joined(stream(string('a'), string('b')), 'x\n'), /found the byte 78 \(at byte 12\)/],
  ['cut gzip', gzipSync(stream(string('a'), string('b'))).subarray(0, -4), /damaged gzip/],
])('after %s, the items before it are still printed', (_name, input, message) => {
  expect(dump(input)).toMatchObject({ status: 1, out: '["a", "b"]\n', err: expect.stringMatching(message) });
});

test('a long log is printed in bounded memory, as a short one is', () => {
  const row = joined(object(descriptor('Row', ['Lself', 'Lnote']), ref(3), string('x'.repeat(90))), [0x79]);
  const log = (count) => joined(stream(repeat(row, count)), '\n');
  const count = 200_000;
  const { status, stdout } = spawnSync(process.execPath, ['--max-old-space-size=32', MAIN, 'dump'], {
    input: log(count),
    maxBuffer: 2 ** 28,
  });
  const short = dump(log(5)).out.slice(0, -'\n]\n'.length);
  expect([status, stdout.toString('utf8', 0, short.length), JSON.parse(stdout).at(-1).fields.self]).toEqual([
    0,
    short,
    { $ref: count },
  ]);
});

test.each([
  [
    ['--plain'],
    SESSION,
    [{ user: 'Zoë 😀', visits: 9007199254740992, cursor: { x: 3, extra: null, label: 'home' } }],
  ],
  [['--plain'], CASES.exception, [{ $error: 'Mine', message: 'boom', fields: { code: 7 }, stack: [] }]],
  [['--offset', '3'], joined([1, 2, 3], stream(string('a'))), ['a']],
  [['--offset', '3'], joined([1, 2, 3], gzipSync(stream(string('a')))), ['a']],
  [['--offset', '1'], '01aced000574000161', ['a']],
  [['--no-header'], string('a'), ['a']],
  [['--no-header'], '74 00 01 61', ['a']],
  [['--no-fields', 'U'], CASES.ownOrder, [{ $class: 'U', fields: {}, annotations: ['Ann', 'a@b'] }]],
  [['--tolerate', 'four-byte'], stream(string(fromHex('f09f9880'))), ['😀']],
  [['--lossy'], stream(string(fromHex('ff'))), ['\ufffd']],
])('%p, case %#', (args, input, value) => {
  const { status, out, err } = dump(input, ...args);
  expect([status, JSON.parse(out), err]).toEqual([0, value, '']);
});

test('with --offset, an error counts from the start of the input', () => {
  expect(dump(joined([1, 2, 3], stream([0])), '--offset', '3').err).toContain('(at byte 7)');
  expect(dump(SESSION, '--offset', '9K')).toMatchObject({
    status: 1,
    err: expect.stringContaining('there are only'),
  });
});

test('each class whose fields were guessed gets one warning', () => {
  const { status, err } = dump(fixture('streams/own-first.ser'));
  expect([status, err.match(/class "\S+"/g)]).toEqual([
    0,
    ['class "Irregular$OwnFirst"', 'class "Irregular$ObjectsOnly"'],
  ]);
});
