// Where the rows have their stream. Data that starts like gzip or zlib and does not inflate is a damaged stream in
// that column. In any other it is a key or a token.

import type { Column } from './columns.js';
import { Tally } from './tally.js';

/** Free text may hold commas in a table of tabs, so a column is counted by its own separator alone. */
function placeOf({ separatorBefore, ordinal }: Column): string {
  return `${ordinal}${separatorBefore}`;
}

export class StreamPlace {
  /** The column of the last stream. */
  #column: Column | undefined;
  /** Until there is one: the lines that had such data, by its place. */
  readonly #earlyDamage = new Map<string, Tally>();

  get isKnown(): boolean {
    return this.#column !== undefined;
  }

  is({ separatorBefore, ordinal }: Column): boolean {
    return this.#column?.ordinal === ordinal && this.#column.separatorBefore === separatorBefore;
  }

  /** For a line that comes before any stream. */
  noteEarlyDamage(column: Column, lineNumber: number): void {
    const place = placeOf(column);
    const lines = this.#earlyDamage.get(place) ?? new Tally();
    lines.add({ number: lineNumber });
    this.#earlyDamage.set(place, lines);
  }

  /** Takes note of a stream's column. For the first, it returns the earlier lines that had damage there. */
  learn(column: Column): Tally | undefined {
    const damaged = this.isKnown ? undefined : this.#earlyDamage.get(placeOf(column));
    this.#column = column;
    return damaged;
  }
}
