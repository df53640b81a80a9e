import fc from 'fast-check';
import { Cesu8Str, decode } from '../../src';
import * as any from '../support/arbitraries';
import { detach, fromHex, JDK_STRINGS, joined, thrownBy, utf8, VARIANTS } from '../support/data';
import { referenceEncode } from '../support/reference';

const mutf8 = (text) => referenceEncode(text, 'mutf-8');

/** The bytes in the middle of a larger buffer. */
const lent = (bytes) => joined([0xff], bytes, [0xff]).subarray(1, -1);

function expectBorrowed(str, source) {
  expect([str.isBorrowed, str.isOwned, str.bytes.buffer === source.buffer]).toEqual([true, false, true]);
  expect(str.bytes.byteOffset).toBe(source.byteOffset);
}

function expectOwned(str, bytes) {
  expect([str.isBorrowed, str.isOwned, str.bytes]).toEqual([false, true, bytes]);
}

describe.each(VARIANTS)('making one in %s', (variant) => {
  const text = 'a\0é😀';
  const encoded = referenceEncode(text, variant);

  test.each(['fromCesu8', 'fromCesu8Lossy', 'fromUtf8', 'tryFromUtf8', 'fromUtf8Unchecked'])(
    '%s borrows',
    (method) => {
      for (const source of [lent(utf8('é€')), Buffer.from('é€'.repeat(500))]) {
        expectBorrowed(Cesu8Str[method](source, variant), source);
      }
      expectOwned(Cesu8Str[method]([0x61, -61, -87], variant), utf8('aé'));
      expect(() => Cesu8Str[method](utf8('a'), 'utf-8')).toThrow(/'cesu-8', 'mutf-8'/);
    },
  );

  test('what must change is converted or refused', () => {
    expectOwned(Cesu8Str.fromUtf8(utf8(text), variant), encoded);
    expectOwned(Cesu8Str.fromCesu8Lossy(fromHex('61 f09f9880 e282'), variant), utf8('a\ufffd\ufffd'));
    expect(thrownBy(() => Cesu8Str.tryFromUtf8(utf8('a😀'), variant))).toMatchObject({
      kind: 'four-byte',
      validUpTo: 1,
    });
    expect(thrownBy(() => Cesu8Str.fromCesu8(utf8('a😀'), variant))).toMatchObject({
      kind: 'four-byte',
      validUpTo: 1,
    });
    for (const method of ['fromUtf8', 'tryFromUtf8']) {
      expect(thrownBy(() => Cesu8Str[method](mutf8('😀'), variant)).encoding).toBe('utf-8');
    }
  });

  test('from and fromUtf16 own their bytes', () => {
    const units = [0x61, 0, 0xe9, 0xd83d, 0xde00];
    expectOwned(Cesu8Str.from(text, variant), encoded);
    expectOwned(Cesu8Str.fromUtf16(units, variant), encoded);
    expectOwned(Cesu8Str.fromUtf16(Uint16Array.from(units), variant), encoded);
    expect(() => Cesu8Str.fromUtf16([0x10000], variant)).toThrow(RangeError);
    expect(() => Cesu8Str.fromUtf16(utf8('a'), variant)).toThrow(TypeError);
  });

  test('fromUtf8Inplace uses the buffer only when it must', () => {
    const buffer = lent(new Uint8Array(encoded.length));
    const plain = utf8('é');
    expectBorrowed(Cesu8Str.fromUtf8Inplace(plain, buffer, variant), plain);
    expect(() => Cesu8Str.fromUtf8Inplace(utf8(text), buffer.subarray(1), variant)).toThrow(RangeError);
    expect(buffer).toEqual(new Uint8Array(encoded.length));
    expectBorrowed(Cesu8Str.fromUtf8Inplace(utf8(text), buffer, variant), buffer);
    expect(buffer).toEqual(encoded);
  });

  test('fromUtf8Writer writes in pieces, to a sink that may use the codec', () => {
    const long = text.repeat(60_000);
    const pieces = [];
    const write = (chunk) => pieces.push(chunk) && decode(utf8('€'.repeat(50_000)), 'utf-8');
    const expected = referenceEncode(long, variant);
    expect(Cesu8Str.fromUtf8Writer(utf8(long), { write }, variant)).toBe(expected.length);
    expect(pieces.length).toBeGreaterThan(2);
    expect(Buffer.concat(pieces).equals(expected)).toBe(true);
  });

  test('fromUtf8Writer writes nothing of bad input, and notices a sink that takes the input away', () => {
    const write = jest.fn();
    const bytes = utf8('a'.repeat(300_000));
    expect(thrownBy(() => Cesu8Str.fromUtf8Writer(joined(bytes, [0xff]), { write }, variant)).validUpTo).toBe(
      300_000,
    );
    expect(write).not.toHaveBeenCalled();
    expect(() => Cesu8Str.fromUtf8Writer(bytes, { write: () => detach(bytes) }, variant)).toThrow(/detached/);
  });
});

