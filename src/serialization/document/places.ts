// Where each collection stands among the user's values: the path to it, and its position. They are looked for only
// for a message, or where an edit needs a shape.

import { isPlainObject } from '../../base/arguments.js';
import type { Step } from '../converters/writer.js';
import { JavaError } from '../model/java-error.js';
import { isCollection, itemsOf, JavaObject, JavaValue, notesOf } from '../model/java-values.js';
import type { Content } from '../model/nodes.js';
import { stepTo } from '../write/path.js';
import { Sample, valueIn } from './kinds.js';
import { classNameAt } from './nodes.js';
import { type Origin, originOf } from './origin.js';
import { MAX_DEPTH, Position, positionOfItem, type Shapes } from './shapes.js';

function forEachChild(value: unknown, visit: (child: unknown, step?: Step) => void): void {
  if (value instanceof JavaValue) visit(value.value);
  else if (value instanceof JavaObject || value instanceof JavaError) {
    const { fields, annotations } = value as JavaObject;
    visit(notesOf(value)?.found?.contents, 'contents');
    for (const key in fields) visit(fields[key], key);
    if (annotations?.length > 0) visit(annotations, 'annotations');
    if (value instanceof JavaError) {
      for (const key of ['cause', 'suppressed'] as const) visit(value[key], key);
    }
  } else if (isCollection(value)) {
    const items = itemsOf(value).map(valueIn);
    items.forEach(
      (item, i) => typeof item === 'object' && visit(item, stepTo(items, i, value instanceof Map)),
    );
  } else if (isPlainObject(value)) for (const key of Object.keys(value)) visit(value[key], key);
}

/** A collection with no more members than this is surveyed anew each time. To remember each would fill the heap. */
const FEW_MEMBERS = 32;

const noEvidence = (): never[] => [];

export class Places {
  /** The positions of the values that have been put in a place. */
  readonly positions = new Map<unknown, Position>();
  readonly #shapes: Shapes;
  readonly #parents: Map<unknown, [parent: unknown, step?: Step] | null>;
  /** The search is breadth first, and goes on from where it has stopped. */
  readonly #unsearched: Iterator<unknown>;
  readonly #insides = new Map<Origin, Position>();

  constructor(root: unknown, shapes: Shapes) {
    this.#shapes = shapes;
    this.#parents = new Map([[root, null]]);
    this.#unsearched = this.#parents.keys();
  }

  /** The shortest way, or none if `value` cannot be reached. */
  pathTo(value: unknown): Step[] {
    const steps: Step[] = [];
    for (let next = this.#parentOf(value); next; next = this.#parents.get(next[0])) {
      if (next[1] !== undefined) steps.push(next[1]);
    }
    return steps.reverse();
  }

  /** Once `value` has been written, only the name of its position is asked for, and the shapes would fill the heap. */
  keepOnlyName(value: unknown): void {
    const position = this.positions.get(value);
    if (position) this.positions.set(value, new Position({ name: position.parts.name, others: noEvidence }));
  }

  /** The position from which those of its members follow. */
  inside(origin: Origin, depth = 0): Position {
    const known = this.#insides.get(origin);
    if (known) return known;
    let found = this.positions.get(origin.value);
    const find = (): Position => (found ??= this.#find(origin, depth));
    const position =
      found ?? new Position({ name: () => find().parts.name(), others: () => find().evidence });
    const inside = position.of(new Sample(origin.node as Content, origin.value));
    if (origin.value instanceof JavaObject || origin.snapshot.length > FEW_MEMBERS) {
      this.#insides.set(origin, inside);
    }
    return inside;
  }

  #find({ value, node }: Origin, depth: number): Position {
    const [holder, step] = this.#parentOf(value) ?? [];
    let parent = holder;
    const [owner] = this.#parents.get(parent) ?? [];
    if (owner instanceof JavaObject && notesOf(owner)?.found?.contents === parent) parent = owner;
    else if (parent instanceof JavaObject && originOf(parent)?.node.kind === 'object') {
      return this.#shapes.field(
        (originOf(parent)?.node as Content & { kind: 'object' }).descriptor,
        step as string,
      );
    }
    const origin = originOf(parent);
    const outer = origin ? depth < MAX_DEPTH && this.inside(origin, depth + 1) : this.positions.get(parent);
    if (!outer || step === undefined) {
      return positionOfItem(`item ${String(step)} ${classNameAt(node as Content)}`);
    }
    if (typeof step === 'string') return outer.under(step);
    const isMap = (parent instanceof JavaObject ? parent.contents : parent) instanceof Map;
    return outer.inner(typeof step === 'number' ? (isMap ? 'value' : 'element') : step[1]);
  }

  #parentOf(value: unknown): [parent: unknown, step?: Step] | null | undefined {
    const parents = this.#parents;
    for (let next; !parents.has(value) && !(next = this.#unsearched.next()).done;) {
      const parent: unknown = next.value;
      forEachChild(parent, (item, step) => {
        const child = valueIn(item);
        if (typeof child === 'object' && child !== null && !parents.has(child)) {
          parents.set(child, [parent, step]);
        }
      });
    }
    return parents.get(value);
  }
}
