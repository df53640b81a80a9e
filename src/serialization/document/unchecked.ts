// Telling the user of an unchecked edit.

import type { Refusal } from '../converters/writer.js';
import { messageFor } from '../write/refusals.js';

export const POLICIES = ['warn', 'refuse', 'allow'] as const;

export type Policy = (typeof POLICIES)[number];

/** One write warns of no more positions than this. The others get their turn in the next. */
const MAX_WARNINGS = 20;

/** A server opens a document for each request, so positions are remembered for the process: the latest, by their ends. */
const [MAX_REMEMBERED, MAX_NAME] = [1000, 500];
const warned = /* @__PURE__ */ new Set<string>();

export function emitWarning(doubt: Refusal): void {
  const message = `cesu8str: at ${messageFor(doubt)}`;
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  if (process?.emitWarning) process.emitWarning(message);
  else console.warn(message);
}

/** The warnings of one write, which are given only if it succeeds. */
export class Warnings {
  readonly #doubts = new Map<string, Refusal>();

  add(position: () => string, doubt: () => Refusal): void {
    if (this.#doubts.size === MAX_WARNINGS) return;
    const name = JSON.stringify(position().slice(-MAX_NAME));
    if (!warned.has(name) && !this.#doubts.has(name)) this.#doubts.set(name, doubt());
  }

  give(warn: (doubt: Refusal) => void): void {
    for (const [name, doubt] of this.#doubts) {
      if (warned.add(name).size > MAX_REMEMBERED) warned.delete(warned.values().next().value as string);
      warn(doubt);
    }
  }
}
