// The stream in one column of a line, and the way back: its notation, its quoting and its compression.

import { FormatError } from '../../format/format-error.js';
import { parseObjectStream } from '../../serialization/readers/deserialize.js';
import type { DataError } from '../failure.js';
import type { Base64Writer } from '../output/base64.js';
import { type Compression, DEFLATE, isZlibHeader } from './frames.js';
import { inflateWhole, startOfInflated } from './inflate.js';
import {
  candidatesFor,
  compressed,
  coreOf,
  hasStreamHeader,
  MAX_LAYERS,
  narrowed,
  notationOf,
  outerLayerOf,
  STREAM_HEADER,
} from './layers.js';
import { BASE64, type Notation } from './notations.js';
import { DamagedValue, severalStreams } from './row-errors.js';
import { toUtf16, utf16Of } from './sniff.js';
import { type Reading, readUpToLineEnd } from './stream-options.js';
import { base64StartOf, startsStreamAt, TEXT_STARTS } from './traces.js';

export interface Cell<Form> {
  readonly bytes: Buffer;
  /** Another stream in the same form. */
  readonly wrap: (stream: Buffer) => Form;
}

/** `inner`, with one more layer on the way back. */
function inside<Inner, Outer>(inner: Cell<Inner>, enclose: (form: Inner) => Outer): Cell<Outer> {
  return { bytes: inner.bytes, wrap: (stream) => enclose(inner.wrap(stream)) };
}

/** How a stream, gzip and zlib begin in each notation. It spares other columns the readers. */
const MAY_BEGIN =
  /^(\W*[bx]?\W*(0x|%22)?(rO0|H4s|e[AFJN]|ac\W*(0x)?ed|1f\W*(0x)?8b|78|-84|172\W|31\W|120\W|byte)|.{0,30}([\\%\xac]|Buffer))/i;

/** How a notation starts that has a prefix, quotes, brackets, escapes or a byte-order mark. */
const MARKED_STARTS = [...String.raw`0x X' b' "\ "r "H [- [1 [3 \x \2 \0 %A %1`.split(' '), '\ufeff'];

const SMALL_ZLIB_HEADERS = [0x08, 0x18, 0x28, 0x38, 0x48, 0x58, 0x68].flatMap((method) =>
  Array.from({ length: 256 }, (_, flags) => Buffer.of(method, flags)).filter(isZlibHeader),
);

/** The same for a notation inside another, and for zlib with a window smaller than Java's. */
const MAY_BEGIN_OTHERWISE = patternOfBeginnings([
  ...[...TEXT_STARTS, ...MARKED_STARTS].map((text) => Buffer.from(text)),
  ...[...TEXT_STARTS, ...MARKED_STARTS].map((text) => Buffer.from(text[0], 'utf16le')),
  ...SMALL_ZLIB_HEADERS,
]);

/** Matches a text that starts with any of these in hexadecimal or in Base64. */
function patternOfBeginnings(beginnings: readonly Buffer[]): RegExp {
  const digits = beginnings.flatMap((bytes) => [
    bytes.toString('hex'),
    base64StartOf(bytes).replace(/[+/]/g, '[-+/_]'),
  ]);
  return new RegExp(`^\\W*[bx]?\\W*(0x)?(${digits.join('|')})`, 'i');
}

function mayHoldStream(text: string): boolean {
  return MAY_BEGIN.test(text) || MAY_BEGIN_OTHERWISE.test(text);
}

/** What the readers of Base64 and of hexadecimal pass over. */
const BASE64_GAPS = /\s+|(?:\\[rn]|%0[AD])+/gi;
const HEX_GAPS = /[\s,:-]+/g;

/** A word shorter than this is a byte or two of a spaced value, and could not be a stream. */
const SHORTEST_STREAM = 6;

/** A gap must not join two streams, as in `aced… aced…`. */
function hasStreamAfterGap(text: string, notation: Notation): boolean {
  if (notation.mark) return false;
  for (const { 0: gap, index } of text.matchAll(notation === BASE64 ? BASE64_GAPS : HEX_GAPS)) {
    if (index < SHORTEST_STREAM) return false;
    if (startsStreamAt(text, index + gap.length)) return true;
  }
  return false;
}

/** PostgreSQL's COPY doubles the backslashes of octal escapes. The first byte of zlib data needs no escape. */
const HAS_DOUBLED_OCTAL = /^(x[^\\]{0,9})?\\\\[0-3][0-7]{2}/;

/** The longest hash that may be a column, in bytes. One in 16,000 starts like zlib data. */
const LONGEST_HASH = 64;

export class Cells {
  /** Set when a text has started like compressed data, and did not inflate. */
  hasMetDamage = false;
  readonly #reading: Reading;
  readonly #base64: Base64Writer;
  #lastNotation: Notation | undefined;

  constructor(reading: Reading, base64: Base64Writer) {
    this.#reading = reading;
    this.#base64 = base64;
  }

