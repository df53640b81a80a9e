import { wrongType } from '../../base/arguments.js';
import { type BytesLike, type ByteTarget, concat, type OwnedBytes } from '../../base/bytes.js';
import { ChunkReader, type ChunkSource } from '../../stream/chunk-source.js';
import { WAIT } from '../parse/source.js';
import { LONG_RUN } from './block-cursor.js';
import { END, ItemReader } from './item-reader.js';
import { ObjectInput } from './object-input.js';
import type { DeserializeOptions } from './options.js';

/**
 * `ObjectInput` for a peer that is still writing. A read settles as soon as its own bytes have arrived, and reads
 * settle in the order of their calls. The end of the source is a `FormatError` with the code `truncated`.
 *
 * @example
 * const input = new AsyncObjectInput([new ObjectOutput().writeInt(7).writeObject('seven').take()]);
 * [await input.readInt(), await input.readObject()]; // → [7, 'seven']
 */
export class AsyncObjectInput implements AsyncIterable<unknown> {
  readonly #reader: ItemReader;
  readonly #input: ObjectInput;
  readonly #chunks: ChunkReader;
  /** Settles when the reads so far have. It never rejects. */
  #queue: Promise<unknown> = Promise.resolve();

  /** The header is read with the first read. */
  constructor(source: ChunkSource, options?: DeserializeOptions) {
    this.#reader = new ItemReader(null, options);
    this.#input = new ObjectInput(this.#reader);
    this.#chunks = new ChunkReader(source);
  }

  /** The first byte that has not been read. */
  get offset(): number {
    return this.#input.offset;
  }

  /** Whether nothing follows but resets. It settles when the peer sends more, or closes. */
  get atEnd(): Promise<boolean> {
    return this.#read((input) => input.atEnd);
  }

  readObject(): Promise<unknown> {
    return this.#inTurn(async () => {
      await this.#step((input) => input.seekObject());
      return this.#whenReady(() => this.#reader.next());
    });
  }

  /** The remaining items, as `readObjects` gives them. */
  async *[Symbol.asyncIterator](): AsyncIterableIterator<unknown> {
    const next = async (): Promise<unknown> => {
      const [rest, goesOn] = (await this.#step((input) => input.restOfBlock())) ?? [];
      const item = rest && !goesOn ? rest : await this.#whenReady(() => this.#reader.next());
      return rest && goesOn ? concat([rest, item as Uint8Array]) : item;
    };
    for (let item; (item = await this.#inTurn(next)) !== END;) yield item;
  }

  readBoolean(): Promise<boolean> {
    return this.#read((input) => input.readBoolean());
  }

  readByte(): Promise<number> {
    return this.#read((input) => input.readByte());
  }

  readUnsignedByte(): Promise<number> {
    return this.#read((input) => input.readUnsignedByte());
  }

  readShort(): Promise<number> {
    return this.#read((input) => input.readShort());
  }

  readUnsignedShort(): Promise<number> {
    return this.#read((input) => input.readUnsignedShort());
  }

  readChar(): Promise<string> {
    return this.#read((input) => input.readChar());
  }

  readInt(): Promise<number> {
    return this.#read((input) => input.readInt());
  }

  readLong(): Promise<bigint> {
    return this.#read((input) => input.readLong());
  }

  readFloat(): Promise<number> {
    return this.#read((input) => input.readFloat());
  }

  readDouble(): Promise<number> {
    return this.#read((input) => input.readDouble());
  }

  readUTF(): Promise<string> {
    return this.#read((input) => input.readUTF());
  }

  readLine(): Promise<string | null> {
    return this.#read((input) => input.readLine());
  }

  readFully(length: number): Promise<OwnedBytes>;
  readFully<Target extends ByteTarget>(
    target: Target,
    offset?: number,
    length?: number,
  ): Promise<BytesLike<Target>>;
  readFully(target: ByteTarget | number, offset?: number, length?: number): Promise<Uint8Array> {
    return this.#read((input) => input.readFully(target as ByteTarget, offset, length));
  }

  /** What is skipped is not held in memory. */
  skipBytes(count: number): Promise<number> {
    return this.#inTurn(async () => {
      if (!Number.isInteger(count)) throw wrongType('count', 'an integer', count);
      let skipped = 0;
      for (let part = LONG_RUN; part === LONG_RUN; skipped += part) {
        part = await this.#step((input) => input.skipBytes(Math.min(count - skipped, LONG_RUN)));
      }
      return skipped;
    });
  }

  /** Lets go of the source: a Node stream is destroyed, and a Web stream cancelled. Reads that still wait are rejected. */
  close(): Promise<void> {
    return this.#chunks.close();
  }

  #read<T>(read: (input: ObjectInput) => T): Promise<T> {
    return this.#inTurn(() => this.#step(read));
  }

  #inTurn<T>(job: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(job);
    // The caller gets a promise of its own, so that a failure which nobody awaits is still reported.
    this.#queue = result.then(ignore, ignore);
    return result.then((value) => value);
  }

  /** `read` consumes nothing when it must wait, so it is simply tried again. */
  #step<T>(read: (input: ObjectInput) => T): Promise<T> {
    return this.#whenReady(() => {
      this.#reader.readHeader(true);
      this.#reader.source.compact();
      return read(this.#input);
    });
  }

  async #whenReady<T>(read: () => T): Promise<T> {
    const { source } = this.#reader;
    for (;;) {
      this.#chunks.checkOpen();
      try {
        return read();
      } catch (error) {
        if (error !== WAIT) throw error;
      }
      do {
        const chunk = await this.#chunks.next();
        if (chunk) source.append(chunk);
        else source.isFinal = true;
      } while (!source.isReady);
    }
  }
}

function ignore(): void {}
