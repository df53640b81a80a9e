// The host's own UTF-8 routines. Both write U+FFFD for what they cannot convert, so their callers must check.

import { decodesUtf8, encodesUtf8, measuresUtf8 } from './conformance.js';
import { host } from './index.js';

let decoder: TextDecoder | null | undefined;
let encoder: TextEncoder | null | undefined;
let canMeasure: boolean | undefined;

/** `null` where there is no decoder to trust, or it refuses this memory: browsers take none that is shared or resizable. */
export function decodeUtf8(bytes: Uint8Array): string | null {
  try {
    if (decoder === undefined) {
      decoder = null;
      // A fatal decoder validates in a pass of its own, and takes up to ten times as long.
      const found = new TextDecoder('utf-8', { ignoreBOM: true });
      if (decodesUtf8((probe) => found.decode(probe))) decoder = found;
    }
    const text = decoder?.decode(bytes) ?? '';
    // A polyfill may take memory that it does not know for empty.
    return 3 * text.length >= bytes.length ? text : null;
  } catch {
    return null;
  }
}

/**
 * The number of bytes written, or -1 where there is no encoder to trust or not all of `text` fits.
 *
 * Node's undocumented `utf8Write` would take an offset, but once it is optimised it writes Latin-1 on some
 * versions (nodejs/node#54521), and ends the process on others if the target is over 4 GiB.
 */
export function encodeUtf8(text: string, target: Uint8Array): number {
  if (encoder === undefined) encoder = findEncoder();
  if (!encoder) return -1;
  const { read, written } = encoder.encodeInto(text, target);
  return read === text.length ? written : -1;
}

function findEncoder(): TextEncoder | null {
  const found = typeof TextEncoder === 'function' ? new TextEncoder() : null;
  return found && encodesUtf8((text, target) => found.encodeInto(text, target)) ? found : null;
}

/** The length of `text` in UTF-8, or -1 where there is no routine to trust. */
export function measureUtf8(text: string): number {
  const { byteLength } = host;
  if (!byteLength) return -1;
  canMeasure ??= measuresUtf8(byteLength);
  return canMeasure ? byteLength(text) : -1;
}
