// One odd thing at every position around each block, threshold and window.

import { Threshold } from '../../src/codec/thresholds';
import { Window } from '../../src/simd/contract';
import { ENCODINGS, fromHex, joined, same, thrownBy } from '../support/data';
import { HOSTS } from '../support/hosts';
import { referenceDecode, referenceEncode } from '../support/reference';

const around = (size) => Array.from({ length: 10 }, (_, i) => Math.max(0, size - 7 + i));
const limits = (table) => Object.values(table).filter((value) => typeof value === 'number');
const POSITIONS = [
  ...new Set([
    ...Array(70).keys(),
    ...[...limits(Threshold), ...limits(Window), 2048, 2048 + 64].flatMap(around),
  ]),
];

/** Valid in all three encodings, and exactly `size` bytes long. */
function filler(char, size) {
  const width = Buffer.byteLength(char);
  const text = 'x'.repeat(size % width) + char.repeat(Math.floor(size / width));
  return { text, bytes: Buffer.from(text) };
}

const ODD_BYTES = [
  '00',
  'c080',
  'eda0bdedb880',
  'f09f9880',
  'eda0bd',
  'edb880',
  'e282',
  '8080808080',
  'e08080',
  'c1bf',
  'ff',
];
const ODD_TEXT = ['\0', '\x80', '€', '😀', '\ud83d', '\ude00', '\ud83d😀'];

function* layouts() {
  for (const char of ['a', 'é', '€']) {
    for (const position of POSITIONS) {
      // Long inputs are slow on the scalar hosts, and their filler matters least.
      if (position < 2000 || char === 'a') for (const rest of [0, 66]) yield { char, position, rest };
    }
  }
}

describe.each(HOSTS)('%s', (_name, { decode, encode, encodedLength, transcode, validate }) => {
  test.each(ENCODINGS)('reading %s', (encoding) => {
    const wrong = [];
    for (const { char, position, rest } of layouts()) {
      const [before, after] = [filler(char, position), filler('é', rest)];
      for (const odd of ODD_BYTES) {
        const tail = joined(fromHex(odd), after.bytes);
        const { text, error } = referenceDecode(tail, encoding);
        const bytes = joined(before.bytes, tail);
        const found = validate(bytes, encoding);
        const isRight =
          decode(bytes, encoding, { lossy: true }) === before.text + text &&
          (error
            ? found?.validUpTo === position + error[0] && found.errorLen === error[1]
            : found === null) &&
          ENCODINGS.every((to) => {
            const expected = referenceEncode(to === 'mutf-8' ? text : text.toWellFormed(), to);
            return same(
              transcode(bytes, encoding, to, { lossy: true }),
              Buffer.concat([before.bytes, expected]),
            );
          });
        if (!isRight) wrong.push({ char, position, rest, odd });
      }
    }
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  test.each(ENCODINGS)('writing %s', (encoding) => {
    const wrong = [];
    for (const { char, position, rest } of layouts()) {
      const before = char.repeat(position);
      for (const odd of ODD_TEXT) {
        const tail = odd + 'é'.repeat(rest);
        const isWritable = encoding === 'mutf-8' || tail.isWellFormed();
        const expected = joined(before, referenceEncode(isWritable ? tail : tail.toWellFormed(), encoding));
        const isRight =
          same(encode(before + tail, encoding, { lossy: !isWritable }), expected) &&
          encodedLength(before + tail, encoding) === expected.length &&
          (isWritable || thrownBy(() => encode(before + tail, encoding)).validUpTo === position);
        if (!isRight) wrong.push({ char, position, rest, odd });
      }
    }
    expect(wrong.slice(0, 5)).toEqual([]);
  });

  test.each(['€', '😀'])('one odd character at each position in a run of %s', (char) => {
    const wrong = [];
    for (const odd of ['a', 'ab', '\0', 'é', '한', '😀']) {
      for (let position = 0; position <= 80; position++) {
        const text = char.repeat(position) + odd + char.repeat(80 - position);
        const encoded = Object.fromEntries(
          ENCODINGS.map((encoding) => [encoding, referenceEncode(text, encoding)]),
        );
        const isRight = (from) =>
          decode(encoded[from], from) === text &&
          same(encode(text, from), encoded[from]) &&
          ENCODINGS.every((to) => same(transcode(encoded[from], from, to), encoded[to]));
        if (!ENCODINGS.every(isRight)) wrong.push({ odd, position });
      }
    }
    expect(wrong).toEqual([]);
  });

  test('a leading U+FEFF and an unpaired surrogate survive in long text', () => {
    const text = `\ufeff${'é'.repeat(300_000)}\ud800${'z'.repeat(100)}`;
    expect(decode(referenceEncode(text, 'mutf-8'), 'mutf-8') === text).toBe(true);
  });
});
