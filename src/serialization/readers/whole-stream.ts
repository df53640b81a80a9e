import { type ByteSource, toBytes } from '../../base/bytes.js';
import { parseItem } from '../parse/grammar.js';
import { Made } from '../parse/ledger.js';
import { Machine } from '../parse/machine.js';
import { Source } from '../parse/source.js';
import { Op } from '../parse/tape.js';
import type { Builder } from '../values/builder.js';
import type { BuildLedger } from '../values/ledger.js';
import { Budget } from './budget.js';
import { type ParseOptions, toSettings } from './options.js';

/** Any later damage may take a guess back, but one that has outlived this many records and a reset is final. */
const MAX_GUESSED_RECORDS = 1 << 16;

/** Parses all of a stream, and has each stretch built as soon as no guess can change it. */
export function readWholeStream<T extends Builder<unknown>>(
  bytes: ByteSource,
  options: ParseOptions | undefined,
  makeBuilder: (parser: Machine, ledger: BuildLedger) => T,
): T {
  const settings = toSettings(options);
  const source = new Source(toBytes(bytes), true, settings.rules);
  const budget = new Budget(settings.maxMemory);
  const parser = new Machine(source, budget, settings, source.remaining);
  const { tape, guesses, handles } = parser;
  if (settings.hasHeader) source.firstHeader();
  const builder = makeBuilder(parser, budget);
  for (let start = source.offset; source.remaining > 0;) {
    parseItem(parser);
    const last = tape.op(tape.length - 1);
    if (last === Op.Restart && tape.length > MAX_GUESSED_RECORDS) guesses.settle();
    // More blocks may follow, and a run of them is one item.
    if (source.remaining > 0 && (guesses.areOpen || last === Op.Block)) continue;
    const before = builder.items.length;
    builder.build(start);
    budget.add(Made.GrowingList, start, builder.items.length - before);
    tape.length = 0;
    start = source.offset;
    if (handles.release()) budget.release(builder.keepsClasses);
  }
  tape.clear();
  return builder;
}
