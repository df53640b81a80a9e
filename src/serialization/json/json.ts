// Writes deserialized values as JSON, with no recursion, in output that is linear in the input.

import { hexDigits } from '../../base/bytes.js';
import { jsonString } from '../../base/escape.js';
import { areSameItems } from '../model/members.js';
import { TextKeys } from '../../format/text-keys.js';
import { Forms, type JsonOptions } from './forms.js';
import { Hex, Verbatim, JsonShape, SHORT } from './shapes.js';
import { findShared } from './survey.js';

/**
 * What `cesu8str dump` prints for `value`, without the last line end.
 *
 * @example
 * toJson(new Map([['visits', 3n]]), { plain: true }); // → '{"visits": 3}'
 */
export function toJson(value: unknown, options?: JsonOptions): string {
  const writer = new JsonWriter(options);
  writer.survey(value);
  return [...writer.write(value, 0)].join('');
}

/** Indentation stops growing here, or deep nesting would make the output quadratic. */
const MAX_INDENT = 32;

/** A long string is escaped in parts of this size, as it could grow too long. Other output comes in smaller pieces. */
const PIECE = 1 << 20;

const lines: string[] = [];

export function lineAt(depth: number): string {
  const indent = Math.min(depth, MAX_INDENT);
  return (lines[indent] ??= `\n${'  '.repeat(indent)}`);
}

/** What goes before each member of a shape. Objects of one class have the same, so the last for each depth is kept. */
interface Leads {
  readonly keys: readonly string[] | null;
  readonly isOneLine: boolean;
  /** For an array, there is the first and then the one for all others. */
  readonly texts: readonly string[];
  readonly closing: string;
}

/** A shape with more keys than this is no object of a class, and its leads are made one by one. */
const MAX_KEPT_KEYS = 64;

interface Level {
  readonly shape: JsonShape;
  readonly leads: Leads;
  next: number;
}

export class JsonWriter {
  readonly forms: Forms;
  /** The values that occur more than once, with the id of each that has been written. */
  #shared = new Map<unknown, number>();
  #keys = new TextKeys();
  #lastId = 0;
  readonly #leads: Leads[] = [];
  readonly #isOneLine: boolean;

  constructor(options: JsonOptions | undefined, isOneLine = false) {
    this.#isOneLine = isOneLine;
    this.forms = new Forms(options);
  }

  /** Finds what is shared within `root`, whose parts are to be written next. Ids go on from the last survey's. */
  survey(root: unknown): void {
    this.#keys = new TextKeys();
    this.#shared = findShared(root, this.forms, this.#keys);
  }

  /** The text of `root`, which stands `depth` levels deep. */
  *write(root: unknown, depth: number): Iterable<string> {
    const top: Leads = { keys: null, isOneLine: true, texts: [''], closing: '' };
    const levels: Level[] = [{ shape: new JsonShape(null, [root]), leads: top, next: 0 }];
    while (levels.length > 0) {
      const [text, long] = this.#writePiece(levels, depth - 1);
      // Reading a character joins the parts, which can then be collected young.
      if (text.charCodeAt(0) > 0) yield text;
      if (long) yield* this.#partsOf(long);
    }
  }

  /** It stops early at a long string, which it gives too. */
  #writePiece(levels: Level[], depth: number): [string, Verbatim?] {
    let text = '';
    while (levels.length > 0 && text.length < PIECE / 16) {
      const level = levels[levels.length - 1];
      const { shape, leads } = level;
      const i = level.next++;
      if (i === shape.members.length) {
        text += leads.closing;
        levels.pop();
        continue;
      }
      const { keys } = shape;
      text +=
        keys && leads.keys ? leads.texts[i] : leads.texts[i > 0 ? 1 : 0] + (keys ? this.#key(keys[i]) : '');
      const member = shape.members[i];
      if (typeof member === 'string' && member.length <= SHORT) text += jsonString(this.forms.text(member));
      else if (typeof member === 'number' && member !== 0 && Number.isFinite(member)) text += member;
      else {
        const form = this.#formOf(this.forms.simplified(member));
        if (form instanceof JsonShape) {
          text += form.keys ? '{' : '[';
          levels.push({ shape: form, leads: this.#leadsOf(form, depth + levels.length), next: 0 });
        } else if (form.isBare) text += form.text;
        else if (form instanceof Hex || form.text.length > PIECE) return [text, form];
        else text += jsonString(this.forms.text(form.text));
      }
    }
    return [text];
  }

  #key(key: string): string {
    return `${jsonString(this.forms.text(key))}: `;
  }

  #leadsOf(shape: JsonShape, depth: number): Leads {
    const isOneLine = this.#isOneLine || this.#fitsOneLine(shape.members);
    const keys = shape.keys && shape.keys.length <= MAX_KEPT_KEYS ? shape.keys : null;
    const slot = 2 * Math.min(depth, MAX_INDENT) + (shape.keys ? 1 : 0);
    const last = this.#leads[slot] as Leads | undefined;
    if (
      last?.isOneLine === isOneLine &&
      (keys && last.keys ? areSameItems(keys, last.keys) : keys === last.keys)
    ) {
      return last;
    }
    const [first, other] = isOneLine ? ['', ', '] : [lineAt(depth + 1), `,${lineAt(depth + 1)}`];
    const texts = keys?.map((key, i) => [i > 0 ? other : first, this.#key(key)].join('')) ?? [first, other];
    return (this.#leads[slot] = {
      keys,
      isOneLine,
      texts,
      closing: (isOneLine ? '' : lineAt(depth)) + (shape.keys ? '}' : ']'),
    });
  }

  #fitsOneLine(members: ArrayLike<unknown>): boolean {
    if (members.length > 2) return ArrayBuffer.isView(members);
    for (let i = 0; i < members.length; i++) {
      const value = this.forms.simplified(members[i]);
      if (typeof value === 'object' && value !== null && !(value instanceof Verbatim)) return false;
    }
    return true;
  }

  #formOf(value: unknown): JsonShape | Verbatim {
    const key = this.#shared.size > 0 ? this.#keys.keyFor(value) : undefined;
    const id = key === undefined ? undefined : this.#shared.get(key);
    if (id) return new Verbatim(`{"$ref": ${id}}`, true);
    const shape = this.forms.shapeOf(value, id !== undefined);
    if (shape instanceof JsonShape && id !== undefined) {
      this.#shared.set(key, ++this.#lastId);
      return new JsonShape(['$id', ...(shape.keys ?? [])], [this.#lastId, ...Array.from(shape.members)]);
    }
    if (shape) return shape;
    if (value instanceof Verbatim) return value;
    return typeof value === 'string'
      ? new Verbatim(value)
      : new Verbatim(JSON.stringify(value ?? null), true);
  }

  /** A pair that is split between parts comes out as two escapes, which JSON joins again. */
  *#partsOf(literal: Verbatim): Iterable<string> {
    const text = this.forms.text(literal.text);
    yield '"';
    for (let at = 0; at < (literal instanceof Hex ? literal.bytes : text).length; at += PIECE) {
      yield literal instanceof Hex
        ? hexDigits(literal.bytes.subarray(at, at + PIECE))
        : jsonString(text.slice(at, at + PIECE)).slice(1, -1);
    }
    yield '"';
  }
}
