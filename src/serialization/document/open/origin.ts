// What a document remembers of each object among its values: the node that it is from, and what was in it.

import { isJavaObject, itemsOf, type JavaObject, notesOf } from '../../model/java-values.js';
import { linkOf } from '../../model/links.js';
import { areSameItems, changeablePartsOf } from '../../model/members.js';
import type { AbortedWrite, Content, ObjectNode, Value } from '../../model/nodes.js';
import { isJdk } from '../../write/classes.js';
import type { Guest, Link } from '../../write/guest.js';
import { checkNoStrayProperty, countKeys, hasOtherContents } from '../../write/lost-edits.js';
import type { ValueWriter } from '../../write/value-writer.js';
import type { Home } from './home.js';
import { isInstance, isObjectArrayName } from './nodes.js';

export type OriginNode = Exclude<Value, null | { kind: 'string' }> | AbortedWrite;

const NOTHING: readonly unknown[] = [];

/** Both the value and its nodes are linked to it. */
export class Origin implements Link<ValueWriter> {
  readonly home: Home;
  readonly value: object;
  /** The node that has the value's data. */
  node: OriginNode;
  /** If wrappers give the same value as the collection behind them: all of those nodes, in the stream's order. */
  views: OriginNode[] | null = null;
  /**
   * The value's items as they were read. For a `JavaObject` they are the key and the value of each field, and then
   * its annotations. An array of primitives has none, since its node keeps them.
   */
  snapshot = NOTHING;

  constructor(home: Home, value: object, node: OriginNode) {
    this.home = home;
    this.value = value;
    this.node = node;
  }

  /** The node as a member of another. An aborted write can be none. */
  get content(): Content {
    return this.node.kind === 'aborted' ? null : this.node;
  }

  get isOpaque(): boolean {
    const { value } = this;
    const node = this.views?.[0] ?? this.node;
    if (node.kind !== 'object') return true;
    if (Array.isArray(value)) return !isInstance(node, 'java.util.List');
    return !(value instanceof Set || value instanceof Map || value instanceof Date);
  }

  guestOf(host: ValueWriter): Guest {
    return this.home.guestOf(host, this.home);
  }

  /** Call it once all values of the stream so far are linked. */
  takeSnapshot(): void {
    const { value, node } = this;
    if (node.kind === 'object' && isJavaObject(value)) this.snapshot = snapshotOfObject(value);
    else if (!isPrimitiveArray(node)) this.snapshot = this.#parts();
  }

  /** Whether the value differs from what was read. It throws if a property has been added, since that would be lost. */
  hasChanged(): boolean {
    const { value, node, snapshot } = this;
    if (!ArrayBuffer.isView(value)) checkNoStrayProperty(value);
    if (node.kind === 'array' && isPrimitiveArray(node)) {
      return !areSameItems(value as ArrayLike<unknown>, node.values);
    }
    if (Array.isArray(value)) return !areSameItems(value, snapshot);
    if (node.kind === 'object' && isJavaObject(value)) return hasObjectChanged(value, node, snapshot);
    return !areSameItems(this.#parts(), snapshot);
  }

  /** The collections in one of Guava's multimaps have no nodes, so their items count as parts of the multimap. */
  #parts(): unknown[] {
    const { value, node } = this;
    if (Array.isArray(value)) return value.slice();
    const parts = changeablePartsOf(value);
    const mayBeMultimap = value instanceof Map && node.kind === 'object' && !isJdk(node.descriptor.name);
    if (!mayBeMultimap) return parts;
    return parts.flatMap((part) => {
      const lacksNode = (Array.isArray(part) || part instanceof Set) && !linkOf(part);
      return lacksNode ? [part, ...itemsOf(part)] : [part];
    });
  }
}

function isPrimitiveArray(node: OriginNode): boolean {
  return node.kind === 'array' && !isObjectArrayName(node.descriptor.name);
}

function snapshotOfObject({ fields, annotations }: JavaObject): unknown[] {
  const snapshot = new Array<unknown>(2 * countKeys(fields) + annotations.length);
  let at = 0;
  for (const key in fields) {
    snapshot[at++] = key;
    snapshot[at++] = fields[key];
  }
  for (const item of annotations) snapshot[at++] = item;
  return snapshot;
}

function hasObjectChanged(
  value: JavaObject,
  { descriptor }: ObjectNode,
  snapshot: readonly unknown[],
): boolean {
  const { className, fields, annotations } = value;
  if (className !== descriptor.name || !Array.isArray(annotations)) return true;
  let at = 0;
  for (const key in fields) {
    if (key !== snapshot[at] || !Object.is(fields[key], snapshot[at + 1])) return true;
    at += 2;
  }
  if (at + annotations.length !== snapshot.length) return true;
  for (let i = 0; i < annotations.length; i++) {
    if (!Object.is(annotations[i], snapshot[at + i])) return true;
  }
  const found = notesOf(value)?.found;
  return found !== undefined && hasOtherContents(found);
}

/** The origin of a document's value, or of its node. */
export function originOf(value: unknown): Origin | undefined {
  const link = typeof value === 'object' && value !== null ? linkOf(value) : undefined;
  return link instanceof Origin ? link : undefined;
}
