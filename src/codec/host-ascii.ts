// Node encodes ASCII two to six times as fast as the kernels, and other text up to ten times as slowly. Finding out
// which a text is would cost more than that gains, so it is tried, and a failed try is followed by a pause.
// Each function gives -1 or `null` where the text is left to the kernels.

import type { OwnedBytes } from '../base/bytes.js';
import { host, Reach } from '../host/index.js';
import { encodeUtf8, measureUtf8, writeUtf8 } from '../host/utf8.js';
import { Form } from '../simd/contract.js';
import type { Rules } from './rules.js';
import { Code, unitAt } from './unicode.js';

/** A failed try costs as much as 15 calls of the kernels, so with a pause of this many no text loses a tenth. */
const PAUSE = 256;

/** V8 answers this at once for a string that it holds in single bytes. */
const BEYOND_LATIN1 = /[^\0-\xff]/;

const IS_NODE = host.node !== null;

/** From Node 26, accents do not slow the host down. */
const TAKES_LATIN1 = host.encodesFaster === Reach.Everything;

const MAX_LATIN1 = 0xff;
const HIGHEST_WRITTEN = TAKES_LATIN1 ? MAX_LATIN1 : Code.MaxOneByte;

let pause = 0;

function failed(): -1 {
  pause = PAUSE;
  return -1;
}

/** Text that has a code unit above `highest` at one of its ends needs neither a try nor a pause. */
function isWorthTrying(text: string, length: number, highest: number): boolean {
  if (!IS_NODE || unitAt(text, 0) > highest || unitAt(text, length - 1) > highest) return false;
  return pause === 0 || --pause === 0;
}

function differsInNul(text: string, rules: Rules): boolean {
  return !(rules & Form.RawNul) && String.prototype.includes.call(text, '\0');
}

export function measureAscii(text: string, length: number, rules: Rules): number {
  if (!isWorthTrying(text, length, MAX_LATIN1)) return -1;
  return BEYOND_LATIN1.test(text) || differsInNul(text, rules) ? failed() : measureUtf8(text);
}

export function encodeAscii(text: string, length: number, rules: Rules): OwnedBytes | null {
  if (!isWorthTrying(text, length, Code.MaxOneByte)) return null;
  const bytes = differsInNul(text, rules) ? null : new Uint8Array(length);
  if (bytes && encodeUtf8(text, bytes) === length) return bytes;
  failed();
  return null;
}

/**
 * Writes `text`, which is known to fit and to be writable, at `offset`, and returns the number of bytes. After -1,
 * the right bytes cover all that the host wrote, since they are never fewer.
 */
export function writeAscii(
  text: string,
  length: number,
  target: Uint8Array,
  offset: number,
  rules: Rules,
): number {
  if (!isWorthTrying(text, length, HIGHEST_WRITTEN)) return -1;
  if (differsInNul(text, rules)) return failed();
  // Before Node 26 the encoder is the faster by a half, but it takes no offset.
  const written = offset === 0 && !TAKES_LATIN1 ? encodeUtf8(text, target) : writeUtf8(text, target, offset);
  return written === length || (TAKES_LATIN1 && written > length && !BEYOND_LATIN1.test(text))
    ? written
    : failed();
}

/** As `writeAscii` at the start of `target`, for any text. After -1 it has written nothing but right bytes. */
export function writeAsciiIfItFits(text: string, length: number, target: Uint8Array, rules: Rules): number {
  if (length > target.length || !isWorthTrying(text, length, HIGHEST_WRITTEN)) return -1;
  const written = BEYOND_LATIN1.test(text) || differsInNul(text, rules) ? -1 : encodeUtf8(text, target);
  if (written < 0 || (written !== length && !TAKES_LATIN1)) failed();
  return written;
}
