// Every form in which dump takes a value that was copied from another tool.

import { deflateSync, gzipSync } from 'node:zlib';
import { block } from '../support/builders';
import { dump } from '../support/cli';
import { fixture, joined } from '../support/data';

describe('a value as people copy it', () => {
  // Its last byte is a line feed, and it has each byte that needs an escape.
  const BYTES = Buffer.from(
    joined(
      fixture('streams/session.ser'),
      block([...Array(255).keys()].reverse()),
      block([0xff, 0xff, 0xfb, 0xef, 0x0a]),
    ),
  );
  const expected = dump(BYTES).out;
  const hex = BYTES.toString('hex');
  const escaped = (named) =>
    BYTES.toString('latin1').replace(
      /[^ -~]|["'\\]/g,
      (char) =>
        named[char] ?? (/["']/.test(char) ? char : `\\x${Buffer.from(char, 'latin1').toString('hex')}`),
    );
  const common = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' };

  test.each([
    ['bare hex', `${hex}\n`],
    ['0x', `0x${hex.toUpperCase()}`],
    ["PostgreSQL's hex", ` \\x${hex}\n`],
    [
      "PostgreSQL's octal",
      BYTES.toString('latin1').replace(
        /[^ -[\]-~]/g,
        (char) => `\\${char.charCodeAt(0).toString(8).padStart(3, '0')}`,
      ),
    ],
    ['spaced hex', hex.replace(/../g, '$& ').replace(/.{48}/g, '$&\r\n')],
    ['a C array', `{ ${Array.from(BYTES, (byte) => `0x${byte.toString(16)}`).join(', ')} }`],
    ['redis-cli', `"${escaped({ ...common, '"': '\\"', '\x07': '\\a', '\b': '\\b' })}"\n`],
    ['Python', `b'${escaped({ ...common, "'": "\\'" })}'\n`],
    ['Java', `[${Int8Array.from(BYTES).join(', ')}]\n`],
    ['URL-encoded Base64', encodeURIComponent(BYTES.toString('base64'))],
    ['zlib', deflateSync(BYTES)],
    ['hex of zlib', deflateSync(BYTES).toString('hex')],
    ['Base64 of zlib', deflateSync(BYTES, { level: 1 }).toString('base64')],
    ['binary and a line feed', joined(BYTES, '\n')],
    ['binary and a Windows line end', joined(BYTES, '\r\n')],
    ['gzip and a line feed', joined(gzipSync(BYTES), '\n')],
  ])('%s', (_name, input) => {
    expect(dump(input)).toMatchObject({ status: 0, out: expected, err: '' });
  });

  test.each([
    [`${hex}0`, /odd number/],
    [`${hex.slice(0, 40)}...`, /damaged hexadecimal: "\." after 40 digits/],
    ['[-84, -19, 0, 500]', /damaged list of bytes: "500"/],
    ['"\\xac\\xed\\q"', /damaged escapes: "\\\\q"/],
    ["b'\\xac\\xed", /closing quote/],
  ])('damage is named: case %#', (input, message) => {
    expect(dump(input)).toMatchObject({ status: 1, out: '', err: expect.stringMatching(message) });
  });
});
