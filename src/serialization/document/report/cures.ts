// The way out of each guess, as data that the library and the command line put in their own words. A cure that is
// pasted must give what was meant, so it repeats the guess only where the stream does not speak against that.

import { describe, isPlainObject } from '../../../base/arguments.js';
import { quote } from '../../../base/escape.js';
import type { Cure, OtherValue, Statement, WantedKind } from '../../converters/writer.js';
import { STRING } from '../../model/java-class.js';
import { isCollection, JavaEnum, JavaObject, unwrapped } from '../../model/java-values.js';
import { isConcrete } from '../../write/classes.js';
import { nameText, valueText } from '../../write/wording.js';
import { isOfKind } from '../classes/kinds.js';
import { inCaseOf } from '../classes/letter-case.js';
import { JsonObject, Literal } from '../classes/literals.js';
import { innermost, type Sample } from '../classes/sample.js';
import { scalarLike } from '../classes/scalars.js';
import type { Shape } from '../classes/shape.js';
import { asClassOf, ifWritable } from '../classes/write-as.js';
import { storeOf } from '../layouts/stores.js';
import { javaClassAt } from '../open/nodes.js';

/** A value whose class has been guessed. */
export interface Guess {
  readonly value: unknown;
  readonly className: string;
  readonly form: 'enum' | 'object' | 'other';
  readonly isKey: boolean;
}

export function shown(value: unknown): string {
  if (value instanceof JsonObject) return 'this JSON object';
  if (!(value instanceof Literal)) return valueText(value);
  return value.form === 'number' ? value.text.slice(0, 200) : quote(value.text);
}

function statementOf({ value, className, form, isKey }: Guess): Statement {
  const text = value instanceof Literal ? value.text : describe(value);
  const source = typeof value === 'object' && !(value instanceof Literal) ? 'value' : shown(value);
  const common = { className: nameText(className), source, text, isKey };
  if (form !== 'other') return { ...common, form };
  if (!isCollection(value) && !isPlainObject(value)) return { ...common, form: 'scalar' };
  return { ...common, form: isConcrete(className) ? 'collection' : 'copy' };
}

/** `shape` is what the stream has in the place. If it `isWeak`, the place may well hold any class. */
export function cureFor(guess: Guess, shape: Shape | undefined, isWeak: boolean): Cure {
  const statement = statementOf(guess);
  if (!shape?.isUniform || shape.classes.some(({ className }) => className === guess.className)) {
    return statement.form === 'scalar' && !isConcrete(guess.className) ? 'allow' : statement;
  }
  const { value } = guess;
  const model = innermost(shape.classes[0]);
  if (textOf(value) === 'null') return otherValue(guess, model.className, 'null');
  const converted = convertedFor(model, value, shape);
  if (isWeak) {
    const mayBeSlip = converted !== undefined && model.className !== STRING && isTextOrDate(value);
    if (!mayBeSlip) return statement;
  }
  const kind = kindFor(model, value);
  const example = exampleOf(converted ?? usualValueOf(model)) ?? recollected(kind, value);
  const cure = otherValue(guess, javaClassAt(model.node) ?? '', kind);
  if (!isWeak || !example) return { ...cure, example };
  // On weak evidence a plain value would be in doubt again, so the example states its class.
  const source = `new ${kind === 'constant' ? 'JavaEnum' : 'JavaValue'}('${cure.className}', ${example.source})`;
  return { ...cure, example: { ...example, source }, isLikely: true };
}

export function otherValue(guess: Guess, className: string, kind: WantedKind): OtherValue {
  return {
    form: 'other value',
    className: nameText(className),
    kind,
    otherwise: statementOf(guess),
    isLikely: false,
  };
}

/** JavaScript for a value like `value` that is written as the class of `model`, where a plain copy would not be. */
export function sourceAsClassOf(model: Sample, value: unknown, shape: Shape): string | undefined {
  if (!isCollection(value)) return exampleOf(convertedFor(model, value, shape))?.source;
  return recollected(kindFor(model, undefined), value)?.source;
}

