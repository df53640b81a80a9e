import { type Collection, JavaObject, JavaValue } from '../model/java-values.js';
import type { Converter } from './converter.js';

/** The fields in which the JDK's collections keep another. */
const INNER_FIELDS = ['a', 'al', 'c', 'm', 'map', 'q'];

/** More wrappers around each other than this are not looked into. */
const MAX_WRAPPERS = 32;
let wrappers = 0;

/** The collection that `converter` would make of `source`, for one that had to stay a `JavaObject`. */
export function findContents(converter: Converter, source: JavaObject): Collection | undefined {
  if (wrappers === MAX_WRAPPERS) return undefined;
  wrappers++;
  try {
    for (const name of INNER_FIELDS) {
      const inner = source.fields[name];
      if (inner instanceof JavaValue) source.fields[name] = inner.value;
      else if (inner instanceof JavaObject) source.fields[name] = inner.contents;
    }
  } finally {
    wrappers--;
  }
  // Its own entries, without those that it would look up elsewhere.
  if ('defaults' in source.fields) source.fields.defaults = null;
  const context = { target: converter.create?.(source), afford: () => true, isUnfinished: () => false };
  return converter.convert(source, context) as Collection | undefined;
}
