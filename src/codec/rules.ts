// An encoding and its options, as one integer that hot loops can test without allocating.

import { Form } from '../simd/contract.js';
import { checkOptions, toFlag, wrongChoice, wrongType } from '../base/arguments.js';
import { type Encoding, type EncodingName, ENCODINGS, findEncoding } from './encoding.js';

export type Tolerance = 'raw-nul' | 'overlong' | 'four-byte' | 'surrogate';

export interface Options {
  /** Turn each error into one U+FFFD instead of throwing. */
  readonly lossy?: boolean;
  /** Accept these forms, and read them as what they stand for. */
  readonly tolerate?: readonly Tolerance[];
}

/** The `Form` bits that are allowed, the `Rule` bits, and above them the index of the encoding. */
export type Rules = number;

export const enum Rule {
  Overlong = 1 << 6,
  Lossy = 1 << 7,
  /** More input may follow, so a high surrogate at the end is not yet known to be unpaired. */
  Partial = 1 << 8,
  EncodingShift = 9,
}

export const enum Strict {
  Utf8 = Form.RawNul | Form.FourByte,
  Cesu8 = (1 << Rule.EncodingShift) | Form.RawNul | Form.Surrogate,
  Mutf8 = (2 << Rule.EncodingShift) | Form.EncodedNul | Form.Surrogate | Form.Unpaired,
}

export const TOLERANCES: ReadonlyMap<Tolerance, Rules> = new Map([
  ['raw-nul', Form.RawNul],
  ['overlong', Form.EncodedNul | Rule.Overlong],
  ['four-byte', Form.FourByte],
  ['surrogate', Form.Surrogate | Form.Unpaired],
]);

/** The rules for reading bytes. */
export function readingRules(encoding: EncodingName, options?: Options): Rules {
  return options === undefined ? strictRules(encoding) : strictRules(encoding) | optionRules(options);
}

/** The rules for writing bytes. Each character has one form there, so only `surrogate` can be tolerated. */
export function writingRules(encoding: EncodingName, options?: Options): Rules {
  const strict = strictRules(encoding);
  return options === undefined ? strict : strict | (optionRules(options) & (Form.Unpaired | Rule.Lossy));
}

export function encodingOf(rules: Rules): Encoding {
  return ENCODINGS[rules >> Rule.EncodingShift];
}

function strictRules(encoding: EncodingName): Rules {
  if (encoding === 'mutf-8') return Strict.Mutf8;
  if (encoding === 'cesu-8') return Strict.Cesu8;
  if (encoding === 'utf-8') return Strict.Utf8;
  return spelledRules(encoding);
}

function spelledRules(name: EncodingName): Rules {
  const encoding = findEncoding(name);
  if (encoding === undefined) throw wrongChoice('encoding', ENCODINGS, name);
  return strictRules(encoding);
}

function optionRules(options: Options): Rules {
  checkOptions(options);
  const { lossy, tolerate } = options;
  let rules: Rules = toFlag('lossy', lossy) ? Rule.Lossy : 0;
  if (tolerate === undefined) return rules;
  if (!Array.isArray(tolerate)) throw wrongType('tolerate', 'an array', tolerate);
  for (const tolerance of tolerate as readonly Tolerance[]) {
    const allowed = TOLERANCES.get(tolerance);
    if (allowed === undefined) throw wrongChoice('a tolerated form', [...TOLERANCES.keys()], tolerance);
    rules |= allowed;
  }
  return rules;
}
