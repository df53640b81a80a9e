// The input and the reading options that `dump`, `edit` and `classes` share.

import { quote } from '../../base/escape.js';
import { FormatError } from '../../format/format-error.js';
import { defaultMaxMemory } from '../../serialization/readers/budget.js';
import type { ParseOptions } from '../../serialization/readers/options.js';
import { formatProblem } from '../advice.js';
import { parseSize, parseTolerances, type Values } from '../command.js';
import { DataError, UsageError, warn } from '../failure.js';
import { nameOf, readAll, readChunks, STANDARD_STREAM, withoutLineEnd } from './chunks.js';
import { changedByClient } from './displays.js';
import { isText } from './layers.js';
import { offsetOfStream, SEARCHED, severalValues } from './pasted.js';
import { hasHeaderAnywhere } from './traces.js';
import { type Layer, unwrap, type Unwrapping } from './unwrap.js';

export const STREAM_OPTIONS = {
  lines: { type: 'boolean', default: false },
  offset: { type: 'string' },
  'no-header': { type: 'boolean', default: false },
  'no-fields': { type: 'string', multiple: true },
  tolerate: { type: 'string', multiple: true },
  lossy: { type: 'boolean' },
  'max-depth': { type: 'string' },
  'max-objects': { type: 'string' },
  'max-memory': { type: 'string' },
  'max-size': { type: 'string' },
} as const;

export const STREAM_HELP = `      --lines             read one stream from each line, as in a database export or a reply of redis-cli --no-raw
      --offset N          the stream starts at byte N
      --no-header         the stream lacks its first four bytes, AC ED 00 05
      --no-fields CLASS   this class's writeObject never writes its fields; may be repeated
      --tolerate LIST     accept these forms in strings, besides what Java does: four-byte
      --lossy             read each fault in a string as U+FFFD
      --max-depth N       how deep objects may nest (default: 100000)
      --max-objects N     how many objects there may be between resets (default: 5000000)
      --max-memory N      the memory that the values may take (default: 35% of the heap)
      --max-size N        the largest size of the input, also after inflating (default: 256M in memory at a time)`;

const DEFAULT_MAX_HELD = 256 * 2 ** 20;

export interface Reading extends Unwrapping {
  readonly path: string;
  readonly options: ParseOptions & { readonly maxMemory: number };
  /** The most bytes in all. `maxHeld` is the most between two resets. */
  readonly maxSize: number;
  readonly onGuess: (className: string) => void;
  readonly hasLines: boolean;
}

export function toReading(
  command: string,
  values: Values<typeof STREAM_OPTIONS>,
  [path = STANDARD_STREAM, ...others]: string[],
): Reading {
  if (others.length > 0) throw new UsageError(`${command} takes one file`);
  const [offset = 0, maxDepth, maxObjects, maxMemory, maxSize] = (
    ['offset', 'max-depth', 'max-objects', 'max-memory', 'max-size'] as const
  ).map((name) => (values[name] === undefined ? undefined : parseSize(`--${name}`, values[name])));
  if (values.lines && values['no-header']) {
    throw new UsageError("--lines finds a line's stream by its header, so it cannot go with --no-header");
  }
  const guessed = new Set<string>();
  return {
    path,
    options: {
      maxDepth,
      maxObjects,
      // Finding the shared values, or writing them, takes about as much again.
      maxMemory: maxMemory ?? Math.floor(defaultMaxMemory() / 2),
      header: !values['no-header'],
      fieldsAt: new Map(values['no-fields']?.map((name) => [name, null])),
      tolerate: values.tolerate && parseTolerances(values.tolerate),
      lossy: values.lossy,
    },
    maxSize: maxSize ?? Infinity,
    maxHeld: maxSize ?? DEFAULT_MAX_HELD,
    offset,
    hasLines: values.lines,
    hasHeader: !values['no-header'],
    onGuess(name) {
      if (guessed.has(name)) return;
      guessed.add(name);
      warn(
        `${nameOf(path)}: warning: where class ${quote(name)} has its fields is a guess; if it writes none, say so with --no-fields`,
      );
    },
  };
}

/** Where the stream starts in the input, for errors. Within layers of its own, they count from its start. */
export function baseOf(layers: readonly Layer[], { offset }: Reading): number {
  return layers.at(-1)?.kind === 'prefix' ? offset : 0;
}

/** So much of the input after a fault is looked at for another stream. */
const NEARBY = 1024;

const NEXT_STREAM = /^\r?\n([ -~]*\r?\n)*\xac\xed/;
const FIELD_THEN_STREAM = /^([ -~]*\r?\n)+\xac\xed/;

/**
 * Says what would help, where the input is more than one stream or has bytes before it. A raw reply of several values
 * has a line end between its streams. `bytes` start at `base`.
 */
export function explained(fault: unknown, bytes: Buffer, base: number): unknown {
  if (!(fault instanceof FormatError) || fault.offset < base) return fault;
  const rest = bytes.toString('latin1', fault.offset - base, fault.offset - base + NEARBY);
  const changed = fault.offset === 0 && changedByClient(bytes, SEARCHED);
  if (changed && offsetOfStream(bytes) < 0) return changed;
  if ((fault.offset === 0 ? FIELD_THEN_STREAM : NEXT_STREAM).test(rest)) return severalValues();
  if (fault.code !== 'bad-magic' || fault.offset !== base) return fault;
  const offset = offsetOfStream(bytes);
  const hint =
    offset > 0
      ? `a stream starts at byte ${base + offset}; pass --offset ${base + offset}`
      : isText(bytes) &&
        hasHeaderAnywhere(bytes.toString('latin1', 0, SEARCHED)) &&
        'if its lines have streams as a column, pass --lines';
  return hint ? new DataError(formatProblem(fault), [hint]) : fault;
}

/** Gives a stream to `read`. If all that is wrong is a line end that a shell has put after it, that is left out. */
export function readUpToLineEnd<T>(bytes: Buffer, read: (bytes: Buffer) => T): T {
  try {
    return read(bytes);
  } catch (error) {
    const stream = withoutLineEnd(bytes);
    const isAtLineEnd =
      error instanceof FormatError && error.offset === stream.length && stream.length < bytes.length;
    if (!isAtLineEnd) throw error;
    return read(stream);
  }
}

/** Gives all of the input's stream to `read`. */
export async function readWhole<T>(
  reading: Reading,
  read: (bytes: Buffer) => T,
): Promise<{ result: T; layers: readonly Layer[] }> {
  const { chunks, layers } = await unwrap(readChunks(reading.path), reading);
  const bytes = await readAll(chunks, reading.maxHeld);
  try {
    return { result: readUpToLineEnd(bytes, read), layers };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const [base, { problem, option }] = [baseOf(layers, reading), error.facts];
    throw explained(
      new FormatError(error.code, base + error.offset, problem, error.cause, option),
      bytes,
      base,
    );
  }
}
