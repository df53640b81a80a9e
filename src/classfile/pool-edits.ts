// Giving each site of a class its new text, with as few new entries in the pool as can be.
//
// A site refers to a String constant, which refers to a Utf8 entry, and either may be shared with something that keeps
// the old text or gets another. So the same is done twice: one of those that share an entry keeps it, and the others
// are given new ones at the end of the pool. An entry that nothing keeps is overwritten, so the old text is gone.

import { decode } from '../codec/decode.js';
import { u16At } from '../format/cursor.js';
import type { Changes } from './changes.js';
import { Tag } from './constants.js';
import { type Edit, MAX_POOL_COUNT, replaceEntry, replaceShort, utf8Entry } from './edits.js';
import { COUNT_OFFSET, type PoolIndex } from './pool-index.js';
import { type Site, textOf } from './sites.js';
import type { Survey } from './survey.js';
import { forEachUtf8Index } from './walk.js';

/** The highest index that `ldc` can have. */
const MAX_NARROW_INDEX = 0xff;

/** The text that an entry is to have, and one of the sites that need it. */
interface Need {
  readonly text: string;
  readonly site: Site;
}

export class PoolEdits {
  readonly #pool: PoolIndex;
  readonly #survey: Survey;
  readonly #names: ReadonlySet<number>;
  readonly #changes: Changes;
  readonly #edits: Edit[] = [];
  /** The new entries, in the order of their indices. */
  readonly #added: Uint8Array[] = [];
  /** For each old entry that has been settled: what it is to have, or `null` if it keeps its text. */
  readonly #settled = new Map<number, Need | null>();
  /** By the key of the text. */
  readonly #newStrings = new Map<unknown, { index: number; need: Need }>();
  readonly #newUtf8s = new Map<unknown, number>();

  /** `names` are those that the survey has found. */
  constructor(survey: Survey, names: ReadonlySet<number>, changes: Changes) {
    this.#names = names;
    this.#pool = survey.pool;
    this.#survey = survey;
    this.#changes = changes;
  }

  make(): Edit[] {
    const pool = this.#pool;
    // A bootstrap method's argument is there once for each member that calls it.
    const sites = [...new Map(this.#survey.sites.map((site) => [site.at, site])).values()];
    const ofConstants = sites.filter(({ kind }) => kind !== 'annotation');
    // `ldc` reaches only the first entries, so it has the first call on those, and on the first new ones.
    this.#settleStrings(ofConstants.filter(({ isNarrow }) => isNarrow));
    this.#settleStrings(ofConstants.filter(({ isNarrow }) => !isNarrow));
    this.#settleUtf8s(sites.filter(({ kind }) => kind === 'annotation'));
    for (const { index, need } of this.#newStrings.values()) {
      const utf8 = this.#utf8For(need);
      this.#added[index - pool.offsets.length] = Uint8Array.of(Tag.String, utf8 >> 8, utf8);
    }
    const added = this.#added.map((bytes) => ({ start: pool.end, end: pool.end, bytes }));
    return [replaceShort(COUNT_OFFSET, pool.offsets.length + added.length), ...this.#edits, ...added];
  }

  #needOf(site: Site): Need | null {
    const text = this.#changes.at(site);
    return text === undefined ? null : { text, site };
  }

  /** Gives the entry at `index` to the first that asks. It says whether the entry is then going to meet this `need`. */
  #claim(index: number, need: Need | null): boolean {
    if (!this.#settled.has(index)) this.#settled.set(index, need);
    return this.#settled.get(index)?.text === need?.text;
  }

  #settleStrings(sites: readonly Site[]): void {
    for (const site of sites) {
      const need = this.#needOf(site);
      if (this.#claim(site.index, need)) continue;
      const index = this.#newString(need ?? { text: textOf(this.#pool, site), site });
      if (!site.isNarrow) this.#edits.push(replaceShort(site.at, index));
      else if (index <= MAX_NARROW_INDEX) {
        this.#edits.push({ start: site.at, end: site.at + 1, bytes: Uint8Array.of(index) });
      } else {
        const changed = need ?? this.#settled.get(site.index);
        const reason =
          'its constant is shared with a string that must keep its text, and ldc could not reach a new one';
        throw this.#changes.refusal(changed?.site ?? site, reason);
      }
    }
  }

  #newString(need: Need): number {
    const key = this.#changes.keys.keyFor(need.text);
    const known = this.#newStrings.get(key);
    if (known) return known.index;
    // Its bytes follow once it is known which Utf8 entry it gets.
    const index = this.#add(new Uint8Array(0), need.site);
    this.#newStrings.set(key, { index, need });
    return index;
  }

  #settleUtf8s(ofAnnotations: readonly Site[]): void {
    const pool = this.#pool;
    const constants = pool.indicesOf(Tag.String);
    const utf8s = pool.indicesOf(Tag.Utf8);
    const holders = [
      ...constants
        .filter((index) => this.#settled.has(index))
        .map((index) => ({ at: pool.offsets[index] + 1, need: this.#settled.get(index) ?? null })),
      ...ofAnnotations.map((site) => ({ at: site.at, need: this.#needOf(site) })),
    ];
    forEachUtf8Index(pool, (at, tag) => {
      const index = u16At(pool.bytes, at);
      if (tag !== Tag.String && pool.bytes[pool.offsets[index]] === Tag.Utf8) this.#claim(index, null);
    });
    for (const index of utf8s) {
      if (this.#names.has(index)) this.#claim(index, null);
    }
    for (const { at, need } of holders) {
      if (!need) this.#claim(u16At(pool.bytes, at), null);
    }
    for (const { at, need } of holders) {
      if (need && !this.#claim(u16At(pool.bytes, at), need)) {
        this.#edits.push(replaceShort(at, this.#utf8For(need)));
      }
    }
    for (const index of utf8s) this.#overwrite(index);
  }

  #overwrite(index: number): void {
    const need = this.#settled.get(index);
    if (need) {
      this.#changes.checkLength(need.text, need.site);
      this.#edits.push(replaceEntry(this.#pool, index, need.text));
    } else if (need === undefined) this.#overwriteUnused(index);
  }

  /** A compiler or another tool may have left an entry that nothing uses. It must not keep an old text in the file. */
  #overwriteUnused(index: number): void {
    const pool = this.#pool;
    const old = decode(pool.textBytes(index), 'mutf-8', { lossy: true });
    if (this.#changes.newText(old) !== old) this.#edits.push(replaceEntry(pool, index, ''));
  }

  #utf8For({ text, site }: Need): number {
    const key = this.#changes.keys.keyFor(text);
    let index = this.#newUtf8s.get(key);
    if (index === undefined) {
      this.#changes.checkLength(text, site);
      index = this.#add(utf8Entry(this.#pool, site.index, text), site);
      this.#newUtf8s.set(key, index);
    }
    return index;
  }

  #add(entry: Uint8Array, site: Site): number {
    const index = this.#pool.offsets.length + this.#added.length;
    if (index >= MAX_POOL_COUNT) {
      throw this.#changes.refusal(
        site,
        `it needs a new entry, but the constant pool is full at ${MAX_POOL_COUNT} slots`,
        'limit',
      );
    }
    this.#added.push(entry);
    return index;
  }
}
