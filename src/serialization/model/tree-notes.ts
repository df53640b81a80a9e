// What a stream says, and writing it again needs, but the nodes have no member for.

import { linkOf } from './links.js';
import type { ClassDescriptor, EnumNode, FieldDescriptor, JavaClass, StringNode } from './nodes.js';
import type { Tc } from './protocol.js';

/** A field's type is a string with a handle, which values may share. */
export function typeNodeOf(field: FieldDescriptor): StringNode | undefined {
  return linkOf(field) as StringNode | undefined;
}

/** So is an enum constant's name. This has those that a value does share. */
export const ENUM_NAMES = /* @__PURE__ */ new WeakMap<EnumNode, StringNode>();

/** The classes of which Java has written an object that is part of its own data. */
export const CYCLIC = /* @__PURE__ */ new WeakSet<JavaClass>();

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

/** The classes of documents that have annotations. Those are nodes, where a class from an exact read has values. */
export const ANNOTATED_BY_NODES = /* @__PURE__ */ new WeakSet<object>();
