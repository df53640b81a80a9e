// ASCII without NUL reads the same in every encoding, so it needs no scanner. Most short strings are that.

import { FEW_UNITS, unitList, unitListToString } from '../base/unit-list.js';
import { host } from '../host/index.js';
import { decodeUtf8 } from '../host/utf8.js';
import { Form, Window } from '../simd/contract.js';
import { type OwnedBytes, part } from '../base/bytes.js';
import type { Rules } from './rules.js';
import { everyWindow } from './stretches.js';
import { Threshold } from './thresholds.js';
import { Code, unitAt } from './unicode.js';

const { latin1Slice } = host;

/** Whether some routine of the host makes a short string of ASCII sooner than a list of code units does. */
export const HAS_QUICK_SLICE = latin1Slice !== null || host.decodesShortFaster;

/** Whether the host's own test finds that `bytes` are ASCII that `rules` allow. It is not asked about few bytes. */
export function isHostAscii(bytes: Uint8Array, rules: Rules): boolean {
  return bytes.length >= Threshold.HostAscii && hostFindsAscii(bytes, rules);
}

function hostFindsAscii(bytes: Uint8Array, rules: Rules): boolean {
  if (!host.isAscii) return false;
  if (rules & Form.RawNul) return host.isAscii(bytes);
  return host.includes !== null && host.isAscii(bytes) && !host.includes(bytes, 0);
}

/** The text of `bytes`, if the host's own routines find that they are ASCII that `rules` allow. */
export function readHostAscii(bytes: Uint8Array, rules: Rules): string | null {
  const { length } = bytes;
  const { isAscii, includes } = host;
  if (!latin1Slice || !isAscii || length < Threshold.HostAscii) return null;
  if (length > Window.Size && includes) {
    const isAllowed = everyWindow(bytes, (window) => hostFindsAscii(window, rules));
    return isAllowed ? latin1Slice.call(bytes, 0, length) : null;
  }
  if (!isAscii(bytes)) return null;
  const text = latin1Slice.call(bytes, 0, length);
  return rules & Form.RawNul || !text.includes('\0') ? text : null;
}

/** Whether `code` is in 01..7F. A NUL less one wraps around, so one comparison tests both bounds. */
function isPlain(code: number): boolean {
  return (code - 1) >>> 0 < Code.MaxOneByte;
}

/** Whether every byte is in 01..7F. */
export function isPlainAscii(bytes: Uint8Array, start: number, end: number): boolean {
  let at = start;
  while (at < end && isPlain(bytes[at])) at++;
  return at === end;
}

/** The text of a few bytes that are all in 01..7F, or else `null`. */
export function asciiToString(bytes: Uint8Array, start: number, end: number): string | null {
  const length = end - start;
  if (length > FEW_UNITS && HAS_QUICK_SLICE) {
    if (!isPlainAscii(bytes, start, end)) return null;
    return latin1Slice ? latin1Slice.call(bytes, start, end) : decodeUtf8(part(bytes, start, end));
  }
  for (let i = 0; i < length; i++) {
    const byte = bytes[start + i];
    if (!isPlain(byte)) return null;
    unitList[i] = byte;
  }
  return unitListToString(length);
}

/** The bytes of a short `text` of this `length` whose code units are all in 01..7F, or else `null`. */
export function asciiToBytes(text: string, length: number): OwnedBytes | null {
  // Most other text shows itself at once, before anything is allocated.
  if (length === 0 || !isPlain(unitAt(text, 0))) return null;
  const bytes = new Uint8Array(length);
  return copyAscii(text, length, bytes, 0) === length ? bytes : null;
}

/** Copies the code units in 01..7F with which `text`, of this `length`, starts. Returns their count. */
export function copyAscii(text: string, length: number, target: Uint8Array, offset: number): number {
  for (let i = 0; i < length; i++) {
    const unit = unitAt(text, i);
    if (!isPlain(unit)) return i;
    target[offset + i] = unit;
  }
  return length;
}
