// Where each collection stands among the user's values: the path to it, and its position. They are looked for only
// for a message, or where an edit needs a shape.

import { isPlainObject } from '../../../base/arguments.js';
import type { Step } from '../../converters/writer.js';
import { JavaError } from '../../model/java-error.js';
import { isCollection, itemsOf, JavaObject, JavaValue, notesOf } from '../../model/java-values.js';
import { stepTo } from '../../write/path.js';
import { type Origin, originOf } from '../open/origin.js';
import { MAX_DEPTH, Position, positionOfItem } from './position.js';
import { collectionIn, Sample, valueIn } from './sample.js';
import type { Shapes } from './shapes.js';

/** How a value was reached. The content of a `JavaValue` takes no step. */
interface Parent {
  readonly holder: unknown;
  readonly step?: Step;
}

/** A collection with no more members than this is surveyed anew each time. To remember each would fill the heap. */
const FEW_MEMBERS = 32;

export class Places {
  readonly #shapes: Shapes;
  /** The positions of the values that an edit has put in a place. */
  readonly #positions = new Map<unknown, Position>();
  readonly #parents: Map<unknown, Parent | undefined>;
  /** The search is breadth first, and goes on from where it has stopped. */
  readonly #unsearched: Iterator<unknown>;
  readonly #insides = new Map<Origin, Position>();

  constructor(root: unknown, shapes: Shapes) {
    this.#shapes = shapes;
    this.#parents = new Map([[root, undefined]]);
    this.#unsearched = this.#parents.keys();
  }

  /** Says that an edit has put `value` at this position. */
  note(value: unknown, position: Position): void {
    this.#positions.set(value, position);
  }

  notedPosition(value: unknown): Position | undefined {
    return this.#positions.get(value);
  }

  /** Once `value` has been written, only the name of its position is asked for, and the shapes would fill the heap. */
  keepOnlyName(value: unknown): void {
    const position = this.#positions.get(value);
    if (position) this.#positions.set(value, position.nameOnly());
  }

  /** The shortest path, or an empty one if `value` cannot be reached. */
  pathTo(value: unknown): Step[] {
    const steps: Step[] = [];
    for (let parent = this.#parentOf(value); parent; parent = this.#parents.get(parent.holder)) {
      if (parent.step !== undefined) steps.push(parent.step);
    }
    return steps.reverse();
  }

  /** The position of a document's collection, from which those of its members follow. */
  inside(origin: Origin, depth = 0): Position {
    const known = this.#insides.get(origin);
    if (known) return known;
    const position = this.#positions.get(origin.value) ?? this.#foundOnDemand(origin, depth);
    const inside = position.of(new Sample(origin.content, origin.value));
    const mayBeLarge = origin.value instanceof JavaObject || origin.snapshot.length > FEW_MEMBERS;
    if (mayBeLarge) this.#insides.set(origin, inside);
    return inside;
  }

  /** Most edits need only the collection's own members, and are spared the search. */
  #foundOnDemand(origin: Origin, depth: number): Position {
    let found: Position | undefined;
    const find = (): Position => (found ??= this.#find(origin, depth));
    return new Position({ name: () => find().name, others: () => find().evidence });
  }

  #find(origin: Origin, depth: number): Position {
    const { holder, step } = this.#parentOf(origin.value) ?? {};
    const holderNode = originOf(holder)?.node;
    if (holder instanceof JavaObject && holderNode?.kind === 'object') {
      return this.#shapes.field(holderNode.descriptor, step as string);
    }
    const collection = this.#ownerOfContents(holder) ?? holder;
    const outer = this.#positionAround(collection, depth);
    if (!outer || step === undefined) return positionOfItem(step, origin.content);
    if (typeof step === 'string') return outer.under(step);
    if (typeof step === 'object') return outer.inner(step[1]);
    return outer.inner(collectionIn(collection) instanceof Map ? 'value' : 'element');
  }

  /** The `JavaObject` whose `contents` are `collection`. */
  #ownerOfContents(collection: unknown): JavaObject | undefined {
    const owner = this.#parents.get(collection)?.holder;
    return owner instanceof JavaObject && notesOf(owner)?.found?.contents === collection ? owner : undefined;
  }

  #positionAround(collection: unknown, depth: number): Position | undefined {
    const origin = originOf(collection);
    if (!origin) return this.#positions.get(collection);
    return depth < MAX_DEPTH ? this.inside(origin, depth + 1) : undefined;
  }

  #parentOf(value: unknown): Parent | undefined {
    const parents = this.#parents;
    while (!parents.has(value)) {
      const next = this.#unsearched.next();
      if (next.done) break;
      const holder: unknown = next.value;
      forEachChild(holder, (item, step) => {
        const child = valueIn(item);
        if (typeof child === 'object' && child !== null && !parents.has(child)) {
          parents.set(child, { holder, step });
        }
      });
    }
    return parents.get(value);
  }
}

type Visit = (child: unknown, step?: Step) => void;

function forEachChild(value: unknown, visit: Visit): void {
  if (value instanceof JavaValue) visit(value.value);
  else if (value instanceof JavaObject || value instanceof JavaError) forEachInObject(value, visit);
  else if (isCollection(value)) {
    const items = itemsOf(value).map(valueIn);
    for (const [i, item] of items.entries()) {
      if (typeof item === 'object') visit(item, stepTo(items, i, value instanceof Map));
    }
  } else if (isPlainObject(value)) {
    for (const key of Object.keys(value)) visit(value[key], key);
  }
}

function forEachInObject(value: JavaObject | JavaError, visit: Visit): void {
  const { fields, annotations } = value;
  visit(notesOf(value)?.found?.contents, 'contents');
  for (const key in fields) visit(fields[key], key);
  if (annotations?.length > 0) visit(annotations, 'annotations');
  if (value instanceof JavaError) {
    visit(value.cause, 'cause');
    visit(value.suppressed, 'suppressed');
  }
}