const INTEGERS = /\.(Byte|Short|Integer|Long|BigInteger|AtomicInteger|AtomicLong)$/;

function kindFor(model: Sample, value: unknown): WantedKind {
  const { node, value: example, className } = model;
  if (example instanceof JavaObject) return 'like';
  if (example instanceof JavaEnum) return 'constant';
  // A collection of the right kind is here because its class has no room for it.
  if (!scalarLike(node, example) && (!storeOf(node) || isOfKind(value, model))) return 'unwritable';
  if (typeof example === 'boolean') return 'boolean';
  if (typeof example === 'string') return 'string';
  if (typeof example !== 'object') return INTEGERS.test(className) ? 'integer' : 'number';
  if (example instanceof Date) return 'date';
  if (example instanceof Map) return 'map';
  return example instanceof Set ? 'set' : 'list';
}

function isTextOrDate(value: unknown): boolean {
  return value instanceof Date || typeof (value instanceof Literal ? value.typed : value) === 'string';
}

function textOf(value: unknown): string | undefined {
  if (value instanceof Literal) return value.text;
  if (typeof value === 'string') return value;
  const isNumeric = typeof value === 'number' || typeof value === 'bigint';
  return isNumeric || typeof value === 'boolean' ? String(value) : undefined;
}

/** What the class of `model` makes of the text of `value`, as `Long` makes 4 of "4". */
function convertedFor(model: Sample, value: unknown, shape: Shape): unknown {
  for (const text of textsFor(model, value, shape)) {
    const decision = ifWritable(() => asClassOf(model, new Literal(text, 'text'), undefined));
    if (decision?.kind === 'scalar') return unwrapped(decision.scalar.typed);
  }
  return undefined;
}

function textsFor(model: Sample, value: unknown, shape: Shape): string[] {
  if (value instanceof Date) return textsOfDate(value);
  const text = textOf(value);
  if (text === undefined) return [];
  if (model.value instanceof JavaEnum) {
    const constants = shape.samples.flatMap((each) =>
      each.value instanceof JavaEnum ? each.value.name : [],
    );
    return [inCaseOf(constants, text)];
  }
  // A number may be milliseconds, and a string a day with no time.
  if (model.value instanceof Date) return textsOfDate(new Date(isTextOrDate(value) ? text : Number(text)));
  return [text];
}

const DAY = 86_400_000;

/** The instant, the local date and time, the day, the time of day, and the milliseconds. */
function textsOfDate(date: Date): string[] {
  const time = date.getTime();
  // `new Date('2024-12-24')` is midnight in UTC. Any other date is meant in the local zone.
  const local = new Date(time % DAY === 0 ? time : time - 60_000 * date.getTimezoneOffset());
  if (Number.isNaN(local.getTime())) return [];
  const [day, timeOfDay] = local.toISOString().slice(0, -1).split('T');
  return [date.toISOString(), `${day}T${timeOfDay}`, day, timeOfDay, String(time)];
}

/** A value of the stream shows the form that its class takes. Any text is a `String`, so that needs no example. */
function usualValueOf({ node, value }: Sample): unknown {
  return node?.kind === 'string' || !scalarLike(node, value) ? undefined : value;
}

export function exampleOf(value: unknown): OtherValue['example'] {
  if (value instanceof JavaEnum) return exampleOf(value.name);
  if (value instanceof Date) {
    const json = quote(String(value.toJSON()));
    return { source: `new Date(${json})`, json };
  }
  const text = textOf(value);
  if (text === undefined) return undefined;
  const json = typeof value === 'string' ? quote(text) : text;
  const needsBigint = typeof value === 'bigint' && !Number.isSafeInteger(Number(value));
  return { source: needsBigint ? `${json}n` : json, json };
}

/** The members of a collection, in one of another kind. */
function recollected(kind: WantedKind, value: unknown): OtherValue['example'] {
  if (kind === 'list' && value instanceof Set) return { source: '[...value]' };
  return kind === 'set' && Array.isArray(value) ? { source: 'new Set(value)' } : undefined;
}
