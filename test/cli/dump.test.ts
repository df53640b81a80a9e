import { gzipSync } from 'node:zlib';
import { array, block, descriptor, object, ref, stream, string, u32 } from '../support/builders';
import { cli } from '../support/cli';
import { fixture, fixturePath, fromHex } from '../support/data';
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
