// The stream in one column of a line, and the way back: its notation, its quoting and its compression.

import { FormatError } from '../../format/format-error.js';
import { parseObjectStream } from '../../serialization/readers/deserialize.js';
import { DataError } from '../failure.js';
import type { Base64Writer } from '../output/base64.js';
import { isEscapesInTable } from './displays.js';
import type { Compression } from './frames.js';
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
import { DamagedValue, GOOD_EXPORT } from './row-errors.js';
import { toUtf16, utf16Of } from './sniff.js';
import { type Reading, readUpToLineEnd } from './stream-options.js';
import { startsStreamAt } from './traces.js';

export interface Cell<Form> {
  readonly bytes: Buffer;
  /** Another stream in the same form. */
  readonly wrap: (stream: Buffer) => Form;
}

/** `inner`, with one more layer on the way back. */
function inside<Inner, Outer>(inner: Cell<Inner>, enclose: (form: Inner) => Outer): Cell<Outer> {
  return { bytes: inner.bytes, wrap: (stream) => enclose(inner.wrap(stream)) };
}

/** A header alone takes this many characters in the shortest notation. */
const SHORTEST_STREAM = 6;

/** Two values with only a gap between them, as in `aced… aced…`. A reader would take them for one. */
export class JoinedStreams extends DataError {
  /** The first characters of the second. */
  readonly second: string;

  constructor(second: string) {
    super('it holds more than one stream');
    this.second = second;
  }
}

function checkNoStreamAfterGap(text: string, { gaps }: Notation): void {
  if (!gaps) return;
  for (const { 0: gap, index } of text.matchAll(gaps)) {
    // A word this short is a byte or two of a spaced value. There a gap says nothing.
    if (index < SHORTEST_STREAM) return;
    const next = index + gap.length;
    if (startsStreamAt(text, next)) throw new JoinedStreams(text.slice(next, next + SHORTEST_STREAM));
  }
}

/** Whether `text` is a field of CSV with quotes in it. redis-cli's strings look alike, but do not double a quote. */
function hasDoubledQuotes(text: string): boolean {
  if (!text.startsWith('"') || !text.endsWith('"')) return false;
  const inner = text.slice(1, -1);
  return inner.includes('""') && !inner.replaceAll('""', '').includes('"');
}

/** PostgreSQL's COPY doubles the backslashes of octal escapes. The first few bytes may need no escape. */
const HAS_DOUBLED_OCTAL = /^(?!b?["'])[^\\]{0,10}\\\\[0-3][0-7]{2}/;

/** Whether `bytes` are a stream, or the start of one inside more layers. */
function leadToStream(bytes: Buffer): boolean {
  const core = coreOf(bytes, false);
  return core !== undefined && hasStreamHeader(core.bytes);
}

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

  get hasOffset(): boolean {
    return this.#reading.offset > 0;
  }

  /** It throws if `text` begins a stream, and is damaged or has more in it. */
  read(text: string): Cell<string> | undefined {
    const { offset } = this.#reading;
    if (text.length < SHORTEST_STREAM) return undefined;
    if (hasDoubledQuotes(text)) {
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
      if (!notation) continue;
      const decoded = notation.read(text, this.#reading.maxHeld);
      const inner = this.#fromBytesOf(text, notation, decoded.bytes, offset, depth + 1);
      if (!inner) continue;
      const { name, write } = notation;
      if (!write) throw new DataError(`its stream is in a ${name}, which lines cannot carry`, GOOD_EXPORT);
      if (decoded.fault) {
        const advice = isEscapesInTable(text) ? GOOD_EXPORT : [];
        failure ??= new DamagedValue(`damaged ${name}: ${decoded.fault}`, advice);
        continue;
      }
      this.#lastNotation = notation;
      if (notation === BASE64) this.#base64.learnFrom(text);
      return inside(inner, (bytes) => write(bytes, text, this.#base64));
    }
    if (failure) throw failure;
    return undefined;
  }

  /** `bytes` are what `text` stands for. If a gap in it joins two streams, that is the error, whatever it led to. */
  #fromBytesOf(
    text: string,
    notation: Notation,
    bytes: Buffer,
    offset: number,
    depth: number,
  ): Cell<Buffer> | undefined {
    let cell: Cell<Buffer> | undefined;
    try {
      cell = this.#fromBytes(bytes, offset, depth);
    } catch (error) {
      checkNoStreamAfterGap(text, notation);
      throw error;
    }
    if (cell) checkNoStreamAfterGap(text, notation);
    return cell;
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
    if (!start || (start.length < STREAM_HEADER.length && !this.#inflates(bytes))) {
      this.hasMetDamage = true;
      return undefined;
    }
    const isTelling = offset === 0 || start.length > offset + STREAM_HEADER.length;
    if (isTelling && !leadToStream(start.subarray(offset))) return undefined;
    const cell = this.#fromBytes(inflateWhole(bytes, this.#reading.maxHeld), offset, depth + 1);
    return cell && inside(cell, (inner) => compressed(inner, compression));
  }

  #inflates(bytes: Buffer): boolean {
    try {
      inflateWhole(bytes, this.#reading.maxHeld);
      return true;
    } catch (error) {
      if (error instanceof DamagedValue) return false;
      throw error;
    }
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
