// From the text of a java.time value to its data in the stream, and to its place in Java's order.

import { typeTag } from '../../base/arguments.js';
import { DataOutput } from '../../data/data-output.js';
import { isInt, isLong } from '../model/java-class.js';
import { Tc } from '../model/protocol.js';
import { millisecondsOf } from './scalars.js';
import {
  daysIn,
  MAX_YEAR,
  NANOS_PER_SECOND,
  OFFSET_IN_SECONDS,
  SECONDS_PER_400_YEARS,
  SER,
  timeClassOf,
  Type,
} from './time.js';
import { mustBe, parseText, type Rank, Refusal, type Writer } from './writer.js';
import { checkZone, offsetOfZone } from './zones.js';

interface Parsed {
  readonly rank: Rank;
  write(out: DataOutput): unknown;
}

type Groups = readonly (string | undefined)[];

/** Gives `undefined` for what has the form but does not exist, such as February 30. */
type Form = readonly [pattern: string, example: string, parse: (groups: Groups) => Parsed | undefined];

const YEAR = '([+-]?\\d{4,10})';
const DATE = `${YEAR}-(\\d\\d)-(\\d\\d)`;
const TIME = '(\\d\\d):(\\d\\d)(?::(\\d\\d)(?:\\.(\\d{1,9}))?)?';
const OFFSET = '(Z|[+-]\\d\\d:\\d\\d(?::\\d\\d)?)';
const REGION = '([A-Za-z][\\w~/.+:-]{1,200})';
const AMOUNT = '([+-]?\\d{1,20})';

const MAX_OFFSET = 18 * 3600;

const nanosOf = (fraction = ''): number => Number(fraction.padEnd(9, '0'));

function date(groups: Groups, maxYear = MAX_YEAR): Parsed | undefined {
  const [year, month, day] = groups.map(Number);
  const exists =
    Math.abs(year) <= maxYear && month >= 1 && month <= 12 && day >= 1 && day <= daysIn(year, month);
  return exists
    ? { rank: [year, month, day], write: (out) => out.writeInt(year).write([month, day]) }
    : undefined;
}

/** Trailing zero parts are left out, and the last part that is written is complemented. */
function time(groups: Groups): Parsed | undefined {
  const [hour, minute, second] = groups.map((group) => Number(group ?? 0));
  const nanos = nanosOf(groups[3]);
  if (hour > 23 || minute > 59 || second > 59) return undefined;
  const short = second !== 0 ? [hour, minute, ~second] : minute !== 0 ? [hour, ~minute] : [~hour];
  return {
    rank: [3600 * hour + 60 * minute + second, nanos],
    write: (out) => (nanos === 0 ? out.write(short) : out.write([hour, minute, second]).writeInt(nanos)),
  };
}

/** Java sorts offsets from east to west, so the rank is the seconds behind UTC. */
function offset([text = '']: Groups): Parsed | undefined {
  const [hours = 0, minutes = 0, seconds = 0] = text.slice(1).split(':').map(Number);
  const total = (text[0] === '-' ? -1 : 1) * (3600 * hours + 60 * minutes + seconds);
  if (minutes > 59 || seconds > 59 || Math.abs(total) > MAX_OFFSET) return undefined;
  return {
    rank: [0 - total],
    write: (out) =>
      total % 900 === 0 ? out.writeByte(total / 900) : out.writeByte(OFFSET_IN_SECONDS).writeInt(total),
  };
}

function joined(...parts: (Parsed | undefined)[]): Parsed | undefined {
  if (!parts.every((part) => part !== undefined)) return undefined;
  return {
    rank: parts.flatMap(({ rank }) => rank),
    write: (out) => parts.forEach((part) => part.write(out)),
  };
}

const dateTime = (groups: Groups, maxYear?: number): Parsed | undefined =>
  joined(date(groups, maxYear), time(groups.slice(3)));

