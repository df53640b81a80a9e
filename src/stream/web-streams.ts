import { wrongType } from '../base/arguments.js';
import type { ByteSource } from '../base/bytes.js';
import type { Encoding } from '../codec/encoding.js';
import type { Options } from '../codec/rules.js';
import { Decoder, Encoder, type StreamOptions, Transcoder } from './coders.js';

const MORE: StreamOptions = { stream: true };

/** Like `TextDecoderStream`, it holds a `TransformStream`, so importing it works where there is none. */
export abstract class CoderStream<In, Out extends string | Uint8Array> {
  readonly readable: ReadableStream<Out>;
  readonly writable: WritableStream<In>;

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
    const { readable, writable } = new TransformStream<In, Out>(
      {
        transform: (_chunk, controller) => emit((results.shift() as () => Out)(), controller),
        flush: (controller) => emit(code(), controller),
      },
      { highWaterMark: 1, size },
    );
    this.readable = readable;
    this.writable = writable;
  }
}

/** Bytes in, strings out. */
export class DecoderStream extends CoderStream<ByteSource, string> {
  constructor(encoding: Encoding, options?: Options) {
    const decoder = new Decoder(encoding, options);
    super((chunk, more) => decoder.decode(chunk, more));
  }
}

/** Strings in, bytes out. */
export class EncoderStream extends CoderStream<string, Uint8Array> {
  constructor(encoding: Encoding, options?: Options) {
    const encoder = new Encoder(encoding, options);
    super((chunk, more) => encoder.encode(chunk, more));
  }
}

/** Bytes in one encoding in, bytes in another out. */
export class TranscoderStream extends CoderStream<ByteSource, Uint8Array> {
  constructor(from: Encoding, to: Encoding, options?: Options) {
    const transcoder = new Transcoder(from, to, options);
    super((chunk, more) => transcoder.transcode(chunk, more));
  }
}
