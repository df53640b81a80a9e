// Compiles the AssemblyScript kernels and embeds them in a TypeScript module.

import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

/** Enough 64 KiB pages for `Area.End`. The memory is fixed, so views of it stay valid. */
const PAGES = 13;

/** A decorator on a function is not TypeScript, so the sources keep it in a comment that linters can parse. */
async function readSource(name, directory) {
  const source = await readFile(resolve(directory, name), 'utf8').catch(() => null);
  return source?.replaceAll(/^\/\/ @inline$/gm, '@inline') ?? null;
}

export async function buildKernels() {
  let binary;
  const { error, stderr } = await asc.main(
    [
      'src/simd/kernels/index.ts',
      ...['--outFile', 'kernels.wasm', '-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd'],
      ...['--initialMemory', `${PAGES}`, '--maximumMemory', `${PAGES}`],
    ],
    { readFile: readSource, writeFile: (_name, contents) => void (binary = contents) },
  );
  if (error) throw new Error(`the kernels do not compile:\n${stderr}`, { cause: error });
  await writeFile(
    'src/simd/binary.generated.ts',
    '// Made by `npm run build` from kernels/.\n' +
      `export const KERNELS_BASE64: string = '${Buffer.from(binary).toString('base64')}';\n`,
  );
}
