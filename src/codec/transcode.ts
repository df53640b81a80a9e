import { Form, Window } from '../simd/contract.js';
import { loadKernels } from '../simd/loader.js';
import { loadBytes, output } from '../simd/window.js';
import { isHostAscii } from './ascii.js';
import { type ByteSource, concat, part, plain, toBytes } from '../base/bytes.js';
import type { Encoding } from './encoding.js';
import { Cesu8Error, unpairedError } from './error.js';
import { type Options, readingRules, Rule, type Rules, writingRules } from './rules.js';
import { lengthOf, scan, valueOf, windowEnd } from './scanner.js';
import { Threshold } from './thresholds.js';
import { Code, isSurrogate } from './unicode.js';
import { codePointLength, writeCodePoint } from './writer.js';

/**
 * Converts bytes from one encoding to another. The result is a view of the input when no byte must
 * change. `tolerate` governs the input alone: the output is always strictly valid.
 */
export function transcode(bytes: ByteSource, from: Encoding, to: Encoding, options?: Options): Uint8Array {
  const source = readingRules(from, options);
  const target = writingRules(to);
  const input = toBytes(bytes);
  return convert(input, input.length, source, target, 0) ?? plain(input);
}

/**
 * The steps before `stop` as new bytes, or `null` when none must change.
 * An error's offset counts from `base` bytes before `bytes`.
 */
export function convert(
  bytes: Uint8Array,
  stop: number,
  source: Rules,
  target: Rules,
  base: number,
): Uint8Array | null {
  if (stop <= Window.Size) return convertWindow(bytes, 0, stop, source, target, base);
  const pieces: Uint8Array[] = [];
  let changed = false;
  for (let start = 0, end: number; start < stop; start = end) {
    end = windowEnd(bytes, start, stop, Window.Size);
    const piece = convertWindow(bytes, start, end, source, target, base);
    changed ||= piece !== null;
    pieces.push(piece ?? part(bytes, start, end));
  }
  return changed ? concat(pieces) : null;
}

/** As `convert`, for at most one window. */
export function convertWindow(
  bytes: Uint8Array,
  start: number,
  end: number,
  source: Rules,
  target: Rules,
  base: number,
): Uint8Array | null {
  if (end - start >= Threshold.Validate) {
    const window = part(bytes, start, end);
    const shared = source & target;
    if (isHostAscii(window, shared)) return null;
    const kernels = loadKernels();
    if (kernels) {
      const forms = loadBytes(kernels, window, ~shared);
      if (!(forms & ~shared)) return null;
      if (!(forms & (~source | (Form.Unpaired & ~target)))) {
        const onlyShortens = !(forms & ~target & (Form.RawNul | Form.FourByte));
        const length = onlyShortens
          ? kernels.shrink(end - start, target)
          : kernels.encode(kernels.decode(end - start, forms), target);
        return new Uint8Array(output(kernels, length));
      }
    }
  }
  return convertScalar(bytes, start, end, source, target, base);
}

let scratch: Uint8Array | undefined;

function convertScalar(
  bytes: Uint8Array,
  start: number,
  end: number,
  source: Rules,
  target: Rules,
  base: number,
): Uint8Array | null {
  const inputLength = bytes.length;
  // At worst each byte is an error, and becomes the three bytes of U+FFFD.
  const converted = (scratch ??= new Uint8Array(3 * Window.Size));
  let length = 0;
  let changed = false;
  for (let at = start; at < end;) {
    const found = scan(bytes, at, inputLength, source);
    let code = valueOf(found);
    if (found < 0 || (isSurrogate(code) && !(target & Form.Unpaired))) {
      if (!(source & Rule.Lossy)) {
        throw found < 0
          ? new Cesu8Error(bytes, at, found, source, base)
          : unpairedError(bytes, at, target, base);
      }
      code = Code.Replacement;
      changed = true;
    }
    // Two forms of one character never have the same length.
    changed ||= codePointLength(code, target) !== lengthOf(found);
    length = writeCodePoint(code, converted, length, target);
    at += lengthOf(found);
  }
  return changed ? converted.slice(0, length) : null;
}
