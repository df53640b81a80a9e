// How each value looks under one set of options.

import { checkOptions, toFlag } from '../../base/arguments.js';
import { wellFormed } from '../../base/escape.js';
import { JavaObject, newFields, notesOf } from '../model/java-values.js';
import { countBorrowedItems, MAX_BORROWED_ITEMS } from '../model/members.js';
import { plainShapeOf, simplified } from './plain-shapes.js';
import { type Verbatim, JsonShape, shapeOf } from './shapes.js';

export interface JsonOptions {
  /** For reading and for `jq`: give up Java's types. */
  readonly plain?: boolean;
  /** A collection that stayed a `JavaObject` shows its own fields and `$contents`, and not its insides. */
  readonly contents?: boolean;
  /** An unpaired surrogate becomes U+FFFD, for readers that refuse one. */
  readonly wellFormed?: boolean;
}

const NONE: readonly unknown[] = [];

export class Forms {
  readonly isPlain: boolean;
  /** Whether `contents` would have changed something. */
  hasShownInsides = false;
  readonly #isWellFormed: boolean;
  /** With `contents`: what each collection shows besides that, or `null` if it shows all. */
  readonly #ownParts: WeakMap<JavaObject, JavaObject | null> | undefined;
  #borrowed = 0;

  constructor(options: JsonOptions | undefined) {
    checkOptions(options);
    this.isPlain = toFlag('plain', options?.plain);
    this.#isWellFormed = toFlag('wellFormed', options?.wellFormed);
    this.#ownParts = toFlag('contents', options?.contents) ? new WeakMap() : undefined;
  }

  text(text: string): string {
    return this.#isWellFormed ? wellFormed(text) : text;
  }

  simplified(value: unknown): unknown {
    return this.isPlain && typeof value !== 'string' ? simplified(value) : value;
  }

  /** For a value that has been `simplified`. */
  shapeOf(value: unknown, isShared: boolean): JsonShape | Verbatim | null {
    const own = value instanceof JavaObject ? this.#ownPart(value as JavaObject) : null;
    const contents = own ? (value as JavaObject).contents : undefined;
    return this.isPlain
      ? plainShapeOf(own ?? value, isShared, this.#isWellFormed, contents)
      : shapeOf(own ?? value, isShared, contents);
  }

  /** Those that may hold further values. */
  childrenOf(value: unknown): ArrayLike<unknown> {
    if (Array.isArray(value)) return value as unknown[];
    const shape = typeof value !== 'object' || ArrayBuffer.isView(value) ? null : this.shapeOf(value, false);
    return shape instanceof JsonShape ? shape.members : NONE;
  }

  #ownPart(value: JavaObject): JavaObject | null {
    const inherited = notesOf(value)?.inherited;
    if (!inherited) return null;
    let own = this.#ownParts?.get(value);
    this.hasShownInsides ||= !this.#ownParts;
    if (own !== undefined || !this.#ownParts) return own ?? null;
    own = null;
    if (this.#borrowed < MAX_BORROWED_ITEMS && value.contents) {
      this.#borrowed += countBorrowedItems(value);
      const fields = Object.assign(newFields(), value.fields);
      // The defaults of a Properties are no part of its contents.
      for (const key of inherited.keys.flat()) {
        if (key !== 'defaults' || fields[key] === null) delete fields[key];
      }
      own = new JavaObject(
        value.className,
        fields,
        value.annotations.slice(inherited.annotations ?? Infinity),
      );
    }
    this.#ownParts.set(value, own);
    return own;
  }
}
