// Writes deserialized values as JSON, with no recursion, in output that is linear in the input.

import { checkOptions, toFlag } from '../../base/arguments.js';
import { hexDigits } from '../../base/bytes.js';
import { jsonString } from '../../base/escape.js';
import { JavaEnum } from '../model/java-values.js';
import { plainShapeOf, simplified } from './plain-shapes.js';
import { Hex, Literal, Shape, shapeOf, SHORT } from './shapes.js';

export interface JsonOptions {
  /** For reading and for `jq`: give up Java's types. */
  readonly plain?: boolean;
}

/** What `cesu8str dump` prints for `value`, without the last line end. */
export function toJson(value: unknown, options?: JsonOptions): string {
  checkOptions(options);
  const writer = new JsonWriter(toFlag('plain', options?.plain));
  writer.survey(value);
  return [...writer.write(value, 0)].join('');
}

/** Indentation stops growing here, or deep nesting would make the output quadratic. */
const MAX_INDENT = 32;

/** Output comes in pieces of about this size. A long string is escaped in parts, as it could grow too long. */
const PIECE = 1 << 20;

/** In plain JSON a value is repeated if it has at most this many members, at any depth, each with a short text. */
const MAX_REPEATED_MEMBERS = 32;

/** With `nCopies` or a shared array, a few bytes make a million repeats. Past this many, all stay references. */
const maxRepeats = (distinct: number): number => 10_000 + 16 * distinct;

interface Level {
  readonly shape: Shape;
  /** What goes before each member, and before the closing bracket. */
  readonly gap: string;
  readonly closingGap: string;
  next: number;
}

export function lineAt(depth: number): string {
  return `\n${'  '.repeat(Math.min(depth, MAX_INDENT))}`;
}

export class JsonWriter {
  readonly #isPlain: boolean;
  /** The values that occur more than once, with the id of each that has been written. */
  #shared = new Map<unknown, number>();
  #lastId = 0;

  constructor(isPlain: boolean) {
    this.#isPlain = isPlain;
  }

  /** Finds what is shared within `root`, whose parts are to be written next. Ids go on from the last survey's. */
  survey(root: unknown): void {
    const seen = new Set<unknown>();
    const shared = (this.#shared = new Map<unknown, number>());
    const pending = [root];
    let repeats = 0;
    while (pending.length > 0) {
      const value = this.#simplified(pending.pop());
      if (mayBeShared(value)) {
        if (seen.has(value)) {
          shared.set(value, 0);
          repeats++;
          continue;
        }
        seen.add(value);
      }
      const members = this.#membersOf(value);
      for (let i = 0; i < members.length; i++) {
        if (typeof members[i] === 'object' || mayBeShared(members[i])) pending.push(members[i]);
      }
    }
    const large = new Set<unknown>();
    if (this.#isPlain && repeats <= maxRepeats(seen.size)) {
      for (const value of shared.keys()) if (this.#isSmall(value, large)) shared.delete(value);
    }
  }

  /** The text of `root`, which stands `depth` levels deep. */
  *write(root: unknown, depth: number): Iterable<string> {
    const levels: Level[] = [];
    let text = '';
    for (let value = root; ;) {
      const form = this.#formOf(this.#simplified(value));
      if (form instanceof Shape) {
        const level = depth + levels.length;
        const [gap, closingGap] = this.#fitsOneLine(form.members)
          ? ['', '']
          : [lineAt(level + 1), lineAt(level)];
        levels.push({ shape: form, gap, closingGap, next: 0 });
        text += form.keys ? '{' : '[';
      } else if (form.isBare) text += form.text;
      else if (!(form instanceof Hex) && form.text.length <= PIECE) text += jsonString(form.text);
      else {
        yield `${text}"`;
        yield* piecesOf(form);
        text = '"';
      }

      let level;
      while ((level = levels.at(-1)) && level.next === level.shape.members.length) {
        text += level.closingGap + (level.shape.keys ? '}' : ']');
        levels.pop();
      }
      if (!level || text.length >= PIECE / 16) {
        yield text;
        text = '';
      }
      if (!level) return;
      const { keys, members } = level.shape;
      const i = level.next++;
      text += (i > 0 ? `,${level.gap || ' '}` : level.gap) + (keys ? `${jsonString(keys[i])}: ` : '');
      value = members[i];
    }
  }

  #fitsOneLine(members: ArrayLike<unknown>): boolean {
    const isSimple = (member: unknown): boolean => {
      const value = this.#simplified(member);
      return typeof value !== 'object' || value === null || value instanceof Literal;
    };
    return ArrayBuffer.isView(members) || (members.length <= 2 && Array.from(members).every(isSimple));
  }

  #simplified(value: unknown): unknown {
    return this.#isPlain ? simplified(value) : value;
  }

  #shapeOf(value: unknown, isShared: boolean): Shape | Literal | null {
    return this.#isPlain ? plainShapeOf(value, isShared) : shapeOf(value, isShared);
  }

  /** Those that may hold further values. */
  #membersOf(value: unknown): ArrayLike<unknown> {
    const shape = typeof value !== 'object' || ArrayBuffer.isView(value) ? null : this.#shapeOf(value, false);
    return shape instanceof Shape ? shape.members : [];
  }

  #formOf(value: unknown): Shape | Literal {
    const id = mayBeShared(value) ? this.#shared.get(value) : undefined;
    if (id) return new Literal(`{"$ref": ${id}}`, true);
    const shape = this.#shapeOf(value, id !== undefined);
    if (shape instanceof Shape && id !== undefined) {
      this.#shared.set(value, ++this.#lastId);
      return new Shape(['$id', ...(shape.keys ?? [])], [this.#lastId, ...Array.from(shape.members)]);
    }
    if (shape) return shape;
    if (value instanceof Literal) return value;
    return typeof value === 'string' ? new Literal(value) : new Literal(JSON.stringify(value ?? null), true);
  }

  /** A cycle is never small. `large` keeps a value with many members from being counted again for each that holds it. */
  #isSmall(root: unknown, large: Set<unknown>): boolean {
    const pending = [root];
    for (let room = MAX_REPEATED_MEMBERS; pending.length > 0;) {
      const value = simplified(pending.pop());
      if (large.has(value) || (typeof value !== 'object' && mayBeShared(value))) return false;
      const members = this.#membersOf(value);
      const size = ArrayBuffer.isView(value) ? (value as Int8Array).length : members.length;
      if (size > MAX_REPEATED_MEMBERS) large.add(value);
      if ((room -= size) < 0) return false;
      pending.push(...Array.from(members));
    }
    return true;
  }
}

/** Small values read better where they stand than behind a reference. */
function mayBeShared(value: unknown): boolean {
  if (typeof value === 'string') return value.length > SHORT;
  if (typeof value === 'bigint') return BigInt.asIntN(SHORT, value) !== value;
  if (value instanceof Shape || value instanceof Literal || value instanceof JavaEnum) return false;
  return typeof value === 'object' && value !== null;
}

/** A pair that is split between pieces comes out as two escapes, which JSON joins again. */
function* piecesOf(literal: Literal): Iterable<string> {
  const { length } = literal instanceof Hex ? literal.bytes : literal.text;
  for (let at = 0; at < length; at += PIECE) {
    yield literal instanceof Hex
      ? hexDigits(literal.bytes.subarray(at, at + PIECE))
      : jsonString(literal.text.slice(at, at + PIECE)).slice(1, -1);
  }
}
