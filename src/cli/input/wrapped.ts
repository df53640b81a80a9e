// PostgreSQL's `encode` and MySQL's `TO_BASE64` break Base64 into lines. We do not join those, but such a value must
// not be called damaged, and its first line must not be edited alone.

import { notationOf } from './layers.js';
import { BASE64 } from './notations.js';

/** A full line of MIME or PEM at the end of a column. psql's tables mark a value that goes on with a plus. */
const FULL_LINE = /(?:^|[\t,;|" ])([A-Za-z\d+/]{76}|[A-Za-z\d+/]{64})(?: *\+(?: *\|.*)?)?$/;

/** The digits of a full line of Base64 that `line` ends in, if they start like a stream or like compressed data. */
export function firstLineOfBase64(line: string): string | undefined {
  const digits = FULL_LINE.exec(line.slice(-4096))?.[1];
  return digits && notationOf(digits) === BASE64 ? digits : undefined;
}

/** Whether `line` goes on with the Base64 of `previous`, which by chance was a whole stream in itself. */
export function continuesBase64(
  previous: string,
  line: string,
  isSound: (bytes: Buffer) => boolean,
): boolean {
  const first = firstLineOfBase64(previous);
  const next = first && /^[ |]*([A-Za-z\d+/]+={0,2})/.exec(line)?.[1];
  // A token in another column may start like compressed data.
  if (!first || !next || !isSound(Buffer.from(first, 'base64'))) return false;
  return (
    next.length >= first.length || (next.length % 4 === 0 && isSound(Buffer.from(first + next, 'base64')))
  );
}
