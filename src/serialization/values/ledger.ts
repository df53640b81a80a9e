import type { Ledger, LedgerMark } from '../parse/ledger.js';
import type { ClassShape } from '../parse/shape.js';
import type { StreamClass } from '../parse/stream-class.js';
import type { FieldMap } from './field-map.js';

/** What the builders make besides, whose cost no count can tell. */
export interface BuildLedger extends Ledger {
  addTypedArray(byteLength: number, position: number): void;
  /** A JavaScript value, apart from the values in it. */
  addValue(value: unknown, position: number): void;
  /** The record of one class's fields. */
  addFields(shape: ClassShape, position: number): void;
  /** A `JavaObject` with no annotations. */
  addInstance(fieldMap: FieldMap, position: number): void;
  /** What the values of a class share. One without ordinary instances has no map of its fields. */
  addShared(type: StreamClass, fieldMap: FieldMap | null): void;
  /** Since `start`, a built-in converter has made `value`, or declined. All else that it had is garbage. */
  converted(start: LedgerMark, value: unknown, fieldMap: FieldMap, annotations: readonly unknown[]): void;
}
