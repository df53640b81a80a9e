// Finds the one stream of a line. A line that has a second, or one that is no column, is an error.

import { DataError } from '../failure.js';
import type { Cell, Cells } from './cells.js';
import { type Column, columnsOf, isEnclosed, possibleEnds } from './columns.js';
import { offsetOfStream } from './pasted.js';
import {
  DamagedValue,
  endOfEscapesUnknown,
  rawBytes,
  severalStreams,
  streamInsideColumn,
  textAfterStream,
} from './row-errors.js';
import { findTrace, startsStreamAt } from './traces.js';

export interface LineStream {
  readonly cell: Cell<string>;
  /** Where its text is in the line. */
  readonly start: number;
  readonly end: number;
  readonly columnsBefore: readonly Column[];
}

/** Escapes with no quotes around them, which start with a byte of a stream, of gzip or of zlib. */
const BARE_ESCAPES = /^(\\+(254|037|x(ac|1f)\\)|x(\\+(001|234|332|x(01|9c|da))|\^))/i;

/** Bare escapes may hold separators, so their end is sought at up to this many, and at the next tab. */
const MAX_JOINED = 256;

const SQL_OR_JSON = /^\s*(INSERT\s|REPLACE\s|\(|\{"(?!type")|\[\w*,")/i;

/** Digits alone, or escapes alone. Dots may show that a tool has cut the value short. */
const BARE_VALUE = /^([\w+/=%.\\-]*|[\da-f]{2}[ ,:][\da-f ,:]*)$/i;

/** Whether `text` is all of one value in `line`, and nothing else. */
function isPlainColumn(line: string, text: string): boolean {
  return !SQL_OR_JSON.test(line) && (BARE_VALUE.test(text) || isEnclosed(text));
}

export class LineReader {
  readonly #cells: Cells;

  constructor(cells: Cells) {
    this.#cells = cells;
  }

  read(line: string): LineStream | undefined {
    const columns = columnsOf(line);
    this.#cells.hasMetDamage = false;
    const found = this.#find(line, columns);
    if (!found) this.#checkNoStream(line, columns);
    else if (findTrace(line.slice(0, found.start)) ?? findTrace(line.slice(found.end))) {
      throw severalStreams(line);
    }
    return found;
  }

  #find(line: string, columns: readonly Column[]): LineStream | undefined {
    try {
      return this.#inColumns(line, columns) ?? this.#inWholeLine(line, columns);
    } catch (error) {
      // A lone value whose quotes we have misread may have been cut at a separator inside it.
      const isLoneValue = /^["']/.test(line) && this.#isSoundColumn(line);
      if (!isLoneValue || !(error instanceof DataError)) throw error;
      return this.#inWholeLine(line, columns);
    }
  }

  #inColumns(line: string, columns: readonly Column[]): LineStream | undefined {
    let found: LineStream | undefined;
    for (const [index, { start, end }] of columns.entries()) {
      if (found && start < found.end) continue;
      const read = this.#readFrom(line, start, end, found !== undefined);
      if (!read) continue;
      if (found) throw severalStreams(line);
      found = { cell: read.cell, start, end: read.end, columnsBefore: columns.slice(0, index) };
    }
    return found;
  }

  #readFrom(
    line: string,
    start: number,
    end: number,
    isSecond: boolean,
  ): { cell: Cell<string>; end: number } | undefined {
    const text = line.slice(start, end);
    try {
      const ends = BARE_ESCAPES.test(text) ? possibleEnds(line, start, MAX_JOINED) : [];
      if (ends.length > 1) return this.#shortestSound(line, start, ends);
      const cell = this.#cells.read(text);
      return cell && { cell, end };
    } catch (error) {
      // Whatever is wrong with a second stream, the line would still have two.
      if (isSecond && error instanceof DataError) throw severalStreams(line);
      throw error instanceof DamagedValue && !isPlainColumn(line, text) ? textAfterStream() : error;
    }
  }

  /** No item of a stream starts with a separator or a space, so the first end that gives a whole stream is the one. */
  #shortestSound(
    line: string,
    start: number,
    ends: readonly number[],
  ): { cell: Cell<string>; end: number } | undefined {
    if (!startsStreamAt(line, start)) return undefined;
    for (const end of ends) {
      const cell = this.#soundCellIn(line.slice(start, end));
      if (cell) return { cell, end };
    }
    throw endOfEscapesUnknown();
  }

  /** A list of bytes needs no brackets where it has the line to itself. */
  #inWholeLine(line: string, columns: readonly Column[]): LineStream | undefined {
    if (columns.length === 1) return undefined;
    const { start } = columns[0];
    const { end } = columns[columns.length - 1];
    const read = this.#readFrom(line, start, end, false);
    return read && { cell: read.cell, start, end, columnsBefore: [] };
  }

  #checkNoStream(line: string, columns: readonly Column[]): void {
    const trace = findTrace(line);
    if (!trace) {
      if (this.#cells.hasMetDamage) {
        throw new DataError('a column starts like compressed data, but does not inflate');
      }
      return;
    }
    if (trace.isRaw) throw rawBytes();
    const { start, end } = columns.find((column) => column.end > trace.at) ?? columns[0];
    const offset = offsetOfStream(Buffer.from(line.slice(start, end), 'latin1'));
    const followsWord =
      /[ :=]/.test(line[trace.at - 1] ?? '') && this.#isSoundColumn(line.slice(trace.at, end));
    if (offset > 0 && !followsWord) {
      throw new DataError(`a stream starts at byte ${offset} of its column; pass --offset ${offset}`);
    }
    throw streamInsideColumn(trace.at, followsWord);
  }

  #isSoundColumn(text: string): boolean {
    return this.#soundCellIn(text) !== undefined;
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
