// The items of an object stream, in batches that share no value, so that each can be printed and forgotten.

import { FormatError } from '../../format/format-error.js';
import { costOfKeeping } from '../../serialization/readers/budget.js';
import { ItemReader } from '../../serialization/readers/item-reader.js';
import { feed } from '../../serialization/readers/read-objects.js';
import type { DeserializeOptions } from '../../serialization/readers/options.js';
import { type Abort, abortsIn } from '../../serialization/values/aborts.js';
import { ValueBuilder } from '../../serialization/values/values.js';
import { readWholeStream } from '../../serialization/readers/whole-stream.js';
import { DataError } from '../failure.js';
import { beforeLineEnd, peek, tooLarge, withoutLineEnd } from './chunks.js';
import { replacedIn } from './faults.js';
import { explained, type Reading } from './stream-options.js';

/** `offset` is where the stream starts in the input. */
export interface ValueReading extends Reading {
  readonly options: DeserializeOptions & Reading['options'];
  /** Hears of the faults that `lossy` has replaced. */
  readonly onReplaced: (count: number) => void;
  readonly onAbort: (abort: Abort) => void;
}

/** The last batch comes with the fault, if there is one. */
export interface Batch {
  readonly items: unknown[];
  readonly isLast: boolean;
  readonly fault?: unknown;
}

/** A stream up to this long is read as `deserialize` reads it, where a later item can correct a guess. */
const WHOLE_SIZE = 16 * 2 ** 20;

export async function* batchesOf(source: AsyncIterable<Buffer>, reading: ValueReading): AsyncIterable<Batch> {
  const { head, isWhole, chunks } = await peek(source, Math.min(WHOLE_SIZE, reading.maxSize) + 1);
  if (head.length > reading.maxSize) throw tooLarge(reading.maxSize);
  const items = isWhole
    ? (readAtOnce(head, reading) ?? readAtOnce(withoutLineEnd(head), reading))
    : undefined;
  if (items) {
    yield { items, isLast: true };
    return;
  }
  for await (const batch of readInTurn(chunks, reading)) {
    yield { ...batch, fault: explained(batch.fault, head, reading.offset) };
  }
}

/** Its warnings are given only if all of it can be read. */
export function readValues(
  bytes: Buffer,
  {
    options,
    onGuess,
    onReplaced,
    onAbort,
  }: Pick<ValueReading, 'options' | 'onGuess' | 'onReplaced' | 'onAbort'>,
): unknown[] {
  const guessed = new Set<string>();
  let replaced = 0;
  const aborts: Abort[][] = [];
  const { items } = readWholeStream(bytes, options, (parser, ledger) => {
    const builder = new ValueBuilder(parser, ledger, options, bytes.length);
    builder.onGuess = (name) => guessed.add(name);
    builder.onBuilt = () => {
      if (options.lossy) replaced += replacedIn(parser, options);
      if (builder.hasAbort) aborts.push(abortsIn(parser));
    };
    return builder;
  });
  guessed.forEach((name) => onGuess(name));
  onReplaced(replaced);
  for (const abort of aborts.flat()) onAbort(abort);
  return items;
}

function readAtOnce(bytes: Buffer, reading: ValueReading): unknown[] | undefined {
  try {
    return readValues(bytes, reading);
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

async function* readInTurn(chunks: AsyncIterable<Buffer>, reading: ValueReading): AsyncIterable<Batch> {
  const reader = new ItemReader(null, reading.options);
  reader.source.base = reading.offset;
  reader.builder.onGuess = reading.onGuess;
  reader.builder.onBuilt = (parser) => {
    if (reading.options.lossy) reading.onReplaced(replacedIn(parser, reading.options));
    if (reader.builder.hasAbort) for (const abort of abortsIn(parser)) reading.onAbort(abort);
  };
  let items: unknown[] = [];
  let [restarts, held, isFirst] = [0, 0, true];
  try {
    for await (const item of feed(reader, admitted(chunks, reader, reading))) {
      if (reader.restarts > restarts && items.length > (isFirst ? 2 : 0)) {
        yield { items, isLast: false };
        [items, held, isFirst] = [[], 0, false];
      }
      restarts = reader.restarts;
      items.push(item);
      held += costOfKeeping(item);
      if (held > reading.options.maxMemory) {
        throw new DataError('it has too many items between two resets; if that is right, raise --max-memory');
      }
    }
  } catch (fault) {
    yield { items, isLast: true, fault };
    return;
  }
  yield { items, isLast: true };
}

/** Keeps to the limits on size. */
async function* admitted(
  chunks: AsyncIterable<Buffer>,
  reader: ItemReader,
  reading: ValueReading,
): AsyncIterable<Buffer> {
  let [size, held, restarts] = [0, 0, 0];
  for await (const chunk of beforeLineEnd(chunks, () => reader.isBetweenItems)) {
    if (reader.restarts > restarts) [held, restarts] = [0, reader.restarts];
    size += chunk.length;
    held += chunk.length;
    if (size > reading.maxSize) throw tooLarge(reading.maxSize);
    if (held > reading.maxHeld) throw tooLarge(reading.maxHeld);
    yield chunk;
  }
}
