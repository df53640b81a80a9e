// The classes that the stream shows at each position. A shape is gathered when an edit asks for it, from the nodes and
// from what their values held when they were read, so no edit changes one.

import { quote } from '../../base/escape.js';
import { JavaObject, notesOf } from '../model/java-values.js';
import type { Content, JavaClass, ObjectNode, Value } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';
import { fieldAt } from '../write/levels.js';
import { Sample } from './kinds.js';
import { cannotChange, fieldOf, heldField, javaClassAt, lineageOf } from './nodes.js';
import { type Home, originOf } from './origin.js';
import { MAX_WRAPPERS, storeOf } from './stores.js';

/** `held` is the inside of an `AtomicReference` or its like. */
export type Side = 'element' | 'key' | 'value' | 'held';

function heldBy({ node, value }: Sample): Sample | undefined {
  const inner = heldField(node) && fieldOf(node as ObjectNode, heldField(node) as string);
  return typeof inner === 'object' ? new Sample(inner, value) : undefined;
}

/** What is inside any holders. One may hold itself. */
export function innermost(sample: Sample): Sample {
  for (let [next, depth] = [sample, 0]; depth < MAX_WRAPPERS; depth++) {
    const inner = heldBy(next);
    if (!inner) return next;
    next = inner;
  }
  throw cannotChange(sample.node);
}

/** What a collection held when it was read: its elements, or its keys and values in turn. */
export function membersOf(
  sample: Sample,
): { nodes: readonly Content[]; values: readonly unknown[] } | undefined {
  const { value } = sample;
  const values =
    value instanceof JavaObject ? value.contents && notesOf(value)?.found?.items : originOf(value)?.snapshot;
  const nodes = values && storeOf(innermost(sample).node)?.members;
  return nodes && nodes.length === values.length ? { nodes, values: values as unknown[] } : undefined;
}

const collectionIn = (value: unknown): unknown => (value instanceof JavaObject ? value.contents : value);

/** What the object field `key` of `node` had. */
export function fieldIn(node: ObjectNode, key: string): Sample {
  const { level, field } = fieldAt(node.descriptor, key) ?? {};
  const snapshot = originOf(node)?.snapshot ?? [];
  let at = 0;
  while (at < snapshot.length && snapshot[at] !== key) at += 2;
  const inner = field && node.classData[level as number]?.fields[field.name];
  return new Sample(typeof inner === 'object' ? inner : null, snapshot[at + 1]);
}

/** What the stream had at one position. */
export class Shape {
  readonly samples: readonly Sample[];
  readonly #inner: { [side in Side]?: Shape } = {};
  #byKey: Map<unknown, Shape> | undefined;
  #classes: Sample[] | undefined;

  constructor(samples: readonly Sample[]) {
    this.samples = samples.filter(({ node }) => node !== null && node.kind !== 'block-data');
  }

  /** One sample of each class, the commonest first. */
  get classes(): readonly Sample[] {
    return (this.#classes ??= [...grouped(this.samples, ({ node }) => javaClassAt(node)).values()]
      .sort((a, b) => b.length - a.length)
      .map(([first]) => first));
  }

  /** Whether it has one class; or else only lists and sets, only maps, or only objects that stay unconverted. */
  get isUniform(): boolean {
    const sortOf = ({ node, value }: Sample, i: number): unknown =>
      node?.kind !== 'object'
        ? i
        : Array.isArray(value) || value instanceof Set
          ? Array
          : value instanceof Map
            ? Map
            : value instanceof JavaObject
              ? JavaObject
              : i;
    return new Set(this.classes.map(sortOf)).size <= 1;
  }

