// What stands beside the stream in a row raises no alarm, and costs time in proportion to its length.

import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { Random } from '../fuzz/random.cjs';
import { BARE_ENV, cli, MAIN } from '../support/cli';
import { scratchFolder } from '../support/data';
import { EXPORTS, ordinaryRow } from '../support/ordinary-rows.cjs';
import { editedLines } from '../support/rows';

const path = join(scratchFolder(), 'input');
const [OLD, NEW] = ['rO0ABXQAAmhp', 'rO0ABXQAA25ldw=='];
const STREAM = Buffer.from(OLD, 'base64');
const edit = (input) => editedLines(path, input, '/0');

test.each(Object.keys(EXPORTS))('generated rows with %s are all edited', async (format) => {
  const random = new Random(37);
  const rows = Array.from({ length: 2000 }, (_, i) =>
    ordinaryRow(random, format, i % 4 ? OLD : '', i % 200 === 1),
  );
  const input = Buffer.from(rows.join('\n'));
  const { status, output, messages } = await edit(input);
  expect([status, messages]).toEqual([
    0,
    expect.stringContaining('1500 rows changed, 0 unchanged, 500 lines'),
  ]);
  expect(output === input.toString('latin1').replaceAll(OLD, NEW)).toBe(true);
});

test.each([
  '3f2aced0-57b1-4c2e-9ced-15d1c0ffee12',
  '1,placed,05/12/2024',
  `ffd8${'ab'.repeat(30)}aced0005${'cd'.repeat(30)}1f8b08${'ef'.repeat(30)}`,
  'a string that is cut: aced000574000968',
  'an object with no class: aced00057370',
  '120,156,31,139,8,172,237,0,5',
])('%s holds no stream', async (other) => {
  expect(await edit(`${other},${OLD}\n`)).toMatchObject({ status: 0, output: `${other},${NEW}\n` });
});

test.each([
  ['a column with a whole header', 'aced0005ff', 15],
  ['a whole string', 'see aced00057400026869 there', 19],
  ['a class descriptor', `see aced000573720001${Buffer.from('A').toString('hex')}`, 19],
  ['zlib', `{"a":"${deflateSync(STREAM).toString('base64')}"}`, 21],
  ['zlib with a small window', deflateSync(STREAM, { windowBits: 10 }).toString('base64'), 15],
  ['Base64 after another byte', Buffer.concat([Buffer.of(1), STREAM]).toString('base64'), 17],
])('%s is a second stream, and the error says where', async (_name, other, at) => {
  expect(await edit(`1\t${OLD}\t${other}\n`)).toMatchObject({
    status: 1,
    messages: expect.stringContaining(`the second is at byte ${at}, and the first at byte 2`),
  });
});

test('a token of 64 digits at the end of a row is not taken for wrapped Base64', async () => {
  const token = `eJ${'z'.repeat(62)}`;
  expect(await edit(`1\t${OLD}\t${token}\n${token}\t\n`)).toMatchObject({ status: 0 });
});

describe('data that starts like zlib and does not inflate', () => {
  const TOKEN = `789c${'ff'.repeat(100)}`;
  const statusOf = async (...lines) => {
    const { status, messages } = await edit(lines.join('\n'));
    return [status, /line (\d+): .*does not inflate/.exec(messages)?.[1]];
  };

  test('is a token in another column, in any row', async () => {
    expect(await statusOf(`${TOKEN}\t\\N`, `a\t${OLD}`, `${TOKEN}\t\\N`, `a,${TOKEN}\t\\N`)).toEqual([
      0,
      undefined,
    ]);
  });

  test("is damage in the stream's column, in any row", async () => {
    expect(await statusOf(`a\t${OLD}`, `b\t${TOKEN.slice(0, 30)}`)).toEqual([1, '2']);
    expect(await statusOf('id\tdata', `a\t${TOKEN}`, `b\t${OLD}`)).toEqual([1, '2']);
    expect(await statusOf(`a\t${OLD}`, `b\t${gzipSync(STREAM).toString('hex', 0, 11)}`)).toEqual([1, '2']);
  });

  test('is a hash if it is short, in a reply of redis-cli', async () => {
    expect(await statusOf(`1) "${OLD}"`, `2) "${TOKEN.slice(0, 64)}"`)).toEqual([0, undefined]);
  });
});

test.each([
  ['before', (commas) => commas + OLD],
  ['after', (commas) => OLD + commas],
])('millions of columns %s the stream fit in a small heap', (_name, line) => {
  const { status, stdout } = spawnSync(
    process.execPath,
    ['--max-old-space-size=64', MAIN, 'dump', '--lines'],
    {
      input: line(','.repeat(3e6)),
      env: BARE_ENV,
      maxBuffer: 2 ** 24,
    },
  );
  expect([status, JSON.parse(stdout).items]).toEqual([0, ['hi']]);
});

// With a pattern that backtracks, each of these would take hours.
test.each(['中', '-', ' ', '\\', '"",', '[1,', '\\254,'])('a column of 300,000 times %j is read', (piece) => {
  const { status, out } = cli(['dump', '--lines'], `${OLD}\n1\t${piece.repeat(300_000)}.\n`);
  expect([status, out]).toEqual([0, '{"line": 1, "key": null, "items": ["hi"]}\n']);
});
