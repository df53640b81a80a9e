import { wrongChoice } from '../base/arguments.js';

export type Encoding = 'utf-8' | 'cesu-8' | 'mutf-8';

/** The encodings that write a character above U+FFFF as two surrogates. */
export type Variant = 'cesu-8' | 'mutf-8';

export const Variant = /* @__PURE__ */ Object.freeze({ Standard: 'cesu-8', Java: 'mutf-8' } as const);

export const ENCODINGS: readonly Encoding[] = ['utf-8', 'cesu-8', 'mutf-8'];

type Spelling<Name extends string> = Name | Uppercase<Name>;

/** The usual other spellings. At run time, any case will do, with or without hyphens and underscores. */
export type VariantName = Spelling<Variant | 'cesu8' | 'mutf8' | 'modified-utf-8' | 'java'>;
export type EncodingName = VariantName | Spelling<'utf-8' | 'utf8'>;

const BY_SPELLING: Readonly<Record<string, Encoding>> = {
  utf8: 'utf-8',
  cesu8: 'cesu-8',
  mutf8: 'mutf-8',
  modifiedutf8: 'mutf-8',
  java: 'mutf-8',
};

/** The encoding that `name` stands for, however it is spelled. */
export function findEncoding(name: unknown): Encoding | undefined {
  const spelling = typeof name === 'string' ? name.toLowerCase().replace(/[-_]/g, '') : '';
  return Object.hasOwn(BY_SPELLING, spelling) ? BY_SPELLING[spelling] : undefined;
}

export function toVariant(name: VariantName): Variant {
  if (name === 'mutf-8' || name === 'cesu-8') return name;
  const variant = findEncoding(name);
  if (variant === undefined || variant === 'utf-8') throw wrongChoice('variant', ENCODINGS.slice(1), name);
  return variant;
}
