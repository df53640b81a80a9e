import type { Ledger, LedgerMark } from '../parse/ledger.js';
import type { ClassShape } from '../parse/shape.js';
import type { StreamClass } from '../parse/stream-class.js';
import type { Layout } from './layout.js';

/** What the builders make besides, whose cost no count can tell. */
export interface BuildLedger extends Ledger {
  addTypedArray(byteLength: number, position: number): void;
  /** A JavaScript value, apart from the values in it. */
  addValue(value: unknown, position: number): void;
  /** The record of one class's fields. */
  addFields(shape: ClassShape, position: number): void;
  /** A `JavaObject` with no annotations. */
  addInstance(layout: Layout, position: number): void;
  /** What the values of a class share. One without ordinary instances has no layout. */
  addShared(type: StreamClass, layout: Layout | null): void;
  /** Since `start`, a built-in converter has made `value`, or declined. All else that it had is garbage. */
  converted(start: LedgerMark, value: unknown, layout: Layout, annotations: readonly unknown[]): void;
}