/** Date covers far fewer years than Instant, so whole 400-year cycles are counted apart. */
function epochSecond(rank: Rank, behind = 0): bigint {
  const [year, month, day, second] = rank as number[];
  const cycles = Math.floor((year - 2000) / 400);
  const seconds = Date.UTC(year - 400 * cycles, month - 1, day) / 1000 + second + behind;
  return BigInt(seconds) + BigInt(cycles) * SECONDS_PER_400_YEARS;
}

const secondsAndNanos = (seconds: bigint, nanos: number): Parsed => ({
  rank: [seconds, nanos],
  write: (out) => out.writeLong(seconds).writeInt(nanos),
});

function instant(groups: Groups): Parsed | undefined {
  const local = dateTime(groups, MAX_YEAR + 1);
  return local && secondsAndNanos(epochSecond(local.rank), local.rank[4] as number);
}

/** By the instant, and then by the local time. */
function offsetDateTime(groups: Groups): Parsed | undefined {
  const parts = joined(dateTime(groups), offset(groups.slice(7)));
  return (
    parts && {
      ...parts,
      rank: [epochSecond(parts.rank, parts.rank[5] as number), parts.rank[4], ...parts.rank],
    }
  );
}

function offsetTime(groups: Groups): Parsed | undefined {
  const parts = joined(time(groups), offset(groups.slice(4)));
  const [second, nanos, behind] = (parts?.rank ?? []) as number[];
  return parts && { ...parts, rank: [second + behind, nanos, second] };
}

// A zone is checked only as it is written. Keys are parsed to be compared too, and those may be Java's own.

function region([id = '']: Groups): Parsed {
  return {
    rank: [id],
    write(out) {
      checkZone(id);
      out.writeUTF(id);
    },
  };
}

function zonedDateTime(groups: Groups): Parsed | undefined {
  const [atOffset = '', id] = groups.slice(7);
  const start = offsetDateTime(groups);
  if (!start) return undefined;
  const zone: Parsed = {
    rank: [id ?? atOffset],
    write(out) {
      if (!id) return offset([atOffset])?.write(out.writeByte(Type.ZoneOffset));
      checkOffset(id, atOffset, Number(start.rank[0]));
      return out.writeByte(Type.ZoneRegion).writeUTF(id);
    },
  };
  return joined(start, zone);
}

function checkOffset(id: string, given: string, second: number): void {
  const known = offsetOfZone(id, second);
  const behind = known === undefined ? undefined : offset([known])?.rank[0];
  if (behind === undefined || behind === offset([given])?.rank[0]) return;
  throw new Refusal(
    RangeError,
    `${id} is ${-Number(behind) / 3600} hours from UTC at that time, not ${given}; change the offset too`,
  );
}

function duration([sign, days, hours, minutes, seconds, fraction]: Groups): Parsed | undefined {
  const whole = [days, hours, minutes, seconds].reduce(
    (sum, amount = '0', i) => sum * [0n, 24n, 60n, 60n][i] + BigInt(amount),
    0n,
  );
  const total =
    (sign === '-' ? -1n : 1n) *
    (whole * NANOS_PER_SECOND + BigInt((seconds?.[0] === '-' ? -1 : 1) * nanosOf(fraction)));
  const nanos = ((total % NANOS_PER_SECOND) + NANOS_PER_SECOND) % NANOS_PER_SECOND;
  const floor = (total - nanos) / NANOS_PER_SECOND;
  return isLong(floor) ? secondsAndNanos(floor, Number(nanos)) : undefined;
}

function period([sign, ...amounts]: Groups): Parsed | undefined {
  const [years, months, weeks, days] = amounts.map(
    (amount) => (sign === '-' ? -1 : 1) * Number(amount ?? 0) + 0,
  );
  const rank = [years, months, 7 * weeks + days];
  return rank.every(isInt)
    ? { rank, write: (out) => rank.forEach((amount) => out.writeInt(amount)) }
    : undefined;
}

