import * as zlib from 'node:zlib';

let table: Int32Array | undefined;

/** Node has its own from 20.15. */
export function crc32(bytes: Uint8Array, before = 0): number {
  if ('crc32' in zlib) return zlib.crc32(bytes, before);
  table ??= new Int32Array(256).map((_, byte) => remainderOf(byte));
  let sum = ~before;
  for (const byte of bytes) sum = table[(sum ^ byte) & 0xff] ^ (sum >>> 8);
  return ~sum >>> 0;
}

const CRC_POLYNOMIAL = 0xedb88320;

function remainderOf(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? CRC_POLYNOMIAL : 0);
  return remainder;
}

const ADLER_PRIME = 65521;

/** So many bytes keep both sums within 31 bits. */
const ADLER_RUN = 3800;

export function adler32(bytes: Uint8Array, before = 1): number {
  let [low, high] = [before & 0xffff, before >>> 16];
  for (let start = 0; start < bytes.length; start += ADLER_RUN) {
    const end = Math.min(start + ADLER_RUN, bytes.length);
    for (let at = start; at < end; at++) {
      low += bytes[at];
      high += low;
    }
    low %= ADLER_PRIME;
    high %= ADLER_PRIME;
  }
  return high * 0x10000 + low;
}
