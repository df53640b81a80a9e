// The first two bytes of deflate data (RFC 1951). Most entries of a jar show by them that they hold no class, and
// setting zlib up for each would take several times as long as all else that is done with a jar of resources.

/** Enough for the largest tables of a block. */
export const FIRST_BYTES_INPUT = 320;

const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

const LITERALS = 256;
const SYMBOLS = 288;

const FIXED_LENGTHS = /* @__PURE__ */ new Uint8Array(SYMBOLS)
  .fill(8)
  .fill(9, 144, LITERALS)
  .fill(7, LITERALS, 280);

/** The length of each symbol's code, and how many codes have each length. */
const lengths = new Uint8Array(SYMBOLS + 32 + 138);
const counts = new Uint16Array(16);

/** By the next 7 bits: a code length's symbol, and below that the length of its own code. */
const lengthCodes = new Uint8Array(128);

let input: Uint8Array;
let position = 0;

/** Up to 17 bits, lowest first. */
function peek(count: number): number {
  const at = position >> 3;
  return ((input[at] | (input[at + 1] << 8) | (input[at + 2] << 16)) >> (position & 7)) & ((1 << count) - 1);
}

function take(count: number): number {
  const bits = peek(count);
  position += count;
  return bits;
}

/** The first as the high byte; `undefined` where it takes a real inflater to tell. The second is 0 for a repeat. */
export function firstTwoBytes(bytes: Uint8Array): number | undefined {
  input = bytes;
  position = 1;
  const type = take(2);
  if (type === 0) {
    return bytes.length >= 7 && (bytes[1] > 1 || bytes[2] > 0) ? (bytes[5] << 8) | bytes[6] : undefined;
  }
  const table = type === 1 ? FIXED_LENGTHS : type === 2 ? readLengths() : undefined;
  if (!table) return undefined;
  counts.fill(0);
  for (let i = 0; i < SYMBOLS; i++) counts[table[i]]++;
  const first = symbol(table);
  const second = symbol(table);
  const isSure =
    first >= 0 && first < LITERALS && second >= 0 && second !== LITERALS && position <= 8 * bytes.length;
  return isSure ? (first << 8) | (second < LITERALS ? second : 0) : undefined;
}

function readLengths(): Uint8Array | undefined {
  const count = take(5) + 257;
  // The lengths of the distance codes follow in the same run.
  const total = count + take(5) + 1;
  const stated = take(4) + 4;
  lengths.fill(0);
  for (let i = 0; i < stated; i++) lengths[CODE_LENGTH_ORDER[i]] = take(3);
  lengthCodes.fill(0);
  // Codes are given out in order of length and then of symbol, and are stored highest bit first.
  for (let length = 1, code = 0; length <= 7; length++, code <<= 1) {
    for (let value = 0; value < CODE_LENGTH_ORDER.length; value++) {
      if (lengths[value] !== length) continue;
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed |= ((code >> bit) & 1) << (length - 1 - bit);
      for (let at = reversed; at < lengthCodes.length; at += 1 << length) {
        lengthCodes[at] = (value << 3) | length;
      }
      code++;
    }
  }
  for (let at = 0; at < total;) {
    const entry = lengthCodes[peek(7)];
    if (entry === 0) return undefined;
    position += entry & 7;
    const value = entry >> 3;
    if (value < 16) lengths[at++] = value;
    else {
      const repeated = value === 16 ? lengths[at - 1] : 0;
      for (
        let left = value === 16 ? 3 + take(2) : value === 17 ? 3 + take(3) : 11 + take(7);
        left > 0;
        left--
      ) {
        lengths[at++] = repeated;
      }
    }
  }
  return lengths.fill(0, count);
}

function symbol(table: Uint8Array): number {
  for (let length = 1, rank = 0; length < counts.length; length++, rank = (rank - counts[length - 1]) << 1) {
    rank |= take(1);
    if (rank >= counts[length]) continue;
    let at = table.indexOf(length);
    for (; rank > 0; rank--) at = table.indexOf(length, at + 1);
    return at;
  }
  return -1;
}
