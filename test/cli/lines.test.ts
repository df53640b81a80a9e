// The sweeps have real databases write and load such lines.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { serialize } from '../../src/serialization';
import { stream, string } from '../support/builders';
import { cli } from '../support/cli';
import { folderIn, joined, SAMPLES, scratchFolder } from '../support/data';

const scratch = scratchFolder();
const bytesOf = (text) => Buffer.from(stream(string(text)));
const base64 = (text) => bytesOf(text).toString('base64');
const rowsIn = (out) =>
  out
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
const dump = (input, ...args) => cli(['dump', '--lines', ...args], input);
const edit = (input, ...args) => cli(['edit', '--lines', ...args], input);

const HEX = ['aced000574000161', 'aced00057400032c2262'];
const ESCAPES = [String.raw`\xac\xed\x00\x05t\x00\x01a`, String.raw`\xac\xed\x00\x05t\x00\x03,\"b`];
const OCTAL = [String.raw`\254\355\000\005t\000\001a`, String.raw`\254\355\000\005t\000\003\054\042b`];
const BASE64 = ['rO0ABXQAAWE=', 'rO0ABXQAAywiYg=='];
const each = (texts, make) => texts.map(make);

/** The stream of `a`, and that of `,"b`, in each notation. */
const CELLS = [
  HEX,
  each(HEX, (hex) => `\\x${hex}`),
  each(HEX, (hex) => `\\\\x${hex}`),
  each(HEX, (hex) => `"\\x${hex}"`),
  each(HEX, (hex) => `0x${hex.toUpperCase()}`),
  each(HEX, (hex) => `X'${hex}'`),
  each(HEX, (hex) => hex.replace(/..(?!$)/g, '$& ')),
  BASE64,
  each(BASE64, (text) => `"${text}"`),
  each(BASE64, (text) => Buffer.from(text).toString('hex')),
  each(ESCAPES, (text) => `"${text}"`),
  each(ESCAPES, (text) => `b'${text.replace('\\"', '"')}'`),
  OCTAL,
  each(OCTAL, (text) => text.replaceAll('\\', '\\\\')),
  ['%AC%ED%00%05t%00%01a', '%AC%ED%00%05t%00%03%2C%22b'],
  ['[-84, -19, 0, 5, 116, 0, 1, 97]', '[-84, -19, 0, 5, 116, 0, 3, 44, 34, 98]'],
  ['[172,237,0,5,116,0,1,97]', '[172,237,0,5,116,0,3,44,34,98]'],
  each(['a', ',"b'], (text) => gzipSync(bytesOf(text)).toString('base64')),
  each(['a', ',"b'], (text) => deflateSync(bytesOf(text)).toString('hex')),
  each(BASE64, encodeURIComponent),
  each(BASE64, (text) => text.replaceAll('=', '')),
];

test.each([
  ['alone', (cell) => `${cell}\n`, null],
  ['between tabs', (cell) => `7\t${cell}\tx\n`, '7'],
  ['in CSV', (cell) => `"é, ""x""",7,${cell}\r\n`, 'é, "x",7'],
  ['in a table', (cell) => `|  7 | ${cell}   |\n`, '7'],
])('each notation is read and written again %s', (_name, line, key) => {
  const [before, after] = [0, 1].map((side) => CELLS.map((cells) => line(cells[side])).join(''));
  expect(rowsIn(dump(before).out)).toEqual(CELLS.map((_, i) => ({ line: i + 1, key, items: ['a'] })));
  expect(edit(before, '--set', '/0=,"b')).toMatchObject({
    status: 0,
    out: after,
    err: expect.stringMatching(/^[^\n]*21 rows changed, 0 unchanged, 0 lines held no stream\n$/),
  });
  expect(rowsIn(dump(after).out).map(({ items }) => items)).toEqual(CELLS.map(() => [',"b']));
});

test('escapes outside quotes may hold separators', () => {
  const line = String.raw`7|\254\355\000\005t\000\004a|, |x` + '\n';
  expect([rowsIn(dump(line).out)[0].items, edit(line, '--set', '/0=a').out]).toEqual([
    ['a|, '],
    `7|${OCTAL[0]}|x\n`,
  ]);
});

test('a header, a null and an empty row are counted in one message, and come out as they were', () => {
  const lines = (cell) => `\ufeffid\tdata\n1\t\\\\x${cell}\n2\t\\N\n\n3\t\\\\x${cell}`;
  const err = 'cesu8str: (standard input): 3 lines held no stream (the first is line 1)\n';
  expect(dump(lines(HEX[0]))).toMatchObject({
    status: 0,
    out: '{"line": 2, "key": "1", "items": ["a"]}\n{"line": 5, "key": "3", "items": ["a"]}\n',
    err,
  });
  expect(edit(lines(HEX[0]), '--set', '/0=,"b')).toMatchObject({
    status: 0,
    out: lines(HEX[1]),
    err: err.replace('3 lines', '2 rows changed, 0 unchanged, 3 lines'),
  });
  const wide = (cell) => Buffer.from(lines(cell), 'utf16le');
  expect(Buffer.from(edit(wide(HEX[0]), '--set', '/0=,"b').bytes)).toEqual(wide(HEX[1]));
});

