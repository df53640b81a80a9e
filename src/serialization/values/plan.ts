import type { Converter } from '../converters/converter.js';
import type { Notes } from '../model/java-values.js';
import type { Machine } from '../parse/machine.js';
import type { StreamClass } from '../parse/stream-class.js';
import type { FieldMap } from './field-map.js';

/** Pushes the value of the object that starts at `record`, and returns its last record, or else 0. */
export type Shortcut = (parser: Machine, record: number, stack: unknown[]) => number;

/** How the instances of one class become values. */
export class Plan {
  converter: Converter | null = null;
  /** Whether the converter is ours, and so keeps no part of the `JavaObject` that it is given. */
  isBuiltIn = false;
  /** The converter for subclasses that add data. */
  heirloom: Converter | null = null;
  /** The nearest class, this or an ancestor, that has a built-in converter. It may be a collection. */
  builtInClass: StreamClass | null = null;
  /** Once the class has had an instance. */
  fieldMap: FieldMap | null = null;
  shortcut: Shortcut | null = null;
  /** For those instances that have nothing to note of their own. */
  notes: Notes | undefined = undefined;
  /** In an exact read, `Notes.sharedPlaces` for all instances. */
  sharedPlaces: Set<string | number> | undefined = undefined;
}
