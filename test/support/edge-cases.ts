// Awkward byte sequences. A result is text, or for our encodings an error's [validUpTo, errorLen], or for
// the JDK's readers null where they refuse. The JVM suite checks the JDK's columns against a live JDK.

import { fromHex } from './data';

// bytes, utf-8, cesu-8, mutf-8, readUTF, CESU-8 charset, class version 47 loads, class version 48 loads
// prettier-ignore
const ROWS = [
  ['00', '\u0000', '\u0000', [0, 1], '\u0000', '\u0000', false, false],
  ['C0 80', [0, 1], [0, 1], '\u0000', '\u0000', null, true, true],
  ['C0', [0, 1], [0, 1], [0, null], null, null, false, false],
  ['C0 81', [0, 1], [0, 1], [0, 1], '\u0001', null, true, false],
  ['C0 41', [0, 1], [0, 1], [0, 1], null, null, false, false],
  ['C1 A1', [0, 1], [0, 1], [0, 1], '\u0061', null, true, false],
  ['E0 80 80', [0, 1], [0, 1], [0, 1], '\u0000', null, true, false],
  ['E0 81 A1', [0, 1], [0, 1], [0, 1], '\u0061', null, true, false],
  ['E0 A0 80', '\u0800', '\u0800', '\u0800', '\u0800', '\u0800', true, true],
  ['ED 9F BF', '\ud7ff', '\ud7ff', '\ud7ff', '\ud7ff', '\ud7ff', true, true],
  ['ED A0 80', [0, 1], [0, null], '\ud800', '\ud800', '\ud800', true, true],
  ['ED B0 80', [0, 1], [0, 3], '\udc00', '\udc00', '\udc00', true, true],
  ['ED A0 80 41', [0, 1], [0, 3], '\ud800\u0041', '\ud800\u0041', '\ud800\u0041', true, true],
  ['ED B0 80 ED A0 80', [0, 1], [0, 3], '\udc00\ud800', '\udc00\ud800', '\udc00\ud800', true, true],
  ['ED A0 80 ED A0 BD ED B8 80', [0, 1], [0, 3], '\ud800\ud83d\ude00', '\ud800\ud83d\ude00', '\ud800\ud83d\ude00', true, true],
  ['ED A0 BD ED B8 80', [0, 1], '\ud83d\ude00', '\ud83d\ude00', '\ud83d\ude00', '\ud83d\ude00', true, true],
  ['ED A0 81 ED B0 80', [0, 1], '\ud801\udc00', '\ud801\udc00', '\ud801\udc00', '\ud801\udc00', true, true],
  ['ED AF BF ED BF BF', [0, 1], '\udbff\udfff', '\udbff\udfff', '\udbff\udfff', '\udbff\udfff', true, true],
  ['ED A0', [0, 1], [0, null], [0, null], null, null, false, false],
  ['ED A0 BD ED', [0, 1], [0, null], [3, null], null, null, false, false],
  ['ED A0 BD ED B8', [0, 1], [0, null], [3, null], null, null, false, false],
  ['ED A0 BD ED 9F BF', [0, 1], [0, 3], '\ud83d\ud7ff', '\ud83d\ud7ff', '\ud83d\ud7ff', true, true],
  ['F0 9F 98 80', '\ud83d\ude00', [0, 4], [0, 4], null, null, false, false],
  ['F0 9F 98', [0, null], [0, null], [0, null], null, null, false, false],
  ['F1 80', [0, null], [0, null], [0, null], null, null, false, false],
  ['F1 80 62', [0, 2], [0, 2], [0, 2], null, null, false, false],
  ['F0 80 80 80', [0, 1], [0, 1], [0, 1], null, null, false, false],
  ['F4 90 80 80', [0, 1], [0, 1], [0, 1], null, null, false, false],
  ['F8', [0, 1], [0, 1], [0, 1], null, null, false, false],
  ['FF', [0, 1], [0, 1], [0, 1], null, null, false, false],
  ['80', [0, 1], [0, 1], [0, 1], null, null, false, false],
  ['C2', [0, null], [0, null], [0, null], null, null, false, false],
  ['C2 41', [0, 1], [0, 1], [0, 1], null, null, false, false],
  ['E2 82', [0, null], [0, null], [0, null], null, null, false, false],
  ['E2 82 41', [0, 2], [0, 2], [0, 2], null, null, false, false],
  ['EF BB BF 41', '\ufeff\u0041', '\ufeff\u0041', '\ufeff\u0041', '\ufeff\u0041', '\ufeff\u0041', true, true],
  ['EF BF BD', '\ufffd', '\ufffd', '\ufffd', '\ufffd', '\ufffd', true, true],
  ['EF BF BF', '\uffff', '\uffff', '\uffff', '\uffff', '\uffff', true, true],
  ['61 C0 80 ED A0 BD ED B8 80', [1, 1], [1, 1], '\u0061\u0000\ud83d\ude00', '\u0061\u0000\ud83d\ude00', null, true, true],
];

export const EDGE_CASES = ROWS.map(([hex, utf8, cesu8, mutf8, readUTF, charset, loads47, loads48]) => ({
  hex,
  bytes: fromHex(hex),
  strict: { 'utf-8': utf8, 'cesu-8': cesu8, 'mutf-8': mutf8 },
  readUTF,
  charset,
  loads: { 47: loads47, 48: loads48 },
}));
