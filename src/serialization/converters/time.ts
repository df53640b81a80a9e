// The java.time values. All are written through one Externalizable proxy, java.time.Ser, as a type byte
// and then the value. Each becomes the text of its toString(), which `time-text.ts` reads again.

import { FormatError } from '../../format/format-error.js';
import { DataInput } from '../../data/data-input.js';
import { javaClass } from '../model/java-class.js';
import { Sc } from '../model/protocol.js';
import { type Converter, isBlock, onlyFields } from './converter.js';

export const SER = javaClass('java.time.Ser', -7683839454370182990n, Sc.Externalizable | Sc.BlockData);

export const enum Type {
  Duration = 1,
  Instant,
  LocalDate,
  LocalTime,
  LocalDateTime,
  ZonedDateTime,
  ZoneRegion,
  ZoneOffset,
  OffsetTime,
  OffsetDateTime,
  Year,
  YearMonth,
  MonthDay,
  Period,
}

/** The classes, in the order of their type bytes. */
const NAMES =
  'Duration Instant LocalDate LocalTime LocalDateTime ZonedDateTime ZoneRegion ZoneOffset OffsetTime OffsetDateTime Year YearMonth MonthDay Period';
const CLASSES = NAMES.split(' ').map((name) => `java.time.${name}`);

export const timeClassOf = (type: Type): string => CLASSES[type - Type.Duration];

/** The class that Java ends up with, where the stream's is only a proxy. `block` is the first annotation. */
export function classBehind(className: string, block: unknown): string {
  return (className === SER.name && isBlock(block) ? timeClassOf(block[0]) : undefined) ?? className;
}

export const MAX_YEAR = 999_999_999;
export const NANOS_PER_SECOND = 1_000_000_000n;
export const SECONDS_PER_400_YEARS = 146_097n * 86_400n;

/** An offset is stored in quarter hours, or as this byte and then in seconds. */
export const OFFSET_IN_SECONDS = 127;

const READERS: Readonly<Record<Type, (input: DataInput) => string>> = {
  [Type.Duration]: duration,
  [Type.Instant]: instant,
  [Type.LocalDate]: localDate,
  [Type.LocalTime]: localTime,
  [Type.LocalDateTime]: localDateTime,
  [Type.ZonedDateTime]: zonedDateTime,
  [Type.ZoneRegion]: (input) => input.readUTF(),
  [Type.ZoneOffset]: offset,
  [Type.OffsetTime]: (input) => localTime(input) + offset(input),
  [Type.OffsetDateTime]: (input) => localDateTime(input) + offset(input),
  [Type.Year]: (input) => String(readYear(input)),
  [Type.YearMonth]: (input) => `${signedYear(readYear(input), '')}-${pad(within(input.readByte(), 1, 12))}`,
  [Type.MonthDay]: (input) => `--${monthAndDay(input, 2000)}`,
  [Type.Period]: period,
};

export const TIME: Converter = {
  accepts: onlyFields(),
  convert: ({ annotations }) =>
    annotations.length === 1 && isBlock(annotations[0]) ? textOfTime(annotations[0]) : undefined,
};

