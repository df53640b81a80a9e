// The rows of docs/migrating.md, against the package itself.

import fc from 'fast-check';
import iconv from 'iconv-lite';
import { decode, encode } from '../../src';
import * as any from '../support/arbitraries';
import { fromHex, toHex } from '../support/data';
import { referenceEncode } from '../support/reference';

const ours = (bytes) => decode(bytes, 'cesu-8', { lossy: true, tolerate: ['surrogate', 'overlong'] });
const theirs = (bytes) => iconv.decode(Buffer.from(bytes), 'cesu8', { stripBOM: false });

test('any text in either variant has the same results', () => {
  fc.assert(
    fc.property(any.anyText, fc.constantFrom('cesu-8', 'mutf-8'), (text, variant) => {
      const bytes = referenceEncode(text, variant);
      expect(ours(bytes)).toBe(theirs(bytes));
      expect(toHex(encode(text, 'cesu-8', { tolerate: ['surrogate'] }))).toBe(
        toHex(iconv.encode(text, 'cesu8')),
      );
    }),
  );
});

test('they differ on other overlong forms, and in the number of U+FFFD for damage', () => {
  const both = (hex) => [ours(fromHex(hex)), theirs(fromHex(hex))];
  expect([both('c1a1'), both('f09f9880'), both('61 ff 62')]).toEqual([
    ['a', '\ufffd'],
    ['\ufffd', '\ufffd'.repeat(4)],
    ['a\ufffdb', 'a\ufffdb'],
  ]);
});
