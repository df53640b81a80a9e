import fc from 'fast-check';
import * as any from './arbitraries';
import { ENCODINGS, JDK_STRINGS, thrownBy, toHex } from './data';
import { EDGE_CASES } from './edge-cases';
import { referenceDecode, referenceEncode, referenceSteps } from './reference';

const position = (error) => error && [error.validUpTo, error.errorLen];
const isUnpaired = (code) => code >= 0xd800 && code <= 0xdfff;

/** Declares the tests that hold one loading of the library to the reference, the JDK and `TextDecoder`. */
export function testCodec(library) {
  const { decode, detect, encode, encodedLength, encodeInto, isValid, transcode, validate } = library;
  const outcome = (bytes, encoding, options) =>
    position(validate(bytes, encoding, options)) ?? decode(bytes, encoding, options);

  test.each(EDGE_CASES)('edge case $hex', ({ bytes, strict, readUTF, charset }) => {
    expect(Object.fromEntries(ENCODINGS.map((encoding) => [encoding, outcome(bytes, encoding)]))).toEqual(
      strict,
    );
    expect(detect(bytes)).toEqual(ENCODINGS.filter((encoding) => typeof strict[encoding] === 'string'));
    expect(outcome(bytes, 'mutf-8', { tolerate: ['raw-nul', 'overlong'] })).toEqual(
      readUTF ?? expect.any(Array),
    );
    expect(outcome(bytes, 'cesu-8', { tolerate: ['surrogate'] })).toEqual(charset ?? expect.any(Array));
  });

  test('agrees with what the JDK wrote', () => {
    for (const { text, mutf8, cesu8 } of JDK_STRINGS) {
      expect(encode(text, 'mutf-8')).toEqual(mutf8);
      expect(decode(mutf8, 'mutf-8')).toBe(text);
      if (cesu8) expect([encode(text, 'cesu-8'), decode(cesu8, 'cesu-8')]).toEqual([cesu8, text]);
      else expect(thrownBy(() => encode(text, 'cesu-8')).kind).toBe('surrogate');
    }
  });

  test('UTF-8 equals TextDecoder, including where each U+FFFD falls', () => {
    const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
    fc.assert(
      fc.property(
        any.anyBytes,
        (bytes) => void expect(decode(bytes, 'utf-8', { lossy: true })).toBe(decoder.decode(bytes)),
      ),
    );
  });

  test('decoding and validation equal the reference, with any tolerance', () => {
    fc.assert(
      fc.property(any.anyBytes, any.encoding, any.tolerate, (bytes, encoding, tolerate) => {
        const { text, error } = referenceDecode(bytes, encoding, tolerate);
        expect(decode(bytes, encoding, { tolerate, lossy: true })).toBe(text);
        expect(outcome(bytes, encoding, { tolerate })).toEqual(error ?? text);
        expect(isValid(bytes, encoding, { tolerate, lossy: true })).toBe(!error);
        if (error) expect(position(thrownBy(() => decode(bytes, encoding, { tolerate })))).toEqual(error);
      }),
      { numRuns: 1500 },
    );
  });

  test('transcoding equals the reference, and is a view exactly when nothing changes', () => {
    fc.assert(
      fc.property(any.anyBytes, any.encoding, any.encoding, any.options, (bytes, from, to, options) => {
        const steps = referenceSteps(bytes, from, options.tolerate);
        const isBad = ({ code }) => code === undefined || (isUnpaired(code) && to !== 'mutf-8');
        const bad = steps.find(isBad);
        if (bad && !options.lossy) {
          const error = thrownBy(() => transcode(bytes, from, to, options));
          expect(position(error)).toEqual([bad.at, bad.isCut ? null : bad.length]);
          expect(error.encoding).toBe(bad.code === undefined ? from : to);
          return;
        }
        const expected = referenceEncode(
          steps.map((step) => String.fromCodePoint(isBad(step) ? 0xfffd : step.code)).join(''),
          to,
        );
        const result = transcode(bytes, from, to, options);
        expect(toHex(result)).toBe(toHex(expected));
        expect(result.buffer === bytes.buffer).toBe(toHex(expected) === toHex(bytes));
      }),
      { numRuns: 1500 },
    );
  });

  test('encoding equals the reference, in a buffer of its own', () => {
    fc.assert(
      fc.property(any.anyText, any.encoding, any.options, (text, encoding, options) => {
        const keeps = encoding === 'mutf-8' || options.tolerate.includes('surrogate');
        const expected = referenceEncode(keeps ? text : text.toWellFormed(), encoding);
        expect(encodedLength(text, encoding)).toBe(expected.length);
        if (keeps || options.lossy || text.isWellFormed()) {
          const bytes = encode(text, encoding, options);
          expect([toHex(bytes), bytes.buffer.byteLength]).toEqual([toHex(expected), expected.length]);
        } else {
          expect(position(thrownBy(() => encode(text, encoding, options)))).toEqual([
            text.search(/\p{Cs}/u),
            1,
          ]);
        }
      }),
      { numRuns: 1000 },
    );
  });

  test('encodeInto writes the most whole characters that fit, and nothing past them', () => {
    fc.assert(
      fc.property(any.wellFormedText, any.encoding, fc.nat(400), (text, encoding, room) => {
        const chars = [...text];
        while (referenceEncode(chars.join(''), encoding).length > room) chars.pop();
        const expected = referenceEncode(chars.join(''), encoding);
        const memory = new Uint8Array(room + 20).fill(0xff);
        const result = encodeInto(text, new DataView(memory.buffer, 3, room), encoding);
        expect(result).toEqual({ read: chars.join('').length, written: expected.length });
        expect(toHex(memory)).toBe(`ffffff${toHex(expected)}`.padEnd(2 * memory.length, 'f'));
      }),
      { numRuns: 100 },
    );
  });
}
