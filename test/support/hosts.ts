// The library as each kind of host would load it. Nothing in it knows about tests: the host is disguised.

function load(hasWebAssembly, hasNode) {
  const { WebAssembly } = globalThis;
  const { getBuiltinModule } = process;
  let library;
  try {
    if (!hasWebAssembly) globalThis.WebAssembly = undefined;
    if (!hasNode) process.getBuiltinModule = undefined;
    jest.isolateModules(() => (library = jest.requireActual('../../src')));
    expect(library.backend()).toBe(hasWebAssembly ? 'simd' : 'scalar');
  } finally {
    globalThis.WebAssembly = WebAssembly;
    process.getBuiltinModule = getBuiltinModule;
  }
  return library;
}

export const BACK_ENDS = [
  ['simd', load(true, true)],
  ['scalar', load(false, true)],
];

export const HOSTS = [
  ...BACK_ENDS,
  ['simd without Node', load(true, false)],
  ['scalar without Node', load(false, false)],
];
