import { wrongChoice } from '../base/arguments.js';

export type Encoding = 'utf-8' | 'cesu-8' | 'mutf-8';

/** The encodings that write a character above U+FFFF as two surrogates. */
export type Variant = 'cesu-8' | 'mutf-8';

export const Variant = Object.freeze({ Standard: 'cesu-8', Java: 'mutf-8' } as const);

export const ENCODINGS: readonly Encoding[] = ['utf-8', 'cesu-8', 'mutf-8'];

export function checkVariant(variant: Variant): void {
  if (variant !== 'cesu-8' && variant !== 'mutf-8') {
    throw wrongChoice('variant', Object.values(Variant), variant);
  }
}
