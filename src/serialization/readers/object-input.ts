import { checkInteger, wrongType } from '../../base/arguments.js';
import {
  type BytesLike,
  type ByteSource,
  type ByteTarget,
  checkIntact,
  concat,
  type OwnedBytes,
  span,
  toBytes,
  toTarget,
} from '../../base/bytes.js';
import { unitsToString } from '../../base/unit-list.js';
import { DataInput } from '../../data/data-input.js';
import { u16At } from '../../format/cursor.js';
import { FormatError } from '../../format/format-error.js';
import { badString, readString } from '../../format/strings.js';
import { isBlockData } from '../model/protocol.js';
import { BlockCursor, CARRIAGE_RETURN, LINE_FEED } from './block-cursor.js';
import { END, ItemReader } from './item-reader.js';
import type { Source } from '../parse/source.js';
import type { DeserializeOptions } from './options.js';

/**
 * Called like `java.io.ObjectInputStream`. It borrows its bytes, and reads no further than it is asked to.
 * A read that fails leaves `offset` where it was. After damage in an object, no further object can be read.
 */
export class ObjectInput implements Iterable<unknown> {
  readonly #reader: ItemReader;
  readonly #source: Source;
  readonly #blocks: BlockCursor;
  /** Of borrowed bytes. */
  readonly #length: number | undefined;

  /** Reads the header. */
  constructor(bytes: ByteSource, options?: DeserializeOptions);
  /** @internal Over a reader that is being fed. Each read may then throw `WAIT`. */
  constructor(reader: ItemReader);
  constructor(bytes: ByteSource | ItemReader, options?: DeserializeOptions) {
    this.#reader = bytes instanceof ItemReader ? bytes : new ItemReader(toBytes(bytes), options);
    this.#source = this.#reader.source;
    this.#blocks = new BlockCursor(this.#source);
    if (bytes instanceof ItemReader) return;
    this.#length = this.#source.remaining;
    this.#reader.readHeader();
  }

  /** The first byte that has not been read. */
  get offset(): number {
    return this.#source.position;
  }

  /** Whether nothing follows but resets. */
  get atEnd(): boolean {
    try {
      return this.#attempt(() => !this.#blocks.seek() && this.#source.isAtEnd(), true);
    } catch (error) {
      if (error instanceof FormatError) return false;
      throw error;
    }
  }

  /** The next object. If block data comes first, or nothing does, that is a `FormatError`. */
  readObject(): unknown {
    return this.#attempt(() => {
      this.seekObject();
      return this.#reader.next();
    });
  }

  /** @internal Goes up to the object that must come next. */
  seekObject(): void {
    this.#attempt(() => {
      const source = this.#source;
      const { offset } = source;
      if (this.#blocks.seek()) {
        throw source.error('malformed', offset, 'expected an object, but block data comes next');
      }
      if (source.isAtEnd()) source.u8('an object');
      this.#obeyReset();
    });
  }

  /** @internal What remains of a block, which is the start of an item; and whether the item goes on. */
  restOfBlock(): [rest: Uint8Array, goesOn: boolean] | undefined {
    return this.#attempt(() => {
      this.#obeyReset();
      const { left } = this.#blocks;
      return left === 0
        ? undefined
        : [this.#blocks.take(left, 'a data block').slice(), isBlockData(this.#source.peek())];
    });
  }

  /** The remaining items, as `deserialize` gives them. */
  *[Symbol.iterator](): IterableIterator<unknown> {
    for (let item; (item = this.#attempt(() => this.#next())) !== END;) yield item;
  }

  readBoolean(): boolean {
    return this.#data(1, 'a boolean').readBoolean();
  }

  readByte(): number {
    return this.#data(1, 'a byte').readByte();
  }

  readUnsignedByte(): number {
    return this.#data(1, 'a byte').readUnsignedByte();
  }

  readShort(): number {
    return this.#data(2, 'a short').readShort();
  }

  readUnsignedShort(): number {
    return this.#data(2, 'a short').readUnsignedShort();
  }

  /** One code unit, as a string. */
  readChar(): string {
    return this.#data(2, 'a char').readChar();
  }

  readInt(): number {
    return this.#data(4, 'an int').readInt();
  }

  readLong(): bigint {
    return this.#data(8, 'a long').readLong();
  }

  readFloat(): number {
    return this.#data(4, 'a float').readFloat();
  }

  readDouble(): number {
    return this.#data(8, 'a double').readDouble();
  }

  readUTF(): string {
    const blocks = this.#blocks;
    const read = (): string => {
      const bytes = blocks.take(u16At(blocks.take(2, "a string's length"), 0), 'a string');
      return readString(bytes, 0, bytes.length, this.#source.rules);
    };
    try {
      return this.#attempt(read);
    } catch (error) {
      if (!(error instanceof FormatError && error.cause)) throw error;
      // Headers of blocks may stand between the start of the string and its bad byte.
      const { validUpTo } = error.cause;
      const after = this.#attempt(() => blocks.pass(2 + validUpTo + 1) && this.offset, true);
      throw badString(error.cause, after - 1 - validUpTo);
    }
  }

  /** Latin-1 text up to a line feed, a carriage return or both; `null` where the block data has ended. */
  readLine(): string | null {
    const blocks = this.#blocks;
    return this.#attempt(() => {
      if (blocks.peek() < 0) return null;
      const text = unitsToString(blocks.take(blocks.measureLine(), 'a line'));
      if (blocks.peek() === CARRIAGE_RETURN) blocks.pass(1);
      if (blocks.peek() === LINE_FEED) blocks.pass(1);
      return text;
    });
  }

  /** A copy of the next `length` bytes of block data. */
  readFully(length: number): OwnedBytes;
  /** Fills `target`, or `length` bytes of it from `offset`, and returns a view of the part that it filled. */
  readFully<Target extends ByteTarget>(target: Target, offset?: number, length?: number): BytesLike<Target>;
  readFully(target: ByteTarget | number, offset?: number, length?: number): Uint8Array {
    if (typeof target === 'number') {
      checkInteger('length', target, 0, Number.MAX_SAFE_INTEGER);
      return this.#take(target, 'a run of bytes').slice();
    }
    const filled = span(toTarget(target), offset, length);
    filled.set(this.#take(filled.length, 'a run of bytes'));
    return filled;
  }

  /** Skips up to `count` bytes of block data, and returns how many it did skip. */
  skipBytes(count: number): number {
    if (!Number.isInteger(count)) throw wrongType('count', 'an integer', count);
    return this.#attempt(() => this.#blocks.pass(count));
  }

  #attempt<T>(read: () => T, isTrial = false): T {
    if (this.#length !== undefined) checkIntact(this.#source.bytes, this.#length);
    return this.#blocks.attempt(read, isTrial);
  }

  #take(count: number, what: string): Uint8Array {
    return this.#attempt(() => this.#blocks.take(count, what));
  }

  #data(count: number, what: string): DataInput {
    return new DataInput(this.#take(count, what));
  }

  #obeyReset(): void {
    if (this.#blocks.hasPassedReset) this.#reader.restart();
    this.#blocks.hasPassedReset = false;
  }

  #next(): unknown {
    const [rest, goesOn] = this.restOfBlock() ?? [];
    if (!rest) return this.#reader.next();
    return goesOn ? concat([rest, this.#reader.next() as Uint8Array]) : rest;
  }
}
