// Finding a stream anywhere in a text, whatever stands around it. With this, a line in a form that we do not
// understand is an error, and is never taken for one that holds no stream.
//
// `signatures.ts` says where to look. A place counts only if a reader turns it into a stream's header and the start
// of an item, or into compressed data that inflates to a stream.

import { judgeFirstItem, type Verdict } from './first-item.js';
import { coreOf, hasStreamHeader, STREAM_HEADER, sureBytes } from './layers.js';
import { RAW_FORMS } from './raw-forms.js';
import { type Hit, hitsIn, LONGEST_OPENING, opensValue, type Signature, startsWord } from './signatures.js';

export interface Trace {
  readonly at: number;
  /** Whether the text has the stream's own bytes, and no notation for them. */
  readonly isRaw: boolean;
}

/** The first place where a stream starts in `text`, which has a character for each byte. */
export function findTrace(text: string): Trace | undefined {
  for (const hit of hitsIn(text)) {
    const trace = traceAt(text, hit);
    if (trace) return trace;
  }
  return undefined;
}

/** Whether `text` has a stream's header anywhere. That is enough for a hint, where a line end may have cut the item. */
export function hasHeaderAnywhere(text: string): boolean {
  for (const hit of hitsIn(text)) {
    if (traceAt(text, hit, () => 'stream')) return true;
  }
  return false;
}

/** The signatures that a value has at its very start, after any opening. */
export function* hitsAtStart(text: string, start: number): Iterable<Hit> {
  for (const hit of hitsIn(text, start, start + 2 * LONGEST_OPENING)) {
    if (opensValue(text, start, hit)) yield hit;
  }
}

/** Whether a value that starts at `start` in `text` is a stream. */
export function startsStreamAt(text: string, start: number): boolean {
  return [...hitsAtStart(text, start)].some((hit) => traceAt(text, hit));
}

/** The stream that a hit is the start of, if it is one. */
export function traceAt(text: string, hit: Hit, judgeItem = judgeFirstItem): Trace | undefined {
  for (const signature of hit.value) {
    const { scope, notation, lead, skipped } = signature;
    const isInScope = scope === 'anywhere' || (scope === 'start of a word' && startsWord(text, hit));
    if (!isInScope || !leadsToStream(text, hit.at, signature, judgeItem)) continue;
    const hasLead = skipped === 0 && text.endsWith(lead, hit.at);
    return { at: hasLead ? hit.at - lead.length : hit.at, isRaw: RAW_FORMS.includes(notation) };
  }
  return undefined;
}

/** Most places are settled by a few characters. The last size holds the tables of deflate data in any notation. */
const WINDOWS = [48, 256, 2048, 16384];

type ItemJudge = (bytes: Buffer) => Verdict;

function leadsToStream(text: string, at: number, signature: Signature, judgeItem: ItemJudge): boolean {
  let readBefore = -1;
  for (const size of WINDOWS) {
    const readings = unescapedForms(text.slice(at, at + size)).map(
      (form) => signature.notation.read(signature.lead + form, size).bytes,
    );
    const isCut = at + size < text.length;
    const verdicts = readings.map((bytes) => judge(bytes, isCut, signature, judgeItem));
    if (verdicts.includes('stream')) return true;
    const read = Math.max(...readings.map(({ length }) => length));
    if (!verdicts.includes('too short') || read === readBefore) return false;
    readBefore = read;
  }
  return false;
}

/** An export may have doubled the quotes in a value, and its backslashes, or escaped its quotes. It may have done so twice. */
function unescapedForms(text: string): string[] {
  if (!/\\\\|\\["']|""|''/.test(text)) return [text];
  const once = text.replace(/\\([\\"'])/g, '$1');
  const twice = once.replace(/\\([\\"'])/g, '$1');
  const forms = [text, once, twice].flatMap((form) => [
    form,
    form.replaceAll('""', '"'),
    form.replaceAll("''", "'"),
  ]);
  return [...new Set(forms)];
}

/** Fewer bytes than this may be the start of a layer that cannot be told yet. */
const TELLING_LENGTH = 24;

function judge(
  bytes: Buffer,
  isCut: boolean,
  { notation, skipped }: Signature,
  judgeItem: ItemJudge,
): Verdict {
  const core = coreOf(sureBytes(bytes.subarray(skipped), isCut), isCut);
  if (!core) return 'other';
  if (!hasStreamHeader(core.bytes)) return core.bytes.length < TELLING_LENGTH ? 'too short' : 'other';
  // Chance does not inflate to a header, nor put one among text. And a line end or a gzip member may cut the item.
  if (core.wasCompressed || RAW_FORMS.includes(notation)) return 'stream';
  return judgeItem(core.bytes.subarray(STREAM_HEADER.length));
}
