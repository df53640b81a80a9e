import { gzipSync } from 'node:zlib';
import { array, block, descriptor, object, ref, stream, string, u32 } from '../support/builders';
import { CASES } from '../support/cases';
import { cli, dump } from '../support/cli';
import { fixture, fixturePath, fromHex, joined, SAMPLES } from '../support/data';

const SESSION = Buffer.from(fixture('streams/session.ser'));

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
    for (const match of out.matchAll(/"\$ref": (\d+)/g)) {
      expect(out.slice(0, match.index)).toContain(`"$id": ${match[1]},`);
    }
  },
);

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
  [['--offset', '8'], 'user_42\trO0ABXQAAmhp\n', ['hi']],
  [['--plain', '--contents'], SAMPLES.job, [{ dirty: false, $contents: { retries: 3, rate: 2.5 } }]],
  [
    ['--contents'],
    SAMPLES.job,
    [
      {
        $class: 'Samples$JobData',
        fields: { dirty: false },
        $contents: {
          $map: [
            ['retries', 3],
            ['rate', 2.5],
          ],
        },
      },
    ],
  ],
  [['--well-formed'], stream(string(fromHex('eda080'))), ['\ufffd']],
  [['--no-header'], string('a'), ['a']],
  [['--no-header'], '74 00 01 61', ['a']],
  [['--no-fields', 'U'], CASES.ownOrder, [{ $class: 'U', fields: {}, annotations: ['Ann', 'a@b'] }]],
  [['--tolerate', 'four-byte'], stream(string(fromHex('f09f9880'))), ['😀']],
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

test('--lossy says how many faults it replaced', () => {
  const { status, out, err } = dump(stream(string(fromHex('ff'))), '--lossy');
  expect([status, JSON.parse(out), err]).toEqual([0, ['\ufffd'], expect.stringMatching(/replaced 1 fault/)]);
});
