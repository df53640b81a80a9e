// What is said of a line that `--lines` does not understand. Each error names an export that works.

import { counted, DataError } from '../failure.js';

export const GOOD_EXPORT = [
  'export one row a line, with the key and one stream as columns of their own, as these do:',
  "select id, encode(data, 'hex') from jobs  (PostgreSQL)",
  'select id, hex(data) from jobs  (MariaDB, MySQL, SQLite)',
];

/** How redis-cli starts a reply in its CSV and JSON formats, and a stream in it. */
const REDIS_REPLY = /^[[{]?"/;
const REDIS_STREAM = /\\xac\\+xed|\xac\xed/;

/** `one` and `other` are where two streams start in `line`. They are equal if one value holds both. */
export function severalStreams(line: string, one: number, other: number): DataError {
  const problem = 'it holds more than one stream';
  const [first, second] = one < other ? [one, other] : [other, one];
  const where =
    first === second
      ? `(both are in the value at byte ${first})`
      : `(the second is at byte ${second}, and the first at byte ${first})`;
  if (REDIS_REPLY.test(line) && REDIS_STREAM.test(line)) {
    return new DataError(`${problem}; give each a line of its own, as redis-cli --no-raw does ${where}`);
  }
  return new DataError(`${problem}; take one serialized column at a time ${where}`, GOOD_EXPORT);
}

/** `count` is the number of lines that have such data, this one included. */
export function doesNotInflate(count = 1): DataError {
  const others = count > 1 ? `, and the same holds for ${counted(count - 1, 'later line')}` : '';
  return new DataError(`the stream's column starts like compressed data, but does not inflate${others}`);
}

/** A value that cannot be decoded. That means damage only if we have rightly understood where it starts and ends. */
export class DamagedValue extends DataError {}

export function textAfterStream(): DataError {
  return new DataError('other text follows its stream or encloses it, as in SQL or JSON', GOOD_EXPORT);
}

/** With `takesSeparator`, a separator before the stream would make it a column. */
export function streamInsideColumn(at: number, takesSeparator: boolean): DataError {
  const cure = takesSeparator ? '; put a tab, a comma or | before it' : ', as in SQL or JSON';
  return new DataError(
    `it seems to hold a stream at byte ${at}, which is not a column of its own${cure}`,
    GOOD_EXPORT,
  );
}

export function rawBytes(): DataError {
  return new DataError(
    'it holds a stream as raw bytes, which lines cannot carry; export it as hexadecimal or Base64, or with redis-cli --no-raw',
    GOOD_EXPORT,
  );
}

export function wrappedBase64(): DataError {
  return new DataError('its Base64 seems to be wrapped over several lines', GOOD_EXPORT);
}

export function endOfEscapesUnknown(): DataError {
  return new DataError(
    'cannot find where its stream ends, since its escapes may hold separators',
    GOOD_EXPORT,
  );
}
