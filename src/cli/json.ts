// Writes deserialized values as JSON, with no recursion, in output that is linear in the input.

import { jsonString } from '../base/escape.js';
import { JavaEnum } from '../serialization/index.js';
import { Literal, Shape, shapeOf, SHORT } from './json-shapes.js';

/** Indentation stops growing here, or deep nesting would make the output quadratic. */
const MAX_INDENT = 32;

/** A string is escaped in pieces of this size, as its escaped form could be too long for a string. */
const PIECE = 1 << 20;

interface Level {
  readonly shape: Shape;
  /** What goes before each member, and before the closing bracket. */
  readonly gap: string;
  readonly closingGap: string;
  next: number;
}

export function* toJson(items: unknown[]): Iterable<string> {
  const shared = findShared(items);
  const ids = new Map<unknown, number>();
  const levels: Level[] = [];

  function* open(value: unknown): Generator<string, void, void> {
    const isShared = mayBeShared(value) && shared.has(value);
    if (isShared && ids.has(value)) return yield `{"$ref": ${ids.get(value)}}`;
    let shape = shapeOf(value, isShared);
    if (!shape) return yield* literal(value);
    if (isShared) {
      ids.set(value, ids.size + 1);
      shape = new Shape(['$id', ...(shape.keys ?? [])], [ids.size, ...Array.from(shape.members)]);
    }
    const line = (depth: number): string => `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}`;
    const [gap, closingGap] = fitsOneLine(shape) ? ['', ''] : [line(levels.length + 1), line(levels.length)];
    levels.push({ shape, gap, closingGap, next: 0 });
    yield shape.keys ? '{' : '[';
  }

  yield* open(items);
  for (let level; (level = levels.at(-1));) {
    const { keys, members } = level.shape;
    const i = level.next++;
    if (i < members.length) {
      yield (i > 0 ? `,${level.gap || ' '}` : level.gap) + (keys ? `${jsonString(keys[i])}: ` : '');
      yield* open(members[i]);
    } else {
      levels.pop();
      yield level.closingGap + (keys ? '}' : ']');
    }
  }
  yield '\n';
}

/** Small values read better where they stand than behind a reference. */
function mayBeShared(value: unknown): boolean {
  if (typeof value === 'string') return value.length > SHORT;
  if (typeof value === 'bigint') return BigInt.asIntN(SHORT, value) !== value;
  if (value instanceof Shape || value instanceof Literal || value instanceof JavaEnum) return false;
  return typeof value === 'object' && value !== null;
}

function findShared(root: unknown): Set<unknown> {
  const seen = new Set<unknown>();
  const shared = new Set<unknown>();
  const pending = [root];
  while (pending.length > 0) {
    const value = pending.pop();
    if (mayBeShared(value)) (seen.has(value) ? shared : seen).add(value);
    if (typeof value !== 'object' || ArrayBuffer.isView(value) || shared.has(value)) continue;
    const members = shapeOf(value, false)?.members ?? [];
    for (let i = 0; i < members.length; i++) pending.push(members[i]);
  }
  return shared;
}

function fitsOneLine({ members }: Shape): boolean {
  const isSimple = (value: unknown): boolean =>
    typeof value !== 'object' || value === null || value instanceof Literal;
  return ArrayBuffer.isView(members) || (members.length <= 2 && Array.from(members).every(isSimple));
}

function* literal(value: unknown): Generator<string, void, void> {
  const text = value instanceof Literal ? value.text : value;
  if (typeof text !== 'string') return yield JSON.stringify(text);
  // A pair that is split between pieces comes out as two escapes, which JSON joins again.
  yield '"';
  for (let at = 0; at < text.length; at += PIECE) yield jsonString(text.slice(at, at + PIECE)).slice(1, -1);
  yield '"';
}
