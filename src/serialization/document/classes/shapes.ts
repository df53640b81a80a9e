// What the documents whose values are being written show of each class.

import { SER, textOfTime } from '../../converters/time.js';
import { type JavaEnum, JavaValue } from '../../model/java-values.js';
import type { EnumNode, JavaClass, ObjectNode } from '../../model/nodes.js';
import { Sc } from '../../model/protocol.js';
import { fieldAt } from '../../write/levels.js';
import type { Home } from '../open/home.js';
import { classNameAt, lineageOf } from '../open/nodes.js';
import { type Evidence, Position } from './position.js';
import { fieldAsRead, type Sample } from './sample.js';
import { Shape } from './shape.js';

/** A type variable is erased to one of these, so a field of such a type may have another class in each object. */
const ERASED_TYPES = ['java.lang.Object', 'java.io.Serializable', 'java.lang.Comparable', 'java.lang.Number'];

export function isErased(type: string): boolean {
  return ERASED_TYPES.includes(type);
}

const ZONED = ['java.time.ZonedDateTime', 'java.time.ZoneId', 'java.time.ZoneRegion'];

export class Shapes {
  readonly homes = new Set<Home>();
  readonly #fields = new Map<string, Position>();

  /** The position of the field that has this `key` in a `type`. It takes in every object that has the field. */
  field(type: JavaClass, key: string): Position {
    const found = fieldAt(type, key);
    const owner = found?.owner.name ?? '';
    const field = found?.field.name ?? '';
    const name = `${owner} ${field}`;
    const known = this.#fields.get(name);
    if (known) return known;
    const borrowedFrom = found?.declared && isErased(found.declared.name) ? 'other objects' : undefined;
    const others = (): Evidence[] =>
      Array.from(this.homes, (home) => ({ shape: shapeOfField(home, owner, field), borrowedFrom }));
    const position = new Position({ name: () => name, others });
    this.#fields.set(name, position);
    return position;
  }

  instancesOf(className: string): readonly (ObjectNode | EnumNode)[] {
    for (const { instances } of this.homes) {
      const found = instances.get(className);
      if (found) return found;
    }
    return [];
  }

  /** The descriptor that a stream has for this class. */
  classNamed(className: string): JavaClass | undefined {
    for (const { classes } of this.homes) {
      const found = classes.get(className);
      if (found) return found;
    }
    return undefined;
  }

  /** Whether a stream shows that this type is no interface: it is an enum, or some object is of it or extends it. */
  isClass(type: string): boolean {
    if (this.isEnum(type)) return true;
    if (!this.classNamed(type)) return false;
    const extendsIt = ([first]: readonly (ObjectNode | EnumNode)[]): boolean =>
      lineageOf(first.descriptor).includes(type);
    return [...this.homes].some(
      ({ instances }) => instances.has(type) || [...instances.values()].some(extendsIt),
    );
  }

  /** The node that a stream has for this very zone, or time in a zone. */
  zonedLike(typed: JavaValue | JavaEnum): ObjectNode | undefined {
    if (!(typed instanceof JavaValue) || !ZONED.includes(typed.className)) return undefined;
    const isTime = (className: string | undefined): boolean => className === ZONED[0];
    for (const home of this.homes) {
      home.zoned ??= zonedByText(home);
      const node = home.zoned.get(typed.value);
      if (node && isTime(classNameAt(node)) === isTime(typed.className)) return node;
    }
    return undefined;
  }

  isEnum(className: string): boolean {
    return [...this.homes].some(({ classes }) => (classes.get(className)?.flags ?? 0) & Sc.Enum);
  }
}

function zonedByText({ instances }: Home): Map<unknown, ObjectNode> {
  const found = new Map<unknown, ObjectNode>();
  for (const node of instances.get(SER.name) ?? []) {
    if (node.kind !== 'object' || !ZONED.includes(classNameAt(node) ?? '')) continue;
    const [block] = node.classData[0].annotations;
    const text = block?.kind === 'block-data' ? textOfTime(block.bytes) : undefined;
    if (text !== undefined) found.set(text, node);
  }
  return found;
}

/** `owner` is the class that declares the field. */
function shapeOfField({ instances, fieldShapes }: Home, owner: string, field: string): Shape {
  const name = `${owner} ${field}`;
  const shape =
    fieldShapes.get(name) ??
    new Shape([...instances.values()].flatMap((nodes) => samplesOfField(nodes, owner, field)));
  fieldShapes.set(name, shape);
  return shape;
}

/** `nodes` are all of one class. */
function samplesOfField(nodes: readonly (ObjectNode | EnumNode)[], owner: string, field: string): Sample[] {
  const [first] = nodes;
  if (first.kind !== 'object' || !lineageOf(first.descriptor).includes(owner)) return [];
  // If a subclass has a field of the same name, this one's key starts with its class.
  const qualified = `${owner}.${field}`;
  const key = fieldAt(first.descriptor, qualified) ? qualified : field;
  return nodes.filter((node) => node.kind === 'object').map((node) => fieldAsRead(node, key));
}
