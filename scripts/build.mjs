// Builds dist/: CommonJS for Node, and ES modules for browsers and bundlers.

import { execFileSync } from 'node:child_process';
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { buildKernels } from './kernels.mjs';

const require = createRequire(import.meta.url);
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));

function tsc(...flags) {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), ...flags], { stdio: 'inherit' });
}

/** In Node, `import` re-exports the CommonJS build, so a program that mixes the two has one of each class. */
function writeImportWrapper(entry) {
  const file = entry.require.default;
  const names = Object.keys(require(resolve(file))).join(', ');
  writeFileSync(entry.import.node, `import entry from './index.js';\nexport const { ${names} } = entry;\n`);
  writeFileSync(entry.import.types, "export * from './index.js';\n");
}

rmSync('dist', { recursive: true, force: true });
await buildKernels();
tsc('--outDir', 'dist/cjs', '--declaration');
tsc('--outDir', 'dist/esm', '--module', 'ES2022', '--moduleResolution', 'Bundler', '--noCheck');
rmSync('dist/esm/cli', { recursive: true, force: true });
writeFileSync('dist/esm/package.json', '{ "type": "module", "sideEffects": false }\n');
for (const entry of Object.values(manifest.exports)) if (entry.import) writeImportWrapper(entry);
for (const file of Object.values(manifest.bin ?? {})) chmodSync(file, 0o755);
