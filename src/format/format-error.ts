import type { Cesu8Error } from '../codec/error.js';

export type FormatErrorCode = 'bad-magic' | 'truncated' | 'malformed' | 'unsupported' | 'limit';

/** Damage in a container: a class file, an object stream, a C string or `DataInput` data. */
export class FormatError extends Error {
  readonly code: FormatErrorCode;
  /** Bytes from the start of the input. */
  readonly offset: number;
  /** For a bad string, its error. That error's `validUpTo` counts from the start of the string. */
  declare readonly cause?: Cesu8Error;

  constructor(code: FormatErrorCode, offset: number, problem: string, cause?: Cesu8Error) {
    super(`${problem} (at byte ${offset})`, cause && { cause });
    this.code = code;
    this.offset = offset;
  }

  override get name(): string {
    return 'FormatError';
  }
}
