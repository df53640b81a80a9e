// The columns of a line, as psql, COPY, mysql, sqlite3, CSV files and redis-cli write them.

export interface Column {
  /** Without its padding. */
  readonly start: number;
  readonly end: number;
  /** What follows it and its padding, and where. The last has none. */
  readonly separator: string;
  readonly separatorAt: number;
  /** What comes before it, and how many columns up to this one have that before them. The first has none. */
  readonly separatorBefore: string;
  readonly ordinal: number;
}

/** The UTF-8 is that of the bar in a table drawn with lines. */
const SEPARATOR = /[\t,;|]|\xe2\x94\x82| => (?<=" => )/g;

const AFTER_CLOSING = /(?:\]\}|[)\]}])? *(?=[\t,;|]|\xe2\x94\x82|=> |$)/y;
const OPENING =
  /(?:bytearray\(|\[)?[bxX]?(["'])|(?:byte\[\d+\] |\{"type":"Buffer","data":)?[[{](?=\s*[-\d])/y;

/** A byte-order mark, and redis-cli's numbers. */
const LEAD = /^(?:\xef\xbb\xbf)?( *(?:\d+[)#~] +)+)?/;

export const isReply = (line: string): boolean => LEAD.exec(line)?.[1] !== undefined;

function matchAt(pattern: RegExp, line: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(line);
}

/** A quote is kept in by doubling it, as in CSV, or perhaps by a backslash. */
function closingOf(line: string, from: number, mark: string, hasEscapes: boolean): number {
  for (let at = line.indexOf(mark, from); at >= 0; at = line.indexOf(mark, at + 1)) {
    let slashes = 0;
    while (hasEscapes && line[at - 1 - slashes] === '\\') slashes++;
    if (slashes % 2 === 0 && line[at + 1] !== mark) return at + 1;
    if (slashes % 2 === 0) at++;
  }
  return -1;
}

/** Where a column that is in quotes or brackets ends, or else `start`. */
function enclosedEnd(line: string, start: number): number {
  const [opening, mark] = matchAt(OPENING, line, start) ?? [];
  if (!opening) return start;
  const from = start + opening.length;
  const ends = mark
    ? [true, false].map((hasEscapes) => closingOf(line, from, mark, hasEscapes))
    : [from + (matchAt(/[-\d\sa-fx,]*/iy, line, from)?.[0].length ?? 0)];
  return ends.find((end) => end >= 0 && matchAt(AFTER_CLOSING, line, end)) ?? start;
}

/** Whether all of `text` is in one pair of quotes or brackets. */
export function isEnclosed(text: string): boolean {
  const end = enclosedEnd(text, 0);
  return end > 0 && /^[)\]}]{0,2}$/.test(text.slice(end));
}

/** Goes through the columns of a line once, and only as far as it is asked to. It keeps none, since there may be millions. */
export class Columns {
  readonly #line: string;
  readonly #counts = new Map<string, number>();
  #current: Column | undefined;

  constructor(line: string) {
    this.#line = line;
  }

  /** The column that `position` is in, or the current one if that is later. */
  at(position: number): Column {
    let column = this.#current ?? this.#advance();
    while (column.separator !== '' && column.separatorAt < position) column = this.#advance();
    return column;
  }

  /** The columns after the current one. */
  *[Symbol.iterator](): Iterator<Column> {
    while (this.#current?.separator !== '') yield this.#advance();
  }

  #advance(): Column {
    const line = this.#line;
    const last = this.#current;
    const separatorBefore = last?.separator ?? '';
    let start = last ? last.separatorAt + separatorBefore.length : (LEAD.exec(line)?.[0].length ?? 0);
    while (line[start] === ' ') start++;
    const found = matchAt(SEPARATOR, line, enclosedEnd(line, start));
    const separatorAt = found?.index ?? line.length;
    let end = separatorAt;
    while (end > start && line[end - 1] === ' ') end--;
    const ordinal = (this.#counts.get(separatorBefore) ?? 0) + 1;
    this.#counts.set(separatorBefore, ordinal);
    this.#current = { start, end, separator: found?.[0] ?? '', separatorAt, separatorBefore, ordinal };
    return this.#current;
  }
}

/**
 * Where a value that starts at `start` may end, if separators and spaces may be part of it, but no tab: at each of the
 * first `most` separators and at the next tab, with and without the spaces before those.
 */
export function possibleEnds(line: string, start: number, most: number): number[] {
  const tab = line.indexOf('\t', start);
  const last = tab < 0 ? line.length : tab;
  const stops: number[] = [];
  for (let found = matchAt(SEPARATOR, line, start); found && found.index < last && stops.length < most;) {
    stops.push(found.index);
    found = matchAt(SEPARATOR, line, found.index + 1);
  }
  const ends = [...stops, last].flatMap((stop) => [start + line.slice(start, stop).trimEnd().length, stop]);
  return [...new Set(ends)];
}
