// Finding a stream anywhere in a text, whatever stands around it. With this, a line in a form that we do not
// understand is an error, and is never taken for one that holds no stream.

import { DEFLATE } from './frames.js';
import { coreOf } from './layers.js';

const { raw } = String;

const anyOf = (...patterns: string[]): string => `(?:${patterns.join('|')})`;

/** These hexadecimal digits in either case. Base64 is in the same patterns, so they cannot ignore case as a whole. */
function digits(hex: string): string {
  return hex.replace(/[a-f]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
}

/** These bytes in hexadecimal, with or without something between them. */
function inHex(...bytes: number[]): string {
  const each = bytes.map((byte) => (byte < 0x10 ? '0?' : '') + digits(byte.toString(16)));
  return each.join('[ ,:-]*(?:0[xX])?');
}

/** These bytes as numbers, signed or not. */
function inDecimal(...bytes: number[]): string {
  return bytes.map((byte) => (byte < 0x80 ? byte : anyOf(`${byte}`, `${byte - 256}`))).join('[, ]+');
}

/** These bytes as the escapes of Python, redis-cli, PostgreSQL, JSON or a URL. An export may double the backslashes. */
function inEscapes(...bytes: number[]): string {
  const each = bytes.map((byte) => {
    const hex = digits(byte.toString(16).padStart(2, '0'));
    const forms = [
      `x${hex}`,
      `u00${hex}`,
      byte.toString(8).padStart(3, '0'),
      ...(byte === DEFLATE ? ['b'] : []),
    ];
    return anyOf(raw`\\{1,4}${anyOf(...forms)}`, `%${hex}`);
  });
  return each.join('');
}

/** The bytes themselves. In UTF-8 a continuation byte follows `AC ED`, and none follows an `x`. */
const RAW = anyOf(
  raw`\xac\xed(?![\x80-\xbf])`,
  raw`\x1f\x8b\x08`,
  raw`x[\x01\x9c](?<=(?:^|[\t,|'])..)`,
  raw`\xc2\xac\xc3\xad(?:\0|\\u0000)`,
);

/** Starts that are too long to be there by chance. In Base64, a header that follows other bytes has other digits. */
const SURE = anyOf(
  'rO0AB',
  '[Kaq6]ztAA[U-X]',
  '[CGKOSWaeimquy26+-]s7QAF',
  inHex(0xac, 0xed, 0, 5),
  inDecimal(0xac, 0xed, 0, 5),
  inEscapes(0xac, 0xed, 0),
  inEscapes(0x1f, 0x8b, DEFLATE, 0),
  // redis-cli's JSON leaves the bytes from 80 as they are.
  raw`\\u001f\x8b\\{1,4}b`,
);

/** After 78, the second byte of zlib data tells how hard it was compressed. */
const ZLIB_SECONDS = [0x01, 0x5e, 0x9c, 0xda];

/** How a stream, gzip and zlib start in Base64 and in hexadecimal. */
export const TEXT_STARTS = [
  'rO0',
  'H4s',
  'eA',
  'eF',
  'eJ',
  'eN',
  'ace',
  'ACE',
  '1f8',
  '1F8',
  '780',
  '785',
  '789',
  '78d',
  '78D',
];

/** The digits of Base64 that these first bytes alone decide. */
export function base64StartOf(start: string | Buffer): string {
  return Buffer.from(start)
    .toString('base64')
    .slice(0, Math.floor((4 * start.length) / 3));
}

/** The text may be in UTF-16. */
function hexStartOf(text: string): string {
  return Array.from(text, (char) => digits(char.charCodeAt(0).toString(16))).join('(?:00)?');
}

/** Starts that count only if what follows them leads to a stream: those of gzip, and of zlib where it has marks. */
const POSSIBLE = anyOf(
  'H4sI',
  inHex(0x1f, 0x8b, DEFLATE),
  inDecimal(0x1f, 0x8b, DEFLATE),
  inEscapes(0x1f, 0x8b, DEFLATE),
  ...ZLIB_SECONDS.map((second) => inDecimal(0x78, second)),
  'x' + anyOf(...ZLIB_SECONDS.map((second) => inEscapes(second)), raw`[\^\x9c\xda]`),
);

/** The same for starts so short that they count only at the beginning of a word: zlib, and text encoded once more. */
const SHORT = anyOf(
  'e[AFJN]',
  ...ZLIB_SECONDS.map((second) => inHex(0x78, second)),
  ...new Set(TEXT_STARTS.map(base64StartOf)),
  ...TEXT_STARTS.map(hexStartOf),
);

/** A word may follow `0x` or an escape. To test this in the pattern would make the search several times as slow. */
const BEFORE_WORD = /(^|[^A-Za-z\d]|[0\\]x|%\w\w|\\[nt])$/;

const TRACE = new RegExp(`(${RAW})|(${SURE})|${POSSIBLE}|(${SHORT})`, 'g');

export interface Trace {
  readonly at: number;
  /** Whether the text has the stream's own bytes, and no notation for them. */
  readonly isRaw: boolean;
}

/** The first place where a stream starts in `text`, which has a character for each byte. */
export function findTrace(text: string): Trace | undefined {
  TRACE.lastIndex = 0;
  for (let match = TRACE.exec(text); match; match = TRACE.exec(text)) {
    const at = match.index;
    if (isStream(text, at, match)) return { at, isRaw: match[1] !== undefined };
    // Another start may overlap this one.
    TRACE.lastIndex = at + 1;
  }
  return undefined;
}

/** What a notation may put before the first byte. */
const OPENING = raw`(?:\{"type":"Buffer","data":)?(?:[bxX]?["'[{])?(?:0x|\\+x)?`;
const TRACE_HERE = new RegExp(`${OPENING}(?=${TRACE.source})`, 'y');

/** Whether a value that starts at `at` in `text` is a stream. */
export function startsStreamAt(text: string, at: number): boolean {
  TRACE_HERE.lastIndex = at;
  const match = TRACE_HERE.exec(text);
  return match !== null && isStream(text, at + match[0].length, match);
}

/** Whether the start that has been found at `at` is that of a stream. */
function isStream(text: string, at: number, [, asBytes, sure, short]: RegExpExecArray): boolean {
  if (asBytes ?? sure) return true;
  if (short && !BEFORE_WORD.test(text.slice(Math.max(0, at - 3), at))) return false;
  return leadsToStream(text.slice(at, at + LOOKED_AT));
}

/** Enough for the tables at the start of deflate data, in the longest notation. */
const LOOKED_AT = 4096;

/** An export may have doubled the backslashes or the quotes in the value, and a JSON string lacks its opening quote. */
function leadsToStream(text: string): boolean {
  const forms = new Set([text, text.replaceAll('\\\\', '\\')]);
  for (const form of [...forms]) {
    forms.add(form.replaceAll('""', '"')).add(form.replaceAll("''", "'")).add(`"${form}`);
  }
  return [...forms].some((form) => coreOf(Buffer.from(form, 'latin1')) === 'stream');
}
