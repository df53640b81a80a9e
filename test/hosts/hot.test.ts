// Jest's sandbox keeps code from being optimised as it is for users, so these run in a plain process of each host.

import { join } from 'node:path';
import { HOSTS } from '../../scripts/hosts/install.cjs';
import { runOn } from '../../scripts/hosts/run.cjs';
import { ENCODINGS, fixture } from '../support/data';
import { javaCompare, referenceEncode, referenceIndexOf } from '../support/reference';

/** How many code units and bytes of `text` fit in `size` bytes, with no character split. */
function fitting(text, encoding, size) {
  const fitted = { size, read: 0, written: 0 };
  for (const character of text) {
    const { length } = referenceEncode(character, encoding);
    if (fitted.written + length > size) break;
    fitted.read += character.length;
    fitted.written += length;
  }
  return fitted;
}

function expectedIn(encoding, text) {
  const decoded = encoding === 'mutf-8' ? text : text.toWellFormed();
  const bytes = [...referenceEncode(decoded, encoding)];
  const sizes = [3 * text.length, bytes.length, bytes.length - 1, text.length];
  return {
    bytes,
    decoded,
    faultAt: decoded === text ? null : text.search(/\p{Cs}/u),
    fittings: sizes.map((size) => fitting(decoded, encoding, size)),
  };
}

/** Parts of `text` from its middle and its end, one of which is half of any pair there, and the byte offset of each. */
function searchesIn(text) {
  const middle = text.length >> 1;
  const spans = [
    [middle - 3, middle + 3],
    [middle, middle + 1],
    [text.length - 5, text.length],
    [1, text.length],
  ];
  return spans.map(([start, end]) => {
    const index = referenceIndexOf(text, text.slice(start, end));
    return { start, end, offset: index < 0 ? -1 : referenceEncode(text.slice(0, index), 'mutf-8').length };
  });
}

function othersBeside(text) {
  return [text, `${text.slice(0, -1)}\0`, text.slice(0, 3)].map((other) => ({
    text: other,
    bytes: [...referenceEncode(other, 'mutf-8')],
    order: javaCompare(text, other),
  }));
}

function sample(name, text) {
  const modified = [...referenceEncode(text, 'mutf-8')];
  const record = [modified.length >> 8, modified.length & 0xff, ...modified];
  return {
    name: `${name} (${text.length} code units)`,
    text,
    cString: [...modified, 0],
    record,
    searches: searchesIn(text),
    others: othersBeside(text),
    stream: [0xac, 0xed, 0, 5, 0x74, ...record],
    chars: [...Buffer.from(text, 'utf16le').swap16()],
    ...Object.fromEntries(ENCODINGS.map((encoding) => [encoding, expectedIn(encoding, text)])),
  };
}

const ascii = (length) => ''.padEnd(length, 'Hello, world. ');
const amid = (length, odd) => ascii(length >> 1) + odd + ascii(length >> 1);

const KINDS = {
  ASCII: ascii,
  'one accent': (length) => amid(length, 'é'),
  'one NUL': (length) => amid(length, '\0'),
  'one emoji': (length) => amid(length, '😀'),
  'half a pair at the end': (length) => `${ascii(length - 1)}\ud83d`,
  'half a pair at the start': (length) => `\ude00${ascii(length - 1)}`,
  Russian: (length) => ''.padEnd(length, 'Привет, мир. '),
  'Chinese with full-width commas': (length) => ''.padEnd(length, '你好，世界。'),
  'the same with half a pair': (length) => ''.padEnd(length - 2, '你好，世界。') + '\ud83d界',
};

/** One length for each path: the loop, the kernels, and each way to the host's encoder. */
const LENGTHS = [14, 28, 58, 140, 1100];

const everyKind = (lengths) =>
  Object.entries(KINDS).flatMap(([name, make]) => lengths.map((length) => sample(name, make(length))));

const WRITERS = ['writeUTF', 'writeCString', 'encodeInto in mutf-8', 'encodedLength in mutf-8'];

/** Each story runs in a new process, so that it starts with cold code. */
const STORIES = {
  'a truncated text, over and over': [
    {
      rounds: 2000,
      holders: ['a slice of a two-byte string'],
      samples: [sample('half a pair at the end', KINDS['half a pair at the end'](14))],
    },
  ],
  'a long run of ASCII, and then an accent': [
    { rounds: 60_000, holders: ['flat'], only: WRITERS, samples: [sample('ASCII', ascii(58))] },
    { rounds: 600, holders: ['flat'], only: WRITERS, samples: [sample('one accent', amid(58, 'é'))] },
    { rounds: 5, samples: everyKind(LENGTHS) },
  ],
  'every kind of text, held in every way': [
    { rounds: 5, samples: everyKind(LENGTHS) },
    { rounds: 80, samples: everyKind(LENGTHS.slice(0, -1)) },
    { rounds: 5, samples: everyKind([...LENGTHS, 4200]) },
  ],
};

const classFile = [...fixture('classes/sample/Greeter.class')];

describe.each(HOSTS)('%s', (host) => {
  test.each(Object.entries(STORIES))('%s', async (_story, phases) => {
    const { checks, failures } = await runOn(host, join(__dirname, 'hot.mjs'), { phases, classFile });
    expect(failures).toEqual([]);
    expect(checks).toBeGreaterThan(50_000);
  });
});

// Node 20 allows no array of more than 4 GiB.
test.each([
  ['Node', 2 ** 32],
  ...['Node 22.7', 'Node 22', 'Node 24', 'Node 26', 'Deno'].map((host) => [host, 2 ** 32 + 4096]),
  ['Bun', 2 ** 32],
])('%s writes to, and reads from, an array of %d bytes', async (host, size) => {
  const samples = ['ASCII', 'one accent', 'Russian'].map((name) =>
    sample(name, KINDS[name](name === 'ASCII' ? 58 : 140)),
  );
  expect(await runOn(host, join(__dirname, 'huge.mjs'), { size, samples })).toEqual([]);
});
