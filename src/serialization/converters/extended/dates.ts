// Timestamp, Calendar and TimeZone.

import { dataViewOf } from '../../../format/cursor.js';
import { isLong, javaClass } from '../../model/java-class.js';
import { Sc, Tc } from '../../model/protocol.js';
import { type Converter, isCount, onlyFields } from '../converter.js';
import { DATE, millisecondsIn, toDate } from '../scalars.js';
import { timeParser } from '../time-text.js';
import { instantText, Type } from '../time.js';
import { mustBe, type Writer } from '../writer.js';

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

export function timestampWriters(): Writer[] {
  const type = javaClass('java.sql.Timestamp', 2745179027874758501n, Sc.Serializable, [['nanos', 'I']], DATE);
  const parse = timeParser(Type.Instant, type.name);
  return [
    {
      name: type.name,
      type,
      rank: (value) => parse(value).rank,
      write(value, sink) {
        const [seconds, nanos] = parse(value).rank as [bigint, number];
        if (!isLong(1000n * seconds)) throw mustBe('within the range of a Timestamp', value, RangeError);
        sink
          .block(8)
          .writeLong(1000n * seconds)
          .writeByte(Tc.EndBlockData)
          .writeInt(nanos);
      },
    },
  ];
}
