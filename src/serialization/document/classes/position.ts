// A *position* is a set of places that should hold the same type, such as the elements of one field's lists.
// It knows which shapes speak for it, and gathers each only when an edit asks.

import { quote } from '../../../base/escape.js';
import type { Step } from '../../converters/writer.js';
import { STRING } from '../../model/java-class.js';
import { JavaValue } from '../../model/java-values.js';
import type { Content } from '../../model/nodes.js';
import { Side } from '../layouts/store.js';
import { classNameAt } from '../open/nodes.js';
import type { Level } from '../report/policy.js';
import type { Sample } from './sample.js';
import { type Part, Shape } from './shape.js';

/** Each map with `String` keys doubles the shapes that speak for a position below it, so only so many are kept. */
const MAX_EVIDENCE = 8;

/** Through more collections than this, a position has only the shape that its own collection shows. */
export const MAX_DEPTH = 32;

/** A shape that speaks for a position. */
export interface Evidence {
  readonly shape: Shape;
  /** Set if its values may well have another class: under other keys of a map, or in a field that can hold any. */
  readonly borrowedFrom?: 'other keys' | 'other objects';
}

interface Facts {
  /** It tells one position from another. Finding it may take a search. */
  readonly name: () => string;
  /** What the collection at hand had here, which is known with no search. */
  readonly own?: Shape;
  /** Inside a new member of that collection: what its other members have here. */
  readonly inNeighbours?: () => Shape | undefined;
  /** What the rest of the stream has here, the most particular first. */
  readonly others: () => readonly Evidence[];
  /** For the value under a `String` key: the key, and the position of all the map's values. */
  readonly entry?: { readonly key: string; readonly allValues: Position };
  /** The number of collections on the way from a field or a top-level item. */
  readonly depth?: number;
  /** Set inside a value of which the user has been told, so that its members need not be reported at that level again. */
  readonly reportedAs?: Level;
}

export class Position {
  readonly #facts: Facts;
  readonly #inner: { [part in Part]?: Position } = {};
  #neighbours: Shape | undefined;
  #direct: readonly Evidence[] | undefined;
  #evidence: readonly Evidence[] | undefined;

  constructor(facts: Facts) {
    this.#facts = facts;
  }

  get name(): string {
    return this.#facts.name();
  }

  get own(): Shape | undefined {
    return this.#facts.own;
  }

  get entry(): Facts['entry'] {
    return this.#facts.entry;
  }

  get depth(): number {
    return this.#facts.depth ?? 0;
  }

  get reportedAs(): Level | undefined {
    return this.#facts.reportedAs;
  }

  /** The shapes that speak for it, the best first. Under a key, those of all the map's values come last. */
  get evidence(): readonly Evidence[] {
    this.#evidence ??= [...this.#directEvidence(), ...this.#evidenceOfOtherKeys()].slice(0, MAX_EVIDENCE);
    return this.#evidence;
  }

  /** The best shape. */
  get shape(): Shape | undefined {
    return this.#shownByOwn() ?? this.evidence[0]?.shape;
  }

  /** What the collection at hand shows, under this key or else under its others. The rest of the stream has no say. */
  get neighbours(): Shape | undefined {
    const shape = this.#shownByOwn() ?? this.#facts.inNeighbours?.();
    return shape && !shape.isEmpty ? shape : this.entry?.allValues.neighbours;
  }

  /** Whether it is under a `String` key for which no map here has a value. */
  get isNewKey(): boolean {
    return this.entry !== undefined && !this.#shownByOwn() && this.#directEvidence().length === 0;
  }

  /** The same position, for the one collection that was `sample`. Its own members are then the best evidence. */
  of(sample: Sample): Position {
    const { name, depth, reportedAs } = this.#facts;
    return new Position({ name, own: new Shape([sample]), others: () => this.evidence, depth, reportedAs });
  }

  reported(level: Level): Position {
    const reportedAs = this.reportedAs === 'unchecked' ? 'unchecked' : level;
    return new Position({ ...this.#facts, reportedAs });
  }

  /** A position that keeps no shape alive. */
  nameOnly(): Position {
    return new Position({ name: this.#facts.name, others: noEvidence });
  }

  inner(part: Part): Position {
    this.#inner[part] ??= this.#below(part, (shape) => shape.inner(part));
    return this.#inner[part];
  }

  under(key: string): Position {
    return this.#below(quote(key), (shape) => shape.under(key), { key, allValues: this.inner('value') });
  }

  /** The position of a member on this `side` of a collection here. `key` is that of a map's value, with its class. */
  ofMember(isMap: boolean, side: Side, key?: unknown): Position {
    if (!isMap) return this.inner('element');
    if (side === Side.First) return this.inner('key');
    const text: unknown = key instanceof JavaValue && key.className === STRING ? key.value : key;
    return typeof text === 'string' ? this.under(text) : this.inner('value');
  }

  #shownByOwn(): Shape | undefined {
    return this.own?.isEmpty ? undefined : this.own;
  }

  #directEvidence(): readonly Evidence[] {
    if (!this.#direct) {
      const own = this.own ? [{ shape: this.own }] : [];
      this.#direct = [...own, ...this.#facts.others()].filter(({ shape }) => !shape.isEmpty);
    }
    return this.#direct;
  }

  #evidenceOfOtherKeys(): Evidence[] {
    const all = this.entry?.allValues.evidence ?? [];
    return all
      .filter(({ shape }) => shape.isUniform)
      .map(({ shape }) => ({ shape, borrowedFrom: 'other keys' }));
  }

  /** `narrow` takes each shape of this position to that of the one below. */
  #below(step: string, narrow: (shape: Shape) => Shape | undefined, entry?: Facts['entry']): Position {
    const { own, depth, reportedAs } = this;
    const isNear = depth < MAX_DEPTH;
    const others = (): Evidence[] =>
      this.evidence.flatMap(({ shape, borrowedFrom }) => {
        const narrowed = shape === own ? undefined : narrow(shape);
        return narrowed ? [{ shape: narrowed, borrowedFrom }] : [];
      });
    const inNeighbours = (): Shape | undefined => {
      this.#neighbours ??= this.neighbours ?? new Shape([]);
      return narrow(this.#neighbours);
    };
    return new Position({
      name: isNear ? nameBelow(this.#facts.name, step) : this.#facts.name,
      own: own && narrow(own),
      inNeighbours: isNear ? inNeighbours : undefined,
      others: isNear ? others : noEvidence,
      entry,
      depth: depth + 1,
      reportedAs,
    });
  }
}

function noEvidence(): Evidence[] {
  return [];
}

/** It is a function of its own so that the result keeps no position alive. */
function nameBelow(outer: () => string, step: string): () => string {
  return () => `${outer()} ${step}`;
}

/** The position of a place that shares it with no other, such as a top-level item or an annotation. */
export function lonePosition(name: string, old?: Sample): Position {
  return new Position({ name: () => name, others: () => (old ? [{ shape: new Shape([old]) }] : []) });
}

export function positionOfItem(index: Step | undefined, node: Content, old?: Sample): Position {
  return lonePosition(`item ${String(index)} ${classNameAt(node)}`, old);
}
