// The values of edits, as they are typed. Each stays text until its place says which class reads it.

import { JavaEnum, JavaValue } from '../../model/java-values.js';
import { JsonArray, JsonObject, Literal } from '../classes/literals.js';
import { enumOf } from '../classes/scalars.js';
import { PointerRefusal } from './faults.js';

const MAX_JSON_DEPTH = 200;

/** Bare text, which can be of any kind. */
export function textValue(text: string): unknown {
  return new Literal(text, 'text');
}

/** The constant of this enum that a typed value names. */
export function statedEnum(className: string, value: unknown): unknown {
  return enumOf(className, value);
}

const STRING_OR_NUMBER = /"((?:[^"\\]+|\\.)*)"|-?\d[\d.eE+-]*/g;

/** JSON in which a number keeps its digits, and an object the order of its keys. It throws a `SyntaxError`. */
export function parseJson(text: string): unknown {
  checkJson(text);
  // Every string, key and number becomes a string whose first letter says which it was.
  const marked = text.replace(STRING_OR_NUMBER, (number, string?: string) =>
    string === undefined ? `"n${number}"` : `"s${string}"`,
  );
  return unmarked(JSON.parse(marked), 0);
}

function checkJson(text: string): void {
  JSON.parse(text);
}

function unmarked(value: unknown, depth: number): unknown {
  if (depth > MAX_JSON_DEPTH) throw new SyntaxError(`it nests more than ${MAX_JSON_DEPTH} deep`);
  if (typeof value === 'string') return new Literal(value.slice(1), value[0] === 'n' ? 'number' : 'string');
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return JsonArray.from(value, (item) => unmarked(item, depth + 1));
  return new JsonObject(
    Object.entries(value).map(([key, item]) => [key.slice(1), unmarked(item, depth + 1)]),
  );
}

/** `value`, for a place that has no class to choose. */
export function unstated(value: unknown): unknown {
  if (value instanceof JavaValue || value instanceof JavaEnum) {
    throw new PointerRefusal({ kind: 'no-class-to-choose' });
  }
  return value;
}