/** Some parts of a date, in a day that has any others. */
function partial(groups: Groups, write: (out: DataOutput, parts: number[]) => unknown): Parsed | undefined {
  const rank = date(groups)?.rank;
  return rank && { rank, write: (out) => write(out, rank as number[]) };
}

function formOf(type: Type): Form {
  // prettier-ignore
  switch (type) {
    case Type.Duration: return [`([+-]?)P(?=.)(?:${AMOUNT}D)?(?:T(?=.)(?:${AMOUNT}H)?(?:${AMOUNT}M)?(?:${AMOUNT}(?:\\.(\\d{1,9}))?S)?)?`, 'PT1H30M', duration];
    case Type.Instant: return [`${DATE}T${TIME}Z`, '2024-05-31T12:00:00Z', instant];
    case Type.LocalDate: return [DATE, '2024-05-31', date];
    case Type.LocalTime: return [TIME, '12:00', time];
    case Type.LocalDateTime: return [`${DATE}T${TIME}`, '2024-05-31T12:00', dateTime];
    case Type.ZonedDateTime: return [`${DATE}T${TIME}${OFFSET}(?:\\[${REGION}\\])?`, '2024-05-31T12:00+02:00[Europe/Paris]', zonedDateTime];
    case Type.ZoneRegion: return [REGION, 'Europe/Paris', region];
    case Type.ZoneOffset: return [OFFSET, '+02:00', offset];
    case Type.OffsetTime: return [TIME + OFFSET, '12:00+02:00', offsetTime];
    case Type.OffsetDateTime: return [`${DATE}T${TIME}${OFFSET}`, '2024-05-31T12:00+02:00', offsetDateTime];
    case Type.Year: return ['([+-]?\\d{1,10})', '2024', ([year]) => partial([year, '1', '1'], (out, parts) => out.writeInt(parts[0]))];
    case Type.YearMonth: return [`${YEAR}-(\\d\\d)`, '2024-05', (groups) => partial([...groups, '1'], (out, parts) => out.writeInt(parts[0]).writeByte(parts[1]))];
    case Type.MonthDay: return ['--(\\d\\d)-(\\d\\d)', '--05-31', (groups) => partial(['2000', ...groups], (out, parts) => out.write(parts.slice(1)))];
    case Type.Period: return [`([+-]?)P(?=.)(?:${AMOUNT}Y)?(?:${AMOUNT}M)?(?:${AMOUNT}W)?(?:${AMOUNT}D)?`, 'P1Y2M3D', period];
  }
}

/** A `Date` may stand for an instant. `name` is the class that messages speak of. */
export function timeParser(type: Type, name = timeClassOf(type)): (value: unknown) => Parsed {
  const [source, example, parse] = formOf(type);
  const pattern = new RegExp(`^${source}$`);
  return (value) => {
    const text =
      type === Type.Instant && typeTag(value) === 'Date'
        ? new Date(millisecondsOf(value)).toISOString()
        : value;
    const parsed = parse(parseText(text, pattern, name, example));
    if (!parsed) throw mustBe(`a ${name} that exists`, value, RangeError);
    return parsed;
  };
}

export function timeWriters(): Writer[] {
  const writers = Array.from({ length: Type.Period }, (_, i): Writer => {
    const type: Type = Type.Duration + i;
    const name = timeClassOf(type);
    const parse = timeParser(type);
    const isOrdered = type !== Type.ZoneRegion && type !== Type.Period;
    return {
      name,
      type: SER,
      [isOrdered ? 'rank' : 'identify']: (value: unknown) => parse(value).rank,
      write(value, sink) {
        const data = new DataOutput().writeByte(type);
        parse(value).write(data);
        sink.block(data.size).write(data.toBytes()).writeByte(Tc.EndBlockData);
      },
    };
  });
  const choose = (value: unknown): string =>
    timeClassOf(/^(Z$|[+-])/.test(String(value)) ? Type.ZoneOffset : Type.ZoneRegion);
  return [...writers, { ...writers[Type.ZoneRegion - Type.Duration], name: 'java.time.ZoneId', choose }];
}
