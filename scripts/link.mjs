// Links dist/esm into the CommonJS that Node loads, laid out for a quick start: one more file costs as much as
// 25 kB of code. A file for each module would also cost a tenth of a short call, in look-ups through `exports`.

import { readFileSync } from 'node:fs';
import { posix, relative, resolve, sep } from 'node:path';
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
 * For an entry point, the files that load at the first call into them. Each takes what is not public in the modules
 * whose paths have such a part, and the functions that are named. A poor choice here costs time, and changes no result.
 */
// prettier-ignore
const DEFERRED = {
  index: {
    codec: [
      'host/string-builtins', 'base/escape', 'string/inspect',
      'stream/byte-queue', 'stream/chunk-source', 'stream/chunks', 'stream/code-points', 'stream/read-code-points',
      'instantiate', 'accessPortably', 'encodesUtf8', 'decodeStretches', 'skipStretches', 'convertRest',
      'wrongType', 'wrongChoice', 'describe', 'textMessage', 'bytesMessage', 'hex', 'hexDigits',
    ],
  },
  'serialization/index': {
    reading: [
      'converters/extended/', 'converters/exact', 'converters/contents', 'values/tree', 'values/cycles', 'values/sharing',
      'model/java-error', 'readers/block-cursor', 'readers/item-reader', 'readers/read-objects', 'checkMagic', 'badString',
    ],
    input: ['data/data-input'],
    json: ['json/'],
    writing: [
      'write/', 'document/', 'converters/time-text', 'converters/ranks', 'converters/primitives', 'data/data-output',
      'parseDecimal',
    ],
  },
};

/**
 * `/serialization` has its own copy of the modules of `/data`, so that a plain read loads one file less. It neither takes nor gives
 * an instance of their classes.
 */
const COPIED = /dist.esm.(data|format).(?!format-error)[\w-]+\.js$/;

const copy = {
  name: 'copy',
  resolveId(path, importer = '') {
    const id = resolve(importer, '..', path);
    return /dist.esm.serialization|\?copy$/.test(importer) && COPIED.test(id) ? `${id}?copy` : null;
  },
  load: (id) => (id.endsWith('?copy') ? readFileSync(id.replace(/\?copy$/, ''), 'utf8') : null),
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

/** The top-level names that an item of `DEFERRED` stands for. */
function namesOf(item, chunk) {
  const isPath = item.includes('/');
  const names = Object.entries(chunk.modules)
    .filter(
      ([id, { code }]) =>
        code && (!isPath || `/${relative('dist/esm', id).replaceAll(sep, '/')}`.includes(`/${item}`)),
    )
    .flatMap(([, { code }]) => statementsOf(code).flatMap((statement) => statement.names))
    .filter((name) => isPath || name === item);
  if (names.length === 0) throw new Error(`there is no ${item} to defer`);
  return names;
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
    for (const [part, items] of Object.entries(DEFERRED[chunk.name] ?? {})) {
      const deferred = new Set(items.flatMap((item) => namesOf(item, chunk)));
      for (const name of publicNames) deferred.delete(name);
      const { first, second, file, load, given } = defer(code, part, deferred, new Set(hidden.keys()));
      for (const [name, property] of hidden) {
        if (given.includes(name)) property.descriptor = `get: () => ${load}().${name}`;
      }
      const fileName = posix.join(chunk.fileName, '..', file);
      this.emitFile({ type: 'asset', fileName, source: await compact(second) });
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
    plugins: [copy, finish],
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
