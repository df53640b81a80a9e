// Where one path takes over from another. `npm run bench -- sweep` shows the effect of each.

export const enum Threshold {
  /** Bytes. A copy and a kernel call take 30 ns, as does scanning this many in V8. Other engines scan more slowly. */
  Validate = 16,
  /** Bytes. A loop that only looks for ASCII gets through this many in the same time. */
  KeepAscii = 24,
  /** Bytes. Two kernel calls and a native slice take about 130 ns, as does scanning this many. */
  Decode = 24,
  /** Code units. A native write, a kernel call and a copy take about 120 ns, as does a loop over this many. */
  Encode = 32,
  /** Code units. With no array to allocate, those three calls take about 85 ns, as does a loop over this much ASCII. */
  EncodeInto = 48,
  /** Code units. The same for other text, which the loop writes at less than half that speed. */
  EncodeRest = 20,
  /** Bytes. Below this, a JavaScript loop that finds ASCII, and a native slice, beat the kernels. */
  ScanAscii = 96,
  /** Bytes. The same with no native slice. In Chromium a list of this many takes 110 ns, as do the kernels. */
  ListAscii = 36,
  /** Bytes. From this many, the host's test for ASCII saves more than its two native calls cost. */
  HostAscii = 1024,
  /** Code units. From this many, calling the host's UTF-8 routine costs little beside the work. */
  HostUtf8 = 512,
  /** Code units. The same where that routine is vectorised and cheap to call: 90 ns, against the kernels' 110. */
  FastHostUtf8 = 128,
  /** Code units. A view of the caller's memory takes about 100 ns to make, in which the kernels write this many. */
  HostView = 256,
  /** Code units. Up to here a wrong guess about the text costs less than the 300 ns of a search through its start. */
  HostSearch = 4096,
  /** Code units. The kernels load and measure this many in 200 to 800 ns; a search and the host's encoder take 150. */
  HostMeasure = 1024,
  /** Bytes. Below this, joining pieces is as fast as validating and then calling the host, and its memory is no matter. */
  HostWhole = 256 * 1024,
  /** Bytes. Decoding around a fault in stretches takes about 700 ns, as does scanning this many. */
  Stretches = 200,
  /** Bytes. The kernels stop at most this far before a fault, and the scanner's turn is this long. */
  Stint = 80,
  /** Bytes. Long input is decoded in such pieces, because V8 gives a string over 128 KiB fresh pages of its own. */
  Piece = 60 * 1024,
  /** Bytes. A copy and a kernel call take about as long as a loop that searches or compares this many. */
  Search = 40,
  /** Bytes. From this many, the host's comparison, which copies nothing, beats the kernel's. */
  HostCompare = 512,
  /** Code units. A loop compares this many with bytes in the time that it takes to encode them and compare the result. */
  CompareText = 40,
}
