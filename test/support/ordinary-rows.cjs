// The columns that real tables have beside a serialized one. None of them holds a stream.

const { deflateSync, gzipSync } = require('node:zlib');

const bytes = (random, count) => Buffer.from(Uint8Array.from({ length: count }, () => random.below(256)));
const hex = (random, count) => bytes(random, count).toString('hex');
const number = (random, bound, digits) => `${1 + random.below(bound)}`.padStart(digits, '0');

const WORDS =
  `placed traced faced aced Ace each end effect the of and to in is that for byte bytes Buffer data x X b
SENT SAVED WAITING OBSOLETE GB KB HK eBay eAccount eNews eFile 78 120 172 31 0 5 05 -84 50% C:\\temp a/b rO0 H4s`.split(
    /\s/,
  );

const word = (random) => random.pick(WORDS);

/** The first letter of each script, and how many it has. */
const SCRIPTS = {
  Russian: [0x430, 32],
  Arabic: [0x627, 36],
  Hindi: [0x905, 53],
  Chinese: [0x4e00, 20_000],
  Korean: [0xac00, 11_172],
  emoji: [0x1f600, 80],
};

function prose(random, script, words) {
  const letter = () => String.fromCodePoint(script[0] + random.below(script[1]));
  const next = () => (script ? letter() + random.some(6, letter).join('') : word(random));
  return Array.from({ length: words }, () => next() + random.pick([' ', ' ', ' ', ' ', ', ', '. '])).join('');
}

const integers = (random, bound) => random.some(40, () => random.below(bound));

const KINDS = [
  (random) => [4, 2, 2, 2, 6].map((count) => hex(random, count)).join('-'),
  (random) => [4, 2, 2, 2, 6].map((count) => hex(random, count).toUpperCase()).join('-'),
  (random) => random.pick(['', '0x', '\\x']) + hex(random, random.pick([16, 20, 32, 64, 128])),
  (random) => bytes(random, random.pick([12, 32, 96, 300])).toString(random.pick(['base64', 'base64url'])),
  // Tokens that start like compressed data, which chance gives only once in 16,000.
  (random) => {
    const start = Buffer.from(random.pick(['789c', '7801', '78da', '1f8b08', 'aced']), 'hex');
    return Buffer.concat([start, bytes(random, 90)]).toString(random.pick(['hex', 'base64']));
  },
  (random) => [number(random, 12, 2), number(random, 28, 2), 2000 + random.below(30)].join('/'),
  (random) => new Date(1000 * random.below(2 ** 31)).toISOString(),
  (random) => `${random.below(300)}`,
  (random) => Array.from({ length: 6 }, () => hex(random, 1)).join(':'),
  word,
  (random) => `{${integers(random, 256)}}`,
  (random) =>
    `[${integers(random, 256)
      .map((each) => each - 128)
      .join(', ')}]`,
  (random) => JSON.stringify({ tags: random.some(4, () => word(random)), at: integers(random, 10) }),
  (random) => `/search?q=${encodeURIComponent(prose(random, random.pick(Object.values(SCRIPTS)), 3))}`,
  (random) => prose(random, undefined, 1 + random.below(30)),
  (random) => prose(random, random.pick(Object.values(SCRIPTS)), 1 + random.below(20)),
];

const compressedJson = (random) =>
  random
    .pick([gzipSync, deflateSync])(JSON.stringify(integers(random, 99)))
    .toString(random.pick(['hex', 'base64']));

const image = (random) =>
  Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), bytes(random, 50_000)]).toString(
    random.pick(['hex', 'base64']),
  );

/** How each export joins the columns of a row. */
const EXPORTS = {
  tabs: (columns) => columns.join('\t'),
  bars: (columns) => columns.join('|'),
  CSV: (columns) =>
    columns.map((text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)).join(),
};

/** Three ordinary columns, then `stream`, and then two more. */
function ordinaryRow(random, format, stream, hasImage) {
  const column = () => (random.oneIn(100) ? compressedJson(random) : random.pick(KINDS)(random));
  return EXPORTS[format]([
    column(),
    column(),
    column(),
    stream,
    column(),
    hasImage ? image(random) : column(),
  ]);
}

module.exports = { EXPORTS, ordinaryRow };
