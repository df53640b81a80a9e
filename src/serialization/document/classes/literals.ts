// Text that stands for a value of whichever class its place has: a key of a plain object, or what was typed on the
// command line. Reading it undoes what `dump --plain` does.

import { fromHexDigits } from '../../../base/bytes.js';
import { quote } from '../../../base/escape.js';
import { BIG_DECIMAL, parseDecimal, rankDecimal } from '../../converters/big-numbers.js';
import { timeParser } from '../../converters/time-text.js';
import { Type } from '../../converters/time.js';
import { compareRanks, Refusal } from '../../converters/writer.js';
import { isInt } from '../../model/java-class.js';
import { JavaValue } from '../../model/java-values.js';
import { primitiveElementOf, writerOf } from '../../write/classes.js';
import { kindOf } from '../../write/field-types.js';
import { StandIn } from '../../write/keys.js';

export class Literal extends StandIn {
  readonly text: string;
  /** Bare `text` can be of any kind, and the `key` of a plain object of any scalar's. The other two forms are JSON's. */
  readonly form: 'text' | 'key' | 'string' | 'number';

  constructor(text: string, form: Literal['form']) {
    super();
    this.text = text;
    this.form = form;
  }

  /** Where nothing gives it a class. A number keeps every digit. */
  get typed(): unknown {
    const { text } = this;
    if (this.form !== 'number') return text;
    const number = Number(text);
    if (/^-?\d+$/.test(text)) return isInt(number) ? number : BigInt(text);
    const isExact = Number.isFinite(number) && compareRanks(rankDecimal(number), rankDecimal(text)) === 0;
    return isExact ? new JavaValue('java.lang.Double', number) : new JavaValue(BIG_DECIMAL.name, text);
  }
}

/** A JSON object, whose keys keep their order; and a JSON array, which may hold the entries of a map. */
export class JsonObject extends Map<string, unknown> {}
export class JsonArray extends Array<unknown> {}

/** Whether `value` is a JSON array of pairs, as `dump` prints some maps. */
export function isEntries(value: unknown): value is JsonArray {
  return value instanceof JsonArray && value.every((item) => Array.isArray(item) && item.length === 2);
}

export const NO_NUMBER = /^(NaN|-?Infinity)$/;

const refuse = (problem: string): Refusal => new Refusal(TypeError, problem);

export const needsJson = (): Refusal => refuse('that has no form as text; give JSON with :=');

/** `value` with its literals read for a scalar class, a primitive type or an array of one. */
export function readAs(type: string, value: unknown): unknown {
  if (!(value instanceof Literal || value instanceof JsonArray)) return value;
  const name = writerOf(type)?.readsAs ?? type;
  if (value instanceof JsonArray) {
    return Array.from(value, (item) => readElement(primitiveElementOf(name) ?? '', item));
  }
  return readLiteral(name, value);
}

const DECIMAL_NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function readLiteral(type: string, { text, form }: Literal): unknown {
  const kind = kindOf(type) ?? 'string';
  if (kind === 'number' || kind === 'bigint') {
    if (kind === 'number' && NO_NUMBER.test(text)) return Number(text);
    if (form === 'string') return text;
    if (DECIMAL_NUMBER.test(text)) return toNumber(text, type, kind);
    throw refuse(`it takes a number, not ${quote(text)}`);
  }
  // A JSON number or string stays one, so that the writer of the class refuses it if it is of the wrong kind.
  if (form === 'number') return type === BIG_DECIMAL.name || type === 'java.time.Year' ? text : Number(text);
  if (kind === 'Date') return toDate(text);
  if (kind === 'Int8Array') return toBytes(text);
  if (kind === 'string' || form === 'string') return text;
  if (kind !== 'boolean') throw needsJson();
  if (text === 'true' || text === 'false') return text === 'true';
  throw refuse(`it takes true or false, not ${quote(text)}`);
}

function toBytes(text: string): Uint8Array {
  if (/^[\da-f]*$/i.test(text) && text.length % 2 === 0) return fromHexDigits(text);
  throw refuse(`it takes pairs of hexadecimal digits, not ${quote(text)}`);
}

/** `dump` prints a `char[]` as numbers. */
export function readElement(type: string, item: unknown): unknown {
  if (type !== 'char' || !(item instanceof Literal) || item.form === 'string') return readAs(type, item);
  const code = readAs('int', item) as number;
  return (code & 0xffff) === code ? String.fromCharCode(code) : code;
}

/** With a zone, since the writer's is not known. */
function toDate(text: string): Date {
  const parse = timeParser(Type.OffsetDateTime, 'date and time with a zone');
  const [seconds, nanos] = parse(text).rank as [bigint, number];
  if (nanos % 1e6 !== 0) throw refuse('a Date has no digits past the millisecond');
  return new Date(1000 * Number(seconds) + nanos / 1e6);
}

/** No integer class is as large, and working out a huge power of ten would take long. */
const MAX_ZEROS = 10_000;

const FRACTIONS = ['float', 'double', 'java.lang.Float', 'java.lang.Double'];

function toNumber(text: string, type: string, kind: 'number' | 'bigint'): number | bigint {
  const { sign, digits, scale } = parseDecimal(text);
  const number = Number(text);
  if (FRACTIONS.includes(type)) {
    if (Number.isFinite(number) && (number !== 0 || sign === 0)) return number;
    throw refuse(`${text} is out of its range`);
  }
  const hasFraction = scale > 0 && !/^0*$/.test(digits.slice(-scale));
  if (hasFraction || -scale >= MAX_ZEROS) throw refuse(`it takes an integer, not ${text}`);
  // Adding 0 makes 0 of -0.
  if (kind === 'number' && Number.isSafeInteger(number)) return number + 0;
  return BigInt(sign) * BigInt(scale > 0 ? digits.slice(0, -scale) : digits + '0'.repeat(-scale));
}
