// The block data between the top-level objects of a stream, as `ObjectInput` reads it.

import { checkIntact } from '../../base/bytes.js';
import { unitsToString } from '../../base/unit-list.js';
import { u16At } from '../../format/cursor.js';
import { FormatError } from '../../format/format-error.js';
import { badString, readString } from '../../format/strings.js';
import type { Source } from '../parse/source.js';
import { BlockCursor, CARRIAGE_RETURN, LINE_FEED } from './block-cursor.js';
import type { BlockSource } from './primitive-input.js';

/** @internal */
export class TopLevelData implements BlockSource {
  readonly blocks: BlockCursor;
  readonly #source: Source;
  /** Of borrowed bytes. */
  readonly #length: number | undefined;

  constructor(source: Source, isBorrowed: boolean) {
    this.blocks = new BlockCursor(source);
    this.#source = source;
    this.#length = isBorrowed ? source.remaining : undefined;
  }

  /** Runs `read`. If that throws, or if it `isTrial`, nothing is consumed. */
  attempt<T>(read: () => T, isTrial = false): T {
    if (this.#length !== undefined) checkIntact(this.#source.bytes, this.#length);
    return this.blocks.attempt(read, isTrial);
  }

  take(count: number, what: string): Uint8Array {
    return this.attempt(() => this.blocks.take(count, what));
  }

  skip(count: number): number {
    return this.attempt(() => this.blocks.pass(count));
  }

  utf(): string {
    const { blocks } = this;
    const read = (): string => {
      const bytes = blocks.take(u16At(blocks.take(2, "a string's length"), 0), 'a string');
      return readString(bytes, 0, bytes.length, this.#source.rules);
    };
    try {
      return this.attempt(read);
    } catch (error) {
      if (!(error instanceof FormatError && error.cause)) throw error;
      // Headers of blocks may stand between the start of the string and its bad byte.
      const { validUpTo } = error.cause;
      const after = this.attempt(() => blocks.pass(2 + validUpTo + 1) && this.#source.position, true);
      throw badString(error.cause, after - 1 - validUpTo);
    }
  }

  line(): string | null {
    const { blocks } = this;
    return this.attempt(() => {
      if (blocks.peek() < 0) return null;
      const text = unitsToString(blocks.take(blocks.measureLine(), 'a line'));
      if (blocks.peek() === CARRIAGE_RETURN) blocks.pass(1);
      if (blocks.peek() === LINE_FEED) blocks.pass(1);
      return text;
    });
  }
}
