// Searching and comparing, against JavaScript's strings, on both back ends and around every size at which a path changes.

import fc from 'fast-check';
import { VARIANTS } from '../support/data';
import { BACK_ENDS } from '../support/hosts';
import { javaCompare, referenceEncode, referenceIndexOf } from '../support/reference';

const PIECES = ['a', 'b', 'ab', '\0', 'é', 'я', 'ю', '€', '퀀', '😀', '😁', '\ud83d', '\ude00'];
const piece = fc.constantFrom(...PIECES);
const run = fc
  .tuple(fc.array(piece, { minLength: 1, maxLength: 3 }), fc.constantFrom(1, 1, 1, 2, 5, 13, 40, 170, 2800))
  .map(([pieces, count]) => pieces.join('').repeat(count));
const text = fc.array(run, { maxLength: 5 }).map((runs) => runs.join(''));

/** A text, and a part of it that may be cut inside a pair, or differ in one place. */
const pair = fc
  .tuple(
    text,
    fc.nat(),
    fc.nat(),
    fc.constantFrom('whole', 'start', 'end', 'short', 'any'),
    fc.option(piece, { freq: 2 }),
    fc.nat(),
  )
  .map(([whole, a, b, shape, odd, where]) => {
    const from = shape === 'whole' || shape === 'start' ? 0 : a % (whole.length + 1);
    const size = shape === 'short' ? b % 20 : b % (whole.length + 1);
    const part = whole.slice(from, shape === 'whole' || shape === 'end' ? undefined : from + size);
    const at = where % (part.length + 1);
    return [whole, odd === null ? part : part.slice(0, at) + odd + part.slice(at + 1)];
  });

describe.each(BACK_ENDS)('on the %s back end', (_name, { Cesu8Str }) => {
  const borrowed = (string, variant) =>
    Cesu8Str.fromCesu8(
      Buffer.concat([Buffer.of(0x61), referenceEncode(string, variant)]).subarray(1),
      variant,
    );

  test.each(VARIANTS)('every method of a %s text agrees with strings', (variant) => {
    const property = fc.property(pair, ([drawn, needle]) => {
      const whole = variant === 'mutf-8' ? drawn : drawn.toWellFormed();
      const str = borrowed(whole, variant);
      const offsetOf = (index) => (index < 0 ? -1 : referenceEncode(whole.slice(0, index), variant).length);
      const expected = {
        indexOf: offsetOf(referenceIndexOf(whole, needle)),
        startsWith: referenceIndexOf(whole, needle) === 0,
        endsWith:
          whole.length >= needle.length && referenceIndexOf(whole, needle, whole.length - needle.length) >= 0,
        equals: whole === needle,
        compareTo: javaCompare(whole, needle),
      };
      const others = [
        needle,
        borrowed(needle, 'mutf-8'),
        ...(needle.isWellFormed() ? [borrowed(needle, 'cesu-8')] : []),
      ];
      for (const other of others) {
        expect(
          Object.fromEntries(Object.keys(expected).map((method) => [method, str[method](other)])),
        ).toEqual(expected);
      }
    });
    fc.assert(property, { numRuns: 500, seed: 39 });
  });

  test.each(VARIANTS)(
    'compareTo gives the value of Java for a %s text and a string that differs at each place',
    (variant) => {
      for (const length of [39, 40, 130, 511, 512]) {
        const whole = 'aé\0€'.repeat(length).slice(0, length - 2) + '😀';
        const str = borrowed(whole, variant);
        const others = [whole, `${whole}a`, `${whole}\ud83d`];
        for (let at = 0; at < length; at++) {
          const start = whole.slice(0, at);
          others.push(start, ...['\0', 'è', '₭', '\ude01'].map((odd) => start + odd + whole.slice(at + 1)));
        }
        expect(others.map((other) => str.compareTo(other))).toEqual(
          others.map((other) => javaCompare(whole, other)),
        );
        expect(others.map((other) => str.equals(other))).toEqual(others.map((other) => other === whole));
      }
    },
  );

  test('a short text is searched from any offset, whatever the needle starts with', () => {
    const whole = 'aé\0😀aab\0';
    const str = borrowed(whole, 'mutf-8');
    const offsetOf = (index) => (index < 0 ? -1 : referenceEncode(whole.slice(0, index), 'mutf-8').length);
    for (const needle of ['', 'a', 'ab', 'b\0', 'b\0a', '\0', '\0😀', 'é', 'c', '😀a']) {
      for (const from of [0, 1, 2, 3, 5, 6, 7, 8, 9]) {
        expect(str.indexOf(needle, offsetOf(from))).toBe(offsetOf(whole.indexOf(needle, from)));
      }
    }
  });

  test('a needle is found across the end of a stretch, and not past the end of the text', () => {
    for (const needle of ['n', 'needle', 'a needle of more than sixteen bytes']) {
      for (let at = 8150; at < 8200; at++) {
        const whole = borrowed('.'.repeat(at) + needle, 'mutf-8');
        expect([whole.indexOf(needle), whole.indexOf(needle, 7)]).toEqual([at, at]);
        expect(whole.slice(0, whole.byteLength - 1).indexOf(needle)).toBe(-1);
      }
    }
  });

  test('after half a pair, the search goes on inside what it has matched', () => {
    // The first pairs use up the allowance, so that the search by borders meets the rest.
    const needle = '\ude00a\ude00';
    expect(borrowed(`${'😀a\ude00.'.repeat(50)}😀a\ude00a\ude00`, 'mutf-8').indexOf(needle)).toBe(550 + 7);
    expect(borrowed('😀a\ude00a\ude00', 'mutf-8').indexOf(needle)).toBe(7);
  });

  test('a string longer than the memory for needles is compared whole', () => {
    const long = 'я'.repeat(40_000);
    const str = borrowed(`${long}a`, 'cesu-8');
    expect([
      str.equals(`${long}a`),
      str.equals(`${long}b`),
      str.compareTo(`${long}c`),
      str.compareTo(long),
    ]).toEqual([true, false, -2, 1]);
  });

  test.each(VARIANTS)('fromUtf8 to %s changes a character at each place in a block', (variant) => {
    for (const odd of ['\0', '😀', '\u{10000}', '\u{10ffff}', '\u{fffff}\0😀']) {
      for (let at = 0; at < 70; at++) {
        for (const string of [
          'a'.repeat(at) + odd + 'я'.repeat(70 - at),
          'é'.repeat(40) + 'a'.repeat(at) + odd,
        ]) {
          expect(Cesu8Str.fromUtf8(Buffer.from(string), variant).bytes).toEqual(
            referenceEncode(string, variant),
          );
        }
      }
    }
  });
});

test('an unpaired surrogate in cesu-8 is told by its code unit, with a cure that works', () => {
  const { Cesu8Str } = Object.fromEntries(BACK_ENDS).simd;
  for (const options of [undefined, { tolerate: ['surrogate'] }]) {
    expect(() => Cesu8Str.from('éé\ud800', 'cesu-8', options)).toThrow(
      /code unit 2 .*mutf-8\. The lossy option replaces it$/,
    );
    expect(`${Cesu8Str.from('éé\ud800', 'cesu-8', { ...options, lossy: true })}`).toBe('éé\ufffd');
  }
});
