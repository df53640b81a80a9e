import type { ClassDescriptor, EnumNode, ObjectNode } from '../../model/nodes.js';
import type { Guest } from '../../write/guest.js';
import type { ValueWriter } from '../../write/value-writer.js';
import type { Shape } from '../classes/shape.js';
import type { Policy, Warner } from '../report/policy.js';

/** What the values of one document have in common. */
export interface Home {
  /** Each class of its stream, by name. */
  readonly classes: Map<string, ClassDescriptor>;
  /** The objects or enum constants of each class, by the name of the class. */
  readonly instances: Map<string, (ObjectNode | EnumNode)[]>;
  /** Every descriptor. A stream describes a class again after a reset, and not always in the same way. */
  readonly descriptors: ClassDescriptor[];
  /** The shape of each field that an edit has asked about. Gathering one visits every object of the class. */
  readonly fieldShapes: Map<string, Shape>;
  /** Its zones and its times in a zone, by their text, once an edit has asked for one. */
  zoned?: Map<unknown, ObjectNode>;
  readonly unchecked: Policy;
  readonly warner: Warner;
  /** Makes the writer with which `serialize` writes a value of this document. */
  readonly guestOf: (host: ValueWriter, home: Home) => Guest;
}
