// Against the package itself.

import fc from 'fast-check';
import * as theirs from 'mutf-8';
import * as ours from '../../src';
import * as any from '../support/arbitraries';
import { fromHex, thrownBy } from '../support/data';

const expectSame = (action) => expect(action(ours)).toEqual(action(theirs));
const flags = fc.record({ fatal: fc.boolean(), ignoreBOM: fc.boolean() }, { requiredKeys: [] });

test('constructors and members', () => {
  for (const args of [[], ['MUTF8'], [undefined, { fatal: true }], ['mutf-8', { ignoreBOM: true }]]) {
    expectSame(({ MUtf8Decoder }) => {
      const decoder = new MUtf8Decoder(...args);
      return [decoder.encoding, decoder.fatal, decoder.ignoreBOM, Object.keys(decoder)];
    });
  }
  expectSame(({ MUtf8Decoder }) => thrownBy(() => new MUtf8Decoder('utf-8')).name);
  expectSame(({ MUtf8Encoder }) => [new MUtf8Encoder().encoding, [...new MUtf8Encoder().encode()]]);
});

test('encoding, whole and into any room', () => {
  fc.assert(
    fc.property(any.anyText, fc.nat(400), (text, room) => {
      expectSame(({ MUtf8Encoder }) => {
        const target = new Uint8Array(room);
        return [[...new MUtf8Encoder().encode(text)], new MUtf8Encoder().encodeInto(text, target), target];
      });
    }),
  );
});

test('decoding, whole and call for call in chunks', () => {
  fc.assert(
    fc.property(any.anyText, flags, any.cutter, (text, options, cut) => {
      const bytes = new theirs.MUtf8Encoder().encode(text);
      expectSame(({ MUtf8Decoder }) =>
        [bytes, bytes.buffer, new DataView(bytes.buffer)].map((input) =>
          new MUtf8Decoder('mutf-8', options).decode(input),
        ),
      );
      expectSame(({ MUtf8Decoder }) => {
        const decoder = new MUtf8Decoder('mutf-8', { ...options, ignoreBOM: true });
        return [
          ...cut(bytes).map((chunk) => decoder.decode(chunk, { stream: true })),
          decoder.decode(new Uint8Array(0)),
        ];
      });
    }),
  );
});

test('only the first U+FEFF of a stream is a mark, wherever the chunks end', () => {
  const decoder = new ours.MUtf8Decoder();
  const pieces = ['efbb', 'bf61', 'efbbbf'].map((hex) => decoder.decode(fromHex(hex), { stream: true }));
  expect([...pieces, decoder.decode(), decoder.decode(fromHex('efbbbf'))]).toEqual([
    '',
    'a',
    '\ufeff',
    '',
    '',
  ]);
});

test('overlong forms are read, and bad input is replaced unless it is fatal', () => {
  expectSame(({ MUtf8Decoder }) => new MUtf8Decoder().decode(fromHex('c1a1 00 ff')));
  expect(() => new ours.MUtf8Decoder('mutf-8', { fatal: true }).decode(fromHex('ff'))).toThrow(TypeError);
});
