export const CHARACTERS = 20_000;

/** One letter in `count` is from `range`, and the others are ASCII. */
const among = (count, range) => [range, ...Array(count - 1).fill([0x61, 0x7a])];

/** Ranges of code points for the letters of a word, each equally likely, and the longest word. */
export const SCRIPTS = {
  latin: { ranges: [[0x61, 0x7a]], word: 10 },
  accents: { ranges: among(33, [0xe0, 0xfc]), word: 10 },
  prose: { ranges: [...among(33, [0xe0, 0xfc]), ...among(66, [0x2018, 0x201d])], word: 10 },
  'sparse emoji': { ranges: among(50, [0x1f300, 0x1f64f]), word: 10 },
  cyrillic: { ranges: [[0x430, 0x44f]], word: 10 },
  devanagari: { ranges: [[0x905, 0x94d]], word: 10 },
  han: { ranges: [[0x4e00, 0x9fff]], word: 60 },
  emoji: { ranges: [[0x1f300, 0x1f64f]], word: 200 },
  // prettier-ignore
  mixed: { ranges: [[0x41, 0x5a], [0x61, 0x7a], [0x61, 0x7a], [0xe0, 0xff], [0, 0], [0x1f300, 0x1f64f]], word: 10 },
};

/** Seeded words that never repeat as a pattern, so a branch predictor cannot learn them from a short cycle. */
export function generate(script, length, seed = 1) {
  const { ranges, word } = SCRIPTS[script];
  let state = seed;
  const below = (bound) =>
    Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * bound);
  const chars = [];
  while (chars.length < length) {
    for (let left = 1 + below(word); left > 0; left--) {
      const [first, last] = ranges[below(ranges.length)];
      chars.push(String.fromCodePoint(first + below(last - first + 1)));
    }
    chars.push(' ');
  }
  return chars.slice(0, length).join('');
}
