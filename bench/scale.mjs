import assert from 'node:assert/strict';
import { decode, encode, isValid, transcode, TranscoderStream } from 'cesu8str';
import { expect, growth, table } from './report.mjs';
import { mutf8 } from './rivals.mjs';
import { generate } from './texts.mjs';
import { once } from './timing.mjs';

const TEXT = generate('mixed', 100_000);
const BYTES = Buffer.from(mutf8.encode(TEXT));
const CHUNK = 64 * 1024;

/** The peak resident memory, in MB. It runs first, because the peak never falls. */
async function streamTwoGigabytes() {
  const rounds = Math.ceil(2e9 / BYTES.length);
  async function* chunks() {
    for (let round = 0; round < rounds; round++) {
      for (let at = 0; at < BYTES.length; at += CHUNK) yield BYTES.subarray(at, at + CHUNK);
    }
  }
  let length = 0;
  for await (const chunk of ReadableStream.from(chunks()).pipeThrough(
    new TranscoderStream('mutf-8', 'utf-8'),
  )) {
    length += chunk.length;
  }
  assert.equal(length, rounds * Buffer.byteLength(TEXT));
  return Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
}

function timeAt(size) {
  const rounds = Math.round(size / BYTES.length);
  const bytes = Buffer.alloc(rounds * BYTES.length, BYTES);
  const errors = Buffer.alloc(size, 0xff);
  const text = TEXT.repeat(rounds);
  const utf8 = Buffer.from(text);
  return {
    decode: once(
      () => decode(bytes, 'mutf-8'),
      (result) => result === text,
    ),
    encode: once(
      () => encode(text, 'mutf-8'),
      (result) => bytes.equals(result),
    ),
    transcode: once(
      () => transcode(bytes, 'mutf-8', 'utf-8'),
      (result) => utf8.equals(result),
    ),
    isValid: once(
      () => isValid(bytes, 'mutf-8'),
      (result) => result,
    ),
    'lossy decode of nothing but errors': once(
      () => decode(errors, 'mutf-8', { lossy: true }),
      (result) => result === '\ufffd'.repeat(size),
    ),
  };
}

export async function run() {
  // The library never shows its memory, so this watches for the instance that it is about to make.
  const { Instance } = WebAssembly;
  let memory;
  WebAssembly.Instance = class extends Instance {
    constructor(module) {
      super(module);
      memory = this.exports.memory;
    }
  };

  const resident = await streamTwoGigabytes();
  timeAt(2e6);
  const [small, large] = [timeAt(2e7), timeAt(2e8)];
  table('Large inputs of mixed text', [
    ['job', '20 MB, ms', '200 MB, ms', 'growth'],
    ...Object.keys(small).map((job) => [
      job,
      Math.round(small[job]),
      Math.round(large[job]),
      growth(large[job] / small[job], job),
    ]),
  ]);
  const kernels = memory.buffer.byteLength / 1e6;
  table('Memory', [
    ['what', 'MB', 'target'],
    [
      'WebAssembly memory after those',
      expect(kernels < 4, kernels.toFixed(2), 'WebAssembly memory'),
      'under 4',
    ],
    [
      'peak resident, 2 GB through TranscoderStream',
      expect(resident < 150, resident, 'resident memory'),
      'under 150',
    ],
  ]);
}
