import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cli } from '../support/cli';
import { fromHex, joined, scratchFolder } from '../support/data';

const folder = scratchFolder();

test.each([
  ['', 'utf-8, cesu-8, mutf-8'],
  ['61 00', 'utf-8, cesu-8'],
  ['f09f9880', 'utf-8'],
  ['eda0bd edb880', 'cesu-8, mutf-8'],
  ['eda0bd', 'mutf-8'],
])('"%s" fits %s', (hex, encodings) => {
  expect(cli(['check'], fromHex(hex))).toMatchObject({
    status: 0,
    out: `(standard input): valid ${encodings}\n`,
    err: '',
  });
});

test.each([65_533, 65_535, 65_536, 200_000])('a fault at byte %i has its line, cause and bytes', (offset) => {
  writeFileSync(join(folder, 'data'), joined('\n'.repeat(offset), fromHex('f09f9880')));
  const { status, out, err } = cli(['check', '-e', 'mutf8', 'data'], '', folder);
  expect([status, out]).toEqual([1, 'data: not valid mutf-8\n']);
  expect(err).toBe(
    `cesu8str: data: line ${offset + 1}: invalid mutf-8 at byte ${offset} (F0 9F 98 80): ` +
      'this is a 4-byte UTF-8 character; is the input utf-8? If not, --tolerate four-byte accepts it\n  bytes: 0A 0A 0A 0A 0A 0A [F0 9F 98 80]\n',
  );
});

test('a mixed file shows what stops each encoding, furthest first', () => {
  expect(cli(['check'], fromHex('f09f9880 eda0bdedb880')).err).toMatch(
    /invalid utf-8 at byte 4[^]*invalid cesu-8 at byte 0/,
  );
});

test('it goes on to the other files, and exits with the worst status', () => {
  writeFileSync(join(folder, 'bad'), fromHex('ff'));
  writeFileSync(join(folder, 'go\x1bod'), 'a');
  expect(cli(['check', '-e', 'utf8', 'missing', 'bad', 'go\x1bod'], '', folder)).toMatchObject({
    status: 2,
    out: 'bad: not valid utf-8\ngo\\u001bod: valid utf-8\n',
  });
});

test.each([
  ['CP1251', 'cff0e8e2e5f220ece8f0'],
  ['GBK', 'd5e2cac7d6d0cec4cec4b1be'],
])('%s is not called a Western code page', (_name, hex) => {
  const { status, err } = cli(['check'], fromHex(hex));
  expect([status, /1252|Latin/i.test(err), err.includes('a legacy code page')]).toEqual([1, false, true]);
});

test('names that are separated by NULs are not called UTF-16, but Cyrillic in UTF-16 is', () => {
  expect(cli(['check'], './a.txt\0./b.txt\0./c\0').err).toBe('');
  expect(cli(['check'], Buffer.from('привет мир', 'utf16le')).err).toContain('UTF-16LE');
});

test('--all gives every fault on a line, and their count, across chunks', () => {
  const input = joined('😀\n', [0xff], '\n'.repeat(70_000), [0xc3], 'a\n', [0xe2, 0x82]);
  const places = ({ err }) =>
    err
      .split('\n')
      .slice(0, -1)
      .map((line) => /line (\d+): invalid \S+ at byte (\d+)/.exec(line).slice(1).map(Number));
  const result = cli(['check', '--all'], input);
  expect([result.status, result.out]).toEqual([
    1,
    '(standard input): not valid utf-8, cesu-8, mutf-8; 3 faults as utf-8\n',
  ]);
  expect(places(result)).toEqual([
    [2, 5],
    [70_002, 70_006],
    [70_003, 70_009],
  ]);
  expect(places(cli(['check', '--all', '-e', 'cesu-8'], input))).toHaveLength(4);
  expect(places(cli(['check', '--all', '-e', 'cesu-8', '--tolerate', 'four-byte'], input))).toHaveLength(3);
  expect(cli(['check', '--all'], '😀')).toMatchObject({
    status: 0,
    out: '(standard input): valid utf-8\n',
    err: '',
  });
});
