// What becomes of a doubt: a refusal, a warning or nothing.

import type { Refusal } from '../../converters/writer.js';
import { messageFor } from '../../write/refusals.js';

export const POLICIES = ['strict', 'warn', 'refuse', 'allow'] as const;

export type Policy = (typeof POLICIES)[number];

/** The stream shows no class for an unchecked edit. For a doubtful one it shows a class, but on weak evidence. */
export type Level = 'unchecked' | 'doubtful';

export const RESPONSES: Readonly<Record<Policy, Record<Level, 'refuse' | 'warn' | 'ignore'>>> = {
  strict: { unchecked: 'refuse', doubtful: 'refuse' },
  refuse: { unchecked: 'refuse', doubtful: 'warn' },
  warn: { unchecked: 'warn', doubtful: 'warn' },
  allow: { unchecked: 'ignore', doubtful: 'ignore' },
};

/** Where a document's warnings go. */
export interface Warner {
  warn(doubt: Refusal): void;
  /** `count` further warnings of the same write have been left out. */
  warnOfMore(count: number): void;
}

function emitWarning(message: string): void {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  if (process?.emitWarning) process.emitWarning(`cesu8str: ${message}`);
  else console.warn(`cesu8str: ${message}`);
}

export const PROCESS_WARNER: Warner = {
  warn: (doubt) => emitWarning(`at ${messageFor(doubt)}`),
  warnOfMore: (count) =>
    emitWarning(`and ${count} more unchecked or doubtful edits, which the next write will show`),
};

/** One write shows no more warnings than this, and counts the rest. */
const MAX_WARNINGS = 20;

/** A server opens a document for each request, so the latest mistakes are remembered for the whole process. */
const MAX_REMEMBERED = 1000;
const warned = /* @__PURE__ */ new Set<string>();

/** A position's name grows with its depth and its keys, so it is remembered by its end. */
const MAX_NAME = 500;

/** The warnings of one write, which are given only if it succeeds. */
export class Warnings {
  readonly #shown = new Map<string, Refusal>();
  readonly #leftOut = new Set<string>();

  /** A mistake is the same as an earlier one if it has the same position and the same `topic`. */
  add(position: string, topic: string, toRefusal: () => Refusal): void {
    const mistake = JSON.stringify([position.slice(-MAX_NAME), topic]);
    if (warned.has(mistake) || this.#shown.has(mistake)) return;
    if (this.#shown.size < MAX_WARNINGS) this.#shown.set(mistake, toRefusal());
    else this.#leftOut.add(mistake);
  }

  give(warner: Warner): void {
    for (const [mistake, refusal] of this.#shown) {
      remember(mistake);
      warner.warn(refusal);
    }
    if (this.#leftOut.size > 0) warner.warnOfMore(this.#leftOut.size);
  }
}

function remember(mistake: string): void {
  warned.add(mistake);
  if (warned.size <= MAX_REMEMBERED) return;
  const [oldest] = warned;
  warned.delete(oldest);
}
