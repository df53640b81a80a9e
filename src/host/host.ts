// What the rest of the library may ask of an engine. No answer changes a result, only how soon it comes.

/** Moves code units between strings and one WebAssembly memory. Unpaired surrogates and U+FEFF survive. */
export interface UnitAccess {
  /** The string of the `count` code units at byte `start`. */
  readonly read: (start: number, count: number) => string;
  /** Stores the code units of `text` at byte `start`. It may spoil the 16 bytes after them. */
  readonly write: (text: string, start: number) => void;
}

/** A member is `null` where the host has no routine for it that beats the library's own. */
export interface Host {
  /** `capacity` is the most code units that one call will move. */
  accessUnits(memory: WebAssembly.Memory, capacity: number): UnitAccess;
  /** It works on any Uint8Array, given as `this`. */
  readonly latin1Slice: ((this: Uint8Array, start: number, end: number) => string) | null;
  readonly isAscii: ((bytes: Uint8Array) => boolean) | null;
  /** Only `true` is a verdict. */
  readonly isUtf8: ((bytes: Uint8Array) => boolean) | null;
  readonly includes: ((bytes: Uint8Array, byte: number) => boolean) | null;
  /** Zero for the same bytes. `compare.ts` tests it, so that a bundle which only decodes holds no such test. */
  readonly compare: ((a: Uint8Array, b: Uint8Array) => number) | null;
  /** The length of a text in UTF-8. `utf8.ts` tests it, so that a bundle which only decodes holds no such test. */
  readonly byteLength: ((text: string) => number) | null;
  /** Whether a regular expression finds at once, with no search, that a string held in single bytes is Latin-1. */
  readonly spotsLatin1: boolean;
  /** Whether the host's UTF-8 decoder is its quickest way to a short string of ASCII. */
  readonly decodesShortFaster: boolean;
  /** Whether the host's UTF-8 decoder beats the kernels on any text that they would have to join from pieces. */
  readonly decodesLongFaster: boolean;
  /** The text for which the host's UTF-8 decoder, and its encoder, are faster than the kernels. */
  readonly decodesFaster: Reach;
  readonly encodesFaster: Reach;
}

export const enum Reach {
  Nothing,
  Ascii,
  MostlyAscii,
  Everything,
}
