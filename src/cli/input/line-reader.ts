// Finds the one stream of a line. A line that has a second, or one that is no column, is an error.
//
// One pass over the line finds the signatures. Only a column that has one is given to the readers, so other columns
// cost little. If that finds no stream, the readers also get the column where the other rows have theirs.

import { DataError } from '../failure.js';
import { type Cell, type Cells, JoinedStreams } from './cells.js';
import { type Column, Columns, isEnclosed, possibleEnds } from './columns.js';
import { offsetOfStream } from './pasted.js';
import {
  DamagedValue,
  endOfEscapesUnknown,
  rawBytes,
  severalStreams,
  streamInsideColumn,
  textAfterStream,
} from './row-errors.js';
import { type Hit, hitsIn, opensValue, startsWord } from './signatures.js';
import type { StreamPlace } from './stream-place.js';
import { findTrace, hitsAtStart, type Trace, traceAt } from './traces.js';

export interface LineStream {
  readonly cell: Cell<string>;
  /** The column that it starts in. */
  readonly column: Column;
  /** Where its text ends, which may be in a later column. */
  readonly end: number;
}

export interface LineReading {
  readonly stream?: LineStream;
  /** If there is no stream: the columns that could be the stream's, start like compressed data, and do not inflate. */
  readonly damaged?: readonly Column[];
}

/** Bare escapes may hold separators, so their end is sought at up to this many, and at the next tab. */
const MAX_JOINED = 256;

