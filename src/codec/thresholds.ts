// Where one path takes over from another. `npm run bench -- sweep` shows the effect of each.

export const enum Threshold {
  /** Below this many bytes, scanning in JavaScript beats copying into WebAssembly memory. */
  Validate = 24,
  /** Below this many bytes, `String.fromCharCode` beats a kernel call and a native slice. */
  Decode = 24,
  /** Below this many code units, a JavaScript loop beats a native write and a kernel call. */
  Encode = 32,
  /** Below this many bytes, a JavaScript loop that finds ASCII beats the kernels. */
  ScanAscii = 96,
  /** Long input is decoded in pieces of this size. V8 gives a string over 128 KiB fresh pages of its own. */
  Piece = 60 * 1024,
  /** From this many bytes, asking the host whether a window is ASCII saves more than its calls cost. */
  HostAscii = 1024,
}
