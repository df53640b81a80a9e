// Runs on any host: the methods of a Cesu8Str, beside decoding its bytes and using the string.

import { Cesu8Str, decode, encode } from 'cesu8str';
import { generate } from '../texts.mjs';
import { time, use } from '../timing.mjs';

const MUTF8 = 'mutf-8';

/** Each job goes through this many texts, so that no branch is learnt and the loop around it costs nothing. */
const countFor = (length) => (length > 1000 ? 4 : 64);

/** Neither text has its needle, so every search reads all of it. Equal texts are the worst case of a comparison. */
const NEEDLES = { latin: 'needle', cyrillic: 'иголка' };

function casesOf(script, length) {
  const all = generate(script, countFor(length) * length);
  return Array.from({ length: countFor(length) }, (_, i) => {
    const bytes = encode(all.slice(i * length, (i + 1) * length), MUTF8);
    const twin = bytes.slice();
    const text = decode(bytes, MUTF8);
    const [str, other] = [bytes, twin].map((each) => Cesu8Str.fromCesu8(each, MUTF8));
    const [start, end] = [text.slice(0, 6), text.slice(-6)];
    return { bytes, twin, text, str, other, start, end, buffer: globalThis.Buffer?.from(bytes) };
  });
}

// Each job has a loop of its own, so that the engine can inline its one call, as it would in a user's program.
// prettier-ignore
const jobsFor = (cases, needle) => ({
  includes: [() => { for (const c of cases) use(c.str.includes(needle)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8).includes(needle)); }],
  indexOf: [() => { for (const c of cases) use(c.str.indexOf(needle)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8).indexOf(needle)); }],
  startsWith: [() => { for (const c of cases) use(c.str.startsWith(c.start)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8).startsWith(c.start)); }],
  endsWith: [() => { for (const c of cases) use(c.str.endsWith(c.end)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8).endsWith(c.end)); }],
  equals: [() => { for (const c of cases) use(c.str.equals(c.other)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8) === decode(c.twin, MUTF8)); }],
  compareTo: [() => { for (const c of cases) use(c.str.compareTo(c.other)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8) < decode(c.twin, MUTF8)); }],
  'equals, an equal string': [() => { for (const c of cases) use(c.str.equals(c.text)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8) === c.text); }],
  'equals, another string': [() => { for (const c of cases) use(c.str.equals(cases[0].text)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8) === cases[0].text); }],
  'compareTo, an equal string': [() => { for (const c of cases) use(c.str.compareTo(c.text)); }, () => { for (const c of cases) use(decode(c.bytes, MUTF8) < c.text); }],
});

// prettier-ignore
const jobsBesideBuffer = (cases, needle) => ({
  "includes / Buffer's": [() => { for (const c of cases) use(c.str.includes(needle)); }, () => { for (const c of cases) use(c.buffer.includes(needle)); }],
  "equals / Buffer's": [() => { for (const c of cases) use(c.str.equals(c.other)); }, () => { for (const c of cases) use(c.buffer.equals(c.twin)); }],
});

function check({ str, other, text, start, end }, needle) {
  const isRight =
    str.includes(needle) === text.includes(needle) &&
    str.includes(end) &&
    str.startsWith(start) &&
    str.endsWith(end) &&
    [other, text].every((each) => str.equals(each) && str.compareTo(each) === 0);
  if (!isRight) throw new Error('a wrong result');
}

/** For each script and length, how many times as fast each job is. */
export default function measure(columns) {
  return columns.map(([script, length]) => {
    const cases = casesOf(script, length);
    const needle = NEEDLES[script];
    for (const each of cases) check(each, needle);
    const hasBuffer = globalThis.Buffer && length > 1000;
    const jobs = { ...jobsFor(cases, needle), ...(hasBuffer && jobsBesideBuffer(cases, needle)) };
    const ratios = Object.entries(jobs).map(([name, [ours, theirs]]) => {
      const times = time({ ours, theirs }, { rounds: 9, milliseconds: 6, settleFor: 0 });
      return [name, times.theirs / times.ours];
    });
    return Object.fromEntries(ratios);
  });
}
