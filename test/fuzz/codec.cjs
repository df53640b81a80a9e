// The kernels against the scalar code, and streams against both. The first three bytes choose the call.

const assert = require('node:assert/strict');
const { fromHex, outcomes } = require('./support.cjs');

const ENCODINGS = ['utf-8', 'cesu-8', 'mutf-8'];
const TOLERANCES = ['raw-nul', 'overlong', 'four-byte', 'surrogate'];

/** A copy of the library of its own. The other targets keep the one in the cache. */
function load(backend) {
  const [{ WebAssembly }, cached] = [globalThis, { ...require.cache }];
  for (const path of Object.keys(cached)) delete require.cache[path];
  if (backend === 'scalar') globalThis.WebAssembly = undefined;
  const library = require('cesu8str');
  assert.equal(library.backend(), backend);
  globalThis.WebAssembly = WebAssembly;
  Object.assign(require.cache, cached);
  return library;
}

const [simd, scalar] = [load('simd'), load('scalar')];

function outcome(library, action) {
  try {
    const result = action(library);
    return ArrayBuffer.isView(result) ? Buffer.from(result).toString('latin1') : result;
  } catch (error) {
    if (!(error instanceof library.Cesu8Error)) throw error;
    outcomes.push(error.message);
    return `threw: ${error.message}`;
  }
}

const WHOLE = fromHex(
  '61 7f c280 dfbf e0a080 e180a0 ed9fbf efbfbf 00 c080 eda080edb080 eda0bdedb880 edafbfedbfbf f0908080 f48fbfbf',
);

exports.seeds = [Buffer.alloc(3)];
exports.tokens = [...WHOLE, ...fromHex('eda080 edb080 c1bf e09fbf f08fbfbf f4908080 80 e2 f5')];

/** Runs of a few kinds of character, so that long stretches are valid and each kernel path gets whole blocks. */
exports.generate = (random) => {
  const kinds = random.some(5, () => [random.pick(random.oneIn(12) ? exports.tokens : WHOLE)]);
  const runs = random.some(30, () =>
    Array(1 + random.below(random.pick([1, 3, 40]))).fill(random.pick(kinds) ?? WHOLE[0]),
  );
  return Buffer.concat([Buffer.of(random.below(256), random.below(256), random.below(256)), ...runs]);
};

exports.fuzz = (data) => {
  if (data.length < 3) return;
  const [from, to] = [ENCODINGS[data[0] % 3], ENCODINGS[(data[0] >> 2) % 3]];
  const options = { lossy: data[1] > 127, tolerate: TOLERANCES.filter((_, i) => data[1] & (1 << i)) };
  // Repeating the input takes a short one through whole blocks, at each alignment.
  const bytes = Buffer.concat(Array(1 + (data[0] >> 5)).fill(data.subarray(3)));
  const cut = data[2];
  const decode = (library) => library.decode(bytes, from, options);
  const texts = [
    bytes.toString('utf16le'),
    scalar.decode(bytes, from, { lossy: true, tolerate: TOLERANCES }),
  ];

  for (const action of [
    decode,
    (library) => library.validate(bytes, from, options)?.message,
    (library) => library.transcode(bytes, from, to, options),
    ...texts.flatMap((text) => [
      (library) => library.encode(text, to, options),
      (library) => library.encodedLength(text, to),
      (library) => library.encodeInto(text, new Uint8Array(2 * cut), to, options).written,
    ]),
  ]) {
    assert.equal(outcome(simd, action), outcome(scalar, action));
  }

  const decoder = new simd.Decoder(from, options);
  const streamed = () =>
    decoder.decode(bytes.subarray(0, cut), { stream: true }) + decoder.decode(bytes.subarray(cut));
  assert.equal(outcome(simd, streamed), outcome(scalar, decode));
  assert.equal(simd.decode(bytes, 'utf-8', { lossy: true }), bytes.toString());
};
