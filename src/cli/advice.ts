// The library's errors in the words of the command line. An option is named only if the command has it, and it helps.

import type { Cesu8Error } from '../codec/error.js';
import type { FormatError, LimitOption } from '../format/format-error.js';
import { withoutOffset } from '../format/strings.js';

let offered: readonly string[] = [];

/** Says which options the running command has. */
export function offer(options: readonly string[]): void {
  offered = options;
}

/** Tolerating an unpaired surrogate is no help unless the output `keepsUnpaired`. */
function causeOf(
  { kind, errorLen, facts: { cause, isTolerable } }: Cesu8Error,
  keepsUnpaired: boolean,
): string {
  const isUnpaired = kind === 'surrogate' && errorLen !== 1;
  const ways = [
    offered.includes('tolerate') &&
      isTolerable &&
      (keepsUnpaired || !isUnpaired) &&
      `--tolerate ${kind} accepts it`,
    offered.includes('lossy') && isUnpaired && '--lossy replaces it',
  ].filter(Boolean);
  return ways.length === 0
    ? cause
    : `${cause}${cause.endsWith('?') ? ' If not,' : ';'} ${ways.join(', and ')}`;
}

export function textProblem(error: Cesu8Error, keepsUnpaired: boolean): string {
  return `${error.facts.place}: ${causeOf(error, keepsUnpaired)}`;
}

const LIMITS: Readonly<Record<LimitOption, readonly [option: string, advice: string]>> = {
  maxDepth: ['max-depth', 'if that is right, raise --max-depth'],
  maxObjects: ['max-objects', 'if that is right, raise --max-objects'],
  maxMemory: [
    'max-memory',
    "if that is right, raise --max-memory, or Node's heap with NODE_OPTIONS=--max-old-space-size=MB",
  ],
  fieldsAt: ['no-fields', 'name each class that writes none with --no-fields'],
};

export function formatProblem({ facts, cause, offset }: FormatError): string {
  const [option = '', advice] = facts.option ? LIMITS[facts.option] : [];
  const problem = cause
    ? `a string holds ${withoutOffset(cause.facts.place)}: ${causeOf(cause, true)}`
    : facts.problem;
  return `${problem}${offered.includes(option) ? `; ${advice}` : ''} (at byte ${offset})`;
}
