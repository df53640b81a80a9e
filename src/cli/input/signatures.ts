// What the search in `--lines` looks for, computed from the table of notations.
//
// A signature is the start of a stream, of gzip or of zlib as one notation spells it, or as it spells the start of
// another notation. Tools differ most in their punctuation, and exports double backslashes and quotes, so a run of
// punctuation counts as one gap: `ac ed`, `ac:ed` and `%ac%ed` are all the word `ac ed`. A signature only says where
// to look. The notation's reader then decides.

import { GZIP_MAGIC, STREAM_MAGIC } from '../../format/magic.js';
import { DEFLATE, zlibHeaders } from './frames.js';
import { STREAM_HEADER } from './layers.js';
import { GAP, type Match, Matcher } from './matcher.js';
import { type Notation, NOTATIONS } from './notations.js';
import { RAW_FORMS } from './raw-forms.js';
import { toUtf16 } from './sniff.js';

/** The shorter a signature is, the more often it is there by chance, and the fewer the places where it counts. */
export type Scope = 'anywhere' | 'start of a word' | 'start of a column';

export interface Signature {
  readonly notation: Notation;
  readonly scope: Scope;
  /** What the reader needs before the signature: its punctuation, or the digits of the bytes that share its group. */
  readonly lead: string;
  /** The number of those bytes. */
  readonly skipped: number;
}

export type Hit = Match<readonly Signature[]>;

const LARGEST_WINDOW = 7;

/** The first bytes of a stream, of gzip, and of zlib with the window that Java uses. */
const USUAL_STARTS = [Buffer.from(STREAM_MAGIC), Buffer.from(GZIP_MAGIC), ...zlibHeaders(LARGEST_WINDOW)];

/** Punctuation and white space, but for `(` and `^`, which stand for themselves in the escapes of a zlib header. */
const GAPS = /[\t-\r -')-/:-@[-\]_`{-~]+/g;

/** `text` as the matcher has it. */
function wordOf(text: string): string {
  return text.replace(GAPS, GAP).trimStart();
}

/** So many characters of an inner notation are part of a signature. */
const INNER_LENGTH = 5;

/** How the text of each notation may start, as bytes. It may be in UTF-16, or have a byte-order mark. */
function startsOfText(): Buffer[] {
  const texts = NOTATIONS.flatMap((notation) => {
    const bodies = USUAL_STARTS.flatMap((start) => notation.spell(start));
    return notation.openings.flatMap((opening) => bodies.map((body) => opening + body));
  });
  const firstOf = (length: number): string[] => [...new Set(texts.map((text) => text.slice(0, length)))];
  // UTF-16's mark is too short to be a signature by itself: in Base64 it is two slashes and a digit.
  const marked = [...firstOf(1), ...' \t\r\n'].map((first) => `\ufeff${first}`);
  return [
    ...firstOf(INNER_LENGTH).map((text) => Buffer.from(text, 'latin1')),
    ...[...firstOf(2), ...marked].flatMap((text) => [toUtf16(text, 'UTF-16LE'), toUtf16(text, 'UTF-16BE')]),
    Buffer.from('\ufeff'),
  ];
}

class SignatureTable {
  readonly byWord = new Map<string, Signature[]>();

  add(notation: Notation, bytes: Buffer, scope: Scope): void {
    for (const text of notation.spell(bytes)) this.#addText(notation, text, scope);
  }

  /** An outer notation that leaves letters and digits alone needs no signature: the inner one's is found. */
  addAroundText(notation: Notation, bytes: Buffer): void {
    const inner = wordOf(bytes.toString('latin1'));
    for (const text of new Set(notation.spell(bytes))) {
      const word = wordOf(text);
      if (word !== inner) this.#addText(notation, text, 'start of a word', word);
    }
  }

  /** Where bytes share digits, a header has other digits after one other byte, and others again after two. */
  addShiftedHeaders(notation: Notation): void {
    for (let skipped = 1; skipped < (notation.groupSize ?? 1); skipped++) {
      const [[low], [high]] = [0x00, 0xff].map((other) =>
        notation.spell(Buffer.concat([Buffer.alloc(skipped, other), STREAM_HEADER])),
      );
      let start = 0;
      while (low.slice(start) !== high.slice(start)) start++;
      this.#put(wordOf(low.slice(start)), {
        notation,
        scope: 'anywhere',
        lead: low.slice(0, start),
        skipped,
      });
    }
  }

  #addText(notation: Notation, text: string, scope: Scope, word = wordOf(text)): void {
    this.#put(word, { notation, scope, lead: text.slice(0, text.indexOf(word[0])), skipped: 0 });
  }

  /** Of two signatures that one reader would read alike, the first is kept. */
  #put(word: string, signature: Signature): void {
    const others = this.byWord.get(word);
    const isAlike = (other: Signature): boolean =>
      other.notation.read === signature.notation.read && other.lead === signature.lead;
    if (!others) this.byWord.set(word, [signature]);
    else if (!others.some(isAlike)) others.push(signature);
  }
}

