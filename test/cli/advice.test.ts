// Advice is in the command line's words, is given where it helps, and works.

import { cli } from '../support/cli';
import { fromHex, joined, SAMPLES } from '../support/data';

const run = (line, input) => cli(line.split(' '), input);
const LONE = fromHex('61 eda0bd 62');
const EMOJI = fromHex('aced0005 740004 f09f9880');

test.each([
  ['convert -f cesu-8 -t utf-8 --tolerate surrogate', LONE, ['--lossy']],
  ['convert -f cesu-8 -t utf-8', LONE, ['--lossy']],
  ['convert -f cesu-8 -t mutf-8', LONE, ['--tolerate surrogate', '--lossy']],
  ['convert -f mutf-8 -t utf-8', fromHex('c181'), ['--tolerate overlong']],
  ['check -e cesu-8', LONE, ['--tolerate surrogate']],
  ['dump', EMOJI, ['--tolerate four-byte']],
  ['edit', EMOJI, ['--tolerate four-byte']],
  ['dump', joined('abc', SAMPLES.order), ['--offset 3']],
  ['classes --offset 1', joined('abc', SAMPLES.order), ['--offset 3']],
  ['edit', Buffer.from(joined('abcd', SAMPLES.order)).toString('base64'), ['--offset 4']],
])('%s: case %#', (line, input, options) => {
  const { status, err } = run(line, input);
  expect([status, err.match(/--\w+( (?!replaces)[\w-]+)?/g)]).toEqual([1, options]);
  for (const option of options) expect(run(`${line} ${option}`, input).status).toBe(0);
});

test.each(['max-memory', 'max-depth', 'max-objects'])('a limit names --%s', (option) => {
  for (const command of ['dump', 'edit']) {
    const { err } = run(`${command} --${option} 1`, SAMPLES.order);
    expect([err.includes(`raise --${option}`), err.match(/max[A-Z]/)]).toEqual([true, null]);
  }
});

test.each([
  ['convert -f mutf-8 -t utf-8', joined(LONE, [0xff], '\ufffd'), '2 faults'],
  ['convert -f mutf-8 -t mutf-8', joined(LONE, [0xff], '\ufffd'), '1 fault'],
  [
    'convert -f utf-8 -t cesu-8',
    joined(...Array(3).fill(joined('a'.repeat(65_535), [0xe2, 0x82]))),
    '3 faults',
  ],
  ['convert -f utf-8 -t cesu-8', '\ufffd😀', undefined],
  ['dump', fromHex('aced0005 740006 ff61ffefbfbd 71007e0000'), '2 faults'],
  ['dump --lines', 'aced0005740001ff\naced0005740001ff\n', '2 faults'],
  ['dump', SAMPLES.order, undefined],
])('%s --lossy says how many faults it replaced: case %#', (line, input, count) => {
  const err = count ? `cesu8str: (standard input): --lossy replaced ${count} with U+FFFD\n` : '';
  expect(run(`${line} --lossy`, input)).toMatchObject({ status: 0, err });
});
