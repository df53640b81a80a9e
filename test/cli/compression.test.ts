import { deflateSync, gzipSync } from 'node:zlib';
import { stream, string } from '../support/builders';
import { dump } from '../support/cli';
import { fromHex, joined } from '../support/data';

const [A, B] = ['a', 'b'].map((text) => stream(string(text)));
const flipped = (bytes, at) => bytes.with(at, bytes.at(at) ^ 1);
const BOTH = '["a", "b"]\n';

test.each([
  ['two zlib streams', joined(deflateSync(A), deflateSync(B)), BOTH],
  ['gzip, a 00 and more', joined(gzipSync(A), [0], gzipSync(B)), BOTH],
  ['two gzip members and a line end', joined(gzipSync(A), gzipSync(B), '\r\n'), BOTH],
  [
    'gzip with every optional field',
    joined(fromHex('1f8b081e 00000000 0003 0200 abcd 6100 6200 0000'), gzipSync(A).subarray(10)),
    '["a"]\n',
  ],
  ['zlib with a small window', deflateSync(A, { windowBits: 9 }), '["a"]\n'],
  ['the same as hexadecimal', deflateSync(A, { windowBits: 12 }).toString('hex'), '["a"]\n'],
])('%s', (_name, input, out) => expect(dump(input)).toMatchObject({ status: 0, out, err: '' }));

test.each([
  ['a bad gzip checksum', flipped(gzipSync(A), -8), /checksum/],
  ['a bad zlib checksum', flipped(deflateSync(A), -1), /checksum/],
  ['junk after gzip', joined(gzipSync(A), [0], 'junk'), /other bytes follow its end \(at byte 29\)/],
  ['junk after zlib', joined(deflateSync(A), 'junk'), /other bytes follow/],
  ['damage in the deflate data', joined(deflateSync(A, { finishFlush: 2 }), [7, 7, 7]), /invalid block type/],
])('after %s, the items before it are printed', (_name, input, message) => {
  expect(dump(input)).toMatchObject({ status: 1, out: '["a"]\n', err: expect.stringMatching(message) });
});
