// Telling which notation pasted text is in, and what has gone wrong if it is in none.

import { GZIP_MAGIC, hasPrefix, STREAM_MAGIC } from '../../format/magic.js';
import { STREAM_VERSION } from '../../serialization/model/protocol.js';
import { DataError } from '../failure.js';
import { isZlib } from './inflate.js';
import { type Notation, NOTATIONS } from './notations.js';
import { wideEncodingOf } from './sniff.js';

/** So much of a text tells its notation. */
const SAMPLE = 4096;

/** `AC ED` after a decoding as UTF-8, ASCII or Latin-1, and as JSON writes the first of these. */
const RUINED =
  /^\W?((\xef\xbf\xbd){2}|\x1f\xef\xbf\xbd|(\?\?|\xfd\xfd)(\0|\\u0000)|\xc2\xac\xc3\xad|\\ufffd\\ufffd)/i; // eslint-disable-line no-control-regex

const isRuined = (start: Buffer): boolean => RUINED.test(start.toString('latin1', 0, 16));

export function checkNotRuined(start: Buffer): void {
  if (!isRuined(start)) return;
  const isReversible = start.subarray(0, 3).includes(0xc2);
  throw new DataError(
    `not a Java object stream: its bytes were ${isReversible ? 'read as Latin-1 text and saved as UTF-8' : 'ruined by being read as text'}`,
    [
      `get them again as bytes, Base64 or hexadecimal${isReversible ? ', or undo that with: iconv -f UTF-8 -t ISO-8859-1' : ''}`,
    ],
  );
}

/** Text may come with a byte-order mark, or in UTF-16 from PowerShell. This gives a byte for each character. */
export function narrowed(bytes: Buffer): Buffer {
  const wide = wideEncodingOf(bytes.subarray(0, 64))?.replace('32', '16');
  if (!wide) return bytes.subarray(hasPrefix(bytes, [0xef, 0xbb, 0xbf]) ? 3 : 0);
  const low = wide.endsWith('BE') ? 1 : 0;
  const narrow = Buffer.allocUnsafe(bytes.length >> 1);
  for (let i = 0; i < narrow.length; i++) {
    narrow[i] = bytes[2 * i + 1 - low] === 0 ? bytes[2 * i + low] : 0x1a;
  }
  return narrow.subarray(bytes[low] === 0xff && bytes[1 - low] === 0xfe ? 1 : 0);
}

/** A JSON string from redis-cli has raw bytes in it. */
export function isText(start: Buffer): boolean {
  return (
    start.length > 0 &&
    /^([\t-\r -~]*$|[[{]?"[ -\xff]*[\r\n]*$)/.test(narrowed(start).toString('latin1', 0, 64))
  );
}

export const candidatesFor = (text: string): Notation[] =>
  NOTATIONS.filter(({ mark }) => mark?.test(text) ?? true);

function startsLikeData(bytes: Buffer, depth: number): boolean {
  if (hasPrefix(bytes, STREAM_MAGIC) || hasPrefix(bytes, GZIP_MAGIC) || isZlib(bytes) || isRuined(bytes)) {
    return true;
  }
  return depth > 0 && isText(bytes) && notationOf(bytes.toString('latin1'), depth - 1) !== undefined;
}

/** The one in which `text` starts like a stream, or like compressed data; or else like another notation that does. */
function notationOf(text: string, depth: number): Notation | undefined {
  // A dump's repeats are left out, since they can be of any size.
  const [sample] = text
    .slice(0, SAMPLE)
    .trim()
    .split(/[\r\n]\s*\*/);
  const starts = candidatesFor(sample).map((notation) => ({
    notation,
    bytes: notation.read(sample, Infinity).bytes,
  }));
  for (let level = 0; level <= depth; level++) {
    const found = starts.find(({ bytes }) => startsLikeData(bytes, level));
    if (found) return found.notation;
  }
  return undefined;
}

const SEVERAL =
  /^ *1[)#~] [^\n]*\n *2[)#~] |^1# |^\[("(?:[^"\\]|\\.){0,4096}"|null),|^\{"(?!type")[^"]*": ?"/;
const HAS_STREAM = /\\xac\\{1,2}xed|\xac\xed|rO0AB/i;

export function severalValues(): DataError {
  return new DataError('it holds several values, as an export or a reply to MGET or HGETALL does', [
    'with one value a line, as from redis-cli --no-raw, pass --lines',
  ]);
}

/** The header of a stream, or of gzip, in the notations that fit on a line. In Base64 it has three alignments. */
export const SIGNATURE =
  /rO0AB|ztAA[U-X]|s7QAF|H4sIA|[aA][cC][ ,:]*(0x)?[eE][dD][ ,:]*(0x)?00[ ,:]*(0x)?05|\\xac\\+xed|\\254\\+355|%AC%ED|(-84, ?-19|172, ?237), ?0, ?5|\xac\xed/;

/** Whether there are several lines of text, and each begins a stream. */
export function areRows(text: string): boolean {
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim() !== '');
  return lines.length > 1 && lines.every((line) => notationOf(line, 0) !== undefined);
}

/** Where the header of a stream is in `bytes`, or in what they stand for if they are pasted; or else -1. */
export function offsetOfStream(bytes: Buffer): number {
  const sample = isText(bytes) ? bytes.toString('latin1', 0, SAMPLE * SAMPLE).trim() : '';
  const readings = sample
    ? candidatesFor(sample).map((notation) => notation.read(sample, SAMPLE * SAMPLE))
    : [];
  const decoded = readings.find(({ fault }) => !fault)?.bytes ?? bytes;
  return decoded.indexOf(STREAM_HEADER);
}

export const STREAM_HEADER = Buffer.from([...STREAM_MAGIC, 0, STREAM_VERSION]);

export interface Decoded {
  readonly notation: Notation;
  readonly bytes: Buffer;
}

/**
 * The bytes that `input` stands for, or `undefined`. One that starts like a stream is in that notation, or is
 * damaged. With `isLoose`, where the bytes may start otherwise, any notation that accounts for all of it will do.
 */
export function decodePasted(input: Buffer, isLoose: boolean, maxSize: number): Decoded | undefined {
  // A long string from a Buffer is not on the heap.
  const text = input.toString('latin1').trim();
  const known = notationOf(text, 1);
  const reading = known?.read(text, maxSize);
  if (known && reading && !reading.fault) return { notation: known, bytes: reading.bytes };
  const hasMore = known
    ? /["'],["n]|\n *2[)#~] |[='"]\r?\n["'b]{0,2}(rO0AB|H4sI|\\xac)/.test(text)
    : SEVERAL.test(text) && HAS_STREAM.test(text);
  if (hasMore || (known && areRows(text))) throw severalValues();
  if (known) throw new DataError(`damaged ${known.name}: ${reading?.fault}`);
  for (const notation of isLoose ? candidatesFor(text) : []) {
    const { bytes, fault } = notation.read(text, maxSize);
    if (!fault) return { notation, bytes };
  }
  return undefined;
}
