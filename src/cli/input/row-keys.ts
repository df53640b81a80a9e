// The key of each row: the text before its stream, or the line before it in a reply of redis-cli.

import { isUtf8 } from 'node:buffer';
import { Columns, isReply } from './columns.js';
import { readEscapes } from './notation-readers.js';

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

  /** For a line with a stream at `start`. Working the key out takes time, so that is left until it is wanted. */
  take(line: string, start: number): () => string | null {
    const field = this.#field;
    // The row began on an earlier line, so what stands before the stream here is only the tail of a field.
    const isTail = this.#isInQuotes && hasOddQuotes(line.slice(0, start));
    this.forget();
    if (isTail) return () => null;
    return () => textBefore(line, start) ?? (field && isReply(line) ? textBefore(field, Infinity) : null);
  }
}

function hasOddQuotes(text: string): boolean {
  let isOdd = false;
  for (let at = text.indexOf('"'); at >= 0; at = text.indexOf('"', at + 1)) isOdd = !isOdd;
  return isOdd;
}

/** The text of the columns that start before `stop`, without padding, quotes or the border of a table. */
function textBefore(line: string, stop: number): string | null {
  const hasEscapes = isReply(line);
  // A string of millions of pieces would not fit in the heap.
  const key = Buffer.allocUnsafe(Math.min(stop, line.length));
  let length = 0;
  let gap: string | undefined;
  for (const { start, end, separator, separatorAt, separatorBefore } of new Columns(line)) {
    if (start >= stop) break;
    const isBorder = separatorBefore === '' && start === end && !/[\t,;]/.test(separator);
    if (isBorder) continue;
    length += key.write((gap ?? '') + unquoted(line.slice(start, end), hasEscapes), length, 'latin1');
    gap = separator;
    if (separatorAt + separator.length >= stop) break;
  }
  if (gap === undefined) return null;
  const bytes = key.subarray(0, length);
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}

function unquoted(text: string, hasEscapes: boolean): string {
  const [mark] = text;
  const isQuoted = (mark === '"' || mark === "'") && text.length > 1 && text.endsWith(mark);
  if (!isQuoted) return text;
  return hasEscapes
    ? readEscapes(text).bytes.toString('latin1')
    : text.slice(1, -1).replaceAll(mark + mark, mark);
}
