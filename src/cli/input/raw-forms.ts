// A stream's own bytes in a line. Lines cannot carry those, so these are no notations for input. They have the same
// shape so that the search finds them, and the line gets an error.

import type { Notation } from './notations.js';

const MYSQL_LETTERS: Readonly<Record<string, string>> = { 0: '\0', n: '\n', r: '\r', t: '\t', Z: '\x1a' };

/** `restore` undoes `change`. Both work on text with a character for each byte. */
function rawForm(change: (text: string) => string, restore: (text: string) => string): Notation {
  return {
    name: 'raw bytes',
    read: (text) => ({ bytes: Buffer.from(restore(text), 'latin1') }),
    openings: [''],
    spell: (bytes) => [change(bytes.toString('latin1'))],
  };
}

const toUtf8 = (text: string): string => Buffer.from(text).toString('latin1');
const fromUtf8 = (text: string): string => Buffer.from(text, 'latin1').toString();

export const RAW_FORMS: readonly Notation[] = [
  // As they are.
  rawForm(
    (text) => text,
    (text) => text,
  ),
  // From MySQL's client and its dumps.
  rawForm(
    (text) => text.replaceAll('\0', '\\0'),
    (text) => text.replace(/\\(.)/g, (_escape, letter: string) => MYSQL_LETTERS[letter] ?? letter),
  ),
  // In the table of MySQL's client.
  rawForm(
    (text) => text.replaceAll('\0', ' '),
    (text) => text.replaceAll(' ', '\0'),
  ),
  // Read as Latin-1 and saved as UTF-8, perhaps in JSON.
  rawForm(toUtf8, (text) =>
    fromUtf8(text).replace(/\\u00(..)/g, (_escape, code: string) => String.fromCharCode(parseInt(code, 16))),
  ),
];
