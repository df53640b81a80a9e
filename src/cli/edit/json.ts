// JSON in which a number keeps its digits, and an object the order of its keys.

import { JsonArray, JsonObject, Literal } from '../../serialization/document/literals.js';

const MAX_DEPTH = 200;

/** It throws a `SyntaxError`. */
export function parseJson(text: string): unknown {
  JSON.parse(text);
  // Every string, key and number becomes a string whose first letter says which it was.
  const marked = text.replace(/"((?:[^"\\]+|\\.)*)"|-?\d[\d.eE+-]*/g, (number, string?: string) =>
    string === undefined ? `"n${number}"` : `"s${string}"`,
  );
  return unmarked(JSON.parse(marked), 0);
}

function unmarked(value: unknown, depth: number): unknown {
  if (depth > MAX_DEPTH) throw new SyntaxError(`it nests more than ${MAX_DEPTH} deep`);
  if (typeof value === 'string') return new Literal(value.slice(1), value[0] === 'n' ? 'number' : 'string');
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return JsonArray.from(value, (item) => unmarked(item, depth + 1));
  return new JsonObject(
    Object.entries(value).map(([key, item]) => [key.slice(1), unmarked(item, depth + 1)]),
  );
}
