import { COLLECTIONS } from './collections.js';
import type { Converter } from './converter.js';
import { SCALARS } from './scalars.js';
import { TIME } from './time.js';

/** By class name. */
export const BUILT_IN: ReadonlyMap<string, Converter> = new Map([
  ...Object.entries(COLLECTIONS).map(([name, converter]) => [`java.util.${name}`, converter] as const),
  ...Object.entries(SCALARS),
  ['java.time.Ser', TIME],
]);
