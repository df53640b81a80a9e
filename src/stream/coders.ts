// Chunk-at-a-time decoding, encoding and transcoding.

import { checkOptions, checkString, toFlag } from '../base/arguments.js';
import { type ByteSource, type OwnedBytes, toBytes, view } from '../base/bytes.js';
import { decodeRange } from '../codec/decode.js';
import { encodeText } from '../codec/encode.js';
import type { Encoding, EncodingName } from '../codec/encoding.js';
import { encodingOf, type Options, readingRules, type Rules, writingRules } from '../codec/rules.js';
import { convert } from '../codec/transcode.js';
import { isHighSurrogate } from '../codec/unicode.js';
import { Joiner, type StepReader } from './joiner.js';

export interface StreamOptions {
  /** More input follows, so an unfinished character is held back instead of being an error. */
  readonly stream?: boolean;
}

export const NO_BYTES: Uint8Array = new Uint8Array(0);

function isLast(options: StreamOptions | undefined): boolean {
  checkOptions(options);
  return !toFlag('stream', options?.stream);
}

/**
 * Its `decode` is called like `TextDecoder`'s, but it throws unless `lossy` is set, and keeps a leading U+FEFF.
 * No result ends between the halves of a pair. After an error it starts afresh.
 */
export class Decoder {
  readonly encoding: Encoding;
  readonly #joiner: Joiner;
  readonly #read: StepReader<string>;

  constructor(encoding: EncodingName, options?: Options) {
    const rules = readingRules(encoding, options);
    this.encoding = encodingOf(rules);
    this.#joiner = new Joiner(rules);
    this.#read = (bytes, stop, base) => decodeRange(bytes, 0, stop, rules, base);
  }

  decode(chunk: ByteSource = NO_BYTES, options?: StreamOptions): string {
    const last = isLast(options);
    return this.#joiner.feed(toBytes(chunk, 'chunk'), last, this.#read);
  }
}

/** Encodes text that may be cut between the halves of a pair. After an error it starts afresh. */
export class Encoder {
  readonly encoding: Encoding;
  readonly #rules: Rules;
  #high = '';
  #offset = 0;

  constructor(encoding: EncodingName, options?: Options) {
    this.#rules = writingRules(encoding, options);
    this.encoding = encodingOf(this.#rules);
  }

  encode(text = '', options?: StreamOptions): OwnedBytes {
    checkString('text', text);
    const last = isLast(options);
    const whole = this.#high + text;
    const stop =
      !last && isHighSurrogate(whole.charCodeAt(whole.length - 1)) ? whole.length - 1 : whole.length;
    const base = this.#offset;
    this.#high = '';
    this.#offset = 0;
    const bytes = encodeText(whole.slice(0, stop), this.#rules, base);
    if (!last) {
      this.#high = whole.slice(stop);
      this.#offset = base + stop;
    }
    return bytes;
  }
}

/** Unlike `transcode`, it always returns new bytes, so the caller may reuse a chunk's buffer. */
export class Transcoder {
  readonly #joiner: Joiner;
  readonly #read: StepReader<OwnedBytes>;

  constructor(from: EncodingName, to: EncodingName, options?: Options) {
    const source = readingRules(from, options);
    const target = writingRules(to);
    this.#joiner = new Joiner(source);
    this.#read = (bytes, stop, base) =>
      convert(bytes, 0, stop, source, target, base) ?? new Uint8Array(view(bytes, 0, stop));
  }

  transcode(chunk: ByteSource = NO_BYTES, options?: StreamOptions): OwnedBytes {
    const last = isLast(options);
    return this.#joiner.feed(toBytes(chunk, 'chunk'), last, this.#read);
  }
}
