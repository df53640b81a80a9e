// The key of each row: the text before its stream, or the line before it in a reply of redis-cli.

import { isUtf8 } from 'node:buffer';
import { type Column, columnsOf, isReply } from './columns.js';
import type { LineStream } from './line-reader.js';
import { readEscapes } from './notations.js';

export class RowKeys {
  /** In a reply of redis-cli: the last line, if it has a string that is no stream. */
  #field: string | undefined;
  /** Whether an earlier line has opened a quoted field of CSV, and none has closed it. */
  #isInQuotes = false;

  /** Whether the last line may turn out to be the key of the next. */
  get hasField(): boolean {
    return this.#field !== undefined;
  }

  /** For a line that has no stream. */
  pass(line: string): void {
    this.#field = isReply(line) && line.endsWith('"') ? line : undefined;
    if (hasOddQuotes(line)) this.#isInQuotes = !this.#isInQuotes && /(^|[\t,;|])"/.test(line);
  }

  /** For a line that could not be read. */
  forget(): void {
    this.#field = undefined;
    this.#isInQuotes = false;
  }

  /** For a line with a stream. Working the key out takes time, so that is left until it is wanted. */
  take(line: string, { start, columnsBefore }: LineStream): () => string | null {
    const field = this.#field;
    // The row began on an earlier line, so what stands before the stream here is only the tail of a field.
    const isTail = this.#isInQuotes && hasOddQuotes(line.slice(0, start));
    this.forget();
    if (isTail) return () => null;
    return () =>
      textOf(line, columnsBefore) ?? (field && isReply(line) ? textOf(field, columnsOf(field)) : null);
  }
}

function hasOddQuotes(text: string): boolean {
  let isOdd = false;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) isOdd = !isOdd;
  return isOdd;
}

/** The text of these columns, without padding, quotes or the border of a table. */
function textOf(line: string, all: readonly Column[]): string | null {
  const [first] = all;
  const startsWithBorder = first?.start === first?.end && !/[\t,;]/.test(first?.separator ?? '');
  const columns = startsWithBorder ? all.slice(1) : all;
  if (columns.length === 0) return null;
  const parts = columns.map(({ start, end, separator }, i) => {
    const isLast = i === columns.length - 1;
    return unquoted(line.slice(start, end), isReply(line)) + (isLast ? '' : separator);
  });
  const bytes = Buffer.from(parts.join(''), 'latin1');
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function unquoted(text: string, hasEscapes: boolean): string {
  const mark = /^(["']).*\1$/s.exec(text)?.[1];
  if (!mark) return text;
  return hasEscapes
    ? readEscapes(text).bytes.toString('latin1')
    : text.slice(1, -1).replaceAll(mark + mark, mark);
}
