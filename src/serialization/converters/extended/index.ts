import { type Converter, EXTENDED } from '../converter.js';
import { atomicConverters } from './atomics.js';
import { dateConverters } from './dates.js';
import { guavaConverters } from './guava.js';
import { localeConverters } from './locale.js';
import { locationConverters } from './locations.js';
import { sortedViewConverters } from './sorted-views.js';
import { throwableConverters } from './throwable.js';

function gather(): Readonly<Record<string, Converter>> {
  const converters = Object.freeze({
    ...dateConverters(),
    ...localeConverters(),
    ...locationConverters(),
    ...atomicConverters(),
    ...throwableConverters(),
    ...sortedViewConverters(),
    ...guavaConverters(),
  });
  for (const converter of Object.values(converters)) EXTENDED.add(converter);
  return converters;
}

/** Further converters, for `{ converters: extendedConverters }` or to spread beside your own. */
export const extendedConverters = /* @__PURE__ */ gather();
