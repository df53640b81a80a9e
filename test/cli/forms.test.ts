// Streams in every notation, inside lines of many forms, known and unknown. These call the commands' parts in this
// process, since a process for each case would allow too few.

import { join } from 'node:path';
import fc from 'fast-check';
import { Rows } from '../../src/cli/input/rows';
import { deserialize, serialize } from '../../src/serialization';
import '../support/arbitraries';
import { scratchFolder } from '../support/data';
import { COMPRESSIONS, NOTATIONS } from '../support/notations';
import { editedLines, pastedValue, readingOf } from '../support/rows';

const path = join(scratchFolder(), 'input');

const valueIn = (text) =>
  new Rows(readingOf(path)).attempt({ number: 1, text }, ({ bytes }) => deserialize(bytes)[0]);
const cellOf = (value, compression, notation) =>
  NOTATIONS[notation](COMPRESSIONS[compression](Buffer.from(serialize(value))));

test.each(Object.keys(NOTATIONS))('%s gives the same with and without --lines', async (notation) => {
  const value = ['old', 'a,"b"|\\;\' é'.repeat(20)];
  for (const compression of Object.keys(COMPRESSIONS)) {
    const text = cellOf(value, compression, notation);
    const result = await pastedValue(path, `${text}\n`);
    expect([compression, result, valueIn(text)]).toEqual([compression, value, value]);
  }
});

const csv = (text) => `"${text.replaceAll('"', '""')}"`;

/** Each puts one or two cells in a line. The first five are exports that must work. */
const LINES = {
  alone: (a) => a,
  tabs: (a) => `7\t${a}\tx`,
  psql: (a) => `7|${a}`,
  COPY: (a) => `7\t${/^[\\x][^x]|^\\x/.test(a) ? a.replaceAll('\\', '\\\\') : a}`,
  'CSV with quotes': (a) => `7,${/^[[{bX]|^"/.test(a) ? a : csv(a)},x`,
  'two columns': (a, b) => `7\t${a}\t${b}`,
  'two words': (a, b) => `${a} ${b}`,
  'SQL, last': (a) => `INSERT INTO t VALUES(1,${a});`,
  'SQL, first': (a) => `INSERT INTO t VALUES(${a},1);`,
  'SQL, two': (a, b) => `(${a},${b},1),`,
  'SQL string': (a) => `INSERT INTO t VALUES (1, '${a.replaceAll("'", "''")}', 2);`,
  JSON: (a) => JSON.stringify({ id: 1, data: a }),
  'JSON array': (a) => JSON.stringify([1, a]),
  'JSON beside a column': (a, b) => `${JSON.stringify({ data: a })}\t${b}`,
  XML: (a) => `<row id="1">${a}</row>`,
  log: (a) => `12:00 saved state=${a} in 3 ms`,
  URL: (a, b) => `${b}\t/cart?state=${a}&page=2`,
};
const KNOWN = Object.keys(LINES).slice(0, 5);

const keyOf = (table) => fc.constantFrom(...Object.keys(table));
const cells = fc.record({
  text: fc.string({ maxLength: 300, size: 'max' }),
  compression: keyOf(COMPRESSIONS),
  notation: keyOf(NOTATIONS),
});

test('with status 0, every stream in a line has been edited', async () => {
  const property = fc.asyncProperty(keyOf(LINES), cells, cells, async (form, ...two) => {
    // Where spaces are part of the notation, two values with a space between them are one.
    fc.pre(form !== 'two words' || !['spaced hex', 'octal'].includes(two[0].notation));
    const texts = two.map(({ text, compression, notation }) => cellOf(['old', text], compression, notation));
    // A sound row comes first, so that a line which is passed over would not fail for want of any stream.
    const input = `${cellOf(['old'], 'none', 'hex')}\n${LINES[form](...texts)}\n`;
    const { status, output, messages } = await editedLines(path, input, '/0/0');
    if (status !== 0) {
      expect([form, messages]).toEqual([
        expect.not.stringMatching(`^(${KNOWN.join('|')})$`),
        expect.not.stringContaining('damaged'),
      ]);
      return;
    }
    expect(LINES[form].length).toBe(1);
    expect(valueIn(output.split('\n')[1])).toEqual(['new', two[0].text]);
  });
  await fc.assert(property, { numRuns: 1500 });
});

const SINGLE = Object.keys(NOTATIONS).filter((name) => !name.includes(' of '));

describe.each(SINGLE)('inside %s', (outer) => {
  const sound = cellOf(['old'], 'none', 'hex');
  const inners = SINGLE.flatMap((inner) => ['none', 'gzip', 'zlib'].map((each) => [inner, each]));

  test('whatever dump reads, --lines edits or refuses', async () => {
    const faults = [];
    let read = 0;
    for (const [inner, compression] of inners) {
      const text = NOTATIONS[outer](Buffer.from(cellOf(['old', 'x'], compression, inner), 'latin1'));
      if (!(await pastedValue(path, text).catch(() => undefined))) continue;
      read++;
      const edit = (line) => editedLines(path, `1\t${sound}\t\n${line}\n`, '/0/0');
      for (const before of ['2\t', '2\t\t']) {
        const { status, output } = await edit(before + text);
        const edited = status === 0 && output.split('\n')[1].slice(before.length);
        const value = edited && (await pastedValue(path, Buffer.from(edited, 'latin1')));
        if (status === 0 && value.join() !== 'new,x')
          faults.push(`${inner}, ${compression}, ${before.length}`);
      }
      const asSecond = await edit(`2\t${sound}\t${text}`);
      if (!asSecond.messages.includes('more than one stream'))
        faults.push(`${inner}, ${compression}, second`);
    }
    expect([faults, read > 30]).toEqual([[], true]);
  });
});
