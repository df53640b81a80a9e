// What the parts of one write share.

import type { Task } from '../../converters/writer.js';
import type { Content } from '../../model/nodes.js';
import type { Instance } from '../../write/tree-writer.js';
import type { ValueWriter } from '../../write/value-writer.js';
import type { ChangeFinder } from '../changes/change-finder.js';
import type { Sharing } from '../changes/sharing.js';
import type { Places } from '../classes/places.js';
import type { Shapes } from '../classes/shapes.js';
import type { Reporter } from '../report/reporter.js';

/** The walk over the nodes, to which the other parts hand back the nodes that they have made. */
export interface Walk {
  /** Writes a node, or refers to it if it has been written. */
  value(node: Content): Task | undefined;
  /** Writes `node` anew. Later references find it by `key`, or by itself if no key is given. */
  draft(node: Instance, key?: unknown): Task | undefined;
}

export interface WriteContext {
  readonly walk: Walk;
  /** The writer of plain values, which writes to the same stream. */
  readonly values: ValueWriter;
  readonly shapes: Shapes;
  readonly places: Places;
  readonly changes: ChangeFinder;
  readonly sharing: Sharing;
  readonly reporter: Reporter;
}
