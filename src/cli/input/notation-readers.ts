// The reader of each row of `notations.ts`. A reader keeps nothing but its bytes, so the memory that it needs is in
// proportion to the text.

import { quote } from '../../base/escape.js';
import { tooLarge } from './chunks.js';
import { doubtOfEscapesInTable, withoutWrapMarks } from './displays.js';

/** The bytes so far. If the text is damaged, there is a `fault` after them. */
export interface NotationReading {
  readonly bytes: Buffer;
  readonly fault?: string;
}

const stray = (bytes: Buffer, count: number, piece: string, where: string): NotationReading => ({
  bytes: bytes.subarray(0, count),
  fault: `${quote(piece)} after ${where}`,
});

/** `text` without what `opening` and `closing` match. */
function inside(text: string, opening: RegExp, closing: RegExp): string {
  const body = text.slice(opening.exec(text.slice(0, 200))?.[0].length ?? 0);
  return body.slice(0, body.length - (closing.exec(body.slice(-200))?.[0].length ?? 0));
}

const HEX_OPENING = /^(x(?=')|b(?=['"]))?["']?(\\{1,2}x|0x|[[{])?/i;
const HEX_CLOSING = /[\]}]?["']?$/;

export const HEX_GAPS = /[\s,:-]+/g;

/** In groups: what may stand between digits, and a run of digits. Any other character matches alone. */
const HEX_PIECES = new RegExp(String.raw`(\b0x|${HEX_GAPS.source})|([\da-f]{1,4096})|[^]`, 'gi');

/** Bare, spaced, in a list, in a URL, or as SQL has it: `0x…`, `\x…`, `X'…'`. */
export function readHex(text: string): NotationReading {
  const body = inside(text, HEX_OPENING, HEX_CLOSING);
  // Node's decoder stops at the first character that is no digit.
  const bare = Buffer.from(body, 'hex');
  return 2 * bare.length === body.length ? { bytes: bare } : readSpacedHex(body);
}

function readSpacedHex(body: string): NotationReading {
  const bytes = Buffer.allocUnsafe(body.length);
  // Where each byte is a word, it may lack its leading zero.
  const areWordsBytes = !/[\da-f]{3}/i.test(body);
  let count = 0;
  // The first digit of a byte whose second is in the next word.
  let pending = '';
  for (const [piece, gap, word] of body.matchAll(HEX_PIECES)) {
    if (gap !== undefined) continue;
    if (word === undefined) return stray(bytes, count, piece, `${2 * count + pending.length} digits`);
    const digits = areWordsBytes ? word.padStart(2, '0') : pending + word;
    // For one byte, a call of Node's decoder takes several times as long as this.
    if (digits.length === 2) bytes[count] = parseInt(digits, 16);
    else bytes.write(digits, count, 'hex');
    count += Math.floor(digits.length / 2);
    pending = digits.length % 2 === 0 ? '' : digits.slice(-1);
  }
  const fault = pending ? `it has an odd number of digits, ${2 * count + 1}` : undefined;
  return { bytes: bytes.subarray(0, count), fault };
}

/** `Arrays.toString`, jshell's `byte[2] { … }`, and `JSON.stringify` of a Buffer. The numbers are signed or not. */
export function readNumbers(text: string): NotationReading {
  const body = inside(text, NUMBERS_START, /\]\s*\}$|[\]}]$/);
  const bytes = Buffer.allocUnsafe(Math.ceil(body.length / 2));
  let count = 0;
  for (const [word] of body.matchAll(/[^\s,]+/g)) {
    if (!/^-?\d{1,3}$/.test(word) || Number(word) < -128 || Number(word) > 255) {
      const { fault } = stray(bytes, count, word, `${count} numbers`);
      return {
        bytes: bytes.subarray(0, count),
        fault: word === '...' ? `${fault}; it was cut short, so print it with Arrays.toString` : fault,
      };
    }
    bytes[count++] = Number(word);
  }
  const stated = Number(/^[^[]{0,99}byte\[(\d+)\]/.exec(text)?.[1] ?? count);
  return {
    bytes: bytes.subarray(0, count),
    fault: stated === count ? undefined : `it has ${count} numbers, not the ${stated} that it claims`,
  };
}

