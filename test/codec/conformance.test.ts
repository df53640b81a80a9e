import { Buffer, isAscii, isUtf8 } from 'node:buffer';
import {
  areNodes,
  comparesBytes,
  decodesUtf16,
  decodesUtf8,
  encodesUtf8,
  measuresUtf8,
  validatesUtf8,
} from '../../src/host/conformance';

const decoder = (label, options) => (bytes) => new TextDecoder(label, options).decode(bytes);
const utf8 = decoder('utf-8', { ignoreBOM: true });
const write = (text, target) => new TextEncoder().encodeInto(text, target);
const { latin1Slice, ucs2Slice, ucs2Write, indexOf } = Buffer.prototype;
const routines = { isAscii, latin1Slice, ucs2Slice, ucs2Write, indexOf };

test("Node's routines are trusted", () => {
  const utf16 = decoder('utf-16le', { fatal: true, ignoreBOM: true });
  expect([
    decodesUtf8(utf8),
    validatesUtf8(isUtf8),
    encodesUtf8(write),
    measuresUtf8(Buffer.byteLength),
    decodesUtf16(utf16),
    areNodes(routines),
    comparesBytes(Buffer.compare),
  ]).not.toContain(false);
});

test.each([
  ['drops a BOM', () => decodesUtf8(decoder('utf-8', {}))],
  ['drops faults', () => decodesUtf8((bytes) => utf8(bytes).replaceAll('\ufffd', ''))],
  ["ignores a view's offset", () => decodesUtf8((bytes) => utf8(bytes.buffer))],
  ['lets surrogates pass', () => validatesUtf8((bytes) => isUtf8(bytes) || bytes.includes(0xed))],
  [
    'drops unpaired surrogates',
    () => encodesUtf8((text, target) => write(text.replace(/\p{Cs}/gu, ''), target)),
  ],
  [
    'claims to have read all that it was given',
    () => encodesUtf8((text, target) => ({ ...write(text, target), read: text.length })),
  ],
  ['counts code units for bytes', () => measuresUtf8((text) => text.length)],
  ['replaces unpaired surrogates', () => decodesUtf16(decoder('utf-16le', { ignoreBOM: true }))],
  ['ignores its label', () => decodesUtf16(utf8)],
  ['finds all to be ASCII', () => areNodes({ ...routines, isAscii: () => true })],
  ['compares lengths alone', () => comparesBytes((a, b) => a.length - b.length)],
  [
    'compares whole buffers',
    () => comparesBytes((a, b) => Buffer.compare(Buffer.from(a.buffer), Buffer.from(b.buffer))),
  ],
  ['compares only its own Buffers', () => comparesBytes((a, b) => a.compare(b))],
  ['is missing', () => areNodes({ ...routines, ucs2Write: undefined })],
])('one that %s is not', (_fault, isTrusted) => expect(isTrusted()).toBe(false));
