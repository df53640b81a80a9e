import { BIG_NUMBERS } from './big-numbers.js';
import { BOXES } from './boxes.js';
import type { Converter } from './converter.js';
import { LISTS } from './lists.js';
import { MAPS } from './maps.js';
import { SCALARS } from './scalars.js';
import { SETS } from './sets.js';
import { SER, TIME } from './time.js';
import { VIEWS } from './views.js';

/** By class name. */
export const BUILT_IN: ReadonlyMap<string, Converter> = new Map([
  ...Object.entries({ ...LISTS, ...SETS, ...MAPS, ...VIEWS }).map(
    ([name, converter]) => [`java.util.${name}`, converter] as const,
  ),
  ...Object.entries({ ...BOXES, ...BIG_NUMBERS, ...SCALARS }),
  [SER.name, TIME],
]);
