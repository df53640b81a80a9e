// The drafts of objects: a new one, and one whose fields or annotations have been changed.

import { toPrimitive } from '../../converters/primitives.js';
import { mustBe, Refusal } from '../../converters/writer.js';
import { type JavaObject, newFields, notesOf, type Placement } from '../../model/java-values.js';
import { areSameItems } from '../../model/members.js';
import type {
  ClassData,
  ClassDescriptor,
  Content,
  FieldDescriptor,
  JavaClass,
  ObjectNode,
  Primitive,
  Value,
} from '../../model/nodes.js';
import { type Declared, isJdk, sourceTypeOf } from '../../write/classes.js';
import { type FieldLevel, levelsOf, sharedOut } from '../../write/levels.js';
import { checkJdkData, unknownField } from '../../write/lost-edits.js';
import { matchList, OldItems } from '../changes/matching.js';
import { Literal, readAs } from '../classes/literals.js';
import { lonePosition } from '../classes/position.js';
import { fieldAsRead, Sample } from '../classes/sample.js';
import type { Shapes } from '../classes/shapes.js';
import { asNodes, DRAFT } from '../open/nodes.js';
import { type Member, memberFor } from './members.js';

/** `value` as the primitive that a field takes. */
export function primitiveFor(field: FieldDescriptor, value: unknown): Primitive {
  return toPrimitive(field.typeCode, value instanceof Literal ? readAs(sourceTypeOf(field), value) : value);
}

export function annotationsOf({ classData }: ObjectNode): Content[] {
  return classData.flatMap((data) => data.annotations);
}

interface FieldEdit {
  /** The user's object, and the field's key in that. */
  readonly holder: unknown;
  readonly key: string;
  readonly field: FieldDescriptor;
  /** A primitive field has none. */
  readonly declared: Declared | undefined;
  readonly value: unknown;
  readonly old: Sample | undefined;
}

/** What a draft of this `type` has in the field. */
function memberOfField(
  type: JavaClass,
  { holder, key, field, declared, value, old }: FieldEdit,
  shapes: Shapes,
): Primitive | Value {
  try {
    if (!declared) return primitiveFor(field, value);
    const member = memberFor(value, old, () => ({
      holder,
      steps: [key],
      position: shapes.field(type, key),
      declared,
    }));
    return asNodes([member])[0];
  } catch (error) {
    throw error instanceof Refusal ? error.at(key) : error;
  }
}

/** An object of the class of `model`, with these `values`. If it `replaces` the model, its fields take over those places. */
export function draftOfNewObject(
  model: ObjectNode,
  holder: unknown,
  values: ReadonlyMap<string, unknown>,
  replaces: boolean,
  shapes: Shapes,
): ObjectNode {
  const levels = levelsOf(model.descriptor);
  const classData = levels.map(({ type, keys, declared }): ClassData => {
    const fields = newFields<Primitive | Value>();
    for (const [i, key] of keys.entries()) {
      const field = type.fields[i];
      const old = replaces && declared[i] ? fieldAsRead(model, key) : undefined;
      const edit = { holder, key, field, declared: declared[i], value: values.get(key), old };
      fields[field.name] = memberOfField(model.descriptor, edit, shapes);
    }
    return { descriptor: type as ClassDescriptor, fields, annotations: [], fieldsAt: 0 };
  });
  checkKnownFields(
    model.descriptor.name,
    values.keys(),
    levels.flatMap(({ keys }) => keys),
  );
  return { ...model, handle: DRAFT, classData };
}

function checkKnownFields(className: string, given: Iterable<string>, known: readonly string[]): void {
  const keys = new Set(known);
  for (const key of given) {
    if (!keys.has(key)) throw unknownField(className, key, known);
  }
}

/** The primitive fields in which the JDK's collections keep their number of members. */
const SIZE_FIELDS = ['size', 'elementCount', 'count', 'n'];

export interface ChangedObject {
  readonly draft: ObjectNode;
  /** Whether the data in which a collection of the JDK keeps its members has been changed, behind its `contents`. */
  readonly isJdkDataChanged: boolean;
}

