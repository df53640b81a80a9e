import { hex, view } from '../base/bytes.js';
import { reworded } from '../base/reword.js';
import type { Encoding } from './encoding.js';
import { encodingOf, type Rules, Strict } from './rules.js';
import { Fault, lengthOf, scan, skipValid, type Step, step, valueOf } from './scanner.js';
import { Byte } from './unicode.js';

/** In the order of `Fault`. */
const KINDS = [
  'invalid-lead',
  'invalid-continuation',
  'truncated',
  'overlong',
  'out-of-range',
  'surrogate',
  'four-byte',
  'raw-nul',
] as const;

export type Cesu8ErrorKind = (typeof KINDS)[number];

/** @internal The parts of the message, for callers that word their own advice. */
interface Facts {
  /** What failed and where, with the bad bytes. */
  readonly place: string;
  readonly cause: string;
  /** Whether tolerating the error's `kind` would accept the bytes. */
  readonly isTolerable: boolean;
}

/** Input that breaks a rule of its encoding, or text that the target encoding cannot hold. */
export class Cesu8Error extends TypeError {
  readonly kind: Cesu8ErrorKind;
  /** The encoding whose rule was broken. */
  readonly encoding: Encoding;
  /** The length of the longest valid prefix: bytes, or code units of a string, from the start of a stream. */
  readonly validUpTo: number;
  /** How much to skip to resume; `null` exactly when `kind` is `truncated`. */
  readonly errorLen: number | null;
  /** The input that failed, not copied: the bytes, or the string given to an encoder. In a stream, the last part. */
  declare readonly bytes: Uint8Array | string;
  /** From `readCodePoints` only: `validUpTo`, and its line and column, both from 1. */
  declare readonly offset?: number;
  declare readonly line?: number;
  declare readonly column?: number;
  /** @internal */
  declare readonly facts: Facts;
  readonly #base: number;

  /** @internal `found` is the fault at `at` in `input`, which starts `base` into its stream. With `isOutput`, `rules` are the output's. */
  constructor(input: Uint8Array | string, at: number, found: Step, rules: Rules, base = 0, isOutput = false) {
    const kind = KINDS[~valueOf(found)];
    const encoding = encodingOf(rules);
    const isText = typeof input === 'string';
    const bad = isText ? [] : view(input, at, at + lengthOf(found));
    const [cause, remedy = ''] = isOutput && !isText ? UNPAIRED_OUTPUT : explain(bad, kind, encoding);
    // It shows the error's own bytes and no others, so that it is the same however a stream was cut.
    const position = isText
      ? `code unit ${base + at} (U+${input.charCodeAt(at).toString(16).toUpperCase()})`
      : `byte ${base + at} (${hex(bad)})`;
    const place = `${isOutput ? 'cannot encode as' : 'invalid'} ${encoding} at ${position}`;
    super(`${place}: ${cause}${remedy}`);
    this.kind = kind;
    this.encoding = encoding;
    this.validUpTo = base + at;
    this.errorLen = kind === 'truncated' ? null : lengthOf(found);
    this.#base = base;
    Object.defineProperties(this, {
      bytes: { value: input },
      facts: { value: { place, cause, isTolerable: !!remedy && !isOutput } },
    });
  }

  override get name(): string {
    return 'Cesu8Error';
  }

  /** The error that the same input gives as UTF-8, or `null` if it is valid there. */
  utf8Error(): Cesu8Error | null {
    const input = this.bytes;
    if (typeof input === 'string') {
      return unpairedError(input, this.validUpTo - this.#base, Strict.Utf8, this.#base);
    }
    const at = skipValid(input, 0, input.length, Strict.Utf8);
    return at === input.length ? null : errorAt(input, at, Strict.Utf8, this.#base);
  }
}

/** The error that is known to start at `at`. */
export function errorAt(bytes: Uint8Array, at: number, rules: Rules, base = 0): Cesu8Error {
  return new Cesu8Error(bytes, at, scan(bytes, at, bytes.length, rules), rules, base);
}

/** The error for an unpaired surrogate, valid where it stands, that `rules` cannot write. */
export function unpairedError(
  input: Uint8Array | string,
  at: number,
  rules: Rules,
  base: number,
): Cesu8Error {
  return new Cesu8Error(
    input,
    at,
    step(Fault.Surrogate, typeof input === 'string' ? 1 : 3),
    rules,
    base,
    true,
  );
}

/** Runs `action` for a call that takes no options. If it fails, the message names no option. */
export function withoutOptions<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof Cesu8Error ? withAdvice(error, '') : error;
  }
}

/** Puts `advice`, which may be empty, in place of the options that the message of a new error names. */
export function withAdvice(error: Cesu8Error, advice: string): Cesu8Error {
  const { place, cause } = error.facts;
  const joint = cause.endsWith('?') ? ' ' : '. ';
  return reworded(error, `${place}: ${cause}${advice && joint}${advice}`);
}

/** The cause, and what the options can do about it. */
type Explanation = readonly [cause: string, remedy?: string];

/** Converted bytes are always strictly valid, so tolerating is no help there. */
const UNPAIRED_OUTPUT: Explanation = [
  'unpaired surrogate; only mutf-8 can hold one',
  ', and the lossy option replaces it',
];

function explain(bad: ArrayLike<number>, kind: Cesu8ErrorKind, encoding: Encoding): Explanation {
  const orTolerate = ` If not, tolerate: ['${kind}'] accepts it`;
  switch (kind) {
    case 'invalid-lead':
      return ['no character starts with this byte; is the input in another encoding, or cut at its start?'];
    case 'invalid-continuation':
      return ['a continuation byte must follow, but does not; is the input in another encoding?'];
    case 'truncated':
      return ['the input ends inside a character; was it cut short?'];
    case 'overlong':
      if (bad[0] === Byte.LeadOfFour) return ['overlong 4-byte form; is the input in another encoding?'];
      return bad[0] === Byte.LeadOfTwo && encoding !== 'mutf-8'
        ? ['overlong form; C0 80 is how Java writes NUL, so is the input mutf-8?', orTolerate]
        : ['overlong form', "; if its writer meant it, tolerate 'overlong'"];
    case 'out-of-range':
      return ['above U+10FFFF; is the input in another encoding?'];
    case 'surrogate':
      return bad.length === 1
        ? ['this starts a surrogate; is the input cesu-8 or mutf-8?', orTolerate]
        : [
            'unpaired surrogate; it is valid only in mutf-8',
            "; tolerate 'surrogate' keeps it, and the lossy option replaces it",
          ];
    case 'four-byte':
      return ['this is a 4-byte UTF-8 character; is the input utf-8?', orTolerate];
    case 'raw-nul':
      return [
        'NUL must be C0 80; is the input utf-8 or cesu-8, or does it include a C terminator?',
        orTolerate,
      ];
  }
}
