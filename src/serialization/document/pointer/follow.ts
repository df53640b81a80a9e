// Following a JSON Pointer (RFC 6901) through a document, by the form that `toJson` gives each value with `plain`.

import { Refusal } from '../../converters/writer.js';
import { JavaError } from '../../model/java-error.js';
import { isCollection, isJavaObject, JavaObject } from '../../model/java-values.js';
import { primitiveElementOf, writerOf } from '../../write/classes.js';
import { lonePosition } from '../classes/position.js';
import { innermost, type Sample } from '../classes/sample.js';
import { originOf } from '../open/origin.js';
import { PointerRefusal } from './faults.js';
import { findKeyTexts, inPrimitives, inTable } from './in-collections.js';
import { inFixedObject, inObject } from './in-objects.js';
import type { MemberTable } from './member-table.js';
import { fixedTarget, summaryOf, type Target } from './target.js';
import type { Workspace } from './workspace.js';

/** What is printed around a value that has an `$id`. A pointer may have these tokens or leave them out. */
const WRAPPERS = /^\$(list|object|string|bytes|bigint)$/;

/** With `mayBeNew`, the last token may name a place that is yet to be made. */
export function follow(workspace: Workspace, tokens: readonly string[], mayBeNew: boolean): Target {
  const { items, itemNodes } = workspace.document;
  const why = (): Refusal => new Refusal(TypeError, 'the pointer must name an item, as /0 does');
  let target = fixedTarget(items, why, workspace.tableOfItems(items, itemNodes));
  for (const [i, token] of tokens.entries()) {
    const { child, table } = childOf(workspace, target, token);
    if (!child?.sample && i > 0 && WRAPPERS.test(token)) continue;
    const couldBeAdded = child !== undefined && i === tokens.length - 1;
    if (!child || !(child.sample || (mayBeNew && couldBeAdded))) {
      const summary = summaryOf(target, table);
      throw new PointerRefusal({
        kind: 'missing',
        token,
        reached: tokens.slice(0, i),
        summary,
        couldBeAdded,
      });
    }
    target = child;
  }
  return target;
}

interface Search {
  readonly child?: Target;
  /** The members that it was sought among. */
  readonly table?: MemberTable;
}

function childOf(workspace: Workspace, parent: Target, token: string): Search {
  const { sample, pair, position = lonePosition('') } = parent;
  if (pair) return { child: /^[01]$/.test(token) ? pair(Number(token)) : undefined };
  if (!sample) return {};
  const { value } = sample;
  const node = originOf(value)?.node;
  if (isJavaObject(value) && node?.kind === 'object') {
    return { child: inObject(workspace, value, node, position, token) };
  }
  if (value instanceof JavaObject || value instanceof JavaError) {
    return { child: inFixedObject(value, token) };
  }
  const primitiveType = primitiveElementIn(sample);
  // A `byte[]` is printed as one string.
  if (primitiveType === 'byte') return {};
  if (primitiveType) return { child: inPrimitives(parent, primitiveType, token) };
  if (!isCollection(value)) return {};
  const table = parent.table ?? workspace.tableOf(value, sample, position);
  if (value instanceof Map) findKeyTexts(table);
  return { child: inTable(workspace, table, token), table };
}

/** `int` for an `int[]`, and for a class that reads as one. */
function primitiveElementIn(sample: Sample): string | undefined {
  const { className } = innermost(sample);
  return typeof sample.value === 'object'
    ? primitiveElementOf(writerOf(className)?.readsAs ?? className)
    : undefined;
}
