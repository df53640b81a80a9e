import { ENCODINGS, same, toHex } from '../support/data';
import { BACK_ENDS, HOSTS } from '../support/hosts';
import { referenceEncode, referenceReader } from '../support/reference';

const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
const SCALAR_VALUES = [...range(0, 0xd800), ...range(0xe000, 0x110000)]
  .map((code) => String.fromCodePoint(code))
  .join('');
const ENCODED = Object.fromEntries(
  ENCODINGS.map((encoding) => [encoding, referenceEncode(SCALAR_VALUES, encoding)]),
);

test('the reference agrees with TextEncoder', () => {
  expect(same(ENCODED['utf-8'], new TextEncoder().encode(SCALAR_VALUES))).toBe(true);
});

describe.each(BACK_ENDS)('%s', (_name, { decode, encode, encodedLength, isValid, transcode }) => {
  test.each(ENCODINGS)('every code point in %s', (encoding) => {
    const bytes = ENCODED[encoding];
    expect(same(encode(SCALAR_VALUES, encoding), bytes)).toBe(true);
    expect(encodedLength(SCALAR_VALUES, encoding)).toBe(bytes.length);
    expect(decode(bytes, encoding) === SCALAR_VALUES).toBe(true);
    expect(ENCODINGS.filter((to) => !same(transcode(bytes, encoding, to), ENCODED[to]))).toEqual([]);
  });

  test.each([0, 70])('every single code unit in mutf-8, with %i letters after it', (padding) => {
    const wrong = range(0, 0x10000).filter((unit) => {
      const text = String.fromCharCode(unit) + 'a'.repeat(padding);
      const bytes = referenceEncode(text, 'mutf-8');
      return !same(encode(text, 'mutf-8'), bytes) || decode(bytes, 'mutf-8') !== text;
    });
    expect(wrong).toEqual([]);
  });

  test('the first two bytes of every 4-byte sequence', () => {
    const bytes = new Uint8Array(80).fill(0x61);
    const read = referenceReader('utf-8');
    const wrong = range(0xf000, 0x10000).filter((start) => {
      bytes.set([start >> 8, start, 0x80, 0xbf], 14);
      return isValid(bytes, 'cesu-8', { tolerate: ['four-byte'] }) !== (read(bytes, 14).code !== undefined);
    });
    expect(wrong).toEqual([]);
  });
});

test.each(ENCODINGS)('every sequence of up to 3 bytes in %s, on both back ends', (encoding) => {
  // Node has a validator of its own for UTF-8, which would stand in for the kernel.
  const { 'simd without Node': simd, scalar } = Object.fromEntries(HOSTS);
  const read = referenceReader(encoding);
  const lossy = { lossy: true };
  // Inside a longer text, across the edge of a block, the same bytes go through the kernels.
  const padded = Buffer.alloc(32, 'a');
  const wrong = [];
  for (const length of [1, 2, 3]) {
    const bytes = new Uint8Array(length);
    for (let value = 0; value < 256 ** length && wrong.length < 10; value++) {
      for (let i = 0; i < length; i++) padded[15 + i] = bytes[i] = value >> (8 * i);
      let text = '';
      let valid = true;
      for (let at = 0, step; at < length; at += step.length) {
        step = read(bytes, at);
        text += String.fromCodePoint(step.code ?? 0xfffd);
        valid &&= step.code !== undefined;
      }
      const isRight =
        scalar.decode(bytes, encoding, lossy) === text &&
        scalar.isValid(bytes, encoding) === valid &&
        simd.isValid(padded, encoding) === valid;
      if (!isRight) wrong.push(toHex(bytes));
    }
  }
  expect(wrong).toEqual([]);
});