/** The value in the data of a `java.time.Ser`, unless that is damaged. */
export function textOfTime(data: Uint8Array): string | undefined {
  const input = new DataInput(data);
  try {
    const text = READERS[within(input.readByte(), Type.Duration, Type.Period) as Type](input);
    return input.remaining === 0 ? text : undefined;
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

function within(value: number, min: number, max: number): number {
  if (value < min || value > max) throw new FormatError('malformed', 0, 'a java.time field is out of range');
  return value;
}

function pad(value: number | bigint, width = 2): string {
  return String(value).padStart(width, '0');
}

function readYear(input: DataInput): number {
  return within(input.readInt(), -MAX_YEAR, MAX_YEAR);
}

function readNanos(input: DataInput): number {
  return within(input.readInt(), 0, 999_999_999);
}

function signedYear(year: number, plus = '+'): string {
  return (year < 0 ? '-' : year > 9999 ? plus : '') + pad(Math.abs(year), 4);
}

/** Nothing, or 3, 6 or 9 digits. */
function fraction(nanos: number): string {
  return nanos === 0 ? '' : `.${pad(nanos, 9).replace(/(000)+$/, '')}`;
}

/** The calendar repeats every 400 years. Day 0 of the next month is the last of this one. */
export function daysIn(year: number, month: number): number {
  return new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
}

function monthAndDay(input: DataInput, year: number): string {
  const month = within(input.readByte(), 1, 12);
  return `${pad(month)}-${pad(within(input.readByte(), 1, daysIn(year, month)))}`;
}

function localDate(input: DataInput): string {
  const year = readYear(input);
  return `${signedYear(year)}-${monthAndDay(input, year)}`;
}

/** Trailing zero parts are left out, and the last part that is written is complemented. */
function localTime(input: DataInput): string {
  const parts = [0, 0, 0];
  let isLast = false;
  for (let i = 0; i < parts.length && !isLast; i++) {
    const part = input.readByte();
    isLast = part < 0;
    parts[i] = within(isLast ? ~part : part, 0, i === 0 ? 23 : 59);
  }
  const nanos = isLast ? 0 : readNanos(input);
  const shown = parts[2] === 0 && nanos === 0 ? parts.slice(0, 2) : parts;
  return shown.map((part) => pad(part)).join(':') + fraction(nanos);
}

function localDateTime(input: DataInput): string {
  return `${localDate(input)}T${localTime(input)}`;
}

function offset(input: DataInput): string {
  const quarters = input.readByte();
  const total = within(
    quarters === OFFSET_IN_SECONDS ? input.readInt() : quarters * 900,
    -18 * 3600,
    18 * 3600,
  );
  if (total === 0) return 'Z';
  const size = Math.abs(total);
  const seconds = size % 60 === 0 ? '' : `:${pad(size % 60)}`;
  return `${total < 0 ? '-' : '+'}${pad(Math.floor(size / 3600))}:${pad(Math.floor(size / 60) % 60)}${seconds}`;
}

function zonedDateTime(input: DataInput): string {
  const dateTime = localDateTime(input);
  const atOffset = offset(input);
  const zone = READERS[within(input.readByte(), Type.ZoneRegion, Type.ZoneOffset) as Type](input);
  return dateTime + atOffset + (zone === atOffset ? '' : `[${zone}]`);
}

function instant(input: DataInput): string {
  return instantText(input.readLong(), readNanos(input));
}

export function instantText(seconds: bigint, nanos: number): string {
  // Date covers far fewer years than Instant, so whole 400-year cycles are counted apart.
  const date = new Date(1000 * Number(seconds % SECONDS_PER_400_YEARS));
  const year = within(
    date.getUTCFullYear() + 400 * Number(seconds / SECONDS_PER_400_YEARS),
    -MAX_YEAR - 1,
    MAX_YEAR + 1,
  );
  return `${signedYear(year)}${date.toISOString().slice(4, 19)}${fraction(nanos)}Z`;
}

function duration(input: DataInput): string {
  const total = input.readLong() * NANOS_PER_SECOND + BigInt(readNanos(input));
  const sign = total < 0n ? '-' : '';
  const size = total < 0n ? -total : total;
  const seconds = size / NANOS_PER_SECOND;
  const part = (amount: string, unit: string): string => (amount === '0' ? '' : sign + amount + unit);
  const text =
    part(`${seconds / 3600n}`, 'H') +
    part(`${(seconds / 60n) % 60n}`, 'M') +
    part(`${seconds % 60n}${`.${pad(size % NANOS_PER_SECOND, 9)}`.replace(/\.?0*$/, '')}`, 'S');
  return `PT${text || '0S'}`;
}

function period(input: DataInput): string {
  const parts = ['Y', 'M', 'D'].map((unit) => `${input.readInt()}${unit}`);
  return `P${parts.filter((part) => part[0] !== '0').join('') || '0D'}`;
}