  /** It throws if `text` begins a stream, and is damaged or has more in it. */
  read(text: string): Cell<string> | undefined {
    const { offset } = this.#reading;
    if (offset === 0 && !mayHoldStream(text)) return undefined;
    // A CSV file doubles the quotes in a column. redis-cli's strings look alike, and have a backslash before a quote.
    const isCsv = /^"(?!\\+x(ac|1f)\\|x\\+x)/.test(text) && text.includes('""') && text.endsWith('"');
    if (isCsv) {
      const cell = this.#fromText(text.slice(1, -1).replaceAll('""', '"'), offset, 0);
      return cell && inside(cell, (inner) => `"${inner.replaceAll('"', '""')}"`);
    }
    if (HAS_DOUBLED_OCTAL.test(text)) {
      const cell = this.#fromText(text.replaceAll('\\\\', '\\'), offset, 0);
      return cell && inside(cell, (inner) => inner.replaceAll('\\', '\\\\'));
    }
    return this.#fromText(text, offset, 0);
  }

  /** Whether `bytes` are a whole stream that can be read. */
  isSound(bytes: Buffer): boolean {
    try {
      readUpToLineEnd(bytes, (stream) => parseObjectStream(stream, this.#reading.options));
      return true;
    } catch (error) {
      if (error instanceof FormatError) return false;
      throw error;
    }
  }

  #fromText(text: string, offset: number, depth: number): Cell<string> | undefined {
    // Where other bytes come first, the start of the text tells nothing, so each notation is tried.
    const notations = offset > 0 ? candidatesFor(text) : [this.#notationOf(text)];
    let failure: DataError | undefined;
    for (const notation of notations) {
      const write = notation?.write;
      if (!notation || !write) continue;
      const decoded = notation.read(text, this.#reading.maxHeld);
      if (offset === 0 && hasStreamAfterGap(text, notation) && startsStreamAt(text, 0)) {
        throw severalStreams(text);
      }
      const inner = this.#fromBytes(decoded.bytes, offset, depth + 1);
      if (!inner) continue;
      if (offset > 0 && hasStreamAfterGap(text, notation)) throw severalStreams(text);
      if (decoded.fault) {
        failure ??= new DamagedValue(`damaged ${notation.name}: ${decoded.fault}`);
        continue;
      }
      this.#lastNotation = notation;
      if (notation === BASE64) this.#base64.learnFrom(text);
      return inside(inner, (bytes) => write(bytes, text, this.#base64));
    }
    if (failure) throw failure;
    return undefined;
  }

  /** Rows are alike. If a text starts with a header in the last row's notation, no other notation could read one. */
  #notationOf(text: string): Notation | undefined {
    const last = this.#lastNotation;
    const isAsLast = last && !last.mark && hasStreamHeader(last.read(text.slice(0, 16), Infinity).bytes);
    return isAsLast ? last : notationOf(text);
  }

  /** The stream starts after `offset` bytes of the innermost layer. */
  #fromBytes(bytes: Buffer, offset: number, depth: number): Cell<Buffer> | undefined {
    if (offset === 0 && hasStreamHeader(bytes)) return { bytes, wrap: (stream) => stream };
    if (depth > MAX_LAYERS || bytes.length <= offset) return undefined;
    const layer = depth < MAX_LAYERS ? outerLayerOf(bytes) : undefined;
    if (layer === 'gzip' || layer === 'zlib') {
      const cell = this.#fromCompressed(bytes, layer, offset, depth);
      if (cell) return cell;
    }
    if (offset > 0) {
      const cell = this.#fromBytes(bytes.subarray(offset), 0, depth);
      return cell && inside(cell, (rest) => Buffer.concat([bytes.subarray(0, offset), rest]));
    }
    return layer === 'text' ? this.#fromInnerText(bytes, depth) : undefined;
  }

  /** A key or a hash may start like compressed data by chance, and another column may really be that. */
  #fromCompressed(
    bytes: Buffer,
    compression: Compression,
    offset: number,
    depth: number,
  ): Cell<Buffer> | undefined {
    const start = startOfInflated(bytes);
    if (!start) {
      if (compression === 'gzip' ? bytes[2] === DEFLATE : bytes.length > LONGEST_HASH) {
        this.hasMetDamage = true;
      }
      return undefined;
    }
    if (offset === 0 && coreOf(start, depth + 1) !== 'stream') return undefined;
    if (
      offset > 0 &&
      start.length > offset + STREAM_HEADER.length &&
      coreOf(start.subarray(offset)) !== 'stream'
    ) {
      return undefined;
    }
    const cell = this.#fromBytes(inflateWhole(bytes, this.#reading.maxHeld), offset, depth + 1);
    return cell && inside(cell, (inner) => compressed(inner, compression));
  }

  /** The text keeps its encoding, its byte-order mark and the white space around it. */
  #fromInnerText(bytes: Buffer, depth: number): Cell<Buffer> | undefined {
    const whole = narrowed(bytes).toString('latin1');
    const text = whole.trim();
    const cell = this.#fromText(text, 0, depth);
    if (!cell) return undefined;
    const wide = utf16Of(bytes);
    const width = wide ? 2 : 1;
    const start = bytes.length - width * whole.trimStart().length;
    const [before, after] = [bytes.subarray(0, start), bytes.subarray(start + width * text.length)];
    return inside(cell, (inner) =>
      Buffer.concat([before, wide ? toUtf16(inner, wide) : Buffer.from(inner, 'latin1'), after]),
    );
  }
}
