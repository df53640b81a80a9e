// Compiles the AssemblyScript kernels and the string builtins' module, and embeds each in a TypeScript module.

import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';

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
  await embed('src/simd/binary.generated.ts', 'KERNELS_HEX', loadConstants(binary));
}

/** Where the vector constants lie: between the kernels' tables and the margin of the input area. */
const CONSTANTS = 24 * 1024;

/** Zero and all ones take one instruction to make, so they stay where they are. */
const VECTOR_CONSTANT = /\(v128\.const i32x4 (?!(?:0x00000000 ?){4}|(?:0xffffffff ?){4})([^)]*)\)/g;

const FUNCTION = /^( \(func .*\n(?: {2}\(local \$.*\n)*)((?: {2}.*\n)*)/gm;
const OUTERMOST_LOOP = /^( +)\(loop .*\n(?:\1 .*\n)*/gm;

/**
 * Makes each loop load its vector constants before it starts. V8 from version 12 builds a constant anew wherever it is
 * used, with three instructions, which made the kernels 1.7 times as slow. Loading all of a function's at its start
 * would add a third to a short call.
 */
function loadConstants(binary) {
  const source = binaryen.readBinary(binary).emitText();
  const wordsIn = (code) => [...new Set(Array.from(code.matchAll(VECTOR_CONSTANT), (match) => match[1]))];
  const constants = wordsIn(source);
  const usedIn = (code) => wordsIn(code).map((words) => constants.indexOf(words));
  const withLoads = (loop) =>
    usedIn(loop)
      .map((i) => `(local.set $c${i} (v128.load (i32.const ${CONSTANTS + 16 * i})))`)
      .join('') +
    loop.replace(VECTOR_CONSTANT, (_constant, words) => `(local.get $c${constants.indexOf(words)})`);
  const text = source.replace(
    FUNCTION,
    (_all, head, body) =>
      head +
      usedIn(body)
        .map((i) => `(local $c${i} v128)`)
        .join('') +
      body.replace(OUTERMOST_LOOP, withLoads),
  );
  checkLoopsLoad(text, constants);
  const data = Buffer.from(constants.join('').replaceAll(/0x| /g, ''), 'hex').swap32();
  const segment = `(data (i32.const ${CONSTANTS}) "${data.toString('hex').replace(/../g, '\\$&')}")`;
  const module = binaryen.parseText(text.replace(/\)\s*$/, () => `${segment})`));
  return module.emitBinary();
}

/**
 * The patterns depend on how Binaryen prints a module, and if they stopped matching, the kernels would only be slower.
 * So this goes through the result by its brackets alone, and throws if a loop still builds a constant.
 */
function checkLoopsLoad(text, constants) {
  const open = [];
  for (const [token, operator, operands] of text.matchAll(/\(([\w.]*)((?:"[^"]*"|[^()"])*)|\)/g)) {
    if (token === ')') open.pop();
    else open.push(operator);
    if (operator !== 'v128.const' || !open.includes('loop')) continue;
    const isCheap = /^ i32x4(( 0x0+)+|( 0xf{8})+)$/.test(operands);
    if (!isCheap)
      throw new Error(`a loop of the kernels still builds the constant${operands}; mend the patterns`);
  }
  if (constants.length === 0)
    throw new Error('no vector constant was found in the kernels; mend the patterns');
}

export async function buildStringBuiltins() {
  const module = binaryen.parseText(await readFile('src/host/string-builtins.wat', 'utf8'));
  const { GC, ReferenceTypes, ExtendedConst } = binaryen.Features;
  module.setFeatures(GC | ReferenceTypes | ExtendedConst);
  if (!module.validate()) throw new Error('string-builtins.wat is not valid');
  await embed('src/host/string-builtins.generated.ts', 'STRING_BUILTINS_HEX', module.emitBinary());
}

/** Hex keeps repeated bytes as repeated text, so it compresses a fifth smaller than Base64. */
function embed(path, name, binary) {
  const text = Buffer.from(binary).toString('hex');
  return writeFile(path, `// Made by \`npm run build\`.\nexport const ${name}: string = '${text}';\n`);
}
