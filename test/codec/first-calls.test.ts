// A library that has just been loaded works without its kernels, until compiling them pays.

import fc from 'fast-check';
import { WORTH_COMPILING } from '../../src/simd/loader';
import * as any from '../support/arbitraries';
import { toHex } from '../support/data';
import { referenceDecode, referenceEncode } from '../support/reference';

const { Module } = WebAssembly;
const compile = jest.spyOn(WebAssembly, 'Module').mockImplementation((bytes) => new Module(bytes));

function fresh() {
  let library;
  jest.isolateModules(() => (library = jest.requireActual('../../src')));
  compile.mockClear();
  return library;
}

/** Each takes ASCII that ends in a NUL, which no routine of the host may convert. */
const CALLS = {
  decode: ({ decode }, size) => [decode(bytesOf(size), 'mutf-8'), textOf(size - 1)],
  isValid: ({ isValid }, size) => [isValid(bytesOf(size), 'mutf-8'), true],
  transcode: ({ transcode }, size) => [
    toHex(transcode(bytesOf(size), 'mutf-8', 'utf-8')),
    toHex(Buffer.from(textOf(size - 1))),
  ],
  encodeInto: ({ encodeInto }, size) => [
    encodeInto(textOf(size), new Uint8Array(3 * size), 'mutf-8'),
    { read: size, written: size + 1 },
  ],
  encodedLength: ({ encodedLength }, size) => [encodedLength(textOf(size), 'mutf-8'), size + 1],
  encode: ({ encode }, size) => [toHex(encode(textOf(size), 'mutf-8')), toHex(bytesOf(size + 1))],
};
const textOf = (length) => '\0'.padStart(length, 'a');
const bytesOf = (length) => referenceEncode(textOf(length - 1), 'mutf-8');

describe.each(Object.entries(CALLS))('%s', (_name, call) => {
  test.each([
    [[100], 0],
    [[WORTH_COMPILING / 4], 0],
    [[WORTH_COMPILING], 1],
    [Array(Math.ceil(WORTH_COMPILING / 100)).fill(100), 1],
  ])('case %# compiles only when that pays, and once', (sizes, compiled) => {
    const library = fresh();
    for (const size of sizes) {
      const [actual, expected] = call(library, size);
      expect(actual).toEqual(expected);
    }
    expect(compile).toHaveBeenCalledTimes(compiled);
  });
});

test('the work of all calls counts, to the byte', () => {
  const { isValid } = fresh();
  isValid(bytesOf(WORTH_COMPILING - 101), 'mutf-8');
  isValid(bytesOf(100), 'mutf-8');
  expect(compile).toHaveBeenCalledTimes(0);
  const other = fresh();
  other.isValid(bytesOf(WORTH_COMPILING - 100), 'mutf-8');
  other.isValid(bytesOf(100), 'mutf-8');
  expect(compile).toHaveBeenCalledTimes(1);
});

test.each([
  [250_000, 0],
  [270_000, 1],
])('%i Russian letters, which the host can decode, compile %i times', (length, compiled) => {
  const text = 'я'.repeat(length);
  expect(fresh().decode(Buffer.from(text), 'mutf-8')).toBe(text);
  expect(compile).toHaveBeenCalledTimes(compiled);
});

test('backend() compiles at once', () => {
  expect(fresh().backend()).toBe('simd');
  expect(compile).toHaveBeenCalledTimes(1);
});

test('results are the same before, after, and in the call that compiles', () => {
  fc.assert(
    fc.property(any.anyBytes, any.encoding, fc.integer({ min: 24, max: 9000 }), (piece, encoding, left) => {
      const { decode, encode, isValid, transcode } = fresh();
      isValid(bytesOf(WORTH_COMPILING - left), 'mutf-8');
      const bytes = Buffer.concat([Buffer.from('é'.repeat(600)), piece]);
      const { text, error } = referenceDecode(bytes, encoding);
      expect(decode(bytes, encoding, { lossy: true })).toBe(text);
      expect(isValid(bytes, encoding)).toBe(!error);
      expect(toHex(transcode(bytes, encoding, 'utf-8', { lossy: true }))).toBe(toHex(Buffer.from(text)));
      expect(toHex(encode(text, 'mutf-8'))).toBe(toHex(referenceEncode(text, 'mutf-8')));
    }),
    { numRuns: 60 },
  );
});

test.each([0x10000, 0x40000, 0x80000, 0xc0000, 0x100000])(
  'the host is not left to decode the code point %i in four bytes as mutf-8',
  (code) => {
    const bytes = Buffer.from(`${'я'.repeat(1000)}${String.fromCodePoint(code)}`);
    expect(() => fresh().decode(bytes, 'mutf-8')).toThrow(/at byte 2000 .*4-byte/);
  },
);
