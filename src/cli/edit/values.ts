// From the text or JSON of an edit to the value that a place takes. It undoes what `dump --plain` does.

import { quote } from '../../base/escape.js';
import { BIG_DECIMAL, parseDecimal, rankDecimal } from '../../serialization/converters/big-numbers.js';
import { timeParser } from '../../serialization/converters/time-text.js';
import { Type } from '../../serialization/converters/time.js';
import { compareRanks, Refusal } from '../../serialization/converters/writer.js';
import type { ObjectDocument } from '../../serialization/document/object-document.js';
import { keyTextsOf } from '../../serialization/json/plain-shapes.js';
import { isInt } from '../../serialization/model/java-class.js';
import { JavaEnum, JavaObject, JavaValue } from '../../serialization/model/java-values.js';
import { kindOf } from '../../serialization/write/field-types.js';
import { Digits, type Json } from './json.js';
import { fieldSlot, itemSlots, type Slot } from './slots.js';

const refuse = (problem: string): Refusal => new Refusal(TypeError, problem);

/** As in `string` or `Map`. */
function kindAt({ sample, type }: Slot): string | undefined {
  if (sample === undefined) {
    return type === undefined
      ? undefined
      : kindOf(type.replace(/.*\.Atomic(Integer|Long|Boolean)$/, 'java.lang.$1'));
  }
  if (sample instanceof JavaEnum) return 'string';
  return typeof sample === 'object' ? (sample as object).constructor.name : typeof sample;
}

const isBytes = (kind: string | undefined): boolean => kind === 'Int8Array' || kind === 'Uint8Array';

/** `text` as the class that the place has. */
export function fromText(text: string, slot: Slot): unknown {
  const kind = kindAt(slot) ?? 'string';
  if (kind === 'string') return text;
  if (kind === 'Date') return toDate(text);
  if (kind === 'boolean' && /^(true|false)$/.test(text)) return text === 'true';
  if (kind === 'number' && /^(NaN|-?Infinity)$/.test(text)) return Number(text);
  if ((kind === 'number' || kind === 'bigint') && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) {
    return fromDigits(text, slot);
  }
  if (isBytes(kind) && /^[\da-f]*$/i.test(text) && text.length % 2 === 0) {
    return (kind === 'Int8Array' ? Int8Array : Uint8Array).from(Buffer.from(text, 'hex'));
  }
  const wanted =
    { boolean: 'true or false', number: 'a number', bigint: 'a number' }[kind] ??
    (isBytes(kind) ? 'pairs of hexadecimal digits' : undefined);
  throw refuse(
    wanted ? `it takes ${wanted}, not ${quote(text)}` : 'that has no form as text; give JSON with :=',
  );
}

/** With a zone, since the writer's is not known. */
function toDate(text: string): Date {
  const [seconds, nanos] = timeParser(Type.OffsetDateTime, 'date and time with a zone')(text).rank as [
    bigint,
    number,
  ];
  if (nanos % 1e6 !== 0) throw refuse('a Date has no digits past the millisecond');
  return new Date(1000 * Number(seconds) + nanos / 1e6);
}

/** No integer class is as large, and working out a huge power of ten would take long. */
const MAX_ZEROS = 10_000;

function fromDigits(text: string, slot: Slot): unknown {
  if (slot.type === BIG_DECIMAL.name || slot.type === 'java.time.Year') return text;
  const kind = kindAt(slot);
  const { sign, digits, scale } = parseDecimal(text);
  const whole = scale > 0 ? digits.slice(0, -scale) : digits + '0'.repeat(Math.min(-scale, MAX_ZEROS));
  const integer =
    -scale < MAX_ZEROS && (scale <= 0 || /^0*$/.test(digits.slice(-scale)))
      ? BigInt(sign) * BigInt(whole)
      : undefined;
  const number = Number(text);
  if (/^(float|double)$|Float$|Double/.test(slot.type ?? '')) {
    if (Number.isFinite(number) && (number !== 0 || sign === 0)) return number;
    throw refuse(`${text} is out of its range`);
  }
  if (kind === 'number' || kind === 'bigint') {
    if (integer === undefined) throw refuse(`it takes an integer, not ${text}`);
    return kind === 'number' && Number.isSafeInteger(number) ? number + 0 : integer;
  }
  if (/^-?\d+$/.test(text)) return isInt(number) ? number : integer;
  const isExact = Number.isFinite(number) && compareRanks(rankDecimal(number), rankDecimal(text)) === 0;
  return isExact ? new JavaValue('java.lang.Double', number) : new JavaValue(BIG_DECIMAL.name, text);
}

