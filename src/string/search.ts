import { isBoundary } from './boundaries.js';

/** Whether `needle` stands at `offset` as whole characters: half of a pair is no match. */
export function matchesAt(bytes: Uint8Array, needle: Uint8Array, offset: number): boolean {
  if (offset < 0 || offset + needle.length > bytes.length) return false;
  for (let i = 0; i < needle.length; i++) if (bytes[offset + i] !== needle[i]) return false;
  return isWhole(bytes, offset, needle.length);
}

/** The first such offset from `from` on, or -1. Knuth-Morris-Pratt keeps it linear for any needle. */
export function find(bytes: Uint8Array, needle: Uint8Array, from: number): number {
  if (needle.length === 0) return from;
  if (needle.length > bytes.length - from) return -1;
  // borders[n] is the length of the longest proper prefix of the first n bytes that also ends them.
  const borders = new Uint32Array(needle.length + 1);
  const advance = (matched: number, byte: number): number => {
    while (matched > 0 && needle[matched] !== byte) matched = borders[matched];
    return needle[matched] === byte ? matched + 1 : 0;
  };
  for (let n = 1; n < needle.length; n++) borders[n + 1] = advance(borders[n], needle[n]);

  for (let at = from, matched = 0; at < bytes.length; at++) {
    matched = advance(matched, bytes[at]);
    if (matched < needle.length) continue;
    if (isWhole(bytes, at + 1 - matched, matched)) return at + 1 - matched;
    matched = borders[matched];
  }
  return -1;
}

function isWhole(bytes: Uint8Array, offset: number, length: number): boolean {
  return isBoundary(bytes, offset) && isBoundary(bytes, offset + length);
}
