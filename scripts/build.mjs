// Builds dist/: CommonJS for Node, and ES modules for browsers and bundlers.

import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { rollup } from 'rollup';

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

/** One file for each module would cost a tenth of a short call, in look-ups through `exports` objects. */
async function linkCommonJs(files) {
  const name = (file) => /dist\/cjs\/(.*)\.js/.exec(file)[1];
  const bundle = await rollup({
    input: Object.fromEntries(files.map((file) => [name(file), `dist/esm/${name(file)}.js`])),
    external: [/^node:/],
    // Cesu8Str and Cesu8String name each other, in their methods only.
    onwarn: (warning, warn) => warning.code === 'CIRCULAR_DEPENDENCY' || warn(warning),
  });
  await bundle.write({
    dir: 'dist/cjs',
    format: 'cjs',
    chunkFileNames: 'chunks/[name].js',
    dynamicImportInCjs: false,
  });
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
entries.forEach(writeImportWrapper);
chmodSync(manifest.bin.cesu8str, 0o755);
