import { type ByteSource, toBytes } from '../../base/bytes.js';
import { Size } from './budget.js';
import { type ParseOptions, toSettings } from './options.js';
import { Parser } from '../parse/parser.js';
import { Source } from '../parse/source.js';
import { Op } from '../parse/tape.js';

export interface Builder<T> {
  /** The top-level items so far. */
  readonly items: T[];
  /** Whether the result keeps the stream's classes, so that a reset frees none of them. */
  readonly keepsClasses: boolean;
  /** Adds the items that are on the tape. `position` is where the first starts, for errors. */
  build(position: number): void;
}

/** Any later damage may take a guess back, but one that has outlived this many records and a reset is final. */
const MAX_GUESSED_RECORDS = 1 << 16;

/** Parses all of a stream, and has each stretch built as soon as no guess can change it. */
export function readWholeStream<T>(
  bytes: ByteSource,
  options: ParseOptions | undefined,
  makeBuilder: (parser: Parser) => Builder<T>,
): T[] {
  const settings = toSettings(options);
  const source = new Source(toBytes(bytes), true, settings.rules);
  const parser = new Parser(source, settings, source.remaining);
  const { tape, guesses, handles, budget } = parser;
  if (settings.hasHeader) source.firstHeader();
  const builder = makeBuilder(parser);
  for (let start = source.offset; source.remaining > 0;) {
    parser.parseItem();
    const last = tape.op(tape.length - 1);
    if (last === Op.Restart && tape.length > MAX_GUESSED_RECORDS) guesses.settle();
    // More blocks may follow, and a run of them is one item.
    if (source.remaining > 0 && (guesses.areOpen || last === Op.Block)) continue;
    const before = builder.items.length;
    builder.build(start);
    budget.take(Size.GrowingSlot * (builder.items.length - before), start);
    tape.length = 0;
    start = source.offset;
    if (!handles.release()) continue;
    if (!builder.keepsClasses) budget.used -= handles.held;
    handles.held = 0;
  }
  tape.clear();
  return builder.items;
}
