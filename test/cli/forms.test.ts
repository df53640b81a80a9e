// Streams in every notation, inside lines of many forms, known and unknown. These call the commands' parts in this
// process, since a process for each case would allow too few.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { parseEdits } from '../../src/cli/edit/arguments';
import { Edits } from '../../src/cli/edit/edit';
import { editLines } from '../../src/cli/edit/edit-lines';
import { Rows } from '../../src/cli/input/rows';
import { readWhole } from '../../src/cli/input/stream-options';
import { Base64Writer } from '../../src/cli/output/base64';
import { deserialize, serialize } from '../../src/serialization';
import '../support/arbitraries';
import { scratchFolder } from '../support/data';
import { COMPRESSIONS, NOTATIONS } from '../support/notations';

const path = join(scratchFolder(), 'input');
const reading = { path, options: {}, offset: 0, hasHeader: true, maxHeld: 2 ** 24 };

let messages;
beforeEach(() => {
  messages = '';
  jest.spyOn(process.stderr, 'write').mockImplementation((text) => Boolean((messages += text)));
});
afterEach(() => jest.restoreAllMocks());

const valueIn = (text) =>
  new Rows(reading).attempt({ number: 1, text }, ({ bytes }) => deserialize(bytes)[0]);
const cellOf = (value, compression, notation) =>
  NOTATIONS[notation](COMPRESSIONS[compression](Buffer.from(serialize(value))));

test.each(Object.keys(NOTATIONS))('%s gives the same with and without --lines', async (notation) => {
  const value = ['old', 'a,"b"|\\;\' é'.repeat(20)];
  for (const compression of Object.keys(COMPRESSIONS)) {
    const text = cellOf(value, compression, notation);
    writeFileSync(path, `${text}\n`);
    const { result } = await readWhole(reading, (bytes) => deserialize(bytes)[0]);
    expect([compression, result, valueIn(text), messages]).toEqual([compression, value, value, '']);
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
  const edits = new Edits(parseEdits([['set', '/0/0=new']]), reading, 'strict');
  const property = fc.asyncProperty(keyOf(LINES), cells, cells, async (form, ...two) => {
    // Where spaces are part of the notation, two values with a space between them are one.
    fc.pre(form !== 'two words' || !['spaced hex', 'octal'].includes(two[0].notation));
    const texts = two.map(({ text, compression, notation }) => cellOf(['old', text], compression, notation));
    // A sound row comes first, so that a line which is passed over would not fail for want of any stream.
    writeFileSync(path, `${cellOf(['old'], 'none', 'hex')}\n${LINES[form](...texts)}\n`);
    let output = '';
    messages = '';
    const status = await editLines(edits, reading, new Base64Writer(), async (bytes) => {
      output += bytes.toString('latin1');
    });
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
