// `--lines`: the stream and the key of each line.

import { FormatError } from '../../format/format-error.js';
import { counted, DataError, Exit, report, warn } from '../failure.js';
import { Base64Writer } from '../output/base64.js';
import { Cells } from './cells.js';
import { nameOf, readChunks, tooLarge } from './chunks.js';
import { type Column, isReply } from './columns.js';
import { LineReader } from './line-reader.js';
import { type Line, Lines } from './lines.js';
import { doesNotInflate, wrappedBase64 } from './row-errors.js';
import { RowKeys } from './row-keys.js';
import { type Reading, readUpToLineEnd } from './stream-options.js';
import { StreamPlace } from './stream-place.js';
import { Tally } from './tally.js';
import { continuesBase64, firstLineOfBase64 } from './wrapped.js';

export interface Row {
  readonly bytes: Buffer;
  readonly key: () => string | null;
  /** The line with another stream. */
  readonly lineWith: (stream: Buffer) => string;
}

/** The longest hash in hexadecimal, with quotes. One in 16,000 starts like zlib data. */
const LONGEST_HASH = 130;

export class Rows {
  status = Exit.Success;
  /** Every line that has had no stream. */
  readonly withoutStream = new Tally();
  /** The same, without those that were the key of the next line. */
  readonly #passedOver = new Tally();
  readonly #reading: Reading;
  readonly #lines = new Lines();
  readonly #cells: Cells;
  readonly #reader: LineReader;
  readonly #place = new StreamPlace();
  readonly #keys = new RowKeys();
  #previous: { line: Line; hasStream: boolean } | undefined;

  constructor(reading: Reading, base64 = new Base64Writer()) {
    this.#reading = reading;
    this.#cells = new Cells(reading, base64);
    this.#reader = new LineReader(this.#cells, this.#place);
  }

  lines(): AsyncIterable<Line[]> {
    return this.#lines.read(readChunks(this.#reading.path), this.#reading.maxHeld);
  }

  encoded(text: string): Buffer {
    return this.#lines.encoded(text);
  }

  nameOf({ number }: Pick<Line, 'number'>): string {
    return `${nameOf(this.#reading.path)}: line ${number}`;
  }

  /** What `job` makes of the row in `line`, if it has one. Bad data is reported. */
  attempt<T>(line: Line, job: (row: Row) => T): T | undefined {
    let row: Row | undefined;
    try {
      row = this.#rowIn(line);
      const found = row;
      return (
        found &&
        readUpToLineEnd(found.bytes, (bytes) => job({ bytes, key: found.key, lineWith: found.lineWith }))
      );
    } catch (error) {
      if (!(error instanceof DataError || error instanceof FormatError)) throw error;
      const mayBeCutShort = !row || (error instanceof FormatError && error.code === 'truncated');
      const isWrapped = mayBeCutShort && firstLineOfBase64(line.text) !== undefined;
      this.status = report(isWrapped ? wrappedBase64() : error, this.nameOf(line));
      this.#keys.forget();
      this.#previous = undefined;
      return undefined;
    }
  }

  /** Tells of the lines that had no stream, and returns the exit status. */
  end(): Exit {
    this.#passOverField();
    const { count, where } = this.#passedOver;
    if (count > 0) warn(`${nameOf(this.#reading.path)}: ${counted(count, 'line')} held no stream ${where}`);
    return this.status;
  }

  #rowIn(line: Line): Row | undefined {
    const { text } = line;
    if (text.length > this.#reading.maxHeld) throw tooLarge(this.#reading.maxHeld);
    const { stream, damaged = [] } = this.#reader.read(text);
    if (!stream) {
      for (const column of damaged) this.#judgeDamage(line, column);
      this.#pass(line);
    }
    this.#previous = { line, hasStream: stream !== undefined };
    if (!stream) return undefined;
    const { cell, column, end } = stream;
    const earlier = this.#place.learn(column);
    if (earlier) this.status = report(doesNotInflate(earlier.count), this.nameOf({ number: earlier.first }));
    return {
      bytes: cell.bytes,
      key: this.#keys.take(text, column.start),
      lineWith: (bytes) => text.slice(0, column.start) + cell.wrap(bytes) + text.slice(end),
    };
  }

  /** `column` may be the stream's, and does not inflate. A reply of redis-cli has other values in that column too. */
  #judgeDamage(line: Line, column: Column): void {
    if (isReply(line.text) && column.end - column.start <= LONGEST_HASH) return;
    if (this.#place.isKnown) throw doesNotInflate();
    this.#place.noteEarlyDamage(column, line.number);
  }

  #pass(line: Line): void {
    const previous = this.#previous;
    if (
      previous?.hasStream &&
      continuesBase64(previous.line.text, line.text, (bytes) => this.#cells.isSound(bytes))
    ) {
      throw wrappedBase64();
    }
    this.#passOverField();
    this.#keys.pass(line.text);
    this.withoutStream.add(line);
    if (!this.#keys.hasField) this.#passedOver.add(line);
  }

  /** For a line that could have been a key, once it is known that no stream follows it. */
  #passOverField(): void {
    if (this.#keys.hasField && this.#previous) this.#passedOver.add(this.#previous.line);
  }
}
