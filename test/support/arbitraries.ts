import fc from 'fast-check';
import { ENCODINGS, fromHex, joined } from './data';
import { EDGE_CASES } from './edge-cases';
import { referenceEncode } from './reference';

// fast-check prints the seed with any failure.
export const SEED = 20_240_229;
fc.configureGlobal({ seed: SEED, numRuns: 300 });

const between = (min, max) => fc.integer({ min, max }).map((code) => String.fromCodePoint(code));

const WHOLE = [
  between(0x20, 0x7e),
  between(0x80, 0x7ff),
  between(0x800, 0xd7ff),
  between(0xe000, 0xffff),
  between(0x10000, 0x10ffff),
  fc.constantFrom('\0', '\n', '\ufeff', '\ufffd'),
];

/** Text of a few kinds of character at a time, so that each of the kernels' paths gets whole blocks. */
const textOf = (kinds) =>
  fc
    .subarray(kinds, { minLength: 1 })
    .chain((chosen) => fc.array(fc.oneof(...chosen), { maxLength: 120, size: 'max' }))
    .map((chars) => chars.join(''));

export const wellFormedText = textOf(WHOLE);
export const anyText = textOf([...WHOLE, between(0xd800, 0xdfff)]);

export const encoding = fc.constantFrom(...ENCODINGS);
export const tolerate = fc.oneof(
  fc.constant([]),
  fc.subarray(['raw-nul', 'overlong', 'four-byte', 'surrogate']),
);
export const options = fc.record({ lossy: fc.boolean(), tolerate });

const encoded = fc.tuple(anyText, encoding).map(([text, name]) => referenceEncode(text, name));
const damage = fc.oneof(
  fc.constantFrom(...EDGE_CASES.map(({ bytes }) => bytes), fromHex('80 80 80 80 80')),
  fc.uint8Array({ maxLength: 3 }),
);

/** Valid in some encoding, or mixed, or damaged. */
export const anyBytes = fc.oneof(
  encoded,
  fc.array(fc.oneof(encoded, damage), { maxLength: 4 }).map((pieces) => joined(...pieces)),
  fc.array(damage).map((pieces) => joined(...pieces)),
);

/** A function that cuts bytes or text into chunks, some of them empty. */
export const cutter = fc.array(fc.oneof(fc.nat(3), fc.nat(100))).map((sizes) => (whole) => {
  const pieces = [];
  for (let at = 0, i = 0; at < whole.length; i++) {
    pieces.push(whole.slice(at, (at += sizes[i % (sizes.length + 1)] ?? 1)));
  }
  return pieces;
});
