// Running the examples in the README and under docs/.

import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { transformSync } from 'esbuild';
import { zipSync } from 'fflate';
import { BARE_ENV } from './cli';
import { fixture, fixturePath, ROOT } from './data';

export const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];

/** A block's label may have a second word, which names the suite that runs it. */
export function blocksOf(page, language) {
  const blocks = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```([\w ]*)\n([^]*?)^```$/gm)];
  return blocks.filter((block) => block[1] === language).map((block) => block[2]);
}

export const ENTRIES = ['', '/classfile', '/dex', '/jni', '/data', '/serialization'].map(
  (path) => `cesu8str${path}`,
);

/** Each `@example` of the source, with the imports that it takes for granted. */
export function sourceExamples() {
  const load = createRequire(join(ROOT, 'package.json'));
  const imports = ENTRIES.map(
    (entry) =>
      `import { ${Object.keys(load(entry)).filter((name) => name !== 'FormatError')} } from '${entry}';`,
  );
  const header = ["import { readFileSync } from 'node:fs';", ...imports, ''].join('\n');
  return readdirSync(join(ROOT, 'src'), { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .flatMap((name) =>
      [...readFileSync(join(ROOT, 'src', name), 'utf8').matchAll(/@example\n([^]*?)\*\//g)].map(
        ([, code]) => [name, header + code.replace(/^ *\* ?/gm, '')],
      ),
    );
}

/** Makes `folder` look like a user's project that has the files which the examples name. */
export function furnish(folder) {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/cesu8str'));
  for (const name of ['java-class-tools', 'mutf-8', 'iconv-lite', 'fflate']) {
    symlinkSync(join(ROOT, 'node_modules', name), join(folder, 'node_modules', name));
  }
  for (const name of [
    'greeting.bin',
    'classes/sample/Greeter.class',
    'client/Client.class',
    'streams/session.ser',
    'streams/cycles.ser',
    'streams/cart.ser',
    'streams/primitives.ser',
    'streams/own-first.ser',
    'streams/order.ser',
    'classes.dex',
  ]) {
    copyFileSync(fixturePath(name), join(folder, basename(name)));
  }
  writeFileSync(join(folder, 'app.jar'), zipSync({ 'Client.class': fixture('client/Client.class') }));
  return folder;
}

/** Runs `code` with each `// → value` and `// throws Name: text` as an assertion. It must have one, and print nothing. */
export function runExample(
  folder,
  code,
  name = 'example.mjs',
  { command = [process.execPath], env = {} } = {},
) {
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
  writeFileSync(join(folder, name), transformSync(`${header}\n${checked}`, { loader: 'ts' }).code);
  const { status, stdout, stderr } = spawnSync(command[0], [...command.slice(1), name], {
    cwd: folder,
    env: { ...BARE_ENV, ...env },
    encoding: 'utf8',
  });
  expect([stdout + stderr, status]).toEqual(['', 0]);
}
