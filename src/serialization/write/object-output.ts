import type { ByteSource, OwnedBytes } from '../../base/bytes.js';
import { DataOutput } from '../../data/data-output.js';
import type { TextLike } from '../../string/cesu8-str.js';
import { Tc } from '../model/protocol.js';
import { Stream, type WriteOptions } from './stream.js';
import { ValueWriter } from './value-writer.js';

/**
 * A stream of one object.
 *
 * @example
 * serialize('hi'); // → Uint8Array.of(0xac, 0xed, 0, 5, 0x74, 0, 2, 0x68, 0x69)
 */
export function serialize(value: unknown, options?: WriteOptions): OwnedBytes {
  const writer = new ValueWriter(new Stream(options));
  writer.write(value);
  return writer.stream.end();
}

/**
 * Called like `java.io.ObjectOutputStream`. A call that throws adds nothing. As in Java, an object that is written
 * again is a back reference until `reset()`, even if it has changed.
 */
export class ObjectOutput {
  readonly #writer: ValueWriter;
  /** Block data that has yet to get its headers. */
  readonly #pending = new DataOutput();
  #isBusy = false;

  constructor(options?: WriteOptions) {
    this.#writer = new ValueWriter(new Stream(options));
  }

  /** A copy of the stream so far, without what has been taken. */
  toBytes(): OwnedBytes {
    const { out } = this.#writer;
    const size = this.#writePending();
    const bytes = out.toBytes();
    out.rewind(size);
    return bytes;
  }

  /** Flushes, and hands over the bytes that have not been taken. The handles stay, so the stream goes on. */
  take(): OwnedBytes {
    const bytes = this.flush().toBytes();
    this.#writer.out.clear();
    return bytes;
  }

  writeObject(value: unknown): this {
    return this.#write(value, true);
  }

  /** Writes `value` anew, even if it has been written, and nothing later refers to it. Its members are shared as ever. */
  writeUnshared(value: unknown): this {
    return this.#write(value, false);
  }

  /** Ends the current data block, as Java's does. */
  flush(): this {
    this.#writePending();
    this.#pending.clear();
    return this;
  }

  /** Forgets the objects written so far, and tells the reader to. */
  reset(): this {
    this.flush().#writer.stream.reset(Tc.Reset);
    return this;
  }

  /** Writes one byte, or bytes, or `length` of them from `offset`. */
  write(bytes: number | ByteSource, offset?: number, length?: number): this {
    this.#data().write(bytes, offset, length);
    return this;
  }

  writeBoolean(value: boolean): this {
    this.#data().writeBoolean(value);
    return this;
  }

  writeByte(value: number): this {
    this.#data().writeByte(value);
    return this;
  }

  writeShort(value: number): this {
    this.#data().writeShort(value);
    return this;
  }

  writeChar(value: string | number): this {
    this.#data().writeChar(value);
    return this;
  }

  writeInt(value: number): this {
    this.#data().writeInt(value);
    return this;
  }

  writeLong(value: bigint): this {
    this.#data().writeLong(value);
    return this;
  }

  writeFloat(value: number): this {
    this.#data().writeFloat(value);
    return this;
  }

  writeDouble(value: number): this {
    this.#data().writeDouble(value);
    return this;
  }

  writeBytes(text: string): this {
    this.#data().writeBytes(text);
    return this;
  }

  writeChars(text: string): this {
    this.#data().writeChars(text);
    return this;
  }

  writeUTF(text: TextLike): this {
    this.#data().writeUTF(text);
    return this;
  }

  #write(value: unknown, isShared: boolean): this {
    const size = this.#writePending();
    this.#isBusy = true;
    try {
      this.#writer.write(value, isShared);
    } catch (error) {
      this.#writer.out.rewind(size);
      throw error;
    } finally {
      this.#isBusy = false;
    }
    this.#pending.clear();
    return this;
  }

  #data(): DataOutput {
    // A getter of the value that is being written could call back.
    if (this.#isBusy) throw new TypeError('this ObjectOutput is in the middle of writeObject');
    return this.#pending;
  }

  /** Returns the size that the stream had before. */
  #writePending(): number {
    const { size } = this.#writer.out;
    if (this.#data().size > 0) this.#writer.stream.blocks(this.#pending.toBytes());
    return size;
  }
}
