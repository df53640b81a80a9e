// A value of an `ObjectDocument` is linked to what can write it. So every writer takes one, and a bundle that has
// no document holds none of that code.

import type { Task } from '../converters/writer.js';
import { linkOf } from '../model/links.js';
import type { JavaClass } from '../model/nodes.js';
import type { Declared } from './classes.js';

/** Writes such values to one stream, during one top-level write. */
export interface Guest {
  linked(value: object, declared: Declared | undefined, isShared: boolean): Task | undefined;
  /** Writes the rest of one of the document's classes, whose annotations are nodes and not values. */
  restOfClass(type: JavaClass): Task | undefined;
  /** Throws at what only the whole can show. */
  finish(): void;
}

export interface Link<Host = never> {
  /** What has its handle. */
  readonly node: object;
  /** Whether Java's `equals` for it is not that of the class which `serialize` would give it. */
  readonly isOpaque: boolean;
  guestOf(host: Host): Guest;
}

export function linkIn<Host>(value: object): Link<Host> | undefined {
  return linkOf(value) as Link<Host> | undefined;
}
