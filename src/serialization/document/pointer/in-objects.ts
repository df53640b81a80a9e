// The targets inside objects and exceptions.

import { quote } from '../../../base/escape.js';
import { Refusal } from '../../converters/writer.js';
import { JavaError } from '../../model/java-error.js';
import { JavaObject } from '../../model/java-values.js';
import type { FieldDescriptor, ObjectNode } from '../../model/nodes.js';
import { type Declared, sourceTypeOf } from '../../write/classes.js';
import { fieldAt } from '../../write/levels.js';
import type { Position } from '../classes/position.js';
import { fieldAsRead, Sample, unlessNull } from '../classes/sample.js';
import { annotationsOf, primitiveFor } from '../write/objects.js';
import { replaceAll } from './in-collections.js';
import { sampleOf } from './member-table.js';
import { fixedTarget, type Target } from './target.js';
import { unstated } from './values.js';
import type { Workspace } from './workspace.js';

export function inObject(
  workspace: Workspace,
  object: JavaObject,
  node: ObjectNode,
  position: Position,
  token: string,
): Target | undefined {
  // `contents` is worked out when it is first asked for, and that must be before any field is changed.
  const { annotations, contents } = object;
  const found = Object.hasOwn(object.fields, token) ? fieldAt(node.descriptor, token) : undefined;
  if (found?.declared) return inObjectField(workspace, object, node, token, found.declared);
  if (found) return inPrimitiveField(object, token, found.field);
  if (token === '$annotations') {
    const table = workspace.tableOfItems(annotations, annotationsOf(node));
    return fixedTarget(annotations, () => new Refusal(TypeError, 'set the annotations one by one'), table);
  }
  if (token !== '$contents' || !contents) return undefined;
  const table = workspace.tableOf(contents, new Sample(node, object), position);
  return { sample: sampleOf(contents), table, set: (json) => replaceAll(workspace, table, unstated(json)) };
}

function inPrimitiveField({ fields }: JavaObject, key: string, field: FieldDescriptor): Target {
  return {
    sample: sampleOf(fields[key]),
    primitiveType: sourceTypeOf(field),
    set(value) {
      fields[key] = primitiveFor(field, unstated(value));
    },
  };
}

function inObjectField(
  workspace: Workspace,
  { fields }: JavaObject,
  node: ObjectNode,
  key: string,
  declared: Declared,
): Target {
  const present = fields[key];
  // An earlier edit has left a sample there.
  const sample = present instanceof Sample ? present : fieldAsRead(node, key);
  const position = workspace.shapes.field(node.descriptor, key);
  return {
    sample,
    position,
    set(value) {
      fields[key] = workspace.settle(value, { steps: [], position, declared, old: unlessNull(sample) });
    },
  };
}

/** An exception or a `Class` cannot be changed, but the objects that an exception holds can. */
export function inFixedObject(value: JavaError | JavaObject, token: string): Target | undefined {
  const members = value instanceof JavaError ? printedPartsOf(value) : value.fields;
  if (!Object.hasOwn(members, token)) return undefined;
  const why = (): Refusal =>
    new Refusal(TypeError, `a ${quote(value.className)} cannot be changed here`, 'have-java-write');
  return fixedTarget(members[token], why);
}

function printedPartsOf({
  className,
  fields,
  message,
  cause,
  suppressed,
  annotations,
  frames,
}: JavaError): Record<string, unknown> {
  return {
    message,
    cause,
    suppressed,
    annotations,
    stack: frames,
    fields: new JavaObject(className, fields),
  };
}
