// The JDK's boxes, numbers, string builders, UUID and Date.

import { dataViewOf, i32At } from '../../format/cursor.js';
import { unitsToString } from '../../base/unit-list.js';
import type { JavaObject } from '../java-values.js';
import { type Converter, type ConverterContext, isBlockOf, isCount, onlyFields } from './converter.js';

/** V8's largest bigint has 2^30 bits. */
const MAX_BIGINT_BYTES = 2 ** 26;

/** Writing a bigint in decimal takes more than linear time, so a longer BigDecimal stays a JavaObject. */
const MAX_DECIMAL_BITS = 2 ** 19;

const HEX_DIGITS = Uint16Array.from('0123456789abcdef', (digit) => digit.charCodeAt(0));

/** A converter for a class that has these fields and writes nothing else. */
function plain(
  names: string[],
  convert: (fields: JavaObject['fields'], context: ConverterContext) => unknown,
): Converter {
  return {
    accepts: onlyFields(...names),
    convert: ({ fields, annotations }, context) =>
      annotations.length === 0 ? convert(fields, context) : undefined,
  };
}

function box(typeCode: string): Converter {
  return {
    ...plain(['value'], (fields) => fields.value),
    accepts: (descriptor) => descriptor.fields[0]?.typeCode === typeCode && onlyFields('value')(descriptor),
  };
}

function builderText(chars: unknown, count: unknown, context: ConverterContext): string | undefined {
  const isWhole = chars instanceof Uint16Array && isCount(count, Math.min(chars.length, 2 ** 28));
  return isWhole && context.afford(count) ? unitsToString(chars.subarray(0, count)) : undefined;
}

function bigInteger(
  { signum, magnitude }: JavaObject['fields'],
  context: ConverterContext,
): bigint | undefined {
  if (!(magnitude instanceof Int8Array) || (signum !== -1 && signum !== 0 && signum !== 1)) return undefined;
  if (magnitude.length > MAX_BIGINT_BYTES || !context.afford(magnitude.length)) return undefined;
  // Parsing hexadecimal is linear, and shifting byte by byte is not.
  const digits = new Uint16Array(2 * magnitude.length);
  magnitude.forEach((byte, i) => {
    digits[2 * i] = HEX_DIGITS[(byte >> 4) & 0xf];
    digits[2 * i + 1] = HEX_DIGITS[byte & 0xf];
  });
  const value = BigInt(`0x0${unitsToString(digits)}`);
  if ((value === 0n) !== (signum === 0)) return undefined;
  return signum < 0 ? -value : value;
}

/** `BigDecimal.toString()`. It turns to an exponent where zeros would pile up, so a huge scale costs nothing. */
function bigDecimal({ intVal, scale }: JavaObject['fields'], context: ConverterContext): string | undefined {
  if (typeof intVal !== 'bigint' || typeof scale !== 'number' || !Number.isInteger(scale)) return undefined;
  // Many decimals may share one integer, so its size is found and paid for before any work is done on it.
  let bits = 64;
  for (; BigInt.asIntN(bits, intVal) !== intVal; bits *= 2) {
    if (bits >= MAX_DECIMAL_BITS || !context.afford(bits / 4)) return undefined;
  }
  const sign = intVal < 0n ? '-' : '';
  const digits = intVal.toString().slice(sign.length);
  const exponent = digits.length - 1 - scale;
  if (scale === 0) return sign + digits;
  if (scale > 0 && exponent >= -6) {
    const padded = digits.padStart(scale + 1, '0');
    return `${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`;
  }
  const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
  return `${sign}${digits[0]}${fraction}E${exponent > 0 ? '+' : ''}${exponent}`;
}

function uuid({ mostSigBits, leastSigBits }: JavaObject['fields']): string | undefined {
  if (typeof mostSigBits !== 'bigint' || typeof leastSigBits !== 'bigint') return undefined;
  const digits = [mostSigBits, leastSigBits].map((half) =>
    BigInt.asUintN(64, half).toString(16).padStart(16, '0'),
  );
  return digits.join('').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

/** A time outside JavaScript's range of about 275,000 years stays a JavaObject. */
function date({ annotations }: JavaObject): Date | undefined {
  if (annotations.length !== 1 || !isBlockOf(annotations[0], 8)) return undefined;
  const value = new Date(Number(dataViewOf(annotations[0]).getBigInt64(0)));
  return Number.isNaN(value.getTime()) ? undefined : value;
}

export const SCALARS: Readonly<Record<string, Converter>> = {
  'java.lang.Boolean': box('Z'),
  'java.lang.Byte': box('B'),
  'java.lang.Short': box('S'),
  'java.lang.Character': box('C'),
  'java.lang.Integer': box('I'),
  'java.lang.Long': box('J'),
  'java.lang.Float': box('F'),
  'java.lang.Double': box('D'),
  'java.lang.StringBuffer': plain(['count', 'shared', 'value'], ({ value, count }, context) =>
    builderText(value, count, context),
  ),
  'java.lang.StringBuilder': {
    accepts: onlyFields(),
    convert: ({ annotations }, context) =>
      annotations.length === 2 && isBlockOf(annotations[0], 4)
        ? builderText(annotations[1], i32At(annotations[0], 0), context)
        : undefined,
  },
  'java.math.BigInteger': plain(
    ['bitCount', 'bitLength', 'firstNonzeroByteNum', 'lowestSetBit', 'signum', 'magnitude'],
    bigInteger,
  ),
  'java.math.BigDecimal': plain(['scale', 'intVal'], bigDecimal),
  'java.util.UUID': plain(['leastSigBits', 'mostSigBits'], uuid),
  'java.util.Date': { accepts: onlyFields(), convert: date },
};
