// Where one path takes over from another. `npm run bench -- sweep` shows the effect of each.

export const enum Threshold {
  /** Below this many bytes, scanning in JavaScript beats copying into WebAssembly memory. */
  Validate = 24,
  /** Below this many bytes, `String.fromCharCode` beats a kernel call and a native slice. */
  Decode = 48,
  /** Below this many code units, a JavaScript loop beats a native write and a kernel call. */
  Encode = 48,
  /** From this many bytes, asking the host whether a window is ASCII saves more than its calls cost. */
  HostAscii = 1024,
}
