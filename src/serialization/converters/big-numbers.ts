// BigInteger and BigDecimal.

import { hexDigits } from '../../base/bytes.js';
import { javaClass } from '../model/java-class.js';
import { type JavaObject, unwrapped } from '../model/java-values.js';
import { Sc, Tc } from '../model/protocol.js';
import { NUMBER } from './boxes.js';
import { type Converter, type ConverterContext, fieldsOf, ofFields } from './converter.js';
import { mustBe, parseText, type Rank, type Writer } from './writer.js';

/** Old JDKs cached four figures in fields, where these values say that they are not known. */
const UNKNOWN_FIGURES = { bitCount: -1, bitLength: -1, firstNonzeroByteNum: -2, lowestSetBit: -2 };

export const BIG_INTEGER = javaClass(
  'java.math.BigInteger',
  -8287574255936472291n,
  Sc.Custom,
  [...Object.keys(UNKNOWN_FIGURES).map((name) => [name, 'I'] as const), ['signum', 'I'], ['magnitude', '[B']],
  NUMBER,
);

export const BIG_DECIMAL = javaClass(
  'java.math.BigDecimal',
  6108874887143696463n,
  Sc.Custom,
  Object.entries({ scale: 'I', intVal: 'Ljava/math/BigInteger;' }),
  NUMBER,
);

/** V8's largest bigint has 2^30 bits. */
const MAX_BIGINT_BYTES = 2 ** 26;

/** Writing a bigint in decimal takes more than linear time, so a longer BigDecimal stays a JavaObject. */
const MAX_DECIMAL_BITS = 2 ** 19;

function bigInteger(
  { signum, magnitude }: JavaObject['fields'],
  context: ConverterContext,
): bigint | undefined {
  if (!(magnitude instanceof Int8Array) || (signum !== -1 && signum !== 0 && signum !== 1)) return undefined;
  if (magnitude.length > MAX_BIGINT_BYTES || !context.afford(magnitude.length)) return undefined;
  // Parsing hexadecimal is linear, and shifting byte by byte is not.
  const value = BigInt(`0x0${hexDigits(magnitude)}`);
  if ((value === 0n) !== (signum === 0)) return undefined;
  return signum < 0 ? -value : value;
}

/** `BigDecimal.toString()`. It turns to an exponent where zeros would pile up, so a huge scale costs nothing. */
function bigDecimal(fields: JavaObject['fields'], context: ConverterContext): string | undefined {
  const { scale } = fields;
  const intVal = unwrapped(fields.intVal);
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

export const BIG_NUMBERS: Readonly<Record<string, Converter>> = {
  [BIG_INTEGER.name]: ofFields(fieldsOf(BIG_INTEGER), bigInteger),
  [BIG_DECIMAL.name]: ofFields(fieldsOf(BIG_DECIMAL), bigDecimal),
};

function toBigInt(value: unknown): bigint {
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return BigInt(value as bigint | number);
  throw mustBe(
    'a bigint or a safe integer, for a BigInteger',
    value,
    typeof value === 'number' ? RangeError : TypeError,
  );
}

function magnitudeOf(value: bigint): Int8Array {
  const digits = value === 0n ? '' : (value < 0n ? -value : value).toString(16);
  const even = digits.length % 2 === 0 ? digits : `0${digits}`;
  return new Int8Array(even.length / 2).map((_, i) => parseInt(even.slice(2 * i, 2 * i + 2), 16));
}

/** As `new BigDecimal(String)` reads it. A number stands for the text that JavaScript gives it. */
export function parseDecimal(value: unknown): { sign: number; digits: string; scale: number } {
  const text = typeof value === 'number' || typeof value === 'bigint' ? String(value) : value;
  const pattern = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;
  const [sign, whole, fraction = '', exponent = '0'] = parseText(text, pattern, 'BigDecimal', '19.90');
  const scale = fraction.length - Number(exponent);
  if ((scale | 0) !== scale) throw mustBe('a BigDecimal whose scale is an int', value, RangeError);
  const digits = (whole + fraction).replace(/^0+/, '');
  return { sign: digits === '' ? 0 : sign === '-' ? -1 : 1, digits, scale };
}

/** No power of ten is worked out, since a scale may be in the billions. */
export function rankDecimal(value: unknown): Rank {
  const { sign, digits, scale } = parseDecimal(value);
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  const significant = digits.slice(0, end);
  // Among negative numbers, greater digits and more of them come first.
  const order = sign < 0 ? `${significant.replace(/\d/g, (digit) => `${9 - Number(digit)}`)}~` : significant;
  return [sign, sign * (digits.length - scale) + 0, order];
}

export function bigNumberWriters(): Writer[] {
  return [
    {
      name: BIG_INTEGER.name,
      type: BIG_INTEGER,
      rank: (value) => [toBigInt(value)],
      write(value, sink) {
        const integer = toBigInt(value);
        for (const figure of Object.values(UNKNOWN_FIGURES)) sink.out.writeInt(figure);
        sink.out.writeInt(integer < 0n ? -1 : integer > 0n ? 1 : 0);
        sink.part(magnitudeOf(integer));
        sink.out.writeByte(Tc.EndBlockData);
      },
    },
    {
      name: BIG_DECIMAL.name,
      type: BIG_DECIMAL,
      rank: rankDecimal,
      identify: (value) => Object.values(parseDecimal(value)),
      write(value, sink) {
        const { sign, digits, scale } = parseDecimal(value);
        sink.out.writeInt(scale);
        sink.part(BigInt(sign) * BigInt(digits), BIG_INTEGER.name);
        sink.out.writeByte(Tc.EndBlockData);
      },
    },
  ];
}
