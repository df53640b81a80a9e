// However the input is cut, the output and the error equal the one-shot result.

import fc from 'fast-check';
import * as any from '../support/arbitraries';
import { fromHex, joined, thrownBy, toHex } from '../support/data';
import { BACK_ENDS } from '../support/hosts';

async function outcome(action) {
  try {
    const result = await action();
    return typeof result === 'string' ? result : toHex(result);
  } catch (error) {
    if (error.name !== 'Cesu8Error') throw error;
    const { kind, encoding, validUpTo, errorLen, message } = error;
    return { kind, encoding, validUpTo, errorLen, message };
  }
}

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

const through = (pieces, transform) => collect(ReadableStream.from(pieces).pipeThrough(transform));

/** Each chunk in the same buffer, which is wiped as soon as the next is asked for. */
function* reusing(pieces) {
  const buffer = new Uint8Array(1000);
  for (const piece of pieces) {
    buffer.set(piece);
    yield buffer.subarray(0, piece.length);
    buffer.fill(0xff);
  }
}

describe.each(BACK_ENDS)('%s', (_name, library) => {
  const { decode, encode, transcode, Decoder, Encoder, DecoderStream, EncoderStream, TranscoderStream } =
    library;

  test('decoding', () =>
    fc.assert(
      fc.asyncProperty(
        any.anyBytes,
        any.encoding,
        any.options,
        any.cutter,
        async (bytes, encoding, options, cut) => {
          const decoder = new Decoder(encoding, options);
          const byByte = new library.CodePointDecoder(encoding, options);
          const text = (codes) => codes.map((code) => String.fromCodePoint(code)).join('');
          const ways = [
            () =>
              Array.from(reusing(cut(bytes)), (chunk) => decoder.decode(chunk, { stream: true })).join('') +
              decoder.decode(),
            // The decoder starts afresh after the end, and after an error.
            () => decoder.decode(bytes),
            async () => (await through(cut(bytes), new DecoderStream(encoding, options))).join(''),
            () => text([...[...bytes].flatMap((byte) => byByte.push(byte)), ...byByte.finish()]),
            () => text(Array.from(library.codePoints(bytes, encoding, options), ([, code]) => code)),
            () => text(Array.from(library.codePoints(bytes.values(), encoding, options), ([, code]) => code)),
            async () =>
              text(
                (await collect(library.readCodePoints(reusing(cut(bytes)), encoding, options))).map(
                  (item) => item.codePoint,
                ),
              ),
          ];
          const expected = await outcome(() => decode(bytes, encoding, options));
          for (const way of ways) expect(await outcome(way)).toEqual(expected);
        },
      ),
    ));

  test('encoding', () =>
    fc.assert(
      fc.asyncProperty(
        any.anyText,
        any.encoding,
        any.options,
        any.cutter,
        async (text, encoding, options, cut) => {
          const encoder = new Encoder(encoding, options);
          const ways = [
            () =>
              joined(...cut(text).map((piece) => encoder.encode(piece, { stream: true })), encoder.encode()),
            () => encoder.encode(text),
            async () => joined(...(await through(cut(text), new EncoderStream(encoding, options)))),
          ];
          const expected = await outcome(() => encode(text, encoding, options));
          for (const way of ways) expect(await outcome(way)).toEqual(expected);
        },
      ),
    ));

  test('transcoding', () =>
    fc.assert(
      fc.asyncProperty(
        any.anyBytes,
        any.encoding,
        any.encoding,
        any.options,
        any.cutter,
        async (bytes, from, to, options, cut) => {
          const streamed = async () =>
            joined(...(await through(cut(bytes), new TranscoderStream(from, to, options))));
          expect(await outcome(streamed)).toEqual(await outcome(() => transcode(bytes, from, to, options)));
        },
      ),
    ));

  test('a Decoder never returns half of a pair', () => {
    const decoder = new Decoder('mutf-8');
    const results = Array.from(fromHex('eda0bd edb880'), (byte) => decoder.decode([byte], { stream: true }));
    expect(results).toEqual(['', '', '', '', '', '😀']);
  });

  test("an error's bytes are not overwritten by later chunks", () => {
    const decoder = new Decoder('utf-8');
    decoder.decode([0xe2], { stream: true });
    const error = thrownBy(() => decoder.decode([0x41], { stream: true }));
    decoder.decode([0xc3], { stream: true });
    expect([decoder.decode([0xa9]), toHex(error.bytes)]).toEqual(['é', 'e241']);
  });
});
