// The lines of a text, as they arrive.

import { GZIP_MAGIC, hasPrefix } from '../../format/magic.js';
import { DataError } from '../failure.js';
import { LINE_FEED, peek, tooLarge } from './chunks.js';
import { toUtf16, type Utf16, utf16Of } from './sniff.js';

export interface Line {
  /** From 1. */
  readonly number: number;
  /** It has a character for each byte, so that whatever else is in it comes out as it was. */
  readonly text: string;
  readonly end: string;
}

/** A line ends in a line feed, a carriage return, or both. To search for each is several times as fast as a pattern. */
function splitLines(text: string, firstNumber: number): Line[] {
  const lines: Line[] = [];
  const find = (char: string, from: number): number => {
    const at = text.indexOf(char, from);
    return at < 0 ? text.length : at;
  };
  let nextFeed = -1;
  let nextReturn = -1;
  for (let start = 0; start < text.length;) {
    if (nextFeed < start) nextFeed = find('\n', start);
    if (nextReturn < start) nextReturn = find('\r', start);
    const stop = Math.min(nextFeed, nextReturn);
    const end = text.startsWith('\r\n', stop) ? '\r\n' : text.charAt(stop);
    lines.push({ number: firstNumber + lines.length, text: text.slice(start, stop), end });
    start = stop + end.length;
  }
  return lines;
}

/** PowerShell writes UTF-16, which is read as its UTF-8. */
export class Lines {
  #wide: Utf16 | undefined;

  /** The lines that each chunk completes. */
  async *read(source: AsyncIterable<Buffer>, maxLength: number): AsyncIterable<Line[]> {
    const { head, chunks } = await peek(source, 4);
    if (hasPrefix(head, GZIP_MAGIC)) throw new DataError('it is gzip data; pass it through gunzip first');
    this.#wide = utf16Of(head);
    const decoder = this.#wide && new TextDecoder(this.#wide, { fatal: true, ignoreBOM: true });
    let [count, held, heldSize] = [0, [] as Buffer[], 0];
    const linesIn = (bytes: Buffer): Line[] => {
      const lines = splitLines(bytes.toString('latin1'), count + 1);
      count += lines.length;
      return lines;
    };
    const narrow = (chunk?: Buffer): Buffer => {
      try {
        return decoder
          ? Buffer.from(decoder.decode(chunk, { stream: chunk !== undefined }))
          : (chunk ?? Buffer.alloc(0));
      } catch {
        throw new DataError(`it starts as ${this.#wide}, but is not that after line ${count}`);
      }
    };
    for await (const chunk of chunks) {
      const bytes = narrow(chunk);
      const cut = bytes.lastIndexOf(LINE_FEED) + 1;
      if (cut > 0) {
        yield linesIn(Buffer.concat([...held, bytes.subarray(0, cut)]));
        [held, heldSize] = [[], 0];
      }
      held.push(bytes.subarray(cut));
      heldSize += bytes.length - cut;
      if (heldSize > maxLength) {
        throw new DataError(`line ${count + 1}: ${tooLarge(maxLength).message}`);
      }
    }
    yield linesIn(Buffer.concat([...held, narrow()]));
  }

  /** Lines as the input has them. */
  encoded(text: string): Buffer {
    const bytes = Buffer.from(text, 'latin1');
    return this.#wide ? toUtf16(bytes.toString(), this.#wide) : bytes;
  }
}
