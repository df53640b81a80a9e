// The guesses that can still be taken back, and the effort that guessing may take. `field-search.ts` makes them.

import { FormatError } from '../../format/format-error.js';
import { MAX_SHORT_BLOCK } from '../model/protocol.js';
import type { Frame } from './frame.js';
import type { HandleState } from './handles.js';
import type { LedgerMark } from './ledger.js';
import { Overrun, type Source } from './source.js';
import type { StreamClass } from './stream-class.js';

/** All that the parser needs to go back to a guess. */
export interface Checkpoint extends HandleState {
  readonly frame: Frame;
  readonly offset: number;
  readonly tapeLength: number;
  readonly spent: LedgerMark;
  /** The reading that has not been tried. */
  readonly fieldsComeNext: boolean;
  /** Undoes each change since that the other members do not cover. */
  undo: (() => unknown)[] | null;
}

/** Guessing may cost this many times the input's size, and a fixed amount more, counted in bytes read. */
const EFFORT_PER_BYTE = 32;
const BASE_EFFORT = 1 << 20;

/** What building and throwing an error costs, in the same measure. */
const FAILURE_EFFORT = 256;

/** When this many guesses are open, which take about 30 MB, the older half become final. */
const MAX_OPEN = 1 << 16;

export class Guesses {
  readonly #source: Source;
  #open: Checkpoint[] = [];
  /** The size of the input if it is read as a whole, and else as much of it as has been seen. */
  #inputSize: number;
  #effort = 0;
  #furthest: FormatError | null = null;

  constructor(source: Source, inputSize: number) {
    this.#source = source;
    this.#inputSize = inputSize;
  }

  get areOpen(): boolean {
    return this.#open.length > 0;
  }

  /** Makes every guess final. */
  settle(): void {
    if (this.areOpen) this.#open = [];
    this.#furthest = null;
  }

  /** Until a class shows otherwise, the specification's order wins. */
  learn(type: StreamClass, fieldsAt: number): void {
    const before = type.habit;
    if (before === fieldsAt) return;
    this.onTakeBack(type, () => (type.habit = before));
    type.habit = fieldsAt;
  }

  remember(checkpoint: Checkpoint): void {
    if (this.#open.push(checkpoint) === MAX_OPEN) this.#open = this.#open.slice(MAX_OPEN / 2);
  }

  /** A class that is newer than the latest guess goes when that does, so needs no undoing. */
  onTakeBack(type: StreamClass, undo: () => unknown): void {
    const latest = this.#open.at(-1);
    if (latest && type.id < latest.count) (latest.undo ??= []).push(undo);
  }

  spend(effort: number): void {
    this.#inputSize = Math.max(this.#inputSize, this.#source.position);
    if ((this.#effort += effort) <= BASE_EFFORT + EFFORT_PER_BYTE * this.#inputSize) return;
    const problem = 'finding the fields among writeObject data takes too long';
    throw this.#furthest ?? new FormatError('limit', this.#source.position, problem, undefined, 'fieldsAt');
  }

  /**
   * The guess to take back after `error`. When there is none, or no effort left, it throws the error of the
   * reading that got furthest, which is the likeliest to be real.
   */
  takeBack(error: unknown): Checkpoint {
    if (!(error instanceof FormatError) || error.code === 'unsupported') throw error;
    if (error.code === 'limit' && !(error instanceof Overrun)) throw error;
    if (!this.#furthest || reachOf(error) > reachOf(this.#furthest)) this.#furthest = error;
    const guess = this.#open.pop();
    if (!guess) throw this.#furthest;
    this.spend(FAILURE_EFFORT + this.#source.offset - guess.offset);
    for (const undo of guess.undo?.reverse() ?? []) undo();
    return guess;
  }
}

/** A reading that ran out of input was sound beyond its offset, which is where the cut item starts. */
function reachOf(error: FormatError): number {
  return error.offset + (error.code === 'malformed' ? 0 : MAX_SHORT_BLOCK);
}
