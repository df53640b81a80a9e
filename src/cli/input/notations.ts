// Bytes as other tools print them. A row of the table says all there is to say of a notation: how it is read, how it
// is written, and how it spells the first bytes of a value. The search in `--lines` is made from that.

import type { Base64Writer } from '../output/base64.js';
import {
  writeBase64,
  writeDoubledEscapes,
  writeEscapes,
  writeHex,
  writeJson,
  writeNumbers,
  writeUrlEncoded,
} from '../output/notations.js';
import {
  BASE64_GAPS,
  HEX_GAPS,
  type NotationReading,
  NUMBERS_START,
  readBase64,
  readDoubledEscapes,
  readDump,
  readEscapes,
  readHex,
  readJson,
  readNumbers,
  readUrlEncoded,
} from './notation-readers.js';
import {
  spellBase64,
  spellDoubledEscapes,
  spellDump,
  spellEscapes,
  spellHex,
  spellJson,
  spellNumbers,
  spellUrlEncoded,
} from './spellings.js';

export interface Notation {
  readonly name: string;
  /** What only this notation starts with. One without it could account for text that is meant otherwise. */
  readonly mark?: RegExp;
  /** `text` has a character for each byte of the input, and no white space at its ends. */
  read(text: string, maxSize: number): NotationReading;
  /** `bytes` as `text` has its own. A notation that takes several lines has none. */
  readonly write?: (bytes: Buffer, text: string, base64: Base64Writer) => string;
  /** What tools put before the first byte. */
  readonly openings: readonly string[];
  /** Each way in which the text goes on after its opening, if the value starts with `bytes`. */
  spell(bytes: Buffer): string[];
  /** How many bytes share their digits, if more than one does. */
  readonly groupSize?: number;
  /** What the reader passes over, though it may also stand between two values. */
  readonly gaps?: RegExp;
  /** Whether a value that has no quotes may hold the characters that separate columns. */
  readonly mayHoldSeparators?: boolean;
}

export const BASE64: Notation = {
  name: 'Base64',
  read: readBase64,
  write: writeBase64,
  openings: ['', '"', "'", "b'", '%22'],
  spell: spellBase64,
  groupSize: 3,
  gaps: BASE64_GAPS,
};

/** Where the bytes may start in any way, the first that accounts for all of the text is the one. */
export const NOTATIONS: readonly Notation[] = [
  {
    name: 'hex dump',
    mark: /^[\da-f]{6,16}(: [\da-f]| {2}[\da-f]{2} )/i,
    read: readDump,
    openings: [''],
    spell: spellDump,
  },
  {
    name: 'list of bytes',
    mark: NUMBERS_START,
    read: readNumbers,
    write: writeNumbers,
    openings: ['[', '{', '{"type":"Buffer","data":[', 'byte['],
    spell: spellNumbers,
  },
  {
    name: 'hexadecimal',
    read: readHex,
    write: writeHex,
    openings: ['', '0x', '\\x', '\\\\x', "X'", "x'", '"', "b'", '{', '{ ', '['],
    spell: spellHex,
    gaps: HEX_GAPS,
  },
  BASE64,
  {
    name: 'list of bytes',
    mark: /^-?\d{1,3}[\s,]/,
    read: readNumbers,
    write: writeNumbers,
    openings: [''],
    spell: spellNumbers,
  },
  {
    name: 'escapes',
    mark: /^\[?"[^\\]*\\\\x/,
    read: readDoubledEscapes,
    write: writeDoubledEscapes,
    openings: ['"', '["'],
    spell: spellDoubledEscapes,
  },
  {
    name: 'escapes',
    mark: /\\/,
    read: readEscapes,
    write: writeEscapes,
    openings: ['', '"', "b'", 'b"', "bytearray(b'"],
    spell: spellEscapes,
    mayHoldSeparators: true,
  },
  {
    name: 'JSON string',
    mark: /^\[?"/,
    read: readJson,
    write: writeJson,
    openings: ['"', '["'],
    spell: spellJson,
  },
  {
    name: 'URL encoding',
    mark: /%[\da-f]{2}/i,
    read: readUrlEncoded,
    write: writeUrlEncoded,
    openings: ['', '"', "b'"],
    spell: spellUrlEncoded,
  },
];
