// Writing Base64 as the input has it. A short value may show neither its alphabet nor its padding, so the last value
// that did speaks for it.

export const ALPHABETS = ['standard', 'url'] as const;

export type Alphabet = (typeof ALPHABETS)[number];

/** The alphabet that `text` shows, if it has a digit in which the two differ. */
export function alphabetOf(text: string): Alphabet | undefined {
  if (text.includes('-') || text.includes('_')) return 'url';
  const isStandard = text.includes('+') || text.includes('/') || /(%|\\u00)2[BF]/i.test(text);
  return isStandard ? 'standard' : undefined;
}

export class Base64Writer {
  /** Whether a digit in which the alphabets differ has been written with nothing to go by. */
  hasGuessed = false;
  readonly #chosen: Alphabet | undefined;
  #shown: Alphabet | undefined;
  #isPadded = true;
  #isUrlEncoded = false;

  /** `chosen` is the alphabet that the user has asked for. */
  constructor(chosen?: Alphabet) {
    this.#chosen = chosen;
  }

  /** Takes note of the habits of a value in the input, which may have quotes around it. */
  learnFrom(text: string): void {
    const isQuoted = /^(b?["']|%22)/.test(text);
    const body = isQuoted ? text.replace(/^(b?["']|%22)|(["']|%22)$/g, '') : text;
    const has = (...marks: string[]): boolean => marks.some((mark) => body.includes(mark));
    this.#shown = alphabetOf(body) ?? this.#shown;
    if (has('+', '/', '=', '%')) this.#isUrlEncoded = has('%');
    if (has('=', '%3', '\\u003')) this.#isPadded = true;
    else if (body.length % 4 !== 0 && !has('\\', '%', ' ')) this.#isPadded = false;
  }

  /** `bytes` with the habits of the values so far. */
  write(bytes: Buffer): string {
    const unpadded = this.writeBare(bytes, this.#shown).replace(/=?=$/, '');
    const digits = this.#isPadded ? unpadded.padEnd(4 * Math.ceil(bytes.length / 3), '=') : unpadded;
    return this.#isUrlEncoded ? encodeURIComponent(digits) : digits;
  }

  /** `bytes` as Node writes them, for an input that has `shown` this alphabet or none. */
  writeBare(bytes: Buffer, shown: Alphabet | undefined): string {
    const alphabet = this.#chosen ?? shown;
    const digits = bytes.toString(alphabet === 'url' ? 'base64url' : 'base64');
    if (alphabet === undefined && alphabetOf(digits)) this.hasGuessed = true;
    return digits;
  }
}
