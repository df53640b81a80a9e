// Where the members of a `JavaObject` go in the stream.

import { Refusal } from '../converters/writer.js';
import { fieldKeys } from '../model/field-keys.js';
import { classNameOf, dataClassesOf, hasCustomData } from '../model/java-class.js';
import { note, notesOf, type Placement } from '../model/java-values.js';
import type { FieldDescriptor, JavaClass } from '../model/nodes.js';
import { Declared } from './classes.js';

/** One class's part of an instance. */
export interface FieldLevel {
  readonly type: JavaClass;
  readonly keys: readonly string[];
  /** For each object field. */
  readonly declared: readonly (Declared | undefined)[];
}

/** `type` must never change, so the answer is kept with it. */
export function levelsOf(type: JavaClass): readonly FieldLevel[] {
  let known = notesOf(type)?.levels as readonly FieldLevel[] | undefined;
  if (known) return known;
  const classes = dataClassesOf(type);
  const keys = fieldKeys(
    classes.map(({ name, fields }) => ({ name, fieldNames: fields.map((field) => field.name) })),
  );
  known = classes.map((owner, level) => ({
    type: owner,
    keys: keys[level],
    declared: owner.fields.map(({ className }) =>
      className === null ? undefined : new Declared(classNameOf(className)),
    ),
  }));
  note(type, { levels: known });
  return known;
}

/** The field that has this key in an instance's `fields`. */
export function fieldAt(
  type: JavaClass,
  key: string,
): { level: number; owner: JavaClass; field: FieldDescriptor; declared?: Declared } | undefined {
  const levels = levelsOf(type);
  for (let level = 0; level < levels.length; level++) {
    const { type: owner, keys, declared } = levels[level];
    const i = keys.indexOf(key);
    if (i >= 0) return { level, owner, field: owner.fields[i], declared: declared[i] };
  }
  return undefined;
}

/** `placements` for an object of these `classes` that now has `count` annotations. */
export function sharedOut(
  count: number,
  placements: readonly Placement[],
  classes: readonly JavaClass[],
): readonly Placement[] {
  const more = count - placements.reduce((sum, [, own]) => sum + own, 0);
  if (more === 0) return placements;
  // Of several classes that write data of their own, only one that wrote annotations can be meant.
  const custom = [...classes.keys()].filter((level) => hasCustomData(classes[level]));
  const candidates = custom.length === 1 ? custom : custom.filter((each) => placements[each][1] > 0);
  const [level] = candidates;
  const [fieldsAt, own] = placements[level] ?? [];
  if (candidates.length !== 1 || own + more < Math.max(0, fieldsAt)) {
    throw new Refusal(
      TypeError,
      'its annotations have changed in number, and no one class of it can be said to write them; keep their number',
    );
  }
  return placements.map((placement, i) => (i === level ? [fieldsAt, own + more] : placement));
}
