import { view } from '../../base/bytes.js';
import { truncated } from '../../format/cursor.js';
import { isBlockData } from '../model/protocol.js';
import type { Source } from '../parse/source.js';

export const LONG_RUN = 64 * 1024;

export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** How far the line that starts at the position `start` has been searched for its end. */
interface LineSearch {
  readonly start: number;
  position: number;
  left: number;
  length: number;
}

/** A place in the block data at the top level of a stream. As in Java, that data runs on across blocks and resets. */
export class BlockCursor {
  /** Bytes of the current block that are yet to be read. */
  left = 0;
  /** Whether it has passed a reset that the handles have not yet been told of. */
  hasPassedReset = false;
  readonly #source: Source;
  /** Where the input is all there, a block that is cut is damage from its start. A peer may yet send the rest. */
  readonly #needsWholeBlocks: boolean;
  /** A search that had to wait goes on from there. To start again for each chunk would be quadratic. */
  #line: LineSearch | undefined;

  constructor(source: Source) {
    this.#source = source;
    this.#needsWholeBlocks = source.isFinal;
  }

  /** Runs `read`. If that throws, or if it `isTrial`, the cursor is put back. */
  attempt<T>(read: () => T, isTrial = false): T {
    const { left, hasPassedReset } = this;
    const { offset } = this.#source;
    let isKept = false;
    try {
      const result = read();
      isKept = !isTrial;
      return result;
    } finally {
      if (!isKept) [this.left, this.hasPassedReset, this.#source.offset] = [left, hasPassedReset, offset];
    }
  }

  /** Passes resets and empty blocks, and says whether a byte of block data is next. */
  seek(): boolean {
    const source = this.#source;
    while (this.left === 0) {
      if (source.restart()) this.hasPassedReset = true;
      else if (!isBlockData(source.peek())) return false;
      else {
        const length = source.blockLength(this.#needsWholeBlocks);
        if (this.#needsWholeBlocks) source.offset = source.skip(length, 'a data block');
        this.left = length;
      }
    }
    return true;
  }

  /** The next byte of block data, or -1. */
  peek(): number {
    return this.seek() ? this.#source.peek() : -1;
  }

  /** The number of bytes before the next line feed or carriage return, or before the end of the block data. */
  measureLine(): number {
    const source = this.#source;
    const { position } = source;
    if (this.#line?.start !== position) {
      this.#line = { start: position, position, left: this.left, length: 0 };
    }
    const line = this.#line;
    const search = (): number => {
      source.offset = line.position - source.base;
      this.left = line.left;
      for (
        let byte = this.peek();
        byte >= 0 && byte !== LINE_FEED && byte !== CARRIAGE_RETURN;
        byte = this.peek()
      ) {
        line.length += this.pass(1);
        line.position = source.position;
        line.left = this.left;
      }
      return line.length;
    };
    return this.attempt(search, true);
  }

  /** Passes up to `count` bytes, telling `visit` of each stretch, and returns how many there were. */
  pass(count: number, visit?: (start: number, length: number, before: number) => void): number {
    let passed = 0;
    while (passed < count && this.seek()) {
      const length = Math.min(this.left, count - passed);
      const start = this.#source.skip(length, 'a data block');
      visit?.(start, length, passed);
      this.left -= length;
      passed += length;
    }
    return passed;
  }

  /** The next `count` bytes: a view where they lie in one block, and else a copy. */
  take(count: number, what: string): Uint8Array {
    const { bytes, position } = this.#source;
    if (count === 0 || (this.seek() && count <= this.left)) {
      const start = this.#source.skip(count, what);
      this.left -= count;
      return view(bytes, start, start + count);
    }
    // Counting a long run again for each chunk would be quadratic.
    if (count > LONG_RUN && !this.#source.isFinal) this.#source.byteAt(this.#source.offset + count - 1);
    const found = this.attempt(() => this.pass(count), true);
    if (found < count) {
      this.pass(found);
      if (this.#source.isAtEnd()) throw truncated(position, what, count, found);
      const problem = `the block data ends in ${what}: ${count} bytes are needed, and ${found} come before an object`;
      throw this.#source.error('truncated', position - this.#source.base, problem);
    }
    const joined = new Uint8Array(count);
    this.pass(count, (start, length, before) => joined.set(view(bytes, start, start + length), before));
    return joined;
  }
}
