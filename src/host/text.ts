// Moving text between JavaScript strings and memory, by the fastest way that the host has.
// Code units in memory are little-endian, as in WebAssembly.

import { node } from './node.js';
import { UNITS_PER_CALL } from './unit-list.js';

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

/** Bytes are read as Latin-1. */
export function unitsToString(units: Uint8Array | Uint16Array): string {
  if (units.length <= UNITS_PER_CALL) return String.fromCharCode.apply(null, units as unknown as number[]);
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += unitsToString(units.subarray(at, at + UNITS_PER_CALL));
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
