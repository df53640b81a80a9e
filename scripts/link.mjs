// Links dist/esm into the CommonJS that Node loads, laid out for a quick start: one more file costs as much as
// 25 kB of code. A file for each module would also cost a tenth of a short call, in look-ups through `exports`.

import { resolve } from 'node:path';
import { rollup } from 'rollup';
import { minify } from 'terser';

const moduleOf = (name) => resolve(`dist/esm/${name}.js`);

/** A module goes into the first of these that imports it. */
const CHUNKS = {
  index: ['index'],
  'data/index': ['data/index', 'format/magic', 'format/live-string-run', 'format/strings'],
  'serialization/index': [
    ...['deserialize', 'object-input', 'async-object-input', 'read-objects'].map(
      (name) => `serialization/readers/${name}`,
    ),
    'serialization/converters/extended/index',
  ],
  later: ['serialization/index'],
};

/** These hold the other public names of `serialization`. What they import is in `later`, which loads at the first call. */
const FRONTS = [
  'index',
  'write/object-output',
  'write/define-class',
  'write/write-object-stream',
  'document/object-document',
  'json/json',
].map((name) => moduleOf(`serialization/${name}`));

function chunksOf({ getModuleInfo }) {
  const chunks = new Map(FRONTS.map((id) => [id, 'serialization/index']));
  for (const [chunk, roots] of Object.entries(CHUNKS)) {
    const modules = new Set(roots.map(moduleOf));
    for (const id of modules) {
      if (!chunks.has(id)) chunks.set(id, chunk);
      for (const other of getModuleInfo(id).importedIds) modules.add(other);
    }
  }
  return chunks;
}

const finish = {
  name: 'finish',
  async renderChunk(code, { facadeModuleId, name }) {
    const names = facadeModuleId && this.getModuleInfo(facadeModuleId).exports;
    const linked = code
      // What an entry point shares with the others is hidden, under a name that changes with each build.
      .replace(/^exports\.([\w$]+) = (.*);$/gm, (line, key, value) =>
        !names || names.includes(key)
          ? line
          : `Object.defineProperty(exports, '${key}', { value: ${value} });`,
      )
      .replace(/^(?:var (\w+) = )?(require\('[^']*\/later\.js'\));$/m, (_line, chunk, load) =>
        name !== 'serialization/index'
          ? `require('../serialization/index.js');${chunk ? `var ${chunk} = ${load};` : ''}`
          : `var ${chunk} = new Proxy({}, { get: (_, name) => (${chunk} = ${load})[name] });`,
      );
    // Functions, classes and public methods keep their names, and lines stay short, so that stack traces can be read.
    const options = {
      compress: false,
      toplevel: true,
      keep_fnames: true,
      keep_classnames: true,
      format: { max_line_len: 160, ascii_only: true },
    };
    return (await minify(linked, options)).code;
  },
};

/** Cesu8Str and Cesu8String name each other, in their methods only. Any other circle is a mistake. */
function onwarn({ code, ids, message }) {
  const isMeant =
    code === 'CIRCULAR_DEPENDENCY'
      ? ids.every((id) => /cesu8-str(ing)?\.js$/.test(id))
      : code === 'CIRCULAR_CHUNK';
  if (!isMeant) throw new Error(message);
}

export async function linkCommonJs(files) {
  const names = files.map((file) => /dist\/cjs\/(.*)\.js/.exec(file)[1]);
  const bundle = await rollup({
    input: Object.fromEntries(names.map((name) => [name, moduleOf(name)])),
    external: [/^node:/],
    preserveEntrySignatures: 'allow-extension',
    plugins: [finish],
    onwarn,
  });
  let chunks;
  await bundle.write({
    dir: 'dist/cjs',
    format: 'cjs',
    chunkFileNames: 'chunks/[name].js',
    dynamicImportInCjs: false,
    hoistTransitiveImports: false,
    minifyInternalExports: true,
    manualChunks: (id, context) => (chunks ??= chunksOf(context)).get(id),
  });
}
