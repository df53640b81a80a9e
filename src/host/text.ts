// Moving text between JavaScript strings and memory, by the fastest way that the host has.
// Code units in memory are little-endian, as in WebAssembly.

import { node } from './node.js';

/** Few enough arguments for any engine's stack. */
const UNITS_PER_CALL = 4096;

let utf16Decoder: TextDecoder | undefined;

/** The string of the `count` code units at byte `start`, unpaired surrogates and U+FEFF included. */
export function readUnits(memory: Uint8Array, start: number, count: number): string {
  const end = start + 2 * count;
  if (node) return node.ucs2Slice.call(memory, start, end);
  try {
    utf16Decoder ??= new TextDecoder('utf-16le', { fatal: true, ignoreBOM: true });
    return utf16Decoder.decode(memory.subarray(start, end));
  } catch {
    // TextDecoder cannot keep an unpaired surrogate. Some hosts leave a failed one in mid-character.
    utf16Decoder = undefined;
    const units = new Uint16Array(count);
    for (let i = 0, at = start; i < count; i++, at += 2) units[i] = memory[at] | (memory[at + 1] << 8);
    return unitsToString(units);
  }
}

export function unitsToString(units: Uint16Array): string {
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += String.fromCharCode.apply(null, units.subarray(at, at + UNITS_PER_CALL) as unknown as number[]);
  }
  return text;
}

/** Stores the code units of `text` at byte `start`. */
export function writeUnits(text: string, memory: Uint8Array, start: number): void {
  if (node) {
    node.ucs2Write.call(memory, text, start, 2 * text.length);
    return;
  }
  const view = new DataView(memory.buffer, memory.byteOffset + start);
  for (let i = 0; i < text.length; i++) view.setUint16(2 * i, text.charCodeAt(i), true);
}

/** Whether the host can tell, faster than the kernels, that `bytes` are all ASCII (and none is NUL). */
export function isKnownAscii(bytes: Uint8Array, allowNul: boolean): boolean {
  return node !== null && node.isAscii(bytes) && (allowNul || node.indexOf.call(bytes, 0) < 0);
}
