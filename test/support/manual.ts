// Running the examples in the README and under docs/.

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { BARE_ENV } from './cli';
import { fixturePath, ROOT } from './data';

export const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];

export function blocksOf(page, language) {
  const blocks = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)\n([^]*?)^```$/gm)];
  return blocks.filter((block) => block[1] === language).map((block) => block[2]);
}

/** Makes `folder` look like a user's project that has the files which the examples name. */
export function furnish(folder) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/cesu8str'));
  for (const name of ['java-class-tools', 'mutf-8', 'iconv-lite']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  for (const name of [
    'greeting.bin',
    'classes/sample/Greeter.class',
    'streams/session.ser',
    'streams/cycles.ser',
    'streams/cart.ser',
    'streams/primitives.ser',
    'streams/own-first.ser',
    'classes.dex',
  ]) {
    copyFileSync(fixturePath(name), join(folder, basename(name)));
  }
  return folder;
}

/** Runs `code` with each `// → value` and `// throws Name: text` as an assertion. It must have one, and print nothing. */
export function runExample(folder, code, name = 'example.mjs') {
  const checked = code
    .replace(/^(.+); \/\/ → (.+)$/gm, 'assert.deepStrictEqual($1, $2);')
    .replace(/^(.+); \/\/ throws (\w+)(?:: (.+))?$/gm, (_line, action, type, message) => {
      return `assert.throws(() => ${action}, ${JSON.stringify({ name: type, message })});`;
    });
  expect(checked).toContain('assert.');
  expect(checked).not.toMatch(/→|\/\/ throws/);
  const header = name.endsWith('.mjs')
    ? "import assert from 'node:assert';"
    : "const assert = require('node:assert');";
  writeFileSync(join(folder, name), `${header}\n${checked}`);
  const { status, stdout, stderr } = spawnSync(process.execPath, [name], {
    cwd: folder,
    env: BARE_ENV,
    encoding: 'utf8',
  });
  expect([stdout + stderr, status]).toEqual(['', 0]);
}
