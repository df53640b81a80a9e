// Sharing that a user cannot see. Java shares an immutable collection between places that have nothing to do with
// each other, so an edit in place to one is refused. That can be told only when all places have been written.

import { Refusal } from '../../converters/writer.js';
import { isImmutable } from '../../model/members.js';
import type { ObjectNode, Value } from '../../model/nodes.js';
import { sharedImmutable } from '../../write/lost-edits.js';
import type { Stream } from '../../write/stream.js';
import { isReadOnlyView } from '../layouts/views.js';
import { classNameAt } from '../open/nodes.js';
import { type Origin, type OriginNode, originOf } from '../open/origin.js';

export interface SharingFault {
  readonly origin: Origin;
  readonly refusal: Refusal;
}

export class Sharing {
  /** How many places have each node. A node with no views is listed only once a second place has it. */
  readonly #places = new Map<OriginNode, number>();
  readonly #edits: { origin: Origin; backing: Value | undefined }[] = [];

  /** Call it for each place that has `node`. `isFirst` says that the node has not been written before. */
  count(node: OriginNode, origin: Origin, isFirst: boolean): void {
    if (!origin.views) {
      if (!isFirst) this.#places.set(node, (this.#places.get(node) ?? 1) + 1);
      return;
    }
    this.#add(node, 1);
    if (isFirst && node !== origin.node && node.kind === 'object') this.#discountFields(node, origin);
  }

  /** The fields in which a view has its collection are going to be counted, but they are no places of the user's. */
  #discountFields(view: ObjectNode, origin: Origin): void {
    for (const { fields } of view.classData) {
      for (const inner of Object.values(fields)) {
        if (originOf(inner) === origin) this.#add(inner as OriginNode, -1);
      }
    }
  }

  /** `backing` is the collection behind a set, which the edit has left behind. */
  noteEdit(origin: Origin, backing?: Value): void {
    this.#edits.push({ origin, backing });
  }

  /** The first edit that would change more, or less, than the user meant. */
  findFault(stream: Stream): SharingFault | undefined {
    for (const { origin, backing } of this.#edits) {
      if (backing && stream.handles.has(backing)) {
        const problem = 'it is a view of a collection that another place has; edit that collection';
        return { origin, refusal: new Refusal(TypeError, problem) };
      }
      const inUse = (origin.views ?? [origin.node]).filter((node) => this.#countOf(node) > 0);
      const count = inUse.reduce((sum, node) => sum + this.#countOf(node), 0);
      if (count <= 1) continue;
      const isFrozen =
        isImmutable(nameOf(origin.node)) ||
        inUse.every((node) => isImmutable(nameOf(node)) || isReadOnlyView(node));
      if (isFrozen) return { origin, refusal: sharedImmutable(nameOf(inUse[0])) };
    }
    return undefined;
  }

  #countOf(node: OriginNode): number {
    return this.#places.get(node) ?? 0;
  }

  #add(node: OriginNode, count: number): void {
    this.#places.set(node, this.#countOf(node) + count);
  }
}

function nameOf(node: OriginNode): string {
  return node.kind === 'aborted' ? '' : (classNameAt(node) ?? '');
}
