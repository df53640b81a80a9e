// The new text of each site of a class, and the error for one that cannot be given its text.

import { checkString } from '../base/arguments.js';
import { quote } from '../base/escape.js';
import { javaHashCode } from '../base/hash-code.js';
import { encodedLength } from '../codec/encode.js';
import { FormatError, type FormatErrorCode } from '../format/format-error.js';
import { MAX_UTF_LENGTH } from '../format/strings.js';
import { TextKeys } from '../format/text-keys.js';
import type { PoolIndex } from './pool-index.js';
import { FIXED_PARTS, type Site, textOf, utf8Of } from './sites.js';
import type { SourceString } from './source-strings.js';

export type Replacer = (text: string, uses: readonly SourceString[]) => string;

export class Changes {
  readonly pool: PoolIndex;
  /** Gives the key under which a text goes into a table. */
  readonly keys = new TextKeys();
  /** By the key of the old text. It has only those that differ. */
  readonly #newTexts = new Map<unknown, string>();
  /** By Utf8 entry. Many sites may have one long text, so each is worked on once. */
  readonly #recipes = new Map<number, string>();
  readonly #hashes = new Map<number, number>();

  /** It calls `replace` once for each distinct text of `strings`. */
  constructor(pool: PoolIndex, strings: readonly SourceString[], replace: Replacer) {
    this.pool = pool;
    const usesByText = new Map<unknown, SourceString[]>();
    for (const string of strings) {
      const key = this.keys.keyFor(string.text);
      const uses = usesByText.get(key) ?? [];
      uses.push(string);
      usesByText.set(key, uses);
    }
    for (const [key, uses] of usesByText) {
      const [{ text }] = uses;
      const changed = replace(text, uses);
      if (changed === text) continue;
      checkString(`the replacement for ${quote(text)}`, changed);
      this.#newTexts.set(key, changed);
    }
  }

  get isEmpty(): boolean {
    return this.#newTexts.size === 0;
  }

  newText(text: string): string {
    return this.#newTexts.get(this.keys.keyFor(text)) ?? text;
  }

  /** The text that `site` is to have, or nothing if it keeps the one that it has. */
  at(site: Site): string | undefined {
    if (site.kind === 'made up') return undefined;
    const old = textOf(this.pool, site);
    if (site.kind !== 'recipe') return this.#newTexts.get(this.keys.keyFor(old));
    const utf8 = utf8Of(this.pool, site);
    const recipe = this.#recipes.get(utf8) ?? this.#newRecipe(old, site);
    this.#recipes.set(utf8, recipe);
    return recipe === old ? undefined : recipe;
  }

  /** The hash code of a case's new text. */
  hashAt(site: Site): number {
    const utf8 = utf8Of(this.pool, site);
    const hash = this.#hashes.get(utf8) ?? javaHashCode(this.newText(textOf(this.pool, site)));
    this.#hashes.set(utf8, hash);
    return hash;
  }

  /** Throws unless a constant can hold `text`, which is for `site`. */
  checkLength(text: string, site: Site): void {
    const length = encodedLength(text, 'mutf-8');
    if (length <= MAX_UTF_LENGTH) return;
    throw this.refusal(
      site,
      `it would have ${length} bytes, and a constant holds at most ${MAX_UTF_LENGTH}`,
      'limit',
    );
  }

  refusal(
    site: Site,
    reason: string,
    code: FormatErrorCode = 'unsupported',
    text = textOf(this.pool, site),
  ): FormatError {
    const member = site.member === 0 ? 'the class' : quote(this.pool.text(site.member));
    return new FormatError(code, site.at, `cannot change ${quote(text)} in ${member}: ${reason}`);
  }

  #newRecipe(old: string, site: Site): string {
    let length = old.length;
    const recipe = old.replace(FIXED_PARTS, (part) => {
      const changed = this.newText(part);
      if (changed.includes('\x01') || changed.includes('\x02')) {
        throw this.refusal(
          site,
          'it is part of a concatenation, where U+0001 and U+0002 stand for values',
          'unsupported',
          part,
        );
      }
      length += changed.length - part.length;
      // The parts that are still to come cannot make up for more than their own length.
      if (length - old.length > MAX_UTF_LENGTH) {
        throw this.refusal(
          site,
          `its concatenation would have more than ${MAX_UTF_LENGTH} bytes`,
          'limit',
          part,
        );
      }
      return changed;
    });
    // An unchanged recipe is the very same string, so that each of its sites compares it at no cost.
    return recipe === old ? old : recipe;
  }
}
