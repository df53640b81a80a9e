// Bytes as people copy them out of a database, a debugger or a log.

import { quote } from '../../base/escape.js';
import { DataError } from '../failure.js';

/** Reads one way to write bytes as text. It throws a `DataError` at anything that it cannot account for. */
type Notation = (text: string) => Buffer;

const unquoted = (text: string): string => text.replace(/^["']|["']$/g, '');

function damaged(notation: string, stray: string, where: string): DataError {
  return new DataError(`damaged ${notation}: ${quote(stray)} ${where}`);
}

/** Bare, spaced, in a list, or as SQL has it: `0x…`, `\x…`, `X'…'`. */
function fromHex(text: string): Buffer {
  const body = unquoted(text.replace(/^x(?=')/i, '')).replace(/^\\{1,2}x|^[[{]|[\]}]$/gi, '');
  const words = body
    .replace(/\b0x/gi, '')
    .replace(/[\s,:-]+/g, ' ')
    .trim();
  // Where each byte is a word, it may lack its leading zero.
  const digits = (/\w{3}/.test(words) ? words : words.replace(/\b\w\b/g, '0$&')).replaceAll(' ', '');
  const stray = /[^\da-f]/i.exec(digits);
  if (stray) throw damaged('hexadecimal', stray[0], `after ${stray.index} digits`);
  if (digits.length % 2 !== 0) {
    throw new DataError(`damaged hexadecimal: it has an odd number of digits, ${digits.length}`);
  }
  return Buffer.from(digits, 'hex');
}

/** As `Arrays.toString` prints them, or unsigned. */
function fromNumbers(text: string): Buffer {
  const body = text.replace(/^[[{]|[\]}]$/g, '');
  const bytes = Buffer.alloc(Math.ceil(body.length / 2));
  let count = 0;
  for (const [word] of body.matchAll(/[^\s,]+/g)) {
    if (!/^-?\d{1,3}$/.test(word) || Number(word) < -128 || Number(word) > 255) {
      throw damaged('list of bytes', word, `after ${count} numbers`);
    }
    bytes[count++] = Number(word);
  }
  return bytes.subarray(0, count);
}

const ESCAPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    a: '\x07',
    b: '\b',
    f: '\f',
    n: '\n',
    r: '\r',
    t: '\t',
    v: '\v',
    '\\': '\\',
    '"': '"',
    "'": "'",
  }),
);

/** redis-cli's quoted strings, Python's `b'…'`, and PostgreSQL's older octal form. */
function fromEscapes(text: string): Buffer {
  const [opening = '', mark = ''] = /^(?:\d+\) +|bytearray\()?b?(["'])/.exec(text) ?? [];
  const closing = opening.startsWith('bytearray') ? `${mark})` : mark;
  if (!text.endsWith(closing) || text.length < opening.length + closing.length) {
    throw new DataError('damaged escapes: the closing quote is missing');
  }
  const body = text.slice(opening.length, text.length - closing.length);
  const bytes = Buffer.alloc(body.length);
  let count = 0;
  for (const { 0: piece, 1: hex, 2: octal, 3: letter, 4: plain, index } of body.matchAll(
    /\\x([\da-fA-F]{2})|\\([0-3][0-7]{2})|\\(.)|([ -[\]-~]+)|[^]/g,
  )) {
    const code = hex ? parseInt(hex, 16) : octal ? parseInt(octal, 8) : undefined;
    const chars = code === undefined ? (plain ?? ESCAPES.get(letter)) : String.fromCharCode(code);
    if (chars === undefined || (mark && plain?.includes(mark))) {
      throw damaged('escapes', piece, `after ${index} characters`);
    }
    count += bytes.write(chars, count, 'latin1');
  }
  return bytes.subarray(0, count);
}

/** Either alphabet; wrapped, quoted, URL-encoded, or with JSON's `\/`. */
function fromBase64(text: string): Buffer {
  const decoded = text.replace(/%(2[2BF]|3D|0[AD])/gi, (_all, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
  const digits = unquoted(decoded.replace(/\s+|\\(?=\/)/g, ''));
  // Node's decoder would skip what it does not know, and stop at padding, without a word.
  const stray = /[^\w+/=-]|=[^=]/.exec(digits);
  if (stray) throw damaged('Base64', stray[0], `after ${stray.index} digits`);
  return Buffer.from(digits, 'base64');
}

/** Escapes come last, and need a backslash, as they would account for any plain text. */
const notationsFor = (text: string): Notation[] => [
  ...(/^[[{]/.test(text) ? [fromNumbers] : []),
  fromHex,
  fromBase64,
  ...(text.includes('\\') ? [fromEscapes] : []),
];

/** How the magic numbers of a stream, gzip and zlib begin in each notation. */
const KNOWN_STARTS: readonly (readonly [RegExp, Notation])[] = [
  [/^["'\s]*(r\s*O\s*0|H\s*4\s*s\s*I|e[AFJN][\w+/%-]{4})/, fromBase64],
  [/^(\d+\) +|bytearray\()?b?["']?(\\xac\\|\\x1f\\|x\\x|x\^|\\254|\\037)/i, fromEscapes],
  [/^[[{]?\s*(-84|172|31|120)[\s,]/, fromNumbers],
  [/^(x'|["'[{]\s*)?(0x|\\{1,2}x)?(ac|1f|78)[\s,:-]*(0x)?(ed|8b|01|5e|9c|da)/i, fromHex],
];

/**
 * The bytes that `text` stands for, or `undefined`. One that starts like a stream is in that notation, or is
 * damaged. With `isLoose`, where the bytes may start otherwise, any notation that accounts for all of it will do.
 */
export function decodePasted(text: string, isLoose: boolean): Buffer | undefined {
  const trimmed = text.trim();
  const known = KNOWN_STARTS.find(([start]) => start.test(trimmed))?.[1];
  if (known || !isLoose) return known?.(trimmed);
  for (const notation of notationsFor(trimmed)) {
    try {
      return notation(trimmed);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
    }
  }
  return undefined;
}
