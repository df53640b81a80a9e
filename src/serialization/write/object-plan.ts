// What the members of a `JavaObject` must be, and where they go, for it to be written faithfully.

import { quote } from '../../base/escape.js';
import { mustBe, Refusal } from '../converters/writer.js';
import { fieldKeys } from '../model/field-keys.js';
import { classNameOf, dataClassesOf, hasCustomData } from '../model/java-class.js';
import type { Collection, JavaObject, Notes, Placement } from '../model/java-values.js';
import type { JavaClass } from '../model/nodes.js';

/** One class's part of an instance. */
export interface Level {
  readonly type: JavaClass;
  readonly keys: readonly string[];
  /** The declared class of each object field. */
  readonly declared: readonly (string | undefined)[];
}

const levels = /* @__PURE__ */ new WeakMap<JavaClass, readonly Level[]>();

/** `type` must never change. */
export function levelsOf(type: JavaClass): readonly Level[] {
  let known = levels.get(type);
  if (known) return known;
  const classes = dataClassesOf(type);
  const keys = fieldKeys(
    classes.map(({ name, fields }) => ({ name, fieldNames: fields.map((field) => field.name) })),
  );
  known = classes.map((owner, level) => ({
    type: owner,
    keys: keys[level],
    declared: owner.fields.map(({ className }) => (className === null ? undefined : classNameOf(className))),
  }));
  levels.set(type, known);
  return known;
}

/** For each level, the place of its fields and its share of the annotations. Throws where an edit would be lost. */
export function placementsOf(value: JavaObject, notes: Notes, parts: readonly Level[]): readonly Placement[] {
  const { annotations, fields } = value;
  if (!Array.isArray(annotations)) throw mustBe('a JavaObject whose annotations are an array', annotations);
  const placements = [...(notes.placements ?? parts.map((): Placement => [0, 0]))];
  const more = annotations.length - placements.reduce((sum, [, count]) => sum + count, 0);
  if (more !== 0) {
    const custom = [...parts.keys()].filter((level) => hasCustomData(parts[level].type));
    const [level, ...others] =
      custom.length === 1 ? custom : custom.filter((each) => placements[each][1] > 0);
    const [fieldsAt, count] = placements[level] ?? [];
    if (level === undefined || others.length > 0 || count + more < fieldsAt) {
      throw new Refusal(
        TypeError,
        'its annotations have changed in number, and no one class of it can be said to write them',
      );
    }
    placements[level] = [fieldsAt, count + more];
  }

  const written = parts.filter((_, level) => placements[level][0] >= 0);
  let present = 0;
  for (const { keys } of written) for (const key of keys) if (Object.hasOwn(fields, key)) present++;
  if (Object.keys(fields).length > present) {
    const known = new Set(written.flatMap(({ keys }) => keys));
    const stranger = Object.keys(fields).find((key) => !known.has(key)) ?? '';
    throw new Refusal(TypeError, `class ${quote(value.className)} writes no field ${quote(stranger)}`);
  }
  if (notes.found?.contents && !haveSameItems(notes.found.contents, notes.findContents?.(value))) {
    throw new Refusal(
      TypeError,
      'its `contents` differ from its fields and annotations, which are what is written',
    );
  }
  return placements;
}

function haveSameItems(a: Collection, b: Collection | undefined): boolean {
  const itemsOf = (collection: Collection = []): unknown[] =>
    collection instanceof Map ? [...collection].flat() : [...collection];
  const [first, second] = [itemsOf(a), itemsOf(b)];
  return first.length === second.length && first.every((item, i) => Object.is(item, second[i]));
}
