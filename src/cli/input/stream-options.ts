// The input and the reading options that `dump`, `edit` and `classes` share.

import { quote } from '../../base/escape.js';
import { FormatError } from '../../format/format-error.js';
import { defaultMaxMemory } from '../../serialization/readers/budget.js';
import type { ParseOptions } from '../../serialization/readers/options.js';
import { parseSize, parseTolerances, type Values } from '../command.js';
import { UsageError, warn } from '../failure.js';
import { nameOf, readAll, readChunks, STANDARD_STREAM, withoutLineEnd } from './chunks.js';
import { severalValues } from './pasted.js';
import { type Layer, unwrap, type Unwrapping } from './unwrap.js';

export const STREAM_OPTIONS = {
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

export const STREAM_HELP = `      --offset N          the stream starts at byte N
      --no-header         the stream lacks its first four bytes, AC ED 00 05
      --no-fields CLASS   this class's writeObject never writes its fields; may be repeated
      --tolerate LIST     accept these forms in strings, besides what Java does: four-byte
      --lossy             read each fault in a string as U+FFFD
      --max-depth N       how deep objects may nest (default: 100000)
      --max-objects N     how many objects there may be between resets (default: 5000000)
      --max-memory N      the memory that their values may take (default: a third of the heap)
      --max-size N        the most that the input may be, or inflate to (default: 256M held at a time)`;

const DEFAULT_MAX_HELD = 256 * 2 ** 20;

export interface Reading extends Unwrapping {
  readonly path: string;
  readonly options: ParseOptions & { readonly maxMemory: number };
  /** The most bytes in all. `maxHeld` is the most between two resets. */
  readonly maxSize: number;
  readonly onGuess: (className: string) => void;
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
  return Array.isArray(layers.at(-1)) ? offset : 0;
}

const NEXT_STREAM = /^\r?\n([ -~]*\r?\n)*\xac\xed/;
const FIELD_THEN_STREAM = /^([ -~]*\r?\n)+\xac\xed/;

/** A raw reply of several values has a line end between its streams. `bytes` start at `base`. */
export function explained(fault: unknown, bytes: Buffer, base: number): unknown {
  if (!(fault instanceof FormatError) || fault.offset < base) return fault;
  const rest = bytes.subarray(fault.offset - base);
  return (fault.offset === 0 ? FIELD_THEN_STREAM : NEXT_STREAM).test(rest.toString('latin1', 0, 1024))
    ? severalValues()
    : fault;
}

/** Gives all of the stream to `read`, without the line end that a shell may have put after it. */
export async function readWhole<T>(
  reading: Reading,
  read: (bytes: Buffer) => T,
): Promise<{ result: T; layers: readonly Layer[] }> {
  const { chunks, layers } = await unwrap(readChunks(reading.path), reading);
  const bytes = await readAll(chunks, reading.maxHeld);
  try {
    return { result: read(bytes), layers };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    if (error.offset === withoutLineEnd(bytes).length && error.offset < bytes.length) {
      return { result: read(withoutLineEnd(bytes)), layers };
    }
    const problem = error.message.replace(/ \(at byte \d+\)$/, '');
    const base = baseOf(layers, reading);
    throw explained(new FormatError(error.code, base + error.offset, problem), bytes, base);
  }
}
