// `--lines`: the stream and the key of each line.

import { isUtf8 } from 'node:buffer';
import { FormatError } from '../../format/format-error.js';
import { parseObjectStream } from '../../serialization/readers/deserialize.js';
import { counted, DataError, Exit, report, warn } from '../failure.js';
import { type Cell, Cells, twoStreams } from './cells.js';
import { nameOf, readChunks, tooLarge } from './chunks.js';
import { type Column, columnsOf, isReply } from './columns.js';
import { type Line, Lines } from './lines.js';
import { readEscapes } from './notations.js';
import { offsetOfStream, SIGNATURE } from './pasted.js';
import type { Reading } from './stream-options.js';

export interface Row {
  readonly bytes: Buffer;
  readonly key: string | null;
  /** The line with another stream. */
  with(stream: Uint8Array): string;
}

/** Escapes outside quotes may hold separators, so their end is sought in up to this many more columns. */
const MAX_JOINED = 256;

export class Rows {
  status = Exit.Success;
  readonly #reading: Reading;
  readonly #lines = new Lines();
  readonly #cells: Cells;
  /** How many lines have had no stream and have been no key, and the first of them. */
  #others = 0;
  #firstOther = 0;
  /** In a reply of redis-cli: the last line, if it has a string that is no stream. */
  #field: Line | undefined;

  constructor(reading: Reading) {
    this.#reading = reading;
    this.#cells = new Cells(reading.offset, reading.maxHeld);
  }

  lines(): AsyncIterable<Line[]> {
    return this.#lines.read(readChunks(this.#reading.path), this.#reading.maxHeld);
  }

  encoded(text: string): Buffer {
    return this.#lines.encoded(text);
  }

  nameOf({ number }: Line): string {
    return `${nameOf(this.#reading.path)}: line ${number}`;
  }

  /** What `job` makes of the row in `line`, if it has one. Bad data is reported. */
  attempt<T>(line: Line, job: (row: Row) => T): T | undefined {
    const field = this.#field;
    this.#field = undefined;
    try {
      const row = this.#rowIn(line.text, field?.text);
      if (row) return job(row);
      if (field) this.#passOver(field);
      if (isReply(line.text) && line.text.endsWith('"')) this.#field = line;
      else this.#passOver(line);
    } catch (error) {
      if (!(error instanceof DataError || error instanceof FormatError)) throw error;
      this.status = report(error, this.nameOf(line));
    }
    return undefined;
  }

  end(): Exit {
    if (this.#field) this.#passOver(this.#field);
    const where = `${this.#others === 1 ? 'line' : 'the first is line'} ${this.#firstOther}`;
    if (this.#others > 0) {
      warn(`${nameOf(this.#reading.path)}: ${counted(this.#others, 'line')} held no stream (${where})`);
    }
    return this.status;
  }

  #passOver({ number }: Line): void {
    if (this.#others++ === 0) this.#firstOther = number;
  }

  #rowIn(text: string, field: string | undefined): Row | undefined {
    if (text.length > this.#reading.maxHeld) throw tooLarge(this.#reading.maxHeld);
    const columns = columnsOf(text);
    this.#cells.hasMetDamage = false;
    let found: { cell: Cell<string>; index: number; end: number } | undefined;
    columns.forEach(({ start, end }, index) => {
      const cell = found && start < found.end ? undefined : this.#cells.read(text.slice(start, end));
      if (cell && found) throw twoStreams();
      if (cell) {
        found = {
          index,
          ...((cell.isOpen && this.#joined(text, columns.slice(index, index + MAX_JOINED))) || { cell, end }),
        };
      }
    });
    if (!found) {
      // A list of bytes needs no brackets where it has the line to itself.
      const end = (columns.at(-1) as Column).end;
      const cell = columns.length > 1 ? this.#cells.read(text.slice(columns[0].start, end)) : undefined;
      if (!cell && this.#cells.hasMetDamage) {
        throw new DataError('a column starts like compressed data, but does not inflate');
      }
      if (!cell) return void checkNoStream(text, columns);
      found = { cell, index: 0, end };
    }
    const { cell, index, end } = found;
    return {
      bytes: cell.bytes,
      get key() {
        return (
          keyOf(text, columns.slice(0, index)) ??
          (field && isReply(text) ? keyOf(field, columnsOf(field)) : null)
        );
      },
      with: (stream) => {
        const bytes = Buffer.from(stream.buffer, stream.byteOffset, stream.length);
        return bytes.equals(cell.bytes)
          ? text
          : text.slice(0, columns[index].start) + cell.wrap(bytes) + text.slice(end);
      },
    };
  }

  /** The fewest of these columns that are a whole stream. No item starts with a separator or a space. */
  #joined(text: string, columns: readonly Column[]): { cell: Cell<string>; end: number } | undefined {
    const ends = new Set(columns.flatMap(({ end, separatorAt }) => [end, separatorAt]));
    for (const end of ends.size > 1 ? ends : []) {
      try {
        const cell = this.#cells.read(text.slice(columns[0].start, end));
        if (cell && parseObjectStream(cell.bytes, this.#reading.options)) return { cell, end };
      } catch (error) {
        if (!(error instanceof DataError || error instanceof FormatError)) throw error;
      }
    }
    return undefined;
  }
}

/** The text of these columns, without padding, quotes or the border of a table. */
function keyOf(line: string, all: readonly Column[]): string | null {
  const columns = all.filter(
    ({ start, end, separator }, i) => i > 0 || end > start || /[\t,;]/.test(separator),
  );
  if (columns.length === 0) return null;
  const parts = columns.map(({ start, end, separator }, i) => {
    const text = line.slice(start, end);
    const mark = /^(["']).*\1$/s.exec(text)?.[1];
    const bare = !mark
      ? text
      : isReply(line)
        ? readEscapes(text).bytes.toString('latin1')
        : text.slice(1, -1).replaceAll(mark + mark, mark);
    return bare + (i < columns.length - 1 ? separator : '');
  });
  const bytes = Buffer.from(parts.join(''), 'latin1');
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

/** A line that has a stream in some other way must not be passed over. */
function checkNoStream(text: string, columns: readonly Column[]): void {
  const found = SIGNATURE.exec(text);
  if (!found) return;
  if (found[0] === '\xac\xed') {
    throw new DataError(
      'it holds a stream as raw bytes, which lines cannot carry; export it as hexadecimal or Base64, or with redis-cli --no-raw',
    );
  }
  const column = columns.find(({ end }) => end > found.index) as Column;
  const offset = offsetOfStream(Buffer.from(text.slice(column.start, column.end), 'latin1'));
  if (offset > 0) {
    throw new DataError(`a stream starts at byte ${offset} of its column; pass --offset ${offset}`);
  }
  if (/^(ztAA|s7QAF|H4sIA)/.test(found[0])) return;
  throw new DataError(
    `it seems to hold a stream at byte ${found.index}, but no column is one; put a tab, a comma or | before it`,
  );
}