const SQL_OR_JSON = /^\s*(INSERT\s|REPLACE\s|\(|\{"(?!type")|\[\w*,")/i;

/** Digits alone, or escapes alone. Dots may show that a tool has cut the value short. */
const BARE_VALUE = /^([\w+/=%.\\-]*|[\da-f]{2}[ ,:][\da-f ,:]*)$/i;

/** Whether `text` is all of one value in `line`, and nothing else. */
function isPlainColumn(line: string, text: string): boolean {
  return !SQL_OR_JSON.test(line) && (BARE_VALUE.test(text) || isEnclosed(text));
}

/** Whether a stream starts at `start`, with no quotes, in a notation that may hold separators. */
function startsOpenEnded(line: string, start: number): boolean {
  for (const hit of hitsAtStart(line, start)) {
    const isBare = /^\\*$/.test(line.slice(start, hit.at));
    const value = hit.value.filter(({ notation }) => notation.mayHoldSeparators);
    if (isBare && traceAt(line, { ...hit, value })) return true;
  }
  return false;
}

/** Whether a hit in the middle of a word is no stream. That is told without the cost of finding its column. */
function isChance(line: string, hit: Hit): boolean {
  return !startsWord(line, hit) && traceAt(line, hit) === undefined;
}

export class LineReader {
  readonly #cells: Cells;
  readonly #place: StreamPlace;

  constructor(cells: Cells, place: StreamPlace) {
    this.#cells = cells;
    this.#place = place;
  }

  read(line: string): LineReading {
    try {
      return this.#readColumns(line);
    } catch (error) {
      // A lone value whose quotes we have misread may have been cut at a separator inside it.
      const cell = error instanceof DataError && /^["']/.test(line) && this.#soundCellIn(line);
      if (!cell) throw error;
      return { stream: { cell, column: new Columns(line).at(0), end: line.length } };
    }
  }

  #readColumns(line: string): LineReading {
    const { stream, trace } = this.#cells.hasOffset ? this.#tryEachColumn(line) : this.#search(line);
    if (stream && trace) throw severalStreams(line, stream.column.start, trace.at);
    if (stream) return { stream };
    const reading = this.#tryLikelyColumns(line, trace !== undefined);
    if (!trace) return reading;
    if (!reading.stream) throw this.#notAColumn(line, trace);
    const { column, end } = reading.stream;
    if (trace.at < column.start || trace.at >= end) throw severalStreams(line, column.start, trace.at);
    return reading;
  }

  /** The column that is a stream, and the first stream outside it. */
  #search(line: string): { stream?: LineStream; trace?: Trace } {
    const columns = new Columns(line);
    let tried: Column | undefined;
    for (const hit of hitsIn(line)) {
      if (isChance(line, hit)) continue;
      const column = columns.at(hit.at);
      const isAtStart = column !== tried && opensValue(line, column.start, hit);
      let stream = isAtStart ? this.#readFrom(line, column) : undefined;
      if (isAtStart) tried = column;
      const trace = stream ? undefined : traceAt(line, hit);
      if (trace && column !== tried) stream = this.#readFrom(line, column);
      if (stream) return { stream, trace: this.#secondStream(line, columns, stream.end) };
      if (trace) return { stream: this.#firstStreamIn(line, columns), trace };
    }
    return {};
  }

  /** The first stream after `from`, be it a column or not. */
  #secondStream(line: string, columns: Columns, from: number): Trace | undefined {
    let tried: Column | undefined;
    for (const hit of hitsIn(line, from)) {
      if (isChance(line, hit)) continue;
      const column = columns.at(hit.at);
      if (column !== tried && column.start >= from && opensValue(line, column.start, hit)) {
        if (this.#beginsStream(line, column)) return { at: column.start, isRaw: false };
        tried = column;
      }
      const trace = traceAt(line, hit);
      if (trace) return trace;
    }
    return undefined;
  }

  /** With `--offset` a column may start in any way, so the readers get each. */
  #tryEachColumn(line: string): { stream?: LineStream; trace?: Trace } {
    const columns = new Columns(line);
    let stream: LineStream | undefined;
    for (const column of columns) {
      if (!stream) stream = this.#readFrom(line, column);
      else if (column.start >= stream.end && this.#beginsStream(line, column)) {
        return { stream, trace: { at: column.start, isRaw: false } };
      }
    }
    if (!stream) return { trace: findTrace(line) };
    const before = findTrace(line.slice(0, stream.column.start));
    return { stream, trace: before ?? this.#secondStream(line, new Columns(line), stream.end) };
  }

  /** The first of the remaining columns that is a sound stream. It only serves to word an error. */
  #firstStreamIn(line: string, columns: Columns): LineStream | undefined {
    for (const column of columns) {
      const cell = this.#soundCellIn(line.slice(column.start, column.end));
      if (cell) return { cell, column, end: column.end };
    }
    return undefined;
  }

  /**
   * The readers take more spellings than there are signatures. So they get the column where the other rows have their
   * stream, or each column until that is known. A list of bytes needs no brackets where it has the line to itself.
   */
  #tryLikelyColumns(line: string, hasTrace: boolean): LineReading {
    const damaged: Column[] = [];
    const isLikely = (column: Column): boolean => !this.#place.isKnown || this.#place.is(column);
    for (const column of new Columns(line)) {
      if (!isLikely(column)) continue;
      this.#cells.hasMetDamage = false;
      const stream = this.#readFrom(line, column);
      if (stream) return { stream };
      if (this.#cells.hasMetDamage) damaged.push(column);
      if (this.#place.isKnown) break;
    }
    const first = new Columns(line).at(0);
    if (first.separator === '' || !(hasTrace || isLikely(first))) return { damaged };
    return { stream: this.#readFrom(line, { ...first, end: line.trimEnd().length }), damaged };
  }

  /** Whatever is wrong with a second stream, the line would still have two. */
  #beginsStream(line: string, column: Column): boolean {
    try {
      return this.#readFrom(line, column) !== undefined;
    } catch (error) {
      if (error instanceof DataError) return true;
      throw error;
    }
  }

  #readFrom(line: string, column: Column): LineStream | undefined {
    const { start, end } = column;
    const text = line.slice(start, end);
    try {
      const mayGoOn = end < line.length && line[end] !== '\t' && startsOpenEnded(line, start);
      if (mayGoOn) return this.#shortestSound(line, column);
      const cell = this.#cells.read(text);
      return cell && { cell, column, end };
    } catch (error) {
      if (error instanceof JoinedStreams) {
        throw severalStreams(line, start, Math.max(start, line.indexOf(error.second, start + 1)));
      }
      const isMisread =
        error instanceof DamagedValue && error.details.length === 0 && !isPlainColumn(line, text);
      throw isMisread ? textAfterStream() : error;
    }
  }

  /** No item of a stream starts with a separator or a space, so the first end that gives a whole stream is the one. */
  #shortestSound(line: string, column: Column): LineStream {
    for (const end of possibleEnds(line, column.start, MAX_JOINED)) {
      const cell = this.#soundCellIn(line.slice(column.start, end));
      if (cell) return { cell, column, end };
    }
    throw endOfEscapesUnknown();
  }

  #notAColumn(line: string, trace: Trace): DataError {
    if (trace.isRaw) return rawBytes();
    const { start, end } = new Columns(line).at(trace.at);
    const offset = offsetOfStream(Buffer.from(line.slice(start, end), 'latin1'));
    const followsWord =
      /[ :=]/.test(line[trace.at - 1] ?? '') && this.#soundCellIn(line.slice(trace.at, end)) !== undefined;
    if (offset > 0 && !followsWord) {
      return new DataError(`a stream starts at byte ${offset} of its column; pass --offset ${offset}`);
    }
    return streamInsideColumn(trace.at, followsWord);
  }

  #soundCellIn(text: string): Cell<string> | undefined {
    try {
      const cell = this.#cells.read(text);
      return cell && this.#cells.isSound(cell.bytes) ? cell : undefined;
    } catch (error) {
      if (error instanceof DataError) return undefined;
      throw error;
    }
  }
}
