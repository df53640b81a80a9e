// Most text is the same bytes in all three encodings, so the host's own UTF-8 encoder can write it. On some hosts,
// and for some text, that is several times as fast as the kernels. `wayFor` decides, and the three exported functions
// do as it says. Each takes one window of text, and gives `null` or -1 where it leaves the text to the kernels.

import { type OwnedBytes, view } from '../base/bytes.js';
import { host, Reach } from '../host/index.js';
import { encodeUtf8, measureUtf8 } from '../host/utf8.js';
import { Difference, Form, Window } from '../simd/contract.js';
import { kernelsFor } from '../simd/loader.js';
import { copyOutput, output } from '../simd/window.js';
import type { Rules } from './rules.js';
import { Threshold } from './thresholds.js';
import { Code, isSurrogate, unitAt } from './unicode.js';

const enum Way {
  /** The text looks like Latin-1, and has no NUL that needs two bytes. The host writes straight to the result. */
  Direct,
  /** The text looks the same in UTF-8. The host writes it to the kernels' memory, where it is checked. */
  Checked,
  /** The host would be slower, or wrong. */
  Kernels,
}

/** From how many code units each way pays for its fixed cost, which depends on the call. */
interface Least {
  readonly direct: number;
  readonly checked: number;
}

const IS_FAST_AT_ALL_TEXT = host.encodesFaster === Reach.Everything;
const LEAST_CHECKED = IS_FAST_AT_ALL_TEXT ? Threshold.FastHostUtf8 : Threshold.HostUtf8;

const TO_ENCODE: Least = { direct: Threshold.HostUtf8, checked: LEAST_CHECKED };
const TO_WRITE: Least = { direct: Threshold.EncodeInto, checked: LEAST_CHECKED };
const TO_WRITE_IN_VIEW: Least = { direct: Threshold.HostView, checked: LEAST_CHECKED };
const TO_MEASURE: Least = {
  direct: host.byteLength ? Threshold.Encode : Infinity,
  checked: Threshold.HostMeasure,
};

function wayFor(text: string, length: number, rules: Rules, least: Least): Way {
  if (length >= least.direct && takeTurnOnDirectWay(text, length, rules)) return Way.Direct;
  if (length >= least.checked && looksSameInUtf8(text, length)) return Way.Checked;
  return Way.Kernels;
}

/** The bytes of `text`, in a buffer of their own. */
export function encodeOnHost(text: string, length: number, rules: Rules): OwnedBytes | null {
  switch (wayFor(text, length, rules, TO_ENCODE)) {
    case Way.Direct: {
      // To prove Latin-1 and measure it would cost as much as this way gains, so it is for ASCII alone.
      const bytes = new Uint8Array(length);
      if (encodeUtf8(text, bytes) === length) return bytes;
      pauseDirectWay();
      return null;
    }
    case Way.Checked: {
      const checked = encodeAndCheck(text, length);
      return checked && new Uint8Array(checked);
    }
    case Way.Kernels:
      return null;
  }
}

/** Some hosts keep the length of the encoder's target in 32 bits, so a longer target is given as a view. */
const MAX_HOST_TARGET = 2 ** 30;

/**
 * Writes `text` at `offset`, and returns the number of bytes.
 *
 * With `isSureToSucceed`, the caller knows that the text fits and can be encoded, and writes all of it after -1. That
 * covers any wrong bytes, since the host's are never more than the right ones. Without it, no wrong byte is written.
 */
export function writeOnHost(
  text: string,
  length: number,
  target: Uint8Array,
  offset: number,
  rules: Rules,
  isSureToSucceed: boolean,
): number {
  const needsView = offset > 0 || target.length > MAX_HOST_TARGET;
  switch (wayFor(text, length, rules, needsView ? TO_WRITE_IN_VIEW : TO_WRITE)) {
    case Way.Direct: {
      const room = needsView ? view(target, offset, Math.min(offset + 3 * length, target.length)) : target;
      const written = isSureToSucceed || isLatin1(text) ? encodeUtf8(text, room) : -1;
      const isAscii = written === length;
      if (isAscii || (written > 0 && IS_FAST_AT_ALL_TEXT && isLatin1(text))) return written;
      pauseDirectWay();
      return -1;
    }
    case Way.Checked: {
      const room = target.length - offset;
      const checked = encodeAndCheck(text, length);
      return checked ? copyOutput(checked, target, offset, room) : -1;
    }
    case Way.Kernels:
      return -1;
  }
}

