// The paths that only long text takes: the hosts' own routines, the one-pass decoders, and the stretches around faults.

import fc from 'fast-check';
import * as any from '../support/arbitraries';
import { ENCODINGS, fromHex, joined, same, toHex } from '../support/data';
import { BACK_ENDS, HOSTS } from '../support/hosts';
import { referenceDecode, referenceEncode } from '../support/reference';

const FILLERS = ['plain text ', 'un café au lait ', 'it’s a text that is mostly ASCII ', 'текст ', '한글 '];
const filler = fc
  .tuple(fc.constantFrom(...FILLERS), fc.oneof(fc.nat(100), fc.integer({ min: 500, max: 2200 })))
  .map(([unit, length]) => ''.padEnd(length, unit));
const ODD_BYTES =
  '00 c080 c1bf c1 c3 d0 80 ff e282 e28094 e08080 efbbbf efbfbd eda0bd edb880 eda0bdedb880 f09f9880 f09f98'.split(
    ' ',
  );
const oddBytes = fc.constantFrom(...ODD_BYTES.map(fromHex));
const oddText = fc.constantFrom('', '\0', '\ufeff', '\ufffd', '\ud83d', '\ude00', '😀', 'ÿ', 'Ā');
const sparse = (odd) => fc.array(fc.oneof(filler, odd), { minLength: 1, maxLength: 5 });

describe.each(HOSTS)('%s', (_name, { decode, encode, encodeInto, transcode, validate }) => {
  test('long text with a few odd bytes reads as the reference does', () => {
    fc.assert(
      fc.property(sparse(oddBytes), any.encoding, any.tolerate, (pieces, encoding, tolerate) => {
        const bytes = joined(...pieces);
        const { text, error } = referenceDecode(bytes, encoding, tolerate);
        const options = { lossy: true, tolerate };
        expect(decode(bytes, encoding, options)).toBe(text);
        expect(validate(bytes, encoding, options)?.validUpTo).toBe(error?.[0]);
        expect(toHex(transcode(bytes, encoding, 'mutf-8', options))).toBe(
          toHex(referenceEncode(text, 'mutf-8')),
        );
        expect(toHex(transcode(bytes, encoding, 'utf-8', options))).toBe(toHex(Buffer.from(text)));
      }),
      { numRuns: 200 },
    );
  });

  test('long text with a few odd characters is written as the reference does', () => {
    fc.assert(
      fc.property(sparse(oddText), any.encoding, (pieces, encoding) => {
        const text = pieces.join('');
        const expected = referenceEncode(encoding === 'mutf-8' ? text : text.toWellFormed(), encoding);
        expect(toHex(encode(text, encoding, { lossy: true }))).toBe(toHex(expected));
        const target = new Uint8Array(3 * text.length).fill(0xff);
        expect(encodeInto(text, target, encoding, { lossy: true }).written).toBe(expected.length);
        expect(toHex(target)).toBe(toHex(expected).padEnd(2 * target.length, 'f'));
      }),
      { numRuns: 200 },
    );
  });

  test('every character of Latin-1', () => {
    const text = String.fromCharCode(...Array(256).keys()).slice(1);
    for (const encoding of ENCODINGS) expect(decode(Buffer.from(text), encoding)).toBe(text);
  });

  test('every character of two bytes', () => {
    const text = String.fromCharCode(...Array(0x800).keys()).slice(0x80);
    for (const encoding of ENCODINGS) expect(decode(Buffer.from(text), encoding)).toBe(text);
  });

  test('nothing but faults, over several windows', () => {
    const bytes = Buffer.alloc(300_000, fromHex('ff 61'));
    expect(decode(bytes, 'mutf-8', { lossy: true }) === bytes.toString()).toBe(true);
    expect(same(transcode(bytes, 'mutf-8', 'utf-8', { lossy: true }), Buffer.from(bytes.toString()))).toBe(
      true,
    );
  });
});

// The one-pass decoders look for other text each 1,024 bytes, and hand over to the general one there.
describe.each([
  ['Cyrillic', 'д'],
  ['Latin-1', 'é'],
  ['Cyrillic and then ASCII', 'a'],
])('%s', (_name, letter) => {
  const [[, { decode }]] = BACK_ENDS;
  const start = Buffer.from(letter === 'é' ? 'é' : 'д');
  const width = Buffer.byteLength(letter);
  /** Exactly `size` bytes of text, which end in a whole letter. */
  const before = (size) =>
    joined(start, ' '.repeat(size % width), letter.repeat(Math.floor((size - 2) / width)));

  test.each(ODD_BYTES)('with %s at each place near the end of a stride', (odd) => {
    for (const size of [1024, 2048].flatMap((end) =>
      [-6, -3, -2, -1, 0, 1, 2, 5, 70].map((by) => end + by),
    )) {
      for (const after of ['', 'x'.repeat(80), letter.repeat(40)]) {
        const bytes = joined(before(size), fromHex(odd), after);
        for (const encoding of ['utf-8', 'mutf-8']) {
          expect(decode(bytes, encoding, { lossy: true })).toBe(referenceDecode(bytes, encoding).text);
        }
      }
    }
  });
});