export const NUMBERS_START = /^(\{\s*"type":\s*"Buffer",\s*"data":\s*\[|([\w$]+ ==> )?byte\[\d+\] \{|[[{])/;

/** `xxd` and `hexdump -C`: an offset, the bytes, and the same as text. A `*` repeats a line up to the next offset. */
export function readDump(text: string, maxSize: number): NotationReading {
  let bytes = Buffer.allocUnsafe(text.length);
  let count = 0;
  // The number of bytes in the last line, and the offset that the first line states.
  let last = 0;
  let first = -1;
  let isRepeating = false;
  const failed = (fault: string): NotationReading => ({ bytes: bytes.subarray(0, count), fault });
  for (const [line] of text.matchAll(/[^\r\n]+/g)) {
    if (line.trim() === '*' || line.trim() === '') {
      isRepeating ||= line.includes('*');
      continue;
    }
    const [, place, xxd, hexdump] =
      /^\s*([\da-f]{6,16})(?:: ([\da-f ]*?)(?: {2}.*)?| {2}([\da-f ]*)(?:\|.*)?|)$/i.exec(
        line.slice(0, 2048),
      ) ?? [];
    const digits = (xxd ?? hexdump ?? '').replaceAll(' ', '');
    if (place === undefined || digits.length % 2 !== 0) return stray(bytes, count, line, `${count} bytes`);
    if (first < 0) first = parseInt(place, 16);
    const offset = parseInt(place, 16) - first;
    if (isRepeating && offset > count && last > 0 && (offset - count) % last === 0) {
      if (offset > maxSize) throw tooLarge(maxSize);
      if (offset + text.length > bytes.length) {
        bytes = Buffer.concat([bytes.subarray(0, count)], Math.min(2 * offset, maxSize) + text.length);
      }
      bytes.fill(bytes.subarray(count - last, count), count, offset);
      count = offset;
    }
    if (offset !== count) {
      return failed(`the line at ${place} comes after ${count} bytes, so a line is missing`);
    }
    last = bytes.write(digits, count, 'hex');
    count += last;
    isRepeating = false;
  }
  return { bytes: bytes.subarray(0, count), fault: isRepeating ? 'no offset follows its last *' : undefined };
}

const LETTERS: Readonly<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

/** `escape` lacks the marks before it, so it is like `n`, `101`, `41`, `x41` or `u0041`. */
function characterOf(escape: string): string {
  if (escape.length === 1) return LETTERS[escape] ?? escape;
  if (escape[0] === '\\') return '\\';
  const isOctal = escape.length === 3 && escape[0] !== 'x';
  return String.fromCharCode(isOctal ? parseInt(escape, 8) : parseInt(escape.slice(-2), 16));
}

/** `pieces` has two groups: an escape without its marks, and a run of plain characters. Any other match is a fault. */
function unescaped(body: string, pieces: RegExp, mark = ''): NotationReading {
  const bytes = Buffer.allocUnsafe(body.length);
  let count = 0;
  for (const { 0: piece, 1: escape, 2: plain, index } of body.matchAll(pieces)) {
    const chars = escape === undefined ? plain : characterOf(escape);
    if (chars === undefined || (mark && plain?.includes(mark))) {
      return stray(bytes, count, piece, `${index} characters`);
    }
    if (chars.length === 1) bytes[count++] = chars.charCodeAt(0);
    else count += bytes.write(chars, count, 'latin1');
  }
  return { bytes: bytes.subarray(0, count) };
}

function bracketAfter(opening: string): string {
  if (opening.startsWith('bytearray(')) return ')';
  return opening.startsWith('[') ? ']' : '';
}

/** What is between the quotes, if there are any. */
function quoted(text: string, pieces: RegExp): NotationReading {
  const [opening = '', mark = ''] = /^(?:\d+\) +|bytearray\(|\[)?b?(["'])/.exec(text) ?? [];
  const closing = mark + bracketAfter(opening);
  const isClosed = text.endsWith(closing) && text.length >= opening.length + closing.length;
  const reading = unescaped(
    text.slice(opening.length, text.length - (isClosed ? closing.length : 0)),
    pieces,
    mark,
  );
  return isClosed ? reading : { ...reading, fault: 'the closing quote is missing' };
}

/** redis-cli's quoted strings, Python's `b'…'`, and PostgreSQL's older octal form. */
export function readEscapes(text: string): NotationReading {
  const reading = quoted(text, /\\(x[\da-fA-F]{2}|[0-3][0-7]{2}|[abfnrtv\\"'])|([ -[\]-~]+)|\\?[^]/g);
  const fault = doubtOfEscapesInTable(text);
  return fault ? { ...reading, fault } : reading;
}

/** `redis-cli --quoted-json` doubles the backslash of each escape, even before a quote, where that is no JSON. */
export function readDoubledEscapes(text: string): NotationReading {
  return quoted(text, /\\\\(x[\da-f]{2}|[abnrt"]|\\\\)|([ -[\]-~]+)|[^]/g);
}

/** `redis-cli --json` leaves the bytes from 80 as they are. */
export function readJson(text: string): NotationReading {
  return quoted(text, /\\(u00[\da-fA-F]{2}|[bfnrt\\"/])|([ -[\]-\xff]+)|\\u.{4}|\\?[^]/g);
}

/** Java's URLEncoder writes a space as a plus, and a plus as %2B. */
export function readUrlEncoded(text: string): NotationReading {
  const bytes = Buffer.from(inside(text, /^b?["']/, /["']$/), 'latin1');
  // `replaceAll` would take many times the memory of a long text.
  for (let at = bytes.indexOf('+'); at >= 0; at = bytes.indexOf('+', at + 1)) bytes[at] = 0x20;
  return unescaped(bytes.toString('latin1'), /%([\da-fA-F]{2})|([ -$&-~]+)|[^]/g);
}

/** White space, and line ends as JSON and URLs have them. */
export const BASE64_GAPS = /\s+|\\[rn]|%0[AD]/gi;

/** A digit or padding that JSON or a URL has escaped. Its code is the group. */
const ESCAPED_DIGIT = /(?:%|\\u00)(2[BF]|3D)/;

/** A run of digits, a gap or the backslash of `\/` as a group, an escaped digit, or any other character alone. */
const BASE64_PIECES = new RegExp(
  String.raw`[\w+/-]+|(${BASE64_GAPS.source}|\\(?=/))|${ESCAPED_DIGIT.source}|[^]`,
  'gi',
);

/** Either alphabet; wrapped, quoted, URL-encoded, or with the escapes of a JSON string. */
export function readBase64(text: string): NotationReading {
  const body = withoutWrapMarks(inside(text, /^(b(?=["']))?(["']|%22)?\s*/, /(["']|%22)$/));
  if (/^[\w+/-]*={0,2}$/.test(body)) return { bytes: Buffer.from(body, 'base64') };
  const digits = Buffer.allocUnsafe(body.length);
  let count = 0;
  let isPadded = false;
  const result = (stray?: string): NotationReading => ({
    bytes: Buffer.from(digits.toString('latin1', 0, count), 'base64'),
    fault: stray && `${quote(stray)} after ${count} digits`,
  });
  // Node's decoder would skip what it does not know, and stop at padding, without a word.
  for (const [piece, gap, code] of body.matchAll(BASE64_PIECES)) {
    const chars = code ? String.fromCharCode(parseInt(code, 16)) : piece;
    if (gap) continue;
    if (chars === '=') isPadded = true;
    else if (!isPadded && /^[\w+/-]/.test(chars)) count += digits.write(chars, count, 'latin1');
    else return result(isPadded ? `=${chars[0]}` : chars);
  }
  return result();
}