test('a cesu-8 value never holds an unpaired surrogate', () => {
  expect(thrownBy(() => Cesu8Str.from('\ud800', 'cesu-8', { tolerate: ['surrogate'] })).kind).toBe(
    'surrogate',
  );
  expect(thrownBy(() => Cesu8Str.from('\ud800', 'mutf-8').toVariant('cesu-8')).kind).toBe('surrogate');
  expect(Cesu8Str.from('\ud800', 'cesu-8', { lossy: true }).toString()).toBe('\ufffd');
});

test('conversions share memory where they can', () => {
  const source = lent(utf8('é€'));
  const str = Cesu8Str.fromCesu8(source, 'mutf-8');
  expectBorrowed(str.toVariant('cesu-8'), source);
  expectBorrowed(str.slice(2), source.subarray(2));
  expect([str.utf8Error(), str.asUtf8() === source, str.toUtf8() === source]).toEqual([null, true, true]);
  const owned = str.intoOwned();
  source.fill(0);
  expectOwned(owned, utf8('é€'));
  expect(owned.intoOwned()).toBe(owned);

  const awkward = Cesu8Str.from('a\0😀', 'mutf-8');
  expectOwned(awkward.toVariant('cesu-8'), fromHex('61 00 eda0bd edb880'));
  expect(awkward.toUtf8()).toEqual(utf8('a\0😀'));
  expect(thrownBy(() => awkward.asUtf8()).message).toBe(awkward.utf8Error().message);
  expect(JSON.stringify([awkward])).toBe('["a\\u0000😀"]');
});

test('a borrowed buffer that goes away is an error', () => {
  const source = utf8('abc');
  const str = Cesu8Str.fromCesu8(source, 'mutf-8');
  detach(source);
  for (const use of [() => str.toString(), () => [...str], () => str.toMut().push('a')]) {
    expect(use).toThrow(/detached/);
  }
});

test('hashCode and compareTo are those of java.lang.String', () => {
  JDK_STRINGS.forEach(({ mutf8, hashCode, compareTo }, i) => {
    const str = Cesu8Str.fromCesu8(mutf8, 'mutf-8');
    const above = JDK_STRINGS[i - 1]?.text ?? '';
    expect([str.hashCode(), str.compareTo(above), str.compareTo(Cesu8Str.from(above, 'mutf-8'))]).toEqual([
      hashCode,
      compareTo,
      compareTo,
    ]);
  });
});

test('offsets and characters agree with the string', () => {
  fc.assert(
    fc.property(any.anyText, (text) => {
      const str = Cesu8Str.from(text, 'mutf-8');
      const chars = [...text];
      expect([...str]).toEqual(chars);
      const starts = chars.reduce((all, char) => [...all, all.at(-1) + mutf8(char).length], [0]);
      expect([...Array(str.byteLength + 2).keys()].filter((at) => str.isCharBoundary(at))).toEqual(starts);
      expect(starts.map((at) => str.codePointAt(at))).toEqual([
        ...chars.map((char) => char.codePointAt(0)),
        undefined,
      ]);
      expect(starts.map((at) => str.codePointBefore(at))).toEqual([
        undefined,
        ...chars.map((char) => char.codePointAt(0)),
      ]);
    }),
  );
});

test('an offset inside a character or a pair is a RangeError', () => {
  const str = Cesu8Str.from('é😀', 'cesu-8');
  for (const at of [-1, 0.5, 1, 5, 9]) {
    for (const method of ['slice', 'codePointAt', 'codePointBefore']) {
      expect(() => str[method](at)).toThrow(RangeError);
    }
  }
  expect(() => str.slice(2, 0)).toThrow(RangeError);
});

test('searches match whole characters', () => {
  const textOf = (maxLength) =>
    fc
      .array(fc.constantFrom('a', 'a', '\0', '\ud83d', '\ude00'), { maxLength })
      .map((units) => units.join(''));
  fc.assert(
    fc.property(textOf(12), textOf(3), (text, needle) => {
      const [chars, { length }] = [[...text], [...needle]];
      const hits = [...chars.keys(), chars.length].filter(
        (i) => chars.slice(i, i + length).join('') === needle,
      );
      const str = Cesu8Str.from(text, 'mutf-8');
      const other = Cesu8Str.from(needle, needle.isWellFormed() ? 'cesu-8' : 'mutf-8');
      for (const x of [needle, other]) {
        expect(str.indexOf(x)).toBe(hits.length > 0 ? mutf8(chars.slice(0, hits[0]).join('')).length : -1);
        expect([str.includes(x), str.startsWith(x), str.endsWith(x), str.equals(x)]).toEqual([
          hits.length > 0,
          hits.includes(0),
          hits.includes(chars.length - length),
          text === needle,
        ]);
      }
    }),
    { numRuns: 2000 },
  );
  expect(Cesu8Str.from('😀', 'cesu-8').includes('\ud83d')).toBe(false);
  expect(() => Cesu8Str.from('1', 'cesu-8').equals(1)).toThrow(TypeError);
});

test('concat takes strings and either variant', () => {
  const result = Cesu8Str.from('\ud83d', 'mutf-8').concat('\ude00', Cesu8Str.from('\0', 'cesu-8'));
  expectOwned(result, fromHex('eda0bd edb880 c080'));
});
