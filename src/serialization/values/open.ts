import type { JavaObject, Placement } from '../model/java-values.js';
import type { FieldMap } from './field-map.js';
import type { Plan } from './plan.js';
import type { StreamClass } from '../parse/stream-class.js';
import type { Op } from '../parse/tape.js';

/** Something whose items are being read. It stands on the stack in the place of its value, below those items. */
export class Open {
  readonly op: Op;
  readonly id: number;
  readonly type: StreamClass | null;
  readonly parent: Open | null;
  child: Open | null = null;
  /** Where its items start on the stack. */
  readonly start: number;
  /** For an object: the index of the class being read, and where that class's items start. */
  level = 0;
  classStart: number;
  source: JavaObject | null = null;
  /** The value that a back reference was given. */
  foreseen: unknown = undefined;
  /** Whether a class had its fields elsewhere than the specification says, and the names of those that nobody told of. */
  isIrregular = false;
  guessed: string[] | null = null;
  placements: Placement[] | null = null;
  /** Where somebody needs them: the id of each item, or -1, in the place that the item has in `source`. */
  ids: JavaObject | null = null;

  constructor(op: Op, id: number, type: StreamClass | null, parent: Open | null, start: number) {
    this.op = op;
    this.id = id;
    this.type = type;
    this.parent = parent;
    this.start = start;
    this.classStart = start;
  }

  /** For an object. */
  get plan(): Plan {
    return (this.type as StreamClass).plan as Plan;
  }

  get fieldMap(): FieldMap {
    return this.plan.fieldMap as FieldMap;
  }
}
