// A host as React Native apps and bundlers make it: the suite runs where the text routines are polyfills from npm.

const { once } = require('node:events');
const { Worker } = require('node:worker_threads');
const { buildSync } = require('esbuild');

/** Hand-written shims have an `encodeInto` with this body, which is right only where the target is large enough. */
const shim = (body) => `globalThis.TextDecoder = native.TextDecoder;
  globalThis.TextEncoder = class extends native.TextEncoder { encodeInto(text, target) { ${body} } };
  globalThis.process = native.process;`;

/** Each defines its globals. The last also stands in for Node's own module. */
const POLYFILLS = {
  'an encoder that claims to have read all': shim(
    'return { read: text.length, written: super.encodeInto(text, target).written };',
  ),
  'an encoder that throws where the text does not fit': shim(
    'const bytes = this.encode(text); target.set(bytes); return { read: text.length, written: bytes.length };',
  ),
  'fast-text-encoding': "require('fast-text-encoding');",
  fastestsmallesttextencoderdecoder:
    "require('fastestsmallesttextencoderdecoder/EncoderDecoderTogether.min.js');",
  'text-encoding-polyfill': "Object.assign(globalThis, require('text-encoding-polyfill'));",
  buffer: `const buffer = require('buffer/');
    Object.assign(globalThis, { Buffer: buffer.Buffer, process: { getBuiltinModule: (name) => (name === 'node:buffer' ? buffer : undefined) } });
    require('fast-text-encoding');`,
};

function bundle(contents) {
  const stdin = { contents, resolveDir: __dirname };
  return buildSync({ stdin, bundle: true, write: false, globalName: 'last' }).outputFiles[0].text;
}

async function runPolyfilled(polyfill, hasWebAssembly, input) {
  const missing = [
    'process',
    'Buffer',
    'TextDecoder',
    'TextEncoder',
    ...(hasWebAssembly ? [] : ['WebAssembly']),
  ];
  const script = `const native = { TextDecoder, TextEncoder, process };
    ${JSON.stringify(missing)}.forEach((name) => delete globalThis[name]);
    globalThis.window = globalThis;
    ${bundle(POLYFILLS[polyfill])}
    ${bundle("export { default } from './suite.mjs';")}
    last.default(workerData).then((result) => parentPort.postMessage({ ...result, decoder: typeof TextDecoder }));`;
  const code = `const { parentPort, workerData } = require('node:worker_threads'); (function (require, module, exports) { ${script} })();`;
  return (await once(new Worker(code, { eval: true, workerData: input }), 'message'))[0];
}

module.exports = { POLYFILLS, runPolyfilled };