/** `snapshot` is that of the value's origin. */
export function draftOfChangedObject(
  value: JavaObject,
  node: ObjectNode,
  snapshot: readonly unknown[],
  shapes: Shapes,
): ChangedObject {
  checkStillAnInstance(value, node);
  const annotationNodes = annotationsOf(node);
  const fieldsEnd = snapshot.length - annotationNodes.length;
  const oldFields = new Map<string, unknown>();
  for (let at = 0; at < fieldsEnd; at += 2) oldFields.set(String(snapshot[at]), snapshot[at + 1]);
  checkKnownFields(value.className, Object.keys(value.fields), [...oldFields.keys()]);

  const oldAnnotations = new OldItems(annotationNodes, snapshot.slice(fieldsEnd));
  const areAnnotationsChanged = !areSameItems(value.annotations, oldAnnotations.values);
  const annotations = areAnnotationsChanged ? annotationsByClass(value, node, oldAnnotations) : undefined;
  let isJdkDataChanged = areAnnotationsChanged;
  const levels = levelsOf(node.descriptor);
  const classData = node.classData.map((data, level): ClassData => {
    const fields = Object.assign(newFields<Primitive | Value>(), data.fields);
    for (const edit of changedFields(value, data, levels[level], oldFields)) {
      const { name } = edit.field;
      const mayHoldMembers = edit.declared !== undefined || SIZE_FIELDS.includes(name);
      if (mayHoldMembers && isJdk(data.descriptor.name)) isJdkDataChanged = true;
      fields[name] = memberOfField(node.descriptor, edit, shapes);
    }
    return { ...data, fields, annotations: annotations?.[level] ?? data.annotations };
  });
  return { draft: { ...node, handle: DRAFT, classData }, isJdkDataChanged };
}

function checkStillAnInstance({ className, fields, annotations }: JavaObject, node: ObjectNode): void {
  if (className !== node.descriptor.name) {
    throw new Refusal(TypeError, 'it cannot be renamed; make another with defineClass');
  }
  if (typeof fields !== 'object' || fields === null) {
    throw mustBe('a JavaObject whose fields are an object', fields);
  }
  if (!Array.isArray(annotations)) throw mustBe('a JavaObject whose annotations are an array', annotations);
}

/** The changed fields of one class of `holder`, which wrote `data`. */
function* changedFields(
  holder: JavaObject,
  data: ClassData,
  level: FieldLevel,
  oldFields: ReadonlyMap<string, unknown>,
): Iterable<FieldEdit> {
  for (const [i, field] of data.descriptor.fields.entries()) {
    // A `writeObject` method may have left its fields out.
    if (!(field.name in data.fields)) continue;
    const key = level.keys[i];
    const declared = level.declared[i];
    if (!Object.hasOwn(holder.fields, key)) {
      throw new Refusal(
        TypeError,
        `a field cannot be deleted; give it a value${declared ? ', or null' : ''}`,
      ).at(key);
    }
    const value = holder.fields[key];
    if (Object.is(value, oldFields.get(key))) continue;
    const had = data.fields[field.name];
    const old = typeof had === 'object' ? new Sample(had, oldFields.get(key)) : undefined;
    yield { holder, key, field, declared, value, old };
  }
}

/** The user sees the annotations of all an object's classes as one list. This gives each class its share again. */
function annotationsByClass(value: JavaObject, { classData }: ObjectNode, olds: OldItems): Content[][] {
  const oldPlacements = classData.map((data): Placement => [data.fieldsAt ?? -1, data.annotations.length]);
  const classes = classData.map(({ descriptor }) => descriptor);
  const counts = sharedOut(value.annotations.length, oldPlacements, classes).map(([, count]) => count);
  const resized = classData.find((data, level) => data.annotations.length !== counts[level]);
  if (resized && isJdk(resized.descriptor.name)) {
    checkJdkData(value, notesOf(value) ?? {}, olds.values.length);
  }
  const members = annotationMembers(value, olds);
  return counts.map((count) => asNodes(members.splice(0, count)));
}

function annotationMembers(holder: JavaObject, olds: OldItems): Member[] {
  let from: number[];
  try {
    from = matchList(olds, holder.annotations, false);
  } catch (error) {
    throw error instanceof Refusal ? error.at('annotations', ...error.steps) : error;
  }
  return Array.from(holder.annotations, (item, at) =>
    memberFor(item, olds.at(from[at]), () => ({
      holder,
      steps: ['annotations', at],
      position: lonePosition(`${holder.className} annotations`, olds.at(from[at])),
      takesBlockData: true,
    })),
  );
}
