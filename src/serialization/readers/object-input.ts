import { type ByteSource, concat, toBytes } from '../../base/bytes.js';
import { FormatError } from '../../format/format-error.js';
import { isBlockData } from '../model/protocol.js';
import type { Source } from '../parse/source.js';
import type { BlockCursor } from './block-cursor.js';
import { END, ItemReader } from './item-reader.js';
import type { DeserializeOptions } from './options.js';
import { PrimitiveInput } from './primitive-input.js';
import { TopLevelData } from './top-level-data.js';

/**
 * Called like `java.io.ObjectInputStream`. It borrows its bytes, and reads no further than it is asked to.
 * A read that fails leaves `offset` where it was. After damage in an object, no further object can be read.
 */
export class ObjectInput extends PrimitiveInput implements Iterable<unknown> {
  readonly #reader: ItemReader;
  readonly #source: Source;
  readonly #blocks: BlockCursor;
  readonly #data: TopLevelData;

  /** Reads the header. */
  constructor(bytes: ByteSource, options?: DeserializeOptions);
  /** @internal Over a reader that is being fed. Each read may then throw `WAIT`. */
  constructor(reader: ItemReader);
  constructor(bytes: ByteSource | ItemReader, options?: DeserializeOptions) {
    const isFed = bytes instanceof ItemReader;
    const reader = isFed ? bytes : new ItemReader(toBytes(bytes), options);
    const data = new TopLevelData(reader.source, !isFed);
    super(data);
    this.#reader = reader;
    this.#source = reader.source;
    this.#blocks = data.blocks;
    this.#data = data;
    if (!isFed) reader.readHeader();
  }

  /** The first byte that has not been read. */
  get offset(): number {
    return this.#source.position;
  }

  /** Whether nothing follows but resets. */
  get atEnd(): boolean {
    try {
      return this.#data.attempt(() => !this.#blocks.seek() && this.#source.isAtEnd(), true);
    } catch (error) {
      if (error instanceof FormatError) return false;
      throw error;
    }
  }

  /** The next object. If block data comes first, or nothing does, that is a `FormatError`. */
  readObject(): unknown {
    return this.#data.attempt(() => {
      this.seekObject();
      return this.#reader.next();
    });
  }

  /** @internal Goes up to the object that must come next. */
  seekObject(): void {
    this.#data.attempt(() => {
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
    return this.#data.attempt(() => {
      this.#obeyReset();
      const { left } = this.#blocks;
      return left === 0
        ? undefined
        : [this.#blocks.take(left, 'a data block').slice(), isBlockData(this.#source.peek())];
    });
  }

  /** The remaining items, as `deserialize` gives them. */
  *[Symbol.iterator](): IterableIterator<unknown> {
    for (let item; (item = this.#data.attempt(() => this.#next())) !== END;) yield item;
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
