// The way to a value, as the user would follow it. It is looked for only after an error.

import { isPlainObject } from '../../base/arguments.js';
import type { Step } from '../converters/writer.js';
import { JavaError } from '../model/java-error.js';
import { itemsOf, JavaObject, JavaValue, notesOf } from '../model/java-values.js';
import { stepTo } from '../write/path.js';

function* childrenOf(value: unknown): Iterable<[Step | undefined, unknown]> {
  if (value instanceof JavaValue) yield [undefined, value.value];
  else if (value instanceof JavaObject || value instanceof JavaError) {
    yield ['contents', notesOf(value)?.found?.contents];
    yield* Object.entries(value.fields ?? {});
    yield ['annotations', value.annotations];
    if (value instanceof JavaError) {
      yield* Object.entries({ cause: value.cause, suppressed: value.suppressed });
    }
  } else if (Array.isArray(value) || value instanceof Set || value instanceof Map) {
    const items = itemsOf(value);
    for (let i = 0; i < items.length; i++) yield [stepTo(items, i, value instanceof Map), items[i]];
  } else if (isPlainObject(value)) yield* Object.entries(value);
}

/** The shortest way, or none if `target` cannot be reached. */
export function pathTo(root: unknown, target: unknown): Step[] {
  const parents = new Map<unknown, [parent: unknown, step: Step | undefined] | null>([[root, null]]);
  for (const parent of parents.keys()) {
    if (parents.has(target)) break;
    for (const [step, child] of childrenOf(parent)) {
      if (typeof child === 'object' && child !== null && !parents.has(child)) {
        parents.set(child, [parent, step]);
      }
    }
  }
  const steps: Step[] = [];
  for (let next = parents.get(target); next; next = parents.get(next[0])) {
    if (next[1] !== undefined) steps.push(next[1]);
  }
  return steps.reverse();
}
