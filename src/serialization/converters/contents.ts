import { type Collection, JavaObject, JavaValue } from '../model/java-values.js';
import type { Converter } from './converter.js';

/** The fields in which the JDK's collections keep another. */
const INNER_FIELDS = ['a', 'al', 'c', 'm', 'map', 'q'];

/** More wrappers around each other than this are not looked into. */
const MAX_WRAPPERS = 32;
let wrappers = 0;

/** `nCopies` claims any length in four bytes. */
const MAX_COPIES = 2 ** 22;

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
  const afford = (size: number): boolean => size <= MAX_COPIES || !('element' in source.fields);
  const context = { target: converter.create?.(source), afford, isUnfinished: () => false };
  return converter.convert(source, context) as Collection | undefined;
}
