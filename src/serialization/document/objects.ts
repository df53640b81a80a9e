// The nodes of objects: one whose fields or annotations have been changed, and a new one.

import { toPrimitive } from '../converters/primitives.js';
import { mustBe, Refusal } from '../converters/writer.js';
import { type JavaObject, newFields, notesOf, type Placement } from '../model/java-values.js';
import { areSameItems } from '../model/members.js';
import type {
  ClassData,
  ClassDescriptor,
  Content,
  FieldDescriptor,
  ObjectNode,
  Primitive,
  Value,
} from '../model/nodes.js';
import { type Declared, isJdk, sourceTypeOf } from '../write/classes.js';
import { levelsOf, sharedOut } from '../write/levels.js';
import { checkJdkData, unknownField } from '../write/lost-edits.js';
import { memberFor } from './collections.js';
import { Sample } from './kinds.js';
import { Literal, readAs } from './literals.js';
import { matchList, Olds } from './matching.js';
import { DRAFT } from './nodes.js';
import type { Origin } from './origin.js';
import { fieldIn, positionOfItem, type Shapes } from './shapes.js';

/** `value` as the primitive that a field takes. */
export function primitiveFor(field: FieldDescriptor, value: unknown): Primitive {
  return toPrimitive(field.typeCode, value instanceof Literal ? readAs(sourceTypeOf(field), value) : value);
}

/** What the field `key` of an object like `node` gets for `value`. */
function fieldFor(
  node: ObjectNode,
  [key, field, declared]: [string, FieldDescriptor, Declared | undefined],
  [holder, value, old]: [object, unknown, Sample | undefined],
  shapes: Shapes,
): Primitive | Value {
  try {
    if (!declared) return primitiveFor(field, value);
    const place = { holder, steps: [key], position: shapes.field(node.descriptor, key), declared };
    return memberFor(value, old, () => place) as Value;
  } catch (error) {
    throw error instanceof Refusal ? error.at(key) : error;
  }
}

/** An object of the class of `like`, with the `fields` of `holder`. If it `replaces` that, its fields have those places. */
export function newObject(
  like: ObjectNode,
  holder: object,
  fields: Map<string, unknown>,
  replaces: boolean,
  shapes: Shapes,
): ObjectNode {
  const levels = levelsOf(like.descriptor);
  const classData = levels.map(({ type, keys, declared }) => {
    const own = newFields<Primitive | Value>();
    keys.forEach((key, i) => {
      const old = replaces && declared[i] ? fieldIn(like, key) : undefined;
      own[type.fields[i].name] = fieldFor(
        like,
        [key, type.fields[i], declared[i]],
        [holder, fields.get(key), old],
        shapes,
      );
      fields.delete(key);
    });
    return { descriptor: type as ClassDescriptor, fields: own, annotations: [], fieldsAt: 0 };
  });
  for (const key of fields.keys()) {
    throw unknownField(
      like.descriptor.name,
      key,
      levels.flatMap(({ keys }) => keys),
    );
  }
  return { ...like, handle: DRAFT, classData };
}

/** `isOwnData` says whether what its JDK classes wrote has been changed, so that its `contents` are out of date. */
export function rebuildObject(origin: Origin, shapes: Shapes): { node: ObjectNode; isOwnData: boolean } {
  const [value, node] = [origin.value as JavaObject, origin.node as ObjectNode];
  const { fields, annotations } = value;
  if (value.className !== node.descriptor.name) {
    throw new Refusal(TypeError, 'it cannot be renamed; make another with defineClass');
  }
  if (typeof fields !== 'object' || fields === null) {
    throw mustBe('a JavaObject whose fields are an object', fields);
  }
  if (!Array.isArray(annotations)) throw mustBe('a JavaObject whose annotations are an array', annotations);
  const nodes = node.classData.flatMap((data) => data.annotations);
  const snapshot = origin.snapshot as unknown[];
  const count = snapshot.length - nodes.length;
  const old = new Map<unknown, unknown>();
  for (let at = 0; at < count; at += 2) old.set(snapshot[at], snapshot[at + 1]);
  const stranger = Object.keys(fields).find((key) => !old.has(key));
  if (stranger !== undefined) throw unknownField(value.className, stranger, [...old.keys()] as string[]);

  const olds = new Olds(nodes, snapshot.slice(count));
  let isOwnData = !areSameItems(annotations, olds.values);
  const shares = isOwnData ? annotationsByClass(origin, olds) : undefined;
  const levels = levelsOf(node.descriptor);
  const classData = node.classData.map((data, level): ClassData => {
    const { keys, declared } = levels[level];
    const own = Object.assign(newFields<Primitive | Value>(), data.fields);
    data.descriptor.fields.forEach((field, i) => {
      const [{ name }, key] = [field, keys[i]];
      if (!(name in own)) return;
      if (!Object.hasOwn(fields, key)) {
        throw new Refusal(
          TypeError,
          `a field cannot be deleted; give it a value${declared[i] ? ', or null' : ''}`,
        ).at(key);
      }
      if (Object.is(fields[key], old.get(key))) return;
      isOwnData ||=
        isJdk(data.descriptor.name) &&
        (declared[i] !== undefined || /^(size|elementCount|count|n)$/.test(name));
      const had = new Sample(own[name] as Value, old.get(key));
      own[name] = fieldFor(node, [key, field, declared[i]], [value, fields[key], had], shapes);
    });
    return { ...data, fields: own, annotations: shares?.[level] ?? data.annotations };
  });
  return { node: { ...node, handle: DRAFT, classData }, isOwnData };
}

function annotationsByClass({ value, node }: Origin, olds: Olds): Content[][] {
  const { className, annotations } = value as JavaObject;
  const { classData } = node as ObjectNode;
  const classes = classData.map(({ descriptor }) => descriptor);
  const placements = sharedOut(
    annotations.length,
    classData.map((data): Placement => [data.fieldsAt ?? -1, data.annotations.length]),
    classes,
  );
  const resized = classData.find(
    (data, level) => data.annotations.length !== placements[level][1],
  )?.descriptor;
  if (resized && isJdk(resized.name)) {
    checkJdkData(value as JavaObject, notesOf(value) ?? {}, olds.values.length);
  }
  let from;
  try {
    from = matchList(olds, annotations, false);
  } catch (error) {
    throw error instanceof Refusal ? error.at('annotations', ...error.steps) : error;
  }
  const members = Array.from(annotations, (item, at) =>
    memberFor(item, olds.at(from[at]), () => ({
      holder: value,
      steps: ['annotations', at],
      position: positionOfItem(`${className} annotations`, olds.at(from[at])),
      takesBlockData: true,
    })),
  );
  let start = 0;
  return placements.map(([, count]) => members.slice(start, (start += count)) as Content[]);
}
