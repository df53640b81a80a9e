// Bytes as other tools write them. None of this shares code with the command line.

import { deflateSync, gzipSync } from 'node:zlib';

const codeOf = (char, radix, digits) => char.charCodeAt(0).toString(radix).padStart(digits, '0');
const escaping = (bytes, pattern, escape) => bytes.toString('latin1').replace(pattern, escape);
const octal = (bytes) =>
  escaping(bytes, /[^ -~]|\\/g, (char) => (char === '\\' ? '\\\\' : `\\${codeOf(char, 8, 3)}`));
const REDIS_LETTERS = { '\\': '\\', '"': '"', '\n': 'n', '\r': 'r', '\t': 't', '\x07': 'a', '\b': 'b' };

/** Each gives one line of text. */
export const NOTATIONS = {
  hex: (bytes) => bytes.toString('hex'),
  '0x': (bytes) => `0x${bytes.toString('hex').toUpperCase()}`,
  "X''": (bytes) => `X'${bytes.toString('hex')}'`,
  bytea: (bytes) => `\\x${bytes.toString('hex')}`,
  'spaced hex': (bytes) => bytes.toString('hex').replace(/..(?!$)/g, '$& '),
  Base64: (bytes) => bytes.toString('base64'),
  'URL-safe Base64': (bytes) => bytes.toString('base64url'),
  'URL-encoded Base64': (bytes) => encodeURIComponent(bytes.toString('base64')),
  'Base64 in JSON': (bytes) => `"${bytes.toString('base64').replaceAll('/', '\\/')}"`,
  'hex of Base64': (bytes) => Buffer.from(bytes.toString('base64')).toString('hex'),
  'Base64 of Base64': (bytes) => Buffer.from(`${bytes.toString('base64')}\n`).toString('base64'),
  'Base64 of hex': (bytes) => Buffer.from(bytes.toString('hex')).toString('base64'),
  'hex of Base64 in UTF-16': (bytes) => Buffer.from(bytes.toString('base64'), 'utf16le').toString('hex'),
  octal,
  'redis-cli': (bytes) =>
    `"${escaping(bytes, /[^ -~]|[\\"]/g, (char) => `\\${REDIS_LETTERS[char] ?? `x${codeOf(char, 16, 2)}`}`)}"`,
  Python: (bytes) => `b'${escaping(bytes, /[^ -~]|[\\']/g, (char) => `\\x${codeOf(char, 16, 2)}`)}'`,
  'URL encoding': (bytes) => escaping(bytes, /\W/g, (char) => `%${codeOf(char, 16, 2)}`),
  encodeURIComponent: (bytes) =>
    escaping(bytes, /[^\w.!~*'()-]/g, (char) => `%${codeOf(char, 16, 2).toUpperCase()}`),
  'JSON string': (bytes) =>
    JSON.stringify(bytes.toString('latin1')).replace(/[^ -~]/g, (char) => `\\u${codeOf(char, 16, 4)}`),
  'C array': (bytes) => `{${Array.from(bytes, (byte) => `0x${byte.toString(16)}`).join(', ')}}`,
  jshell: (bytes) => `byte[${bytes.length}] { ${Int8Array.from(bytes).join(', ')} }`,
  'signed list': (bytes) => `[${Int8Array.from(bytes).join(', ')}]`,
  'Buffer as JSON': (bytes) => JSON.stringify(bytes),
};

const withLineEnd = (bytes) => Buffer.concat([bytes, Buffer.from('\n')]);

export const COMPRESSIONS = {
  none: (bytes) => bytes,
  'a line end': withLineEnd,
  gzip: (bytes) => gzipSync(bytes),
  'gzip and a line end': (bytes) => withLineEnd(gzipSync(bytes)),
  'gzip of a line end': (bytes) => gzipSync(withLineEnd(bytes)),
  'gzip in two members': (bytes) =>
    Buffer.concat([gzipSync(bytes.subarray(0, 6)), gzipSync(bytes.subarray(6))]),
  zlib: (bytes) => deflateSync(bytes),
  'fast zlib': (bytes) => deflateSync(bytes, { level: 1 }),
  'medium zlib': (bytes) => deflateSync(bytes, { level: 4 }),
  'best zlib': (bytes) => deflateSync(bytes, { level: 9 }),
};
