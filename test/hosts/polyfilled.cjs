// A host as React Native apps and bundlers make it: the suite runs where the text routines are polyfills from npm.

const { createContext, runInContext } = require('node:vm');
const { buildSync } = require('esbuild');

/** Each defines its globals. The last also stands in for Node's own module. */
const POLYFILLS = {
  'fast-text-encoding': "require('fast-text-encoding');",
  fastestsmallesttextencoderdecoder:
    "Object.assign(globalThis, require('fastestsmallesttextencoderdecoder/NodeJS/EncoderAndDecoderNodeJS.min.js'));",
  'text-encoding-polyfill': "Object.assign(globalThis, require('text-encoding-polyfill'));",
  buffer: `const buffer = require('buffer/');
    Object.assign(globalThis, { Buffer: buffer.Buffer, process: { getBuiltinModule: (name) => (name === 'node:buffer' ? buffer : undefined) } });
    require('fast-text-encoding');`,
};

async function runPolyfilled(polyfill, hasWebAssembly, input) {
  const context = createContext({ atob, ReadableStream, TransformStream });
  const run = (contents) => {
    const stdin = { contents, resolveDir: __dirname };
    const { outputFiles } = buildSync({ stdin, bundle: true, write: false, globalName: 'last' });
    return runInContext(`${outputFiles[0].text}; last`, context);
  };
  run(
    `globalThis.global = globalThis.window = globalThis; ${hasWebAssembly ? '' : 'delete globalThis.WebAssembly;'} ${POLYFILLS[polyfill]}`,
  );
  const suite = run(
    "import run from './suite.mjs'; export const start = async (json) => JSON.stringify(await run(JSON.parse(json)));",
  );
  return {
    ...JSON.parse(await suite.start(JSON.stringify(input))),
    decoder: runInContext('typeof TextDecoder', context),
  };
}

module.exports = { POLYFILLS, runPolyfilled };
