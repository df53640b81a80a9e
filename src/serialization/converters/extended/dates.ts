// Timestamp, Calendar and TimeZone.

import { dataViewOf } from '../../../format/cursor.js';
import { type Converter, isCount, onlyFields } from '../converter.js';
import { millisecondsIn, toDate } from '../scalars.js';
import { instantText } from '../time.js';

/** The Date in a Timestamp has the whole seconds, and `nanos` all the rest. */
const TIMESTAMP: Converter = {
  accepts: (descriptor) =>
    descriptor.superclass?.name === 'java.util.Date' && onlyFields('nanos')(descriptor),
  convert(source) {
    const { nanos } = source.fields;
    const milliseconds = millisecondsIn(source);
    if (Number.isNaN(milliseconds) || !isCount(nanos, 999_999_999)) return undefined;
    return instantText(dataViewOf(source.annotations[0] as Uint8Array).getBigInt64(0) / 1000n, nanos);
  },
};

/** `writeObject` works the time out if it can, and says whether it could. */
const CALENDAR: Converter = {
  convert: ({ fields: { time, isTimeSet } }) =>
    typeof time === 'bigint' && isTimeSet === true ? toDate(Number(time)) : undefined,
};

const TIME_ZONE: Converter = { convert: ({ fields: { ID } }) => (typeof ID === 'string' ? ID : undefined) };

export function dateConverters(): Record<string, Converter> {
  return {
    'java.sql.Timestamp': TIMESTAMP,
    'java.util.Calendar': CALENDAR,
    'java.util.GregorianCalendar': CALENDAR,
    'java.util.JapaneseImperialCalendar': CALENDAR,
    'java.util.TimeZone': TIME_ZONE,
    'java.util.SimpleTimeZone': TIME_ZONE,
    'sun.util.calendar.ZoneInfo': TIME_ZONE,
  };
}