function makeMatcher(): Matcher<readonly Signature[]> {
  const table = new SignatureTable();
  for (const notation of [...NOTATIONS, ...RAW_FORMS]) {
    // A dump's signature is its first offset and two bytes, which must not count in the middle of a word.
    const scope = notation.write || RAW_FORMS.includes(notation) ? 'anywhere' : 'start of a word';
    table.add(notation, STREAM_HEADER, scope);
    table.add(notation, Buffer.of(...GZIP_MAGIC, DEFLATE), scope);
    for (const start of USUAL_STARTS) table.add(notation, start, 'start of a word');
  }
  const textStarts = startsOfText();
  const smallWindows = Array.from({ length: LARGEST_WINDOW }, (_, window) => zlibHeaders(window)).flat();
  for (const notation of NOTATIONS.filter(({ write }) => write)) {
    table.addShiftedHeaders(notation);
    for (const start of textStarts) table.addAroundText(notation, start);
    for (const start of smallWindows) table.add(notation, start, 'start of a column');
  }
  const gapCharacters = new Set(
    Buffer.from([...Array(128).keys()])
      .toString()
      .match(GAPS)
      ?.join(''),
  );
  return new Matcher(table.byWord, (char) => gapCharacters.has(char));
}

let matcher: Matcher<readonly Signature[]> | undefined;

/** The signatures between `from` and `to`. `text` has a character for each byte. */
export function hitsIn(text: string, from = 0, to = text.length): Iterable<Hit> {
  matcher ??= makeMatcher();
  return matcher.matches(text, from, Math.min(to, text.length));
}

const OPENINGS = [...new Set(NOTATIONS.flatMap(({ openings }) => openings))];
const OPENING_WORDS = new Set(OPENINGS.map((opening) => wordOf(opening).trimEnd()));

/** There is room for quotes and backslashes that an export has added. */
export const LONGEST_OPENING = 2 * Math.max(...OPENINGS.map(({ length }) => length));

/** Whether there is nothing but an opening between `start` and a hit. */
export function opensValue(text: string, start: number, { at }: Hit): boolean {
  if (at === start) return true;
  return (
    at > start && at - start <= LONGEST_OPENING && OPENING_WORDS.has(wordOf(text.slice(start, at)).trimEnd())
  );
}

/** No letter or digit, unless it ends an escape of the text around the value. */
const BEFORE_WORD = /(^|[^A-Za-z\d]|%\w\w|\\[nt])$/;

/** Whether a hit starts a word, or follows an opening such as `0x`. */
export function startsWord(text: string, { at }: Hit): boolean {
  const before = text.slice(Math.max(0, at - 3), at);
  return BEFORE_WORD.test(before) || OPENINGS.some((opening) => opening !== '' && before.endsWith(opening));
}
