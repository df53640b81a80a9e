// Reading a whole input that has been pasted as text, and telling what has gone wrong if that fails.

import { FormatError } from '../../format/format-error.js';
import { parseObjectStream } from '../../serialization/readers/deserialize.js';
import { DataError } from '../failure.js';
import { changedByClient, EXPORT_OF_ONE, isEscapesInTable } from './displays.js';
import { candidatesFor, isRuined, isText, notationOf, STREAM_HEADER } from './layers.js';
import type { Notation } from './notations.js';

export function checkNotRuined(start: Buffer): void {
  const changed = changedByClient(start, 0);
  if (changed) throw changed;
  if (!isRuined(start)) return;
  const isReversible = start.subarray(0, 3).includes(0xc2);
  const cause = isReversible ? 'read as Latin-1 text and saved as UTF-8' : 'ruined by being read as text';
  const undoing = isReversible ? ', or undo that with: iconv -f UTF-8 -t ISO-8859-1' : '';
  throw new DataError(`not a Java object stream: its bytes were ${cause}`, [
    `get them again as bytes, Base64 or hexadecimal${undoing}`,
  ]);
}

/** How redis-cli starts a reply of several values: numbered, as CSV or as JSON. */
const SEVERAL =
  /^ *1[)#~] [^\n]*\n *2[)#~] |^1# |^\[("(?:[^"\\]|\\.){0,4096}"|null),|^\{"(?!type")[^"]*": ?"/;
const HAS_STREAM = /\\xac\\{1,2}xed|\xac\xed|rO0AB/i;

/** How a second value starts, after a first. */
const NEXT_VALUE = /["'],["n]|\n *2[)#~] |[='"]\r?\n["'b]{0,2}(rO0AB|H4sI|\\xac)/;

export function severalValues(): DataError {
  return new DataError('it holds several values, as an export or a reply to MGET or HGETALL does', [
    'with one value a line, as from redis-cli --no-raw, pass --lines',
  ]);
}

/** Whether there are several lines of text, and each begins a stream. */
export function areRows(text: string): boolean {
  let count = 0;
  for (const [line] of text.matchAll(/\S[^\r\n]*/g)) {
    if (!notationOf(line, false)) return false;
    count++;
  }
  return count > 1;
}

/** So much of a text is searched for a stream. */
export const SEARCHED = 2 ** 24;

/** Where the header of a stream is in `bytes`, or in what they stand for if they are pasted; or else -1. */
export function offsetOfStream(bytes: Buffer): number {
  const sample = isText(bytes) ? bytes.toString('latin1', 0, SEARCHED).trim() : '';
  const readings = sample ? candidatesFor(sample).map((notation) => notation.read(sample, SEARCHED)) : [];
  const decoded = readings.find(({ fault }) => !fault)?.bytes ?? bytes;
  return decoded.indexOf(STREAM_HEADER);
}

/** psql shows a last byte of 09, 0A or 20 as white space, which cannot be told from padding and is lost. */
function checkEscapesInTable(bytes: Buffer, fault: string | undefined): void {
  const problem = fault ?? (isCutShort(bytes) ? 'its last bytes are missing' : undefined);
  if (problem) throw new DataError(`cannot read escapes from psql's table: ${problem}`, EXPORT_OF_ONE);
}

function isCutShort(bytes: Buffer): boolean {
  try {
    parseObjectStream(bytes);
    return false;
  } catch (error) {
    if (error instanceof FormatError) return error.code === 'truncated';
    throw error;
  }
}

export interface Decoded {
  readonly notation: Notation;
  readonly bytes: Buffer;
}

/**
 * The bytes that `input` stands for, or `undefined`. Text that starts like a stream is in that notation, or is
 * damaged. With `isLoose`, where the bytes may start otherwise, any notation that accounts for all of it will do.
 */
export function decodePasted(input: Buffer, isLoose: boolean, maxSize: number): Decoded | undefined {
  // A long string from a Buffer is not on the heap.
  const text = input.toString('latin1').trim();
  const known = notationOf(text);
  if (known) {
    const { bytes, fault } = known.read(text, maxSize);
    if (isEscapesInTable(text)) checkEscapesInTable(bytes, fault);
    if (!fault) return { notation: known, bytes };
    throw NEXT_VALUE.test(text) || areRows(text)
      ? severalValues()
      : new DataError(`damaged ${known.name}: ${fault}`);
  }
  if (SEVERAL.test(text) && HAS_STREAM.test(text)) throw severalValues();
  for (const notation of isLoose ? candidatesFor(text) : []) {
    const { bytes, fault } = notation.read(text, maxSize);
    if (!fault) return { notation, bytes };
  }
  return undefined;
}