test('in a reply of redis-cli, the line before is the key', () => {
  const reply = [
    ' 1) "Zo\\xc3\\xab"',
    ` 2) "${ESCAPES[0]}"`,
    ` 3) "${ESCAPES[0]}"`,
    ' 4) (nil)',
    ` 5) "${ESCAPES[0]}"`,
    `1# "k" => "${ESCAPES[0]}"`,
  ];
  const { out, err } = dump(reply.join('\n'));
  expect([rowsIn(out).map(({ key }) => key), err]).toEqual([
    ['Zoë', null, null, 'k'],
    expect.stringContaining('1 line held no stream'),
  ]);
});

test('a key that starts like a stream or like compressed data is a key', () => {
  const keys = ['aced1234-0000', '1f8b0000aaaa', '789c0123456789abcdef0123456789ab', 'eJunk', '120 000'];
  expect(rowsIn(dump(keys.map((key) => `${key},${BASE64[0]}\n`).join('')).out).map(({ key }) => key)).toEqual(
    keys,
  );
});

test.each([
  [`${BASE64[0]},${HEX[0]}`, /more than one stream/],
  [`${base64('hi')} ${base64('ho')}`, /more than one stream/],
  [HEX[0].slice(0, -2), /ends in a string/],
  [`${HEX[0]}z`, /damaged hexadecimal/],
  [gzipSync(SAMPLES.order).toString('base64').slice(0, -40), /damaged compressed data/],
  [`1f8b0800${'ff'.repeat(20)}`, /does not inflate/],
  [`seven ${BASE64[0]}`, /put a tab, a comma or \| before it/],
  [`010203${HEX[0]}`, /pass --offset 3/],
  [bytesOf('a'), /raw bytes.*--no-raw/],
])('bad line %# is reported; dump goes on, and edit stops and leaves its output alone', (bad, message) => {
  const input = joined(`${BASE64[0]}\n`, bad, `\n${BASE64[0]}\n`);
  const { status, out, err } = dump(input);
  expect([status, rowsIn(out).map(({ line }) => line)]).toEqual([1, [1, 3]]);
  expect(err).toMatch(new RegExp(`^cesu8str: \\(standard input\\): line 2: .*${message.source}`));
  const file = join(folderIn(scratch, { out: 'old' }), 'out');
  expect([edit(input, '--set', '/0=b', '-o', file).status, readFileSync(file, 'utf8')]).toEqual([1, 'old']);
});

test('--offset counts in the column, and what is before it stays', () => {
  expect(edit(`7,0102${HEX[0]}\n`, '--offset', '2', '--set', '/0=,"b').out).toBe(`7,0102${HEX[1]}\n`);
});

test('lines longer than a chunk, and a warning for many lines, come out once', () => {
  const line = (items) => `${Buffer.from(serialize(items)).toString('base64')}\n`;
  const long = 'x'.repeat(200_000);
  const { out, err } = edit(line([long, []]).repeat(3), '--add', '/0/1/-=a');
  expect(rowsIn(dump(out).out).map(({ items }) => items)).toEqual(Array(3).fill([[long, ['a']]]));
  expect(err).toMatch(
    /^cesu8str: \(standard input\): line 1: warning: --add "\/0\/1\/-": .*\n.*3 rows changed.*\n$/,
  );
});

test('--rename needs its class in some line, and classes takes all lines as its sample', () => {
  const input = [SAMPLES.order, SAMPLES.shop, bytesOf('a')]
    .map((bytes) => `${Buffer.from(bytes).toString('hex')}\n`)
    .join('');
  const { status, out } = edit(input, '--rename', 'Samples$Line=now.Line');
  expect([status, out.split('\n').slice(1)]).toEqual([0, input.split('\n').slice(1)]);
  expect(cli(['classes', '--lines'], out).out.match(/name: ".*"/g)).toEqual(
    ['Samples$Order', 'now.Line', 'Samples$Shop', 'Samples$Good'].map((name) => `name: "${name}"`),
  );
  expect(edit(input, '--uid', 'a.B=1')).toMatchObject({
    status: 1,
    err: expect.stringContaining('--uid "a.B": the input has no'),
  });
});

test('without --lines, dump reads what it can, and what is refused names --lines', () => {
  const rows = `${base64('hi')}\n${base64('ho')}\n`;
  expect(cli(['dump'], rows).out).toBe('["hi", "ho"]\n');
  const refusals = [
    cli(['edit', '--set', '/1=yo'], rows),
    ...[`${BASE64[0]}\n${BASE64[0]}\n`, `\\x${HEX[0]}\n\\x${HEX[0]}\n`, `1\t\\\\x${HEX[0]}\n`].map((input) =>
      cli(['dump'], input),
    ),
  ];
  expect(refusals).toMatchObject(
    Array(4).fill({ status: 1, out: '', err: expect.stringContaining('pass --lines') }),
  );
});

test('a carriage return alone ends a line too', () => {
  const { out } = cli(['edit', '--lines', '--set', '/0=a'], 'aced00057400026869\raced00057400026869\r');
  expect(out).toBe('aced000574000161\raced000574000161\r');
});
