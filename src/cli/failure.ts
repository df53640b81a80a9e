// Turning whatever went wrong into one message and an exit status.

import { getSystemErrorMap } from 'node:util';
import { escapeControls } from '../base/escape.js';
import { FormatError } from '../format/format-error.js';
import { formatProblem } from './advice.js';
import { clearProgress } from './output/progress.js';

export const enum Exit {
  Success = 0,
  BadData = 1,
  /** Bad usage, or an I/O error. */
  Trouble = 2,
}

export class UsageError extends Error {}

export class DataError extends Error {
  /** Lines to show under the message. */
  readonly details: readonly string[];

  constructor(message: string, details: readonly string[] = []) {
    super(message);
    this.details = details;
  }
}

/** Writes to standard error. File names and file contents get there too, so controls are escaped. */
export function warn(message: string, details: readonly string[] = []): void {
  clearProgress();
  const lines = [`cesu8str: ${message}`, ...details.map((line) => `  ${line}`)];
  process.stderr.write(lines.map((line) => `${escapeControls(line)}\n`).join(''));
}

export function isSystemError(error: unknown): error is NodeJS.ErrnoException {
  return error instanceof Error && 'syscall' in error;
}

let worstSoFar = Exit.Success;

/** The exit status that all that has been reported calls for. */
export function statusSoFar(): Exit {
  return worstSoFar;
}

/** What went wrong, as the system words it. */
export function reasonOf(error: NodeJS.ErrnoException): string {
  return getSystemErrorMap().get(error.errno ?? 0)?.[1] ?? error.message;
}

/** Reports `error`, which arose in `subject`, and returns the exit status that it calls for. */
export function report(error: unknown, subject?: string): Exit {
  const prefix = subject === undefined ? '' : `${subject}: `;
  if (error instanceof DataError || error instanceof FormatError) {
    if (error instanceof DataError) warn(prefix + error.message, error.details);
    else warn(prefix + formatProblem(error));
    worstSoFar = worst(worstSoFar, Exit.BadData);
    return Exit.BadData;
  }
  if (error instanceof UsageError) {
    warn(error.message, ["Try 'cesu8str --help', or 'cesu8str COMMAND --help'."]);
  } else if (isSystemError(error)) {
    warn(prefix + reasonOf(error));
  } else warn(prefix + (error instanceof Error ? error.message : String(error)));
  return (worstSoFar = Exit.Trouble);
}

/** Runs `job`. If it fails, that is reported under `subject`. */
export async function attempt(subject: string, job: () => Promise<Exit | void>): Promise<Exit> {
  try {
    return (await job()) ?? Exit.Success;
  } catch (error) {
    return report(error, subject);
  }
}

export function worst(a: Exit, b: Exit): Exit {
  return a > b ? a : b;
}

/** As in `1 fault` or `2 faults`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
