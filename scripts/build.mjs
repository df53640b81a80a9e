// Builds dist/: CommonJS for Node, and ES modules for browsers and bundlers.

import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
import { linkCommonJs } from './link.mjs';

const require = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

/** Loading its compiler takes seconds, so this is passed over unless a source is newer than what was made. */
async function buildWebAssembly() {
  const timeOf = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const kernels = readdirSync('src/simd/kernels').map((name) => `src/simd/kernels/${name}`);
  const others = [
    'src/simd/contract.ts',
    'src/host/string-builtins.wat',
    'scripts/kernels.mjs',
    'package-lock.json',
  ];
  const made = ['src/simd/binary.generated.ts', 'src/host/string-builtins.generated.ts'];
  if (Math.max(...[...kernels, ...others].map(timeOf)) < Math.min(...made.map(timeOf))) return;
  const { buildKernels, buildStringBuiltins } = await import('./kernels.mjs');
  await buildKernels();
  await buildStringBuiltins();
}

/** ES modules go to dist/esm. The declarations go beside the CommonJS, which is what Node loads. */
function compile() {
  const output = ['--outDir', 'dist/esm', '--declaration', '--declarationDir', 'dist/cjs'];
  const format = ['--module', 'ES2022', '--moduleResolution', 'Bundler'];
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...output, ...format], {
    stdio: 'inherit',
  });
  writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
}

/** Removes the declarations that no entry point leads to. */
function pruneDeclarations(entries) {
  const needed = new Set(entries.map((entry) => resolve(entry.require.types)));
  for (const file of needed) {
    for (const [, path] of readFileSync(file, 'utf8').matchAll(/(?:from |import\()["'](\.[^"']*)\.js["']/g)) {
      needed.add(resolve(dirname(file), `${path}.d.ts`));
    }
  }
  const all = readdirSync('dist/cjs', { recursive: true }).map((name) => resolve('dist/cjs', name));
  for (const file of all.filter((each) => each.endsWith('.d.ts') && !needed.has(each))) rmSync(file);
}

/** In Node, `import` re-exports the CommonJS build, so a program that mixes the two has one of each class. */
function writeImportWrapper(entry) {
  const file = entry.require.default;
  const names = Object.keys(require(resolve(file))).join(', ');
  writeFileSync(entry.import.node, `import entry from './index.js';\nexport const { ${names} } = entry;\n`);
  writeFileSync(entry.import.types, "export * from './index.js';\n");
}

const entries = Object.values(manifest.exports).filter((entry) => entry.import);
rmSync('dist', { recursive: true, force: true });
await buildWebAssembly();
compile();
await linkCommonJs([...entries.map((entry) => entry.require.default), manifest.bin.cesu8str]);
rmSync('dist/esm/cli', { recursive: true });
pruneDeclarations(entries);
entries.forEach(writeImportWrapper);
chmodSync(manifest.bin.cesu8str, 0o755);
