// The library as each kind of host would load it. Nothing in it knows about tests: the host is disguised.

function load({ hasWebAssembly = true, hasNode = true, versions = {} }) {
  const { WebAssembly } = globalThis;
  const { getBuiltinModule } = process;
  const realVersions = Object.getOwnPropertyDescriptor(process, 'versions');
  let library;
  try {
    if (!hasWebAssembly) globalThis.WebAssembly = undefined;
    if (!hasNode) process.getBuiltinModule = undefined;
    Object.defineProperty(process, 'versions', { value: { node: '20.20.0', ...versions } });
    jest.isolateModules(() => (library = jest.requireActual('../../src')));
    expect(library.backend()).toBe(hasWebAssembly ? 'simd' : 'scalar');
  } finally {
    globalThis.WebAssembly = WebAssembly;
    process.getBuiltinModule = getBuiltinModule;
    Object.defineProperty(process, 'versions', realVersions);
  }
  return library;
}

export const BACK_ENDS = [
  ['simd', load({})],
  ['scalar', load({ hasWebAssembly: false })],
];

/** The string builtins need a newer engine than Node 20's. `npm run test:hosts` runs them. */
export const OTHER_HOSTS = [
  ['simd on Node 26', load({ versions: { node: '26.0.0' } })],
  ['simd on Deno', load({ versions: { deno: '2.0.0' } })],
  ['simd without Node', load({ hasNode: false })],
  ['scalar without Node', load({ hasWebAssembly: false, hasNode: false })],
];

export const HOSTS = [...BACK_ENDS, ...OTHER_HOSTS];
