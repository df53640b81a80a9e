// The stream in one column of a line, and the way back: its notation, its quoting and its compression.

import { deflateSync, gunzipSync, gzipSync, inflateSync } from 'node:zlib';
import { GZIP_MAGIC, hasPrefix } from '../../format/magic.js';
import { DataError } from '../failure.js';
import { tooLarge } from './chunks.js';
import { DEFLATE, isZlib, startOfInflated } from './inflate.js';
import type { Notation } from './notations.js';
import { candidatesFor, isText, STREAM_HEADER } from './pasted.js';

export interface Cell<Form> {
  readonly bytes: Buffer;
  /** Other bytes in the same form. */
  readonly wrap: (bytes: Buffer) => Form;
  /** Whether its text may have any character in it, even one that separates columns. */
  readonly isOpen?: boolean;
}

/** How a stream, gzip, zlib and the hexadecimal of Base64 begin in each notation. It spares other columns the readers. */
const MAY_BEGIN =
  /^(\W*[bx]?\W*(0x|%22)?(rO0|H4s|e[AFJN]|ac\W*(0x)?ed|1f\W*(0x)?8b|78|724f30|48347349|-84|172\W|31\W|120\W|byte)|.{0,30}([\\%\xac]|Buffer))/i;

/** Hexadecimal and Base64 may have white space in them, which must not join two streams. */
const NEXT_STREAM = / (rO0AB|H4sI|(0x|\\+x)?(aced0005|ACED0005|1f8b08|1F8B08))/;

/** Base64 of gzip may itself be in hexadecimal. */
const MAX_LAYERS = 4;

const LONGEST_HASH = 64;

export const twoStreams = (): DataError =>
  new DataError('it holds more than one stream; give each a line of its own, as redis-cli --no-raw does');

export class Cells {
  /** Set when a text has started like compressed data, and did not inflate. */
  hasMetDamage = false;
  readonly #offset: number;
  readonly #maxSize: number;
  /** Rows are alike, so the last one's notation is tried first. */
  #last: Notation | undefined;

  constructor(offset: number, maxSize: number) {
    this.#offset = offset;
    this.#maxSize = maxSize;
  }

  /** It throws if `text` begins a stream and is damaged. */
  read(text: string): Cell<string> | undefined {
    if (this.#offset === 0 && !MAY_BEGIN.test(text)) return undefined;
    // A CSV file doubles the quotes in a column, and COPY the backslashes.
    const isCsv = /^"(?!\\+xac\\)/.test(text) && text.includes('""') && text.endsWith('"');
    if (!isCsv && !/^x?\\\\[0-3]/.test(text)) return this.#fromText(text, 0);
    const cell = this.#fromText(
      isCsv ? text.slice(1, -1).replaceAll('""', '"') : text.replaceAll('\\\\', '\\'),
      0,
    );
    const enclosed = (inner: string): string =>
      isCsv ? `"${inner.replaceAll('"', '""')}"` : inner.replaceAll('\\', '\\\\');
    return cell && { ...cell, wrap: (bytes) => enclosed(cell.wrap(bytes)), isOpen: cell.isOpen && !isCsv };
  }

  #fromText(text: string, depth: number): Cell<string> | undefined {
    let damage: DataError | undefined;
    const read = (notation: Notation): Cell<string> | undefined => {
      const { write, name, mark } = notation;
      if (!write) return undefined;
      const { bytes, fault } = notation.read(text, this.#maxSize);
      const inner = this.#fromBytes(bytes, this.#offset, depth + 1);
      if (!inner) return undefined;
      if (!mark && text.includes(' ') && NEXT_STREAM.test(text)) throw twoStreams();
      if (fault) return void (damage ??= new DataError(`damaged ${name}: ${fault}`));
      if (depth === 0) this.#last = notation;
      const isOpen = name === 'escapes' && !/^\W*b?["']/.test(text);
      return { bytes: inner.bytes, wrap: (stream) => write(inner.wrap(stream), text), isOpen };
    };
    let cell = this.#last && !this.#last.mark ? read(this.#last) : undefined;
    for (const notation of cell ? [] : candidatesFor(text)) cell ??= read(notation);
    if (!cell && damage) throw damage;
    return cell;
  }

  #fromBytes(bytes: Buffer, offset: number, depth: number): Cell<Buffer> | undefined {
    if (offset === 0 && STREAM_HEADER.every((byte, i) => bytes[i] === byte)) {
      return { bytes, wrap: (stream) => stream };
    }
    if (depth >= MAX_LAYERS || bytes.length <= offset) return undefined;
    const isGzip = hasPrefix(bytes, GZIP_MAGIC);
    // A key or a hash may start like compressed data by chance, and another column may really be that.
    const start = isGzip || isZlib(bytes) ? startOfInflated(bytes, isGzip) : undefined;
    this.hasMetDamage ||=
      !start && (isGzip ? bytes[2] === DEFLATE : isZlib(bytes) && bytes.length > LONGEST_HASH);
    if (start && this.#fromBytes(start, offset, depth + 1)) {
      const inner = this.#fromBytes(this.#inflated(bytes, isGzip), offset, depth + 1);
      return (
        inner && {
          bytes: inner.bytes,
          wrap: (stream) => (isGzip ? gzipSync : deflateSync)(inner.wrap(stream)),
        }
      );
    }
    if (offset > 0) {
      const inner = this.#fromBytes(bytes.subarray(offset), 0, depth);
      return (
        inner && {
          bytes: inner.bytes,
          wrap: (stream) => Buffer.concat([bytes.subarray(0, offset), inner.wrap(stream)]),
        }
      );
    }
    const inner = isText(bytes) ? this.#fromText(bytes.toString('latin1'), depth) : undefined;
    return inner && { bytes: inner.bytes, wrap: (stream) => Buffer.from(inner.wrap(stream), 'latin1') };
  }

  #inflated(bytes: Buffer, isGzip: boolean): Buffer {
    let result: { buffer: Buffer; engine: { bytesWritten: number } };
    try {
      const options = { info: true, maxOutputLength: Math.min(Math.max(this.#maxSize, 1), 2 ** 31) };
      result = (isGzip ? gunzipSync : inflateSync)(bytes, options) as unknown as typeof result;
    } catch (error) {
      throw error instanceof RangeError
        ? tooLarge(this.#maxSize)
        : new DataError(`damaged compressed data: ${(error as Error).message}`);
    }
    if (result.engine.bytesWritten === bytes.length) return result.buffer;
    throw new DataError(`other bytes follow its compressed data, at byte ${result.engine.bytesWritten}`);
  }
}
