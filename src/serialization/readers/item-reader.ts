// Hands out a stream's top-level items one at a time. The two `ObjectInput`s and `readObjects` are made of this, and
// nothing in it depends on how much input has arrived, so they cannot disagree.

import { isBlockData } from '../model/protocol.js';
import { Budget, defaultMaxMemory } from './budget.js';
import { type DeserializeOptions, toSettings } from './options.js';
import { parseItem } from '../parse/grammar.js';
import { Machine } from '../parse/machine.js';
import { Overrun, Source, WAIT } from '../parse/source.js';
import { Op } from '../parse/tape.js';
import { ValueBuilder } from '../values/values.js';

/** What `next` gives when the stream has no more items. */
export const END = /* @__PURE__ */ Symbol('end');

/** An item's own bytes may be this many more than `maxMemory`, and by default at least the second number. */
const FENCE_MARGIN = 64 * 1024;
const LEAST_DEFAULT_FENCE = 2 ** 30;

/** The tape holds offsets in 32 bits. */
const MAX_FENCE = 2 ** 31;

const enum Phase {
  Header,
  Between,
  Blocks,
  Value,
}

export class ItemReader {
  readonly source: Source;
  readonly builder: ValueBuilder;
  /** How many times the handles have started again. Items on either side of that share nothing. */
  restarts = 0;
  readonly #parser: Machine;
  readonly #budget: Budget;
  readonly #maxMemory: number | undefined;
  #phase: Phase;
  /** Where the current item starts. */
  #start = 0;
  #failure: { readonly error: unknown } | null = null;

  /** Without `bytes`, the input is appended to `source` as it arrives. */
  constructor(bytes: Uint8Array | null, options: DeserializeOptions | undefined) {
    const settings = toSettings(options);
    this.source = new Source(bytes ?? new Uint8Array(0), bytes !== null, settings.rules);
    this.#budget = new Budget(settings.maxMemory);
    this.#parser = new Machine(this.source, this.#budget, settings, 0);
    this.builder = new ValueBuilder(this.#parser, this.#budget, options, 0);
    this.#maxMemory = settings.maxMemory;
    this.#phase = settings.hasHeader ? Phase.Header : Phase.Between;
  }

  /** Whether all that has arrived is whole items. */
  get isBetweenItems(): boolean {
    return (this.#phase === Phase.Between || this.#phase === Phase.Blocks) && this.source.remaining === 0;
  }

  readHeader(isHurried = false): void {
    if (this.#phase !== Phase.Header) return;
    this.source.offset = 0;
    this.source.firstHeader(isHurried);
    this.#phase = Phase.Between;
  }

  /** Frees all that came before, as a reset does. */
  restart(): void {
    const { handles } = this.#parser;
    handles.firstId = handles.count;
    handles.release();
    handles.released = 0;
    this.#budget.clear();
    this.restarts++;
  }

  /** The next item, or `END`. After `WAIT`, call it again. Any other error is final, and leaves the offset at the item. */
  next(): unknown {
    if (this.#failure) throw this.#failure.error;
    try {
      this.readHeader();
      if (this.#phase === Phase.Between && !this.#findItem()) return END;
      const item = this.#phase === Phase.Blocks ? this.#blocks() : this.#value();
      this.#phase = Phase.Between;
      this.#parser.tape.clear();
      this.source.fence(Infinity);
      return item;
    } catch (error) {
      if (error !== WAIT) this.#failure = { error };
      if (error !== WAIT || this.#phase === Phase.Between) this.source.offset = this.#start;
      throw error;
    }
  }

  /** Passes resets, and says whether an item follows. */
  #findItem(): boolean {
    const { source } = this;
    for (;;) {
      source.compact();
      this.#start = source.offset;
      if (!source.restart()) break;
      this.restart();
    }
    if (source.isAtEnd()) return false;
    this.#phase = isBlockData(source.peek()) ? Phase.Blocks : Phase.Value;
    // Asking for the default loads a module, which an input that is all here and small does not need.
    if (this.#maxMemory !== undefined) source.fence(Math.min(this.#maxMemory + FENCE_MARGIN, MAX_FENCE));
    else if (!source.isFinal || source.remaining > LEAST_DEFAULT_FENCE) {
      source.fence(Math.min(Math.max(defaultMaxMemory(), LEAST_DEFAULT_FENCE), MAX_FENCE));
    }
    return true;
  }

  #value(): unknown {
    const parser = this.#parser;
    parseItem(parser);
    parser.guesses.settle();
    const item = this.#build();
    // An aborted write ends in a reset.
    if (parser.handles.count > 0 && parser.handles.firstId === parser.handles.count) this.restart();
    return item;
  }

  /** A run of blocks is one item. Damage in a later block ends the run, and is met again as the next item. */
  #blocks(): unknown {
    const { source } = this;
    const { tape } = this.#parser;
    for (let at = source.offset; ; at = source.offset) {
      try {
        if (!isBlockData(source.peek())) break;
        source.skip(source.blockLength(), 'a data block');
        tape.add(Op.Block, 0, at);
      } catch (error) {
        source.offset = at;
        if (error === WAIT || error instanceof Overrun || tape.length === 0) throw error;
        break;
      }
    }
    // No handle keeps block data alive.
    const spent = this.#budget.mark();
    const item = this.#build();
    this.#budget.rewind(spent);
    return item;
  }

  #build(): unknown {
    this.builder.build(this.source.base + this.#start);
    return this.builder.items.pop();
  }
}
