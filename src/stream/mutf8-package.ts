// The classes of the npm package `mutf-8`, so that this package can be installed under that name.

import { checkOptions, checkString, wrongChoice } from '../base/arguments.js';
import { type ByteSource, type ByteTarget, type OwnedBytes, toBytes } from '../base/bytes.js';
import { decodeRange } from '../codec/decode.js';
import { encode, encodeInto, type EncodeIntoResult } from '../codec/encode.js';
import { readingRules, type Rules } from '../codec/rules.js';
import { NO_BYTES, type StreamOptions } from './coders.js';
import { Joiner } from './joiner.js';

const LABELS = ['mutf-8', 'mutf8'];

/** Unlike `Decoder`, it replaces bad input unless it is `fatal`, accepts overlong forms, and drops a leading U+FEFF. */
export class MUtf8Decoder {
  readonly #fatal: boolean;
  readonly #ignoreBOM: boolean;
  readonly #rules: Rules;
  readonly #joiner: Joiner;
  #isAtStart = true;

  constructor(label = 'mutf-8', options?: { readonly fatal?: boolean; readonly ignoreBOM?: boolean }) {
    checkString('label', label);
    if (!LABELS.includes(label.toLowerCase())) throw wrongChoice('label', LABELS, label);
    checkOptions(options);
    this.#fatal = Boolean(options?.fatal);
    this.#ignoreBOM = Boolean(options?.ignoreBOM);
    this.#rules = readingRules('mutf-8', { lossy: !this.#fatal, tolerate: ['overlong'] });
    this.#joiner = new Joiner(this.#rules, false);
  }

  get encoding(): string {
    return 'mutf-8';
  }

  get fatal(): boolean {
    return this.#fatal;
  }

  get ignoreBOM(): boolean {
    return this.#ignoreBOM;
  }

  decode(input: ByteSource = NO_BYTES, options?: StreamOptions): string {
    const isLast = !options?.stream;
    const chunk = toBytes(input, 'input');
    const wasAtStart = this.#isAtStart;
    // After an error it starts afresh.
    this.#isAtStart = true;
    const text = this.#joiner.feed(chunk, isLast, (bytes, stop, base) =>
      decodeRange(bytes, 0, stop, this.#rules, base),
    );
    this.#isAtStart = isLast || (wasAtStart && text === '');
    return wasAtStart && !this.#ignoreBOM && text.startsWith('\ufeff') ? text.slice(1) : text;
  }
}

export class MUtf8Encoder {
  get encoding(): string {
    return 'mutf-8';
  }

  encode(input = ''): OwnedBytes {
    return encode(input, 'mutf-8');
  }

  encodeInto(source: string, destination: ByteTarget): EncodeIntoResult {
    return encodeInto(source, destination, 'mutf-8');
  }
}
