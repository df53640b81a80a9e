// Builds dist/: CommonJS for Node, and ES modules for browsers and bundlers.

import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, resolve } from 'node:path';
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

/**
 * The file for a module that several entry points share. A file for each module would slow the start, and cost a
 * tenth of a short call in look-ups through `exports`.
 */
function sharedFileOf(id) {
  const [, folder, name] = /dist.esm.(\w+).([\w-]+)/.exec(id);
  if (name === 'index' && folder !== 'host' && id.endsWith('index.js')) return undefined;
  if (/^(base|host|simd|codec|string|stream)$/.test(folder) || name === 'format-error') return 'codec';
  return { format: 'data', data: 'data', serialization: 'serialization' }[folder];
}

/** Joins the ES modules into the CommonJS that Node loads. */
async function link(files) {
  const names = files.map((file) => /dist\/cjs\/(.*)\.js/.exec(file)[1]);
  const bundle = await rollup({
    input: Object.fromEntries(names.map((name) => [name, `dist/esm/${name}.js`])),
    external: [/^node:/],
    // Cesu8Str and Cesu8String name each other, in their methods only. Any other circle is a mistake.
    onwarn({ code, ids, message }) {
      const isMeant = code === 'CIRCULAR_DEPENDENCY' && ids.every((id) => /cesu8-str(ing)?\.js$/.test(id));
      if (!isMeant) throw new Error(message);
    },
  });
  await bundle.write({
    dir: 'dist/cjs',
    format: 'cjs',
    chunkFileNames: 'shared/[name].js',
    generatedCode: { constBindings: true },
    hoistTransitiveImports: false,
    manualChunks: sharedFileOf,
  });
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
await link([...entries.map((entry) => entry.require.default), manifest.bin.cesu8str]);
rmSync('dist/esm/cli', { recursive: true });
pruneDeclarations(entries);
entries.forEach(writeImportWrapper);
chmodSync(manifest.bin.cesu8str, 0o755);
