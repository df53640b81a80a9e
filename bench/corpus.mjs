import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { CHARACTERS, generate, SCRIPTS } from './texts.mjs';

/** No file of a corpus stands in for these. */
const ALWAYS_GENERATED = ['accents', 'prose', 'sparse emoji', 'mixed'];

/** Name and text: the start of each file in `corpus`, or else generated scripts. */
export function loadTexts(corpus) {
  const generated = (script) => [script, generate(script, CHARACTERS)];
  if (!corpus) return Object.keys(SCRIPTS).map(generated);
  const start = (name) => [...readFileSync(join(corpus, name), 'utf8')].slice(0, CHARACTERS).join('');
  const names = readdirSync(corpus).filter((name) => name.endsWith('.txt'));
  if (names.length === 0) throw new Error(`${corpus} has no .txt files`);
  return [...names.map((name) => [parse(name).name, start(name)]), ...ALWAYS_GENERATED.map(generated)];
}
