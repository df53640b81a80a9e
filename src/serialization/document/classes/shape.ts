// A *shape* is the classes that the stream has at one position. It is gathered from the nodes, and from what their
// values held when they were read, so no edit changes one.

import { JavaObject } from '../../model/java-values.js';
import { javaClassAt } from '../open/nodes.js';
import { collectionIn, heldBy, membersAsRead, Sample } from './sample.js';

/** The way from a collection to some of its members. `held` leads to the inside of a holder. */
export type Part = 'element' | 'key' | 'value' | 'held';

/** Fewer values than this may be alike by chance, as in a session. */
const ENOUGH_VALUES = 3;

export class Shape {
  /** Nulls and block data show no class, and are left out. */
  readonly samples: readonly Sample[];
  readonly #inner: { [part in Part]?: Shape } = {};
  #byKey: Map<string, Shape> | undefined;
  #classes: Sample[] | undefined;

  constructor(samples: readonly Sample[]) {
    this.samples = samples.filter(({ node }) => node !== null && node.kind !== 'block-data');
  }

  get isEmpty(): boolean {
    return this.samples.length === 0;
  }

  get hasEnoughValues(): boolean {
    return this.samples.length >= ENOUGH_VALUES;
  }

  /** One sample of each class, the commonest first. */
  get classes(): readonly Sample[] {
    if (!this.#classes) {
      const groups = new Map<string | undefined, Sample[]>();
      for (const sample of this.samples) addTo(groups, javaClassAt(sample.node), sample);
      const commonestFirst = [...groups.values()].sort((a, b) => b.length - a.length);
      this.#classes = commonestFirst.map(([first]) => first);
    }
    return this.#classes;
  }

  /** Whether it has one class; or else only lists and sets, only maps, or only objects that stay unconverted. */
  get isUniform(): boolean {
    const { classes } = this;
    if (classes.length <= 1) return true;
    const group = groupOf(classes[0]);
    return group !== undefined && classes.every((sample) => groupOf(sample) === group);
  }

  /** The shape of that part of its collections or holders. */
  inner(part: Part): Shape {
    this.#inner[part] ??= new Shape(this.#samplesIn(part));
    return this.#inner[part];
  }

  /** The shape of the values that its maps have under this `String`. */
  under(key: string): Shape | undefined {
    this.#byKey ??= this.#shapesByKey();
    return this.#byKey.get(key);
  }

  #shapesByKey(): Map<string, Shape> {
    const values = this.#samplesIn('value');
    const groups = new Map<string, Sample[]>();
    for (const [i, { node }] of this.#samplesIn('key').entries()) {
      if (node?.kind === 'string') addTo(groups, node.value, values[i]);
    }
    return new Map(Array.from(groups, ([key, samples]) => [key, new Shape(samples)]));
  }

  #samplesIn(part: Part): Sample[] {
    if (part === 'held') return this.samples.flatMap((sample) => heldBy(sample) ?? []);
    const wantsMaps = part !== 'element';
    const first = part === 'value' ? 1 : 0;
    const stride = wantsMaps ? 2 : 1;
    const found: Sample[] = [];
    // A collection that several places share counts once.
    const seen = new Set<unknown>();
    for (const sample of this.samples) {
      const isMap = collectionIn(sample.value) instanceof Map;
      if (isMap !== wantsMaps || seen.has(sample.value)) continue;
      seen.add(sample.value);
      const members = membersAsRead(sample);
      if (!members) continue;
      const { nodes, values } = members;
      for (let i = first; i < nodes.length; i += stride) found.push(new Sample(nodes[i], values[i]));
    }
    return found;
  }
}

function groupOf({ node, value }: Sample): 'lists and sets' | 'maps' | 'objects' | undefined {
  if (node?.kind !== 'object') return undefined;
  if (Array.isArray(value) || value instanceof Set) return 'lists and sets';
  if (value instanceof Map) return 'maps';
  return value instanceof JavaObject ? 'objects' : undefined;
}

function addTo<Key>(groups: Map<Key, Sample[]>, key: Key, sample: Sample): void {
  const group = groups.get(key);
  if (group) group.push(sample);
  else groups.set(key, [sample]);
}
