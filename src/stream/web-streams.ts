import { wrongType } from '../base/arguments.js';
import type { ByteSource, OwnedBytes } from '../base/bytes.js';
import type { EncodingName } from '../codec/encoding.js';
import type { Options } from '../codec/rules.js';
import { Decoder, Encoder, type StreamOptions, Transcoder } from './coders.js';

const MORE: StreamOptions = { stream: true };

// A program that is compiled with neither the DOM's types nor Node's gets `any` for these, and no error.
/* eslint-disable @typescript-eslint/ban-ts-comment */
/** @ts-ignore */
export type Readable<T> = ReadableStream<T>;
/** @ts-ignore */
export type Writable<T> = WritableStream<T>;
/* eslint-enable @typescript-eslint/ban-ts-comment */

/**
 * Each instance is a real `TransformStream`, which Bun's `pipeline()` insists on. The class comes to extend that
 * only when the first is made, so importing it works where there is none.
 */
export abstract class CoderStream<In, Out extends string | Uint8Array> {
  declare readonly readable: Readable<Out>;
  declare readonly writable: Writable<In>;

  protected constructor(code: (chunk?: In, options?: StreamOptions) => Out) {
    const results: (() => Out)[] = [];
    const emit = (result: Out, controller: TransformStreamDefaultController<Out>): void => {
      if (result.length > 0) controller.enqueue(result);
    };
    // A chunk may wait in the queue while its buffer is refilled: Node's pipeline() reads ahead. `size` is
    // the one hook that runs inside write(), so the work is done there, and `transform` releases it in turn.
    const size = (chunk: In): number => {
      try {
        if (chunk === undefined) throw wrongType('chunk', 'given', chunk);
        const result = code(chunk, MORE);
        results.push(() => result);
      } catch (error) {
        results.push(() => {
          throw error;
        });
      }
      return 1;
    };
    const transformer: Transformer<In, Out> = {
      transform: (_chunk, controller) => emit((results.shift() as () => Out)(), controller),
      flush: (controller) => emit(code(), controller),
    };
    if (!(CoderStream.prototype instanceof TransformStream)) {
      Object.setPrototypeOf(CoderStream.prototype, TransformStream.prototype);
    }
    const stream = Reflect.construct(
      TransformStream,
      [transformer, { highWaterMark: 1, size }],
      new.target,
    ) as this;
    const own = (value: unknown): PropertyDescriptor => ({
      value,
      enumerable: true,
      writable: true,
      configurable: true,
    });
    return Object.defineProperties(stream, {
      readable: own(stream.readable),
      writable: own(stream.writable),
    });
  }
}

/** Bytes in, strings out. */
export class DecoderStream extends CoderStream<ByteSource, string> {
  constructor(encoding: EncodingName, options?: Options) {
    const decoder = new Decoder(encoding, options);
    super((chunk, more) => decoder.decode(chunk, more));
  }
}

/** Strings in, bytes out. */
export class EncoderStream extends CoderStream<string, OwnedBytes> {
  constructor(encoding: EncodingName, options?: Options) {
    const encoder = new Encoder(encoding, options);
    super((chunk, more) => encoder.encode(chunk, more));
  }
}

/** Bytes in one encoding in, bytes in another out. */
export class TranscoderStream extends CoderStream<ByteSource, OwnedBytes> {
  constructor(from: EncodingName, to: EncodingName, options?: Options) {
    const transcoder = new Transcoder(from, to, options);
    super((chunk, more) => transcoder.transcode(chunk, more));
  }
}
