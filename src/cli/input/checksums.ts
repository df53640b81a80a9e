import * as zlib from 'node:zlib';

let table: Int32Array | undefined;

/** Node has its own from 20.15. */
export function crc32(bytes: Uint8Array, before = 0): number {
  if ('crc32' in zlib) return zlib.crc32(bytes, before);
  const steps = (table ??= new Int32Array(256).map((_, byte) => {
    for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
    return byte;
  }));
  return ~bytes.reduce((sum, byte) => steps[(sum ^ byte) & 0xff] ^ (sum >>> 8), ~before) >>> 0;
}

const ADLER_PRIME = 65521;

/** So many bytes keep both sums within 31 bits. */
const ADLER_RUN = 3800;

export function adler32(bytes: Uint8Array, before = 1): number {
  let [low, high] = [before & 0xffff, before >>> 16];
  for (let at = 0; at < bytes.length; low %= ADLER_PRIME, high %= ADLER_PRIME) {
    for (const end = Math.min(at + ADLER_RUN, bytes.length); at < end;) high += low += bytes[at++];
  }
  return high * 0x10000 + low;
}
