// The methods for primitives that `ObjectInput` and `AnnotationInput` share. Each has its own source of block data.

import { checkInteger, wrongType } from '../../base/arguments.js';
import { type BytesLike, type ByteTarget, type OwnedBytes, span, toTarget } from '../../base/bytes.js';
import { DataInput } from '../../data/data-input.js';

/** @internal Block data that is being read. A call that fails consumes nothing. */
export interface BlockSource {
  /** The next `count` bytes, which are `what` a message calls them. They may be a view. */
  take(count: number, what: string): Uint8Array;
  /** Passes up to `count` bytes, and returns how many there were. */
  skip(count: number): number;
  utf(): string;
  line(): string | null;
}

/** `DataInput`'s methods, over block data. */
export abstract class PrimitiveInput {
  readonly #source: BlockSource;

  /** @internal */
  constructor(source: BlockSource) {
    this.#source = source;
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
    return this.#source.utf();
  }

  /** Latin-1 text up to a line feed, a carriage return or both; `null` where the block data has ended. */
  readLine(): string | null {
    return this.#source.line();
  }

  /** A copy of the next `length` bytes of block data. */
  readFully(length: number): OwnedBytes;
  /** Fills `target`, or `length` bytes of it from `offset`, and returns a view of the part that it filled. */
  readFully<Target extends ByteTarget>(target: Target, offset?: number, length?: number): BytesLike<Target>;
  readFully(target: ByteTarget | number, offset?: number, length?: number): Uint8Array {
    if (typeof target === 'number') {
      checkInteger('length', target, 0, Number.MAX_SAFE_INTEGER);
      return this.#source.take(target, 'a run of bytes').slice();
    }
    const filled = span(toTarget(target), offset, length);
    filled.set(this.#source.take(filled.length, 'a run of bytes'));
    return filled;
  }

  /** Skips up to `count` bytes of block data, and returns how many it did skip. */
  skipBytes(count: number): number {
    if (!Number.isInteger(count)) throw wrongType('count', 'an integer', count);
    return this.#source.skip(count);
  }

  #data(count: number, what: string): DataInput {
    return new DataInput(this.#source.take(count, what));
  }
}
