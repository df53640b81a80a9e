// A scratch list of code units, and the quickest way to make a string of its start.

/** Few enough arguments for any engine's stack. */
export const UNITS_PER_CALL = 4096;

/** Up to this many, a call with fixed arguments takes half the time of `apply` or of a native slice. */
export const FEW_UNITS = 16;

/** Fill it from the start, with no gaps, so that it stays a packed array of small integers. */
export const unitList: number[] = [];

export function unitListToString(count: number): string {
  const u = unitList;
  const of = String.fromCharCode;
  // prettier-ignore
  switch (count) {
    case 1: return of(u[0]);
    case 2: return of(u[0], u[1]);
    case 3: return of(u[0], u[1], u[2]);
    case 4: return of(u[0], u[1], u[2], u[3]);
    case 5: return of(u[0], u[1], u[2], u[3], u[4]);
    case 6: return of(u[0], u[1], u[2], u[3], u[4], u[5]);
    case 7: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6]);
    case 8: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7]);
    case 9: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8]);
    case 10: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8], u[9]);
    case 11: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8], u[9], u[10]);
    case 12: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8], u[9], u[10], u[11]);
    case 13: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8], u[9], u[10], u[11], u[12]);
    case 14: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8], u[9], u[10], u[11], u[12], u[13]);
    case 15: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8], u[9], u[10], u[11], u[12], u[13], u[14]);
    case 16: return of(u[0], u[1], u[2], u[3], u[4], u[5], u[6], u[7], u[8], u[9], u[10], u[11], u[12], u[13], u[14], u[15]);
    default: return of(...u.slice(0, count));
  }
}

/** The string of any number of code units. Bytes are read as Latin-1. */
export function unitsToString(units: Uint8Array | Uint16Array): string {
  if (units.length <= UNITS_PER_CALL) return String.fromCharCode.apply(null, units as unknown as number[]);
  let text = '';
  for (let at = 0; at < units.length; at += UNITS_PER_CALL) {
    text += unitsToString(units.subarray(at, at + UNITS_PER_CALL));
  }
  return text;
}