export function fromJson(json: Json, slot: Slot, document: ObjectDocument): unknown {
  const kind = kindAt(slot);
  if (json instanceof Digits) return fromDigits(json.text, slot);
  if (typeof json === 'string') {
    return kind === 'Date' || isBytes(kind) || (kind === 'number' && /^(NaN|-?Infinity)$/.test(json))
      ? fromText(json, slot)
      : json;
  }
  if (json instanceof Map) {
    return slot.sample instanceof JavaObject
      ? toObject(json, slot.sample as JavaObject, document)
      : toMap(json, slot.sample, slot.sample, document);
  }
  return Array.isArray(json) ? toList(json, slot, slot.sample, document) : json;
}

/** `owner` is the collection itself, or the object whose `contents` it is. */
function toList(json: Json[], slot: Slot, owner: unknown, document: ObjectDocument): unknown {
  const { sample } = slot;
  const kind = kindAt(slot) ?? '';
  if (sample instanceof Map && json.every((pair) => Array.isArray(pair) && pair.length === 2)) {
    const slots = [0, 1].map((side) => itemSlots(sample, owner, side));
    return distinct(
      new Map(
        (json as Json[][]).map(
          (pair) => pair.map((item, side) => fromJson(item, slots[side](-1), document)) as [unknown, unknown],
        ),
      ),
      json,
    );
  }
  if (/\d+Array$/.test(kind)) {
    const items = json.map((item) => fromJson(item, elementSlot(kind), document));
    return kind === 'Uint16Array' ? items.map(toChar) : items;
  }
  const declared = slot.type?.endsWith('[]') ? slot.type.slice(0, -2) : undefined;
  const slots =
    Array.isArray(sample) || sample instanceof Set
      ? itemSlots(sample, owner)
      : (): Slot => ({ type: declared });
  const items = json.map((item, i) => fromJson(item, slots(Array.isArray(sample) ? i : -1), document));
  return kind === 'Set' ? distinct(new Set(items), json) : items;
}

/** For an element of a typed array of this kind. */
export function elementSlot(kind: string): Slot {
  return { type: kind.startsWith('Float') ? 'double' : kind.startsWith('Big') ? 'long' : 'int' };
}

/** `dump` prints a `char[]` as numbers. */
export function toChar(item: unknown): unknown {
  return typeof item === 'number' && (item & 0xffff) === item ? String.fromCharCode(item) : item;
}

function distinct<T extends { size: number }>(collection: T, json: unknown[]): T {
  if (collection.size < json.length) throw refuse('it has a key twice; leave one out');
  return collection;
}

function toMap(
  json: Map<string, Json>,
  sample: unknown,
  owner: unknown,
  document: ObjectDocument,
): Map<unknown, unknown> {
  const old = sample instanceof Map ? sample : new Map<unknown, unknown>();
  const [keys, indices] = [[...old.keys()], new Map(keyTextsOf(old)?.map((text, i) => [text, i]))];
  const [keySlots, valueSlots] = [0, 1].map((side) => itemSlots(old, owner, side));
  const entries = Array.from(json, ([text, item]): [unknown, unknown] => {
    const index = indices.get(text) ?? -1;
    return [
      index < 0 ? fromText(text, keySlots(-1)) : keys[index],
      fromJson(item, valueSlots(index), document),
    ];
  });
  return distinct(new Map(entries), entries);
}

export function toContents(json: Json, owner: JavaObject, document: ObjectDocument): unknown {
  if (json instanceof Map) return toMap(json, owner.contents, owner, document);
  if (Array.isArray(json)) return toList(json, { sample: owner.contents }, owner, document);
  throw refuse('the contents of a collection are an object or an array');
}

/** An object of the class of `sample`. No field is taken over from that unasked. */
function toObject(json: Map<string, Json>, sample: JavaObject, document: ObjectDocument): JavaObject {
  const keys = Object.keys(sample.fields);
  const wrong = [...json.keys()].find((key) => !keys.includes(key)) ?? keys.find((key) => !json.has(key));
  if (wrong !== undefined || sample.annotations.length > 0) {
    const problem =
      wrong === undefined
        ? 'writes data of its own'
        : json.has(wrong)
          ? `has no field ${quote(wrong)}`
          : `needs its field ${quote(wrong)} too`;
    throw refuse(
      `class ${quote(sample.className)} ${problem}; give all of ${keys.map(quote).join(', ')}, or set them one by one`,
    );
  }
  const copy = document.copy(sample);
  for (const [key, item] of json) copy.fields[key] = fromJson(item, fieldSlot(copy, key), document);
  return copy;
}
