import type { Cesu8Error } from '../codec/error.js';

export type FormatErrorCode = 'bad-magic' | 'truncated' | 'malformed' | 'unsupported' | 'limit';

/** The options that an error can name. */
export type LimitOption = 'maxDepth' | 'maxObjects' | 'maxMemory' | 'fieldsAt';

/** Damage in a container: a class file, an object stream, a C string or `DataInput` data. */
export class FormatError extends Error {
  readonly code: FormatErrorCode;
  /** Bytes from the start of the input. */
  readonly offset: number;
  /** For a bad string, its error. That error's `validUpTo` counts from the start of the string. */
  declare readonly cause?: Cesu8Error;
  readonly #problem: string;
  readonly #option: LimitOption | undefined;

  constructor(code: FormatErrorCode, offset: number, problem: string, cause?: Cesu8Error);
  /** @internal `option` is the one that would help. */
  constructor(
    code: FormatErrorCode,
    offset: number,
    problem: string,
    cause?: Cesu8Error,
    option?: LimitOption,
  );
  constructor(
    code: FormatErrorCode,
    offset: number,
    problem: string,
    cause?: Cesu8Error,
    option?: LimitOption,
  ) {
    super(`${problem}${option ? `; see ${option}` : ''} (at byte ${offset})`, cause && { cause });
    this.#problem = problem;
    this.#option = option;
    this.code = code;
    this.offset = offset;
  }

  /** @internal For a front end that has other words. */
  get facts(): { readonly problem: string; readonly option: LimitOption | undefined } {
    return { problem: this.#problem, option: this.#option };
  }

  override get name(): string {
    return 'FormatError';
  }
}
