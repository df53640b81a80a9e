// What a document remembers of each object among its values: the node that it is from, and what was in it.

import { JavaError } from '../model/java-error.js';
import { itemsOf, JavaEnum, JavaObject, notesOf } from '../model/java-values.js';
import { linkOf } from '../model/links.js';
import { areSameItems, membersOf } from '../model/members.js';
import type { AbortedWrite, ClassDescriptor, ObjectNode, Value } from '../model/nodes.js';
import { isJdk } from '../write/classes.js';
import type { Guest, Link } from '../write/guest.js';
import { checkProperties, countKeys, hasOtherContents } from '../write/lost-edits.js';
import type { ValueWriter } from '../write/value-writer.js';
import { isInstance } from './nodes.js';
import type { Shape } from './shapes.js';
import type { Policy, Warner } from './unchecked.js';

export type OriginNode = Exclude<Value, null | { kind: 'string' }> | AbortedWrite;

/** What the values of one document have in common. */
export interface Home {
  /** By name, each class of its stream and the objects or constants of that. */
  readonly classes: Map<string, ClassDescriptor>;
  readonly instances: Map<string, Value[]>;
  /** A stream has a class again after a reset, and not always the same. */
  readonly descriptors: ClassDescriptor[];
  /** The shape of each field that an edit has asked about. Gathering one visits every object of the class. */
  readonly fieldShapes: Map<string, Shape>;
  readonly unchecked: Policy;
  readonly warner: Warner;
  readonly guestOf: (host: ValueWriter, home: Home) => Guest;
}

const NONE: never[] = [];

/** Both the value and its nodes are linked to it. */
export class Origin implements Link<ValueWriter> {
  readonly home: Home;
  readonly value: object;
  /** The node that has its data. */
  node: OriginNode;
  /** Where wrappers give the same value: all nodes that do, in the stream's order. */
  views: OriginNode[] | null = null;
  /** Its items as they were read. For a `JavaObject` they are each field's key and value, and then its annotations. */
  snapshot: ArrayLike<unknown> = NONE;

  constructor(home: Home, value: object, node: OriginNode) {
    this.home = home;
    this.value = value;
    this.node = node;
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
    if (node.kind === 'object' && value instanceof JavaObject) {
      const { fields, annotations } = value;
      const snapshot = new Array<unknown>(2 * countKeys(fields) + annotations.length);
      let at = 0;
      for (const key in fields) {
        snapshot[at++] = key;
        snapshot[at++] = fields[key];
      }
      for (const item of annotations) snapshot[at++] = item;
      this.snapshot = snapshot;
    } else if (node.kind === 'array' && !/^\[[L[]/.test(node.descriptor.name)) this.snapshot = node.values;
    else this.snapshot = this.#members();
  }

  /** It throws at a property that has been added. */
  hasChanged(): boolean {
    const { value, node, snapshot } = this;
    if (Array.isArray(value)) {
      checkProperties(value, value.length);
      return !areSameItems(value, snapshot);
    }
    if (ArrayBuffer.isView(value)) return !areSameItems(value as Int8Array, snapshot);
    if (value instanceof JavaObject) {
      checkProperties(value, node.kind === 'object' && node.descriptor.interfaces ? 4 : 3);
      if (node.kind === 'object') return hasObjectChanged(value as JavaObject, node, snapshot);
    } else checkProperties(value, value instanceof JavaEnum ? 2 : value instanceof JavaError ? 3 : 0);
    return !areSameItems(this.#members(), snapshot);
  }

  /** The collections in one of Guava's multimaps have no nodes, and so count as parts of it. */
  #members(): unknown[] {
    const { value, node } = this;
    if (Array.isArray(value)) return value.slice();
    const members = membersOf(value);
    if (!(value instanceof Map) || isJdk((node as ObjectNode).descriptor.name)) return members;
    return members.flatMap((member) =>
      (Array.isArray(member) || member instanceof Set) && !linkOf(member)
        ? [member, ...itemsOf(member)]
        : [member],
    );
  }
}

function hasObjectChanged(
  value: JavaObject,
  { descriptor }: ObjectNode,
  snapshot: ArrayLike<unknown>,
): boolean {
  const { className, fields, annotations } = value;
  if (className !== descriptor.name || !Array.isArray(annotations)) return true;
  let at = 0;
  for (const key in fields) {
    if (key !== snapshot[at++] || !Object.is(fields[key], snapshot[at++])) return true;
  }
  if (at + annotations.length !== snapshot.length) return true;
  for (let i = 0; i < annotations.length; i++) if (!Object.is(annotations[i], snapshot[at++])) return true;
  const found = notesOf(value)?.found;
  return found !== undefined && hasOtherContents(found);
}

export function originOf(value: unknown): Origin | undefined {
  return typeof value === 'object' && value !== null ? (linkOf(value) as Origin | undefined) : undefined;
}
