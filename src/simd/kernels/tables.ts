// Swizzle tables, computed when the module starts. Each has 256 rows of 16 byte indices. A row moves
// the bytes worth keeping to the front of a vector; what lands behind them is overwritten later.

/** Bit n of the row keeps byte n. */
export const KEEP_BYTES = memory.data(256 * 16, 16);

/** Bit n of the row keeps 16-bit lane n. */
export const KEEP_UNITS = memory.data(256 * 16, 16);

/** 16-bit lane n holds [lead, last]. Bit n of the row keeps the lead; the last byte always stays. */
export const PACK_TWO = memory.data(256 * 16, 16);

/** 32-bit lane n holds [middle, last, lead, unused]. Bit 2n keeps the middle, and bit 2n+1 the lead. */
export const PACK_THREE = memory.data(256 * 16, 16);

function append(at: usize, index: i32, keep: i32): usize {
  store<u8>(at, index);
  return at + (keep & 1);
}

for (let row = 0; row < 256; row++) {
  let keepBytes = KEEP_BYTES + 16 * row;
  let keepUnits = KEEP_UNITS + 16 * row;
  let packTwo = PACK_TWO + 16 * row;
  let packThree = PACK_THREE + 16 * row;
  for (let lane = 0; lane < 8; lane++) {
    keepBytes = append(keepBytes, lane, row >> lane);
    keepUnits = append(keepUnits, 2 * lane, row >> lane);
    keepUnits = append(keepUnits, 2 * lane + 1, row >> lane);
    packTwo = append(packTwo, 2 * lane, row >> lane);
    packTwo = append(packTwo, 2 * lane + 1, 1);
  }
  for (let lane = 0; lane < 4; lane++) {
    packThree = append(packThree, 4 * lane + 2, row >> (2 * lane + 1));
    packThree = append(packThree, 4 * lane, row >> (2 * lane));
    packThree = append(packThree, 4 * lane + 1, 1);
  }
}
