// Links dist/esm into the CommonJS that Node loads, laid out for a quick start: one more file costs as much as
// 25 kB of code. A file for each module would also cost a tenth of a short call, in look-ups through `exports`.

import { posix, resolve, sep } from 'node:path';
import { rollup } from 'rollup';
import { minify } from 'terser';
import { defer, statementsOf } from './defer.mjs';

const moduleOf = (name) => resolve(`dist/esm/${name}.js`);

/** A module goes into the first of these that imports it. */
const CHUNKS = {
  index: ['index'],
  'data/index': ['data/index', 'format/magic', 'format/live-string-run', 'format/strings'],
  'serialization/index': ['serialization/index'],
};

/**
 * For an entry point, the files that load at the first call into them. Each takes these functions, and what is not
 * public in the modules whose paths start so. A poor choice here changes no result, but on Node 20 a stand-in in
 * the path of a short call costs it a quarter of its speed.
 */
// prettier-ignore
const DEFERRED = {
  index: {
    codec: {
      modules: ['host/string-builtins', 'base/escape', 'string/inspect',
        'stream/byte-queue', 'stream/chunk-source', 'stream/chunks', 'stream/code-points', 'stream/read-code-points'],
      functions: [
        'instantiate', 'accessPortably', 'encodesUtf8',
        'decodeStretches', 'skipStretches', 'convertRest',
        'wrongType', 'wrongChoice', 'describe', 'textMessage', 'bytesMessage', 'hex', 'hexDigits',
      ],
    },
  },
  'serialization/index': {
    reading: {
      modules: ['converters/extended/', 'converters/exact', 'converters/contents', 'values/tree', 'values/cycles', 'values/sharing', 'model/java-error',
        'readers/block-cursor', 'readers/item-reader', 'readers/read-objects'].map((path) => `serialization/${path}`),
      functions: [],
    },
    json: { modules: ['serialization/json/'], functions: [] },
    writing: {
      modules: ['write/', 'document/', 'converters/time-text', 'converters/ranks', 'converters/primitives'].map((path) => `serialization/${path}`),
      functions: ['parseDecimal'],
    },
  },
};

function chunksOf({ getModuleInfo }) {
  const chunks = new Map();
  for (const [chunk, roots] of Object.entries(CHUNKS)) {
    const modules = new Set(roots.map(moduleOf));
    for (const id of modules) {
      if (!chunks.has(id)) chunks.set(id, chunk);
      for (const other of getModuleInfo(id).importedIds) modules.add(other);
    }
  }
  return chunks;
}

/** Functions, classes and public methods keep their names, and lines stay short, so that stack traces can be read. */
async function compact(code) {
  const options = {
    compress: false,
    toplevel: true,
    keep_fnames: true,
    keep_classnames: true,
    format: { max_line_len: 160, ascii_only: true },
  };
  return (await minify(code, options)).code;
}

function namesIn(chunk, paths) {
  return Object.entries(chunk.modules)
    .filter(
      ([id, { code }]) => code && paths.some((path) => id.replaceAll(sep, '/').includes(`dist/esm/${path}`)),
    )
    .flatMap(([, { code }]) => statementsOf(code).flatMap(({ names }) => names));
}

const finish = {
  name: 'finish',
  async renderChunk(linked, chunk) {
    if (!chunk.facadeModuleId) return compact(linked);
    // What an entry point shares with the others is hidden, under a name that changes with each build.
    const publicNames = this.getModuleInfo(chunk.facadeModuleId).exports;
    const hidden = new Map();
    let code = linked.replace(/^exports\.([\w$]+) = (.*);$/gm, (line, key, name) => {
      if (publicNames.includes(key)) return line;
      hidden.set(name, { key, descriptor: `value: ${name}` });
      return '';
    });
    for (const [part, { modules, functions }] of Object.entries(DEFERRED[chunk.name] ?? {})) {
      const unknown = functions.find((name) => !code.includes(`function ${name}(`));
      if (unknown) throw new Error(`there is no function ${unknown} to defer`);
      const deferred = [...namesIn(chunk, modules), ...functions].filter(
        (name) => !publicNames.includes(name),
      );
      const { first, second, file, load, given } = defer(
        code,
        part,
        new Set(deferred),
        new Set(hidden.keys()),
      );
      for (const name of given.filter((each) => hidden.has(each)))
        hidden.get(name).descriptor = `get: () => ${load}().${name}`;
      this.emitFile({
        type: 'asset',
        fileName: posix.join(chunk.fileName, '..', file),
        source: await compact(second),
      });
      code = first;
    }
    const properties = [...hidden.values()].map(({ key, descriptor }) => `${key}: { ${descriptor} }`);
    return compact(hidden.size > 0 ? `${code}\nObject.defineProperties(exports, { ${properties} });` : code);
  },
};

/** Cesu8Str and Cesu8String name each other, in their methods only. Any other circle is a mistake. */
function onwarn({ code, ids, message }) {
  const isMeant = code === 'CIRCULAR_DEPENDENCY' && ids.every((id) => /cesu8-str(ing)?\.js$/.test(id));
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
    generatedCode: { constBindings: true },
    dynamicImportInCjs: false,
    hoistTransitiveImports: false,
    minifyInternalExports: true,
    manualChunks: (id, context) => (chunks ??= chunksOf(context)).get(id),
  });
}
