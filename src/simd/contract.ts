// What the kernels and their callers agree on. Both AssemblyScript and TypeScript compile this file.

/** The forms on which the three encodings disagree, as bits. */
export const enum Form {
  /** U+0000 as `00`. */
  RawNul = 1,
  /** U+0000 as `C0 80`. */
  EncodedNul = 2,
  /** A character above U+FFFF as four bytes. */
  FourByte = 4,
  /** A surrogate as three bytes, paired or not. */
  Surrogate = 8,
  /** A surrogate without its other half. */
  Unpaired = 16,
  /** Anything that the kernels leave to the scalar scanner. No set of rules allows it. */
  Irregular = 32,
  All = 63,
}

/** A survey's result has the forms in its low bits, and above them the length for which it vouches. */
export const enum Survey {
  LengthShift = 6,
}

/**
 * `decodeWhole` gives a count of code units, which lie in the units area. With this bit, they lie in the output
 * area, a byte each. A negative result is the complement of a survey that met a form that is not allowed.
 */
export const enum Decoded {
  Latin1 = 1 << 20,
}

/** How the UTF-8 that a host wrote may differ from the same text in another encoding. */
export const enum Difference {
  None,
  /** A character from U+F000 to U+FFFF. It may be the U+FFFD that a host writes for an unpaired surrogate. */
  MaybeReplaced,
  /** A NUL or a 4-byte character. */
  Certain,
}

export const enum Window {
  /** The most bytes or code units that one kernel call takes. */
  Size = 128 * 1024,
  /** Room on both sides of each area, so that kernels run in whole blocks and may look behind. */
  Margin = 256,
}

/** Addresses in WebAssembly memory. The kernels' tables lie below `Input`. */
export const enum Area {
  Input = 32 * 1024,
  Units = Input + Window.Size + 2 * Window.Margin,
  Output = Units + 2 * Window.Size + 2 * Window.Margin,
  End = Output + 3 * Window.Size + Window.Margin,
}
