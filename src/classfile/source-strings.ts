// The strings that a programmer wrote, as a survey finds them.

import type { ByteSource } from '../base/bytes.js';
import type { Options } from '../codec/rules.js';
import type { RawStrings } from '../format/strings.js';
import { TextKeys } from '../format/text-keys.js';
import { PoolIndex } from './pool-index.js';
import { FIXED_PARTS, utf8Of } from './sites.js';
import { Survey } from './survey.js';

export interface SourceString {
  readonly text: string;
  /**
   * A `literal` is loaded by an instruction, is the value of a constant field, or is a fixed part of a concatenation.
   * A `case` is one of a string `switch`. An `annotation` is a string in one, or in an element's default.
   */
  readonly role: 'literal' | 'case' | 'annotation';
  /** The name of the field or method that has it, or null for the class itself. */
  readonly member: string | null;
}

/**
 * Every string that the programmer of a class wrote, with each combination of text, role and member once. Strings that
 * the compiler made up, such as the names of enum constants, are left out.
 *
 * @example
 * readSourceStrings(readFileSync('Client.class')).at(-1); // → { text: 'hunter2', role: 'annotation', member: null }
 */
export function readSourceStrings(bytes: ByteSource, options?: Options): SourceString[] {
  return listStrings(new Survey(new PoolIndex(bytes, options)));
}

/** The keys of the texts that have been listed for one member, by role. */
type Listed = Partial<Record<SourceString['role'], Set<unknown>>>;

/** @internal */
export function listStrings(survey: Survey): SourceString[] {
  const { pool } = survey;
  const strings: SourceString[] = [];
  const keys = new TextKeys();
  const listedByMember = new Map<unknown, Listed>();
  const partsByRecipe = new Map<number, string[]>();
  // The sites of one member come together.
  let memberIndex = -1;
  let member: string | null = null;
  let listed: Listed = {};

  function moveTo(index: number): void {
    memberIndex = index;
    member = index === 0 ? null : pool.text(index);
    const key = keys.keyFor(member);
    listed = listedByMember.get(key) ?? { literal: undefined, case: undefined, annotation: undefined };
    listedByMember.set(key, listed);
  }

  function add(text: string, role: SourceString['role']): void {
    const texts = (listed[role] ??= new Set());
    const { size } = texts;
    if (texts.add(keys.keyFor(text)).size > size) strings.push({ text, role, member });
  }

  for (const site of survey.sites) {
    if (site.kind === 'made up') continue;
    const utf8 = utf8Of(pool, site);
    if (site.member !== memberIndex) moveTo(site.member);
    if (site.kind !== 'recipe') {
      add(pool.text(utf8), site.kind);
      continue;
    }
    const parts = partsByRecipe.get(utf8) ?? pool.text(utf8).match(FIXED_PARTS) ?? [];
    partsByRecipe.set(utf8, parts);
    survey.spend(parts.length, site.at);
    for (const part of parts) add(part, 'literal');
  }
  return strings;
}

/** @internal The bytes of the entries that those strings are in. */
export function rawSourceStrings(bytes: ByteSource, options?: Options): RawStrings {
  const pool = new PoolIndex(bytes, options);
  const written = new Survey(pool).sites.filter(({ kind }) => kind !== 'made up');
  const entries = new Set(written.map((site) => utf8Of(pool, site)));
  const strings = Array.from(entries, (index) => pool.textBytes(index));
  return { strings, rules: pool.rules };
}