  inner(side: Side): Shape {
    return (this.#inner[side] ??= new Shape(
      side === 'held' ? this.samples.flatMap((each) => heldBy(each) ?? []) : this.#members(side),
    ));
  }

  /** The values that its maps have under this `String`. */
  under(key: string): Shape | undefined {
    if (!this.#byKey) {
      const keys = this.#members('key');
      const groups = grouped(
        this.#members('value'),
        (_, i) => keys[i].node?.kind === 'string' && keys[i].value,
      );
      this.#byKey = new Map(Array.from(groups, ([text, samples]) => [text, new Shape(samples)]));
    }
    return this.#byKey.get(key);
  }

  /** A collection that several places share counts once. */
  #members(side: Side): Sample[] {
    const [found, seen] = [[] as Sample[], new Set()];
    for (const sample of this.samples) {
      const isMap = collectionIn(sample.value) instanceof Map;
      if (isMap === (side === 'element') || seen.size === seen.add(sample.value).size) continue;
      const { nodes = [], values = [] } = membersOf(sample) ?? {};
      for (let i = Number(side === 'value'); i < nodes.length; i += isMap ? 2 : 1) {
        found.push(new Sample(nodes[i], values[i]));
      }
    }
    return found;
  }
}

function grouped(
  samples: readonly Sample[],
  keyOf: (sample: Sample, i: number) => unknown,
): Map<unknown, Sample[]> {
  const groups = new Map<unknown, Sample[]>();
  samples.forEach((sample, i) => {
    const key = keyOf(sample, i);
    if (!groups.get(key)?.push(sample)) groups.set(key, [sample]);
  });
  return groups;
}

/** Each map with `String` keys doubles the shapes that speak for a position below it, so only so many are kept. */
const MAX_SHAPES = 8;

/** Through more collections than this, a position has only the shape that its own collection shows. */
export const MAX_DEPTH = 32;

const isShown = (shape: Shape | undefined): shape is Shape => shape !== undefined && shape.samples.length > 0;

/** Values that may well be of another class than this one: under other keys of a map, or in a field of any type. */
export type Lender = 'other keys' | 'other objects';

/** A shape that speaks for a position. */
export interface Evidence {
  readonly shape: Shape;
  readonly borrowedFrom?: Lender;
}

/** A type variable is erased to one of these, so a field of such a type may have another class in each object. */
export const ERASED_TYPES = [
  'java.lang.Object',
  'java.io.Serializable',
  'java.lang.Comparable',
  'java.lang.Number',
];

/** It is a function of its own so that the result keeps no position alive. */
function nameBelow(outer: () => string, step: string): () => string {
  return () => `${outer()} ${step}`;
}

interface Parts {
  readonly name: () => string;
  /** What the value at hand had here, which is known with no search. */
  readonly own?: Shape;
  /** What the rest of the stream has here, the most particular first. */
  readonly others: () => readonly Evidence[];
  /** Under a `String` key: the position of all the values. */
  readonly values?: Position;
  readonly key?: string;
  readonly depth?: number;
  /** Whether the place is in a value that has been reported as unchecked. */
  readonly isReported?: boolean;
  /** The same for a doubtful value. */
  readonly isDoubted?: boolean;
}

export class Position {
  readonly parts: Parts;
  readonly #inner: { [side in Side]?: Position } = {};
  #all: readonly Evidence[] | undefined;
  #evidence: readonly Evidence[] | undefined;

  constructor(parts: Parts) {
    this.parts = parts;
  }

