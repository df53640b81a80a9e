// Java's `compareTo`, for the classes whose order can be told from the value that we give.

import { STRING } from '../model/java-class.js';
import { BIG_DECIMAL, BIG_INTEGER, rankDecimal } from './big-numbers.js';
import { BOXES, rankPrimitive } from './boxes.js';
import { DATE, millisecondsOf, parseUuid, UUID } from './scalars.js';
import { timeParser } from './time-text.js';
import { timeClassOf, Type } from './time.js';
import type { Rank } from './writer.js';

/** The function may throw a `Refusal`. Values that share a rank are equal too, unless they are decimals. */
export function rankerOf(className: unknown): ((value: never) => Rank) | undefined {
  if (className === STRING || className === BIG_INTEGER.name || Object.hasOwn(BOXES, className as string)) {
    return rankPrimitive;
  }
  if (className === BIG_DECIMAL.name) return rankDecimal;
  if (className === UUID.name) return parseUuid;
  if (className === DATE.name || className === 'java.sql.Date' || className === 'java.sql.Time') {
    return (date) => [millisecondsOf(date)];
  }
  for (let type = Type.Duration; type < Type.Period; type++) {
    const isMeant =
      className === timeClassOf(type) || (type === Type.Instant && className === 'java.sql.Timestamp');
    if (!isMeant || type === Type.ZoneRegion) continue;
    const parse = timeParser(type);
    return (text) => parse(text).rank;
  }
  return undefined;
}
