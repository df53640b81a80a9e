// What is said of a line that `--lines` does not understand. Each error names an export that works.

import { DataError } from '../failure.js';

const GOOD_EXPORT = [
  'export one row a line, with the key and one stream as columns of their own, as these do:',
  "select id, encode(data, 'hex') from jobs  (PostgreSQL)",
  'select id, hex(data) from jobs  (MariaDB, MySQL, SQLite)',
];

/** How redis-cli starts a reply in its CSV and JSON formats. */
const REDIS_REPLY = /^[[{]?"[^]*(\\xac\\+xed|\xac\xed)/;

export function severalStreams(line: string): DataError {
  const problem = 'it holds more than one stream';
  if (REDIS_REPLY.test(line)) {
    return new DataError(`${problem}; give each a line of its own, as redis-cli --no-raw does`);
  }
  return new DataError(`${problem}; take one serialized column at a time`, GOOD_EXPORT);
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
