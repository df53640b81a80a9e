// JSON in which a number keeps its digits, and an object the order of its keys.

export class Digits {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Json = null | boolean | string | Digits | Json[] | Map<string, Json>;

const MAX_DEPTH = 200;

/** It throws a `SyntaxError`. */
export function parseJson(text: string): Json {
  JSON.parse(text);
  // Every string, key and number becomes a string whose first letter says which it was.
  const marked = text.replace(/"((?:[^"\\]+|\\.)*)"|-?\d[\d.eE+-]*/g, (number, string?: string) =>
    string === undefined ? `"n${number}"` : `"s${string}"`,
  );
  return unmarked(JSON.parse(marked), 0);
}

function unmarked(value: unknown, depth: number): Json {
  if (depth > MAX_DEPTH) throw new SyntaxError(`it nests more than ${MAX_DEPTH} deep`);
  if (typeof value === 'string') return value[0] === 'n' ? new Digits(value.slice(1)) : value.slice(1);
  if (typeof value !== 'object' || value === null) return value as boolean | null;
  if (Array.isArray(value)) return value.map((item) => unmarked(item, depth + 1));
  return new Map(Object.entries(value).map(([key, item]) => [key.slice(1), unmarked(item, depth + 1)]));
}
