// Node's encoder is tried on text that may be ASCII. No failed try may show in a result, or in the caller's memory.

import { toHex } from '../support/data';
import { HOSTS } from '../support/hosts';
import { referenceEncode } from '../support/reference';

const UNTOUCHED = 0x55;

describe.each(HOSTS)('%s', (_name, { encode, encodedLength, encodeInto }) => {
  /** More calls than a pause lasts, so that the next text is tried. */
  function endPause() {
    for (let i = 0; i < 300; i++) encodedLength('a'.repeat(32), 'utf-8');
  }

  const textsWith = (other) =>
    [47, 48, 512].flatMap((length) =>
      [0, 1, length - 2, length - 1].map((at) => 'a'.repeat(at) + other + 'a'.repeat(length - 1 - at)),
    );

  test.each(['a', '\0', '\x80', '\xff', '\u0161', '😀'])('ASCII with one %j', (other) => {
    for (const encoding of ['mutf-8', 'cesu-8', 'utf-8']) {
      for (const text of textsWith(other)) {
        const expected = referenceEncode(text, encoding);
        expect((endPause(), encodedLength(text, encoding))).toBe(expected.length);
        expect((endPause(), toHex(encode(text, encoding)))).toBe(toHex(expected));
        for (const room of [text.length, expected.length - 1, expected.length, 3 * text.length]) {
          const target = new Uint8Array(room).fill(UNTOUCHED);
          const chars = [...text];
          while (referenceEncode(chars.join(''), encoding).length > room) chars.pop();
          const prefix = referenceEncode(chars.join(''), encoding);
          endPause();
          expect([encodeInto(text, target, encoding), toHex(target)]).toEqual([
            { read: chars.join('').length, written: prefix.length },
            toHex(prefix).padEnd(2 * room, UNTOUCHED.toString(16)),
          ]);
        }
      }
    }
  });

  test('an unpaired surrogate among ASCII is refused before anything is written', () => {
    for (const text of textsWith('\ud800')) {
      const target = new Uint8Array(3 * text.length);
      endPause();
      expect(() => encodeInto(text, target, 'cesu-8')).toThrow('unpaired surrogate');
      expect(target.some(Boolean)).toBe(false);
    }
  });
});
