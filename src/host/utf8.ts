// The host's own UTF-8 routines. Both write U+FFFD for what they cannot convert, so their callers must check.

import { decodesUtf8, encodesUtf8 } from './conformance.js';
import { host } from './index.js';

/** workerd's throws at an offset unless it is given the length. */
type Write = (this: Uint8Array, text: string, offset: number, length: number) => number;

let decoder: TextDecoder | null | undefined;
let encoder: TextEncoder | null | undefined;
let utf8Write: Write | null | undefined;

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

/** The number of bytes written, or -1 where there is no encoder to trust or not all of `text` fits. */
export function encodeUtf8(text: string, target: Uint8Array): number {
  if (encoder === undefined) encoder = findEncoder();
  if (!encoder) return -1;
  const { read, written } = encoder.encodeInto(text, target);
  return read === text.length ? written : -1;
}

function findEncoder(): TextEncoder | null {
  const found = typeof TextEncoder === 'function' ? new TextEncoder() : null;
  return found && encodesUtf8((text, target) => found.encodeInto(text, target).written) ? found : null;
}

/** Writes `text`, which fits, at `offset`. It returns the number of bytes, or -1 where there is no routine to trust. */
export function writeUtf8(text: string, target: Uint8Array, offset: number): number {
  if (utf8Write === undefined) utf8Write = findWrite();
  return utf8Write
    ? utf8Write.call(target, text, offset, Math.min(3 * text.length, target.length - offset))
    : -1;
}

/** The number of bytes that `writeUtf8` would write, or -1. */
export function measureUtf8(text: string): number {
  if (utf8Write === undefined) utf8Write = findWrite();
  return utf8Write && host.node ? host.node.byteLength(text) : -1;
}

function findWrite(): Write | null {
  const { node } = host;
  if (!node) return null;
  const found = (node.prototype as Record<string, Write>).utf8Write;
  const write = (text: string, target: Uint8Array): number =>
    found.call(target, text, 0, target.length) === node.byteLength(text) ? node.byteLength(text) : -1;
  return encodesUtf8(write) ? found : null;
}
