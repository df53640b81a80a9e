import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { realTexts } from './real-texts.mjs';
import { CHARACTERS, generate } from './texts.mjs';

/** Real text has too little of these, so they are generated. */
const GENERATED = ['sparse emoji', 'emoji', 'mixed'];

/** Name and text: the JDK's own messages, or the start of each file in `corpus`; and then the generated texts. */
export function loadTexts(corpus) {
  const generated = GENERATED.map((script) => [script, generate(script, CHARACTERS)]);
  return [...(corpus ? textsIn(corpus) : realTexts()), ...generated];
}

function textsIn(corpus) {
  const start = (name) => [...readFileSync(join(corpus, name), 'utf8')].slice(0, CHARACTERS).join('');
  const names = readdirSync(corpus).filter((name) => name.endsWith('.txt'));
  if (names.length === 0) throw new Error(`${corpus} has no .txt files`);
  return names.map((name) => [parse(name).name, start(name)]);
}