  /** The shapes of this very position. Under a new key there are none. */
  get #ownAndOthers(): readonly Evidence[] {
    const { own, others } = this.parts;
    return (this.#all ??= [...(own ? [{ shape: own }] : []), ...others()].filter(({ shape }) =>
      isShown(shape),
    ));
  }

  /** Under a key, the shapes of all values come after its own, where those are alike. */
  get evidence(): readonly Evidence[] {
    const underOtherKeys = (): Evidence[] =>
      (this.parts.values?.evidence ?? [])
        .filter(({ shape }) => shape.isUniform)
        .map(({ shape }) => ({ shape, borrowedFrom: 'other keys' }));
    return (this.#evidence ??= [...this.#ownAndOthers, ...underOtherKeys()].slice(0, MAX_SHAPES));
  }

  get shape(): Shape | undefined {
    return isShown(this.parts.own) ? this.parts.own : this.evidence[0]?.shape;
  }

  /** Whether it is under a `String` key for which no map here has a value. */
  get isNewKey(): boolean {
    return this.parts.values !== undefined && !isShown(this.parts.own) && this.#ownAndOthers.length === 0;
  }

  /** The same, for a value that was `sample`. Its members' neighbours are then the first to speak. */
  of(sample: Sample): Position {
    const { name, depth, isReported, isDoubted } = this.parts;
    return new Position({
      name,
      own: new Shape([sample]),
      others: () => this.evidence,
      values: undefined,
      depth,
      isReported,
      isDoubted,
    });
  }

  get reported(): Position {
    return new Position({ ...this.parts, isReported: true });
  }

  get doubted(): Position {
    return new Position({ ...this.parts, isDoubted: true });
  }

  inner(side: Side): Position {
    return (this.#inner[side] ??= this.#below(side, (shape) => shape.inner(side)));
  }

  under(key: string): Position {
    return this.#below(quote(key), (shape) => shape.under(key), this.inner('value'), key);
  }

  #below(step: string, find: (shape: Shape) => Shape | undefined, values?: Position, key?: string): Position {
    const { name, own, depth = 0, isReported, isDoubted } = this.parts;
    const isNear = depth < MAX_DEPTH;
    const others = (): Evidence[] =>
      (isNear ? this.evidence : []).flatMap(({ shape, borrowedFrom }) => {
        const found = shape === own ? undefined : find(shape);
        return found ? [{ shape: found, borrowedFrom }] : [];
      });
    return new Position({
      name: isNear ? nameBelow(name, step) : name,
      own: own && find(own),
      others,
      values,
      key,
      depth: depth + 1,
      isReported,
      isDoubted,
    });
  }
}

/** The position of a top-level item or an annotation, which is that one place alone. */
export function positionOfItem(name: string, old?: Sample): Position {
  return new Position({ name: () => name, others: () => (old ? [{ shape: new Shape([old]) }] : []) });
}

/** What the documents whose values are being written show of each class. */
export class Shapes {
  readonly homes = new Set<Home>();
  readonly #fields = new Map<string, Position>();

  /** The field that has this `key` in a `type`, in every object that has it. */
  field(type: JavaClass, key: string): Position {
    const {
      owner: { name: owner = '' } = {},
      field: { name: own = '' } = {},
      declared,
    } = fieldAt(type, key) ?? {};
    const name = `${owner} ${own}`;
    const samplesIn = (nodes: readonly Value[]): Sample[] => {
      const first = nodes[0];
      if (first?.kind !== 'object' || !lineageOf(first.descriptor).includes(owner)) return [];
      // A subclass may have a field of the same name.
      const keyThere = fieldAt(first.descriptor, `${owner}.${own}`) ? `${owner}.${own}` : own;
      return (nodes as ObjectNode[]).map((node) => fieldIn(node, keyThere));
    };
    const shapeIn = ({ instances, fieldShapes }: Home): Shape => {
      if (!fieldShapes.has(name)) {
        fieldShapes.set(name, new Shape([...instances.values()].flatMap(samplesIn)));
      }
      return fieldShapes.get(name) as Shape;
    };
    const borrowedFrom = declared && ERASED_TYPES.includes(declared.name) ? 'other objects' : undefined;
    const others = (): Evidence[] =>
      Array.from(this.homes, (home) => ({ shape: shapeIn(home), borrowedFrom }));
    if (!this.#fields.has(name)) this.#fields.set(name, new Position({ name: () => name, others }));
    return this.#fields.get(name) as Position;
  }

  instancesOf(className: string): readonly Value[] {
    return Array.from(this.homes, ({ instances }) => instances.get(className)).find(Boolean) ?? [];
  }

  isEnum(className: string): boolean {
    return [...this.homes].some(({ classes }) => (classes.get(className)?.flags ?? 0) & Sc.Enum);
  }
}
