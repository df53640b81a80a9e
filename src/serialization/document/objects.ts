// The node of a `JavaObject` whose fields or annotations have been changed.

import { quote } from '../../base/escape.js';
import { toPrimitive } from '../converters/primitives.js';
import { mustBe, Refusal } from '../converters/writer.js';
import { type JavaObject, newFields, notesOf, type Placement } from '../model/java-values.js';
import { areSameItems } from '../model/members.js';
import type { ClassData, Content, ObjectNode, Primitive, Value } from '../model/nodes.js';
import { isJdk } from '../write/classes.js';
import { levelsOf, sharedOut } from '../write/levels.js';
import { checkJdkData, unknownField } from '../write/lost-edits.js';
import { memberFor } from './collections.js';
import { matchList, Olds } from './matching.js';
import type { Origin } from './origin.js';
import { Placed } from './placing.js';

/** `isOwnData` says whether what its JDK classes wrote has been changed, so that its `contents` are out of date. */
export function rebuildObject(origin: Origin): { node: ObjectNode; isOwnData: boolean } {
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
    data.descriptor.fields.forEach(({ name, typeCode }, i) => {
      const key = keys[i];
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
      const place = { home: origin.home, holder: value, steps: [key] };
      try {
        own[name] = declared[i]
          ? (new Placed(
              fields[key],
              place,
              { node: own[name] as Value, value: old.get(key) },
              declared[i],
            ) as unknown as Value)
          : toPrimitive(typeCode, fields[key]);
      } catch (error) {
        throw error instanceof Refusal ? error.at(key) : error;
      }
    });
    return { ...data, fields: own, annotations: shares?.[level] ?? data.annotations };
  });
  return { node: { ...node, classData }, isOwnData };
}

function annotationsByClass({ value, node, home }: Origin, olds: Olds): Content[][] {
  const { annotations } = value as JavaObject;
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
    memberFor(olds, from[at], item, { home, holder: value, steps: ['annotations', at] }),
  );
  let start = 0;
  return placements.map(([, count]) => members.slice(start, (start += count)) as Content[]);
}

export function cannotChange(className: string): Refusal {
  return new Refusal(
    TypeError,
    `a ${quote(className)} cannot be changed here; leave it as it is, or assign a JavaValue or an object of another document in its place`,
  );
}