/** The length of `text` in bytes. */
export function measureOnHost(text: string, length: number, rules: Rules): number {
  switch (wayFor(text, length, rules, TO_MEASURE)) {
    case Way.Direct:
      if (isLatin1(text)) return measureUtf8(text);
      pauseDirectWay();
      return -1;
    case Way.Checked:
      // The kernels measure faster than they write. Only ASCII is written by a host in less time than that.
      if (NOT_ASCII.test(startOf(text, length))) return -1;
      return encodeAndCheck(text, length)?.length ?? -1;
    case Way.Kernels:
      return -1;
  }
}

// The direct way. Proving that a text is Latin-1 may take a search through it, so the way is first tried on a guess.

const MAX_LATIN1 = 0xff;
const NOT_LATIN1 = /[^\0-\xff]/;

/** A try that fails costs as much as 15 calls of the kernels. With a pause of this many, no text loses a tenth. */
const PAUSE = 256;

let callsLeftInPause = 0;

function pauseDirectWay(): void {
  callsLeftInPause = PAUSE;
}

/** Text in another script shows it at one end. */
function hasLatin1Ends(text: string, length: number): boolean {
  return unitAt(text, 0) <= MAX_LATIN1 && unitAt(text, length - 1) <= MAX_LATIN1;
}

/** Says whether `text` may try the direct way. A text that could have, but for a pause, counts that pause down. */
function takeTurnOnDirectWay(text: string, length: number, rules: Rules): boolean {
  if (!host.spotsLatin1 || !hasLatin1Ends(text, length)) return false;
  if (callsLeftInPause > 0) {
    callsLeftInPause--;
    return false;
  }
  if (rules & Form.RawNul || !hasNul(text)) return true;
  pauseDirectWay();
  return false;
}

function isLatin1(text: string): boolean {
  return !NOT_LATIN1.test(text);
}

function hasNul(text: string): boolean {
  return String.prototype.includes.call(text, '\0');
}

// The checked way.

/** A sample is this many code units, evenly spread. */
const SAMPLE = 32;

/** Of short text it is fewer, since looking at one costs as much as the host takes to write ten. */
const LEAST_STRIDE = 48;

/** A sample ends when this many code units have shown a script other than Latin. The rest would add a sixth. */
const ENOUGH_LETTERS = 3;

const NOT_ASCII = /[^\0-\x7f]/;
const SURROGATE = /[\ud800-\udfff]/;

/** As much of `text` as can be searched in a small part of the time that it takes to encode. */
function startOf(text: string, length: number): string {
  return text.slice(0, Math.min(length >> 4, 256));
}

/** Whether a sample of `text` is the same in UTF-8, and is of a kind that this host is fast at. */
function looksSameInUtf8(text: string, length: number): boolean {
  if (host.encodesFaster === Reach.Nothing) return false;
  const stride = Math.max(Math.floor(length / SAMPLE), LEAST_STRIDE);
  let letters = 0;
  for (let at = 0; at < length && letters < ENOUGH_LETTERS; at += stride) {
    const unit = unitAt(text, at);
    if (unit === 0 || isSurrogate(unit)) return false;
    if (unit > Code.MaxOneByte && !IS_FAST_AT_ALL_TEXT) return false;
    if (unit > Code.MaxOneByte) letters++;
  }
  // One emoji in 60 characters often escapes a sample, and a wrong guess about long text is dear.
  return length <= Threshold.HostSearch || !SURROGATE.test(startOf(text, length));
}

let outputArea: Uint8Array | undefined;

/** The host's bytes, in the kernels' output area, or `null` unless they are right in every encoding. */
function encodeAndCheck(text: string, length: number): Uint8Array | null {
  const kernels = kernelsFor(length);
  if (!kernels) return null;
  outputArea ??= output(kernels, 3 * Window.Size);
  const written = encodeUtf8(text, outputArea);
  if (written < 0) return null;
  const isRight = written === length ? !hasNul(text) : isHarmless(kernels.findDifference(written), text);
  return isRight ? output(kernels, written) : null;
}

function isHarmless(difference: Difference, text: string): boolean {
  if (difference !== Difference.MaybeReplaced) return difference === Difference.None;
  // Full-width punctuation starts with the same byte as U+FFFD, and most Chinese and Japanese text has some.
  const { isWellFormed } = String.prototype as { isWellFormed?: (this: string) => boolean };
  return isWellFormed?.call(text) === true;
}
