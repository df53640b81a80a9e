// Sharing that a user cannot see. Java shares an immutable collection between places that have nothing to do with
// each other, so an edit in place to one is refused. That can be told only when all places have been written.

import { BUILT_IN } from '../converters/built-in.js';
import { Refusal } from '../converters/writer.js';
import { isImmutable } from '../model/members.js';
import type { ObjectNode } from '../model/nodes.js';
import { sharedImmutable } from '../write/lost-edits.js';
import type { Stream } from '../write/stream.js';
import { classNameAt, lineageOf } from './nodes.js';
import { type Origin, type OriginNode, originOf } from './origin.js';

export const isReadOnly = (node: OriginNode): boolean =>
  node.kind === 'object' && lineageOf(node.descriptor).some((name) => BUILT_IN.get(name)?.isReadOnly);

export class Sharing {
  /** How often a place has each node. One that has no views is counted only from the second time. */
  readonly #places = new Map<OriginNode, number>();
  readonly #edits: { origin: Origin; backing: object | undefined }[] = [];

  /** For each reference to a node that has views, and each back reference to any other. */
  count(node: OriginNode, origin: Origin, isNew: boolean): void {
    this.#add(node, origin.views || this.#places.has(node) ? 1 : 2);
    if (!isNew || node === origin.node) return;
    // A view's own fields are no places.
    for (const { fields } of (node as ObjectNode).classData) {
      for (const inner of Object.values(fields)) {
        if (originOf(inner) === origin) this.#add(inner as OriginNode, -1);
      }
    }
  }

  /** `backing` is the collection behind a set, which the edit has left behind. */
  noteEdit(origin: Origin, backing?: object): void {
    this.#edits.push({ origin, backing });
  }

  /** The first edit that would change more, or less, than the user meant. */
  findFault(stream: Stream): [Origin, Refusal] | undefined {
    for (const { origin, backing } of this.#edits) {
      if (backing && stream.handles.has(backing)) {
        return [
          origin,
          new Refusal(TypeError, 'it is a view of a collection that another place has; edit that collection'),
        ];
      }
      const held = (origin.views ?? [origin.node]).filter((node) => (this.#places.get(node) ?? 0) > 0);
      const names = held.map((node) => classNameAt(node as ObjectNode) as string);
      const isFrozen =
        isImmutable(classNameAt(origin.node as ObjectNode) as string) ||
        held.every((node, i) => isImmutable(names[i]) || isReadOnly(node));
      const count = held.reduce((sum, node) => sum + (this.#places.get(node) as number), 0);
      if (isFrozen && count > 1) return [origin, sharedImmutable(names[0])];
    }
    return undefined;
  }

  #add(node: OriginNode, count: number): void {
    this.#places.set(node, (this.#places.get(node) ?? 0) + count);
  }
}
