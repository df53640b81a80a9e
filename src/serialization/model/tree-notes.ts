// What a stream says, and writing it again needs, but the nodes have no member for.

import type { Tc } from './protocol.js';
import type { ClassDescriptor, EnumNode, FieldDescriptor, StringNode } from './nodes.js';

/** A field's type and an enum constant's name are strings with handles, which values may share. */
export const INNER_STRINGS = /* @__PURE__ */ new WeakMap<FieldDescriptor | EnumNode, StringNode>();

/** Where in a node an aborted write stopped, if that was not inside one of its own items. */
export interface Cut {
  /** The length that an array was going to have. */
  length?: number;
  /** An item that got no further than its tag and part of its class. */
  begun?: { readonly tag: Tc; readonly descriptor: ClassDescriptor | null };
  /** For a descriptor: whether its annotations were complete, and its superclass was next. */
  isInSuperclass?: boolean;
}

/** Has each node that was open when a write was aborted, and the aborted write itself. */
export const CUTS = /* @__PURE__ */ new WeakMap<object, Cut>();
