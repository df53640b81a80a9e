// A stored stream may be inside layers: compression, and notations such as Base64. This file decides which layer is
// the outermost, both for a whole input (`unwrap.ts`) and for one column of a line (`cells.ts`).

import { deflateSync, gzipSync } from 'node:zlib';
import { GZIP_MAGIC, hasPrefix, STREAM_MAGIC } from '../../format/magic.js';
import { STREAM_VERSION } from '../../serialization/model/protocol.js';
import { type Compression, isZlibHeader } from './frames.js';
import { startOfInflated } from './inflate.js';
import { type Notation, NOTATIONS } from './notations.js';
import { utf16Of } from './sniff.js';

/** A file of Base64 of gzip may itself be compressed. Data can also be made to inflate to itself. */
export const MAX_LAYERS = 5;

/** So many bytes tell the layer. They are enough for the tables at the start of deflate data. */
export const HEAD_SIZE = 1024;

/** So much of a text tells its notation. */
const SAMPLE = 4096;

export const STREAM_HEADER = Buffer.from([...STREAM_MAGIC, 0, STREAM_VERSION]);

export function hasStreamHeader(bytes: Buffer): boolean {
  return STREAM_HEADER.every((byte, i) => bytes[i] === byte);
}

export function outerLayerOf(bytes: Buffer): Compression | 'text' | undefined {
  const start = bytes.subarray(0, HEAD_SIZE);
  // Text comes first, since the escapes for zlib data may start with its very header, `x^`.
  return isText(start) ? 'text' : compressionOf(start);
}

function compressionOf(start: Buffer): Compression | undefined {
  if (hasPrefix(start, GZIP_MAGIC)) return 'gzip';
  if (!isZlibHeader(start)) return undefined;
  // Text can start like the header of a small window, as in `HK`, so there the data must inflate to a stream.
  const hasUsualWindow = start[0] === 0x78;
  return hasUsualWindow || hasPrefix(startOfInflated(start) ?? start, STREAM_MAGIC) ? 'zlib' : undefined;
}

export function compressed(bytes: Buffer, compression: Compression): Buffer {
  return compression === 'gzip' ? gzipSync(bytes) : deflateSync(bytes);
}

/** A JSON string from redis-cli has raw bytes in it. */
export function isText(start: Buffer): boolean {
  const sample = narrowed(start.subarray(0, 256)).toString('latin1', 0, 64);
  return start.length > 0 && /^([\t-\r -~]*$|[[{]?"[ -\xff]*[\r\n]*$)/.test(sample);
}

/** Text may come with a byte-order mark, or in UTF-16 from PowerShell. This gives a byte for each character. */
export function narrowed(bytes: Buffer): Buffer {
  const wide = utf16Of(bytes);
  if (!wide) return bytes.subarray(hasPrefix(bytes, [0xef, 0xbb, 0xbf]) ? 3 : 0);
  const low = wide === 'UTF-16BE' ? 1 : 0;
  const high = 1 - low;
  const narrow = Buffer.allocUnsafe(bytes.length >> 1);
  for (let i = 0; i < narrow.length; i++) {
    narrow[i] = bytes[2 * i + high] === 0 ? bytes[2 * i + low] : SUBSTITUTE;
  }
  const hasMark = bytes[low] === 0xff && bytes[high] === 0xfe;
  return narrow.subarray(hasMark ? 1 : 0);
}

/** It is in no notation, so a character beyond Latin-1 is reported. */
const SUBSTITUTE = 0x1a;

/** The notations whose mark, if they have one, is in `text`. */
export function candidatesFor(text: string): Notation[] {
  return NOTATIONS.filter(({ mark }) => mark?.test(text) ?? true);
}

/**
 * The notation in which `text` starts like a stream or like compressed data. With `mayNest`, failing that, one in
 * which it starts like another notation that does.
 */
export function notationOf(text: string, mayNest = true): Notation | undefined {
  // A dump's repeats are left out, since they can be of any size.
  const [sample] = text
    .slice(0, SAMPLE)
    .trim()
    .split(/[\r\n][ \t]*\*/, 1);
  const others: { notation: Notation; bytes: Buffer }[] = [];
  for (const notation of NOTATIONS) {
    if (notation.mark?.test(sample) === false) continue;
    const { bytes } = notation.read(sample, Infinity);
    if (startsLikeData(bytes)) return notation;
    others.push({ notation, bytes });
  }
  if (!mayNest) return undefined;
  return others.find(({ bytes }) => isText(bytes) && notationOf(narrowed(bytes).toString('latin1'), false))
    ?.notation;
}

function isCompressed(bytes: Buffer): boolean {
  return compressionOf(bytes) !== undefined && !isText(bytes);
}

function startsLikeData(bytes: Buffer): boolean {
  return hasPrefix(bytes, STREAM_MAGIC) || isCompressed(bytes) || isRuined(bytes);
}

/** `AC ED` after a decoding as UTF-8, ASCII or Latin-1, and as JSON writes the first of these. */
const RUINED =
  /^\W?((\xef\xbf\xbd){2}|\x1f\xef\xbf\xbd|(\?\?|\xfd\xfd)(\0|\\u0000)|\xc2\xac\xc3\xad|\\ufffd\\ufffd)/i; // eslint-disable-line no-control-regex

export function isRuined(start: Buffer): boolean {
  return RUINED.test(start.toString('latin1', 0, 16));
}

/** The start of what is inside all the layers of a value. */
export interface Core {
  readonly bytes: Buffer;
  readonly wasCompressed: boolean;
}

/** `bytes` as far as they are sure. In a text that was cut, the last may come from half a number. */
export function sureBytes(bytes: Buffer, isCut: boolean): Buffer {
  return isCut ? bytes.subarray(0, -1) : bytes;
}

/** With `isCut`, the value goes on after `start`. If that does not inflate, there is no core. */
export function coreOf(start: Buffer, isCut: boolean): Core | undefined {
  let bytes = start;
  let wasCompressed = false;
  for (let depth = 0; depth < MAX_LAYERS && !hasStreamHeader(bytes); depth++) {
    const layer = outerLayerOf(bytes);
    if (layer === undefined) break;
    if (layer === 'text') {
      const text = narrowed(bytes.subarray(0, SAMPLE)).toString('latin1').trim();
      const notation = notationOf(text);
      if (!notation) break;
      bytes = sureBytes(notation.read(text, SAMPLE * SAMPLE).bytes, isCut || bytes.length > SAMPLE);
    } else {
      const inflated = startOfInflated(bytes);
      if (!inflated) return undefined;
      bytes = inflated;
      wasCompressed = true;
    }
  }
  return { bytes, wasCompressed };
}
