// What database clients do to a value when they display it. Some of that can be undone, and the rest must be refused.

import { DataError } from '../failure.js';

/** For a whole input. `row-errors.ts` has the same for `--lines`. */
export const EXPORT_OF_ONE = [
  'export the value as hexadecimal, as these do:',
  `psql -Atc "select encode(data, 'hex') from jobs where id = 1"`,
  `mariadb -N -e "select hex(data) from jobs where id = 1"`,
];

/** PostgreSQL breaks Base64 after 76 digits, and psql's table ends each such line with a plus. */
const MARKED_LINE = /(?<=^|\s)([A-Za-z\d+/]{76}) *\+(?=\s)/g;

/** Base64 without those pluses. No tool breaks it after 77 digits, so there the plus is not a digit. */
export function withoutWrapMarks(text: string): string {
  const isMarked = text.slice(0, 256).search(MARKED_LINE) === 0;
  return isMarked ? text.replace(MARKED_LINE, '$1') : text;
}

/**
 * Whether `text` is `encode(data, 'escape')` in psql's table. PostgreSQL writes the bytes from 80 in octal, and psql
 * then shows control characters in hexadecimal. No other tool mixes the two.
 */
export function isEscapesInTable(text: string): boolean {
  const start = text.slice(0, 256).replaceAll('\\\\', '');
  return !/^b?["']/.test(start) && /\\[23][0-7]{2}/.test(start) && /\\x[01][\dA-F]/.test(start);
}

const TAB_WIDTH = 8;

/** Why such a text may not stand for the bytes that it seems to. There is no reason for any other text. */
export function doubtOfEscapesInTable(text: string): string | undefined {
  if (!isEscapesInTable(text)) return undefined;
  // psql fills a tab with spaces up to the next tab stop.
  for (let at = TAB_WIDTH - 1; at < text.length; at += TAB_WIDTH) {
    if (text[at] === ' ') {
      return `the space after ${at} characters may be a byte 09, which psql shows as spaces`;
    }
  }
  return text.endsWith('+')
    ? 'the plus at its end may be a byte 0A, which psql shows as a plus and a new line'
    : undefined;
}

/** The starts of a stream or of gzip data that a client has changed, and what it did. */
const CHANGED_STARTS = [
  ['\xac\xed\\0\x05', 'a MariaDB or MySQL client has escaped its bytes'],
  ['\x1f\x8b\x08\\0', 'a MariaDB or MySQL client has escaped its bytes'],
  ['\xac\xed \x05', 'a MariaDB or MySQL client has shown its zeros as spaces'],
  ['\\254\\355\\000\x05', "encode(data, 'escape') has left its control characters unescaped"],
];

/** The error for an input that has one of those starts, at byte `latest` or before. */
export function changedByClient(bytes: Buffer, latest: number): DataError | undefined {
  for (const [start, cause] of CHANGED_STARTS) {
    const at = bytes.subarray(0, latest + start.length).indexOf(start, 0, 'latin1');
    if (at >= 0) return new DataError(`cannot read the stream at byte ${at}: ${cause}`, EXPORT_OF_ONE);
  }
  return undefined;
}
