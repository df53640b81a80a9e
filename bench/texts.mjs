import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';

const CHARACTERS = 20_000;

/** Ranges of code points for the letters of a word, each equally likely, and the longest word. */
const SCRIPTS = {
  latin: { ranges: [[0x61, 0x7a]], word: 10 },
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

/** Name and text: the start of each file in `corpus`, or else generated scripts; and always the mixed text. */
export function loadTexts(corpus) {
  const generated = (script) => [script, generate(script, CHARACTERS)];
  if (!corpus) return Object.keys(SCRIPTS).map(generated);
  const start = (name) => [...readFileSync(join(corpus, name), 'utf8')].slice(0, CHARACTERS).join('');
  const names = readdirSync(corpus).filter((name) => name.endsWith('.txt'));
  if (names.length === 0) throw new Error(`${corpus} has no .txt files`);
  return [...names.map((name) => [parse(name).name, start(name)]), generated('mixed')];
}
