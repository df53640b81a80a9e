import { BUILT_IN } from '../converters/built-in.js';
import { MAX_HIERARCHY } from '../converters/converter.js';
import { fieldKeys } from '../model/field-keys.js';
import { cachedShapes } from '../parse/shape-cache.js';
import { mixHash, type ClassShape } from '../parse/shape.js';
import type { StreamClass } from '../parse/stream-class.js';

/** How the instances of a class are laid out. It follows from the shapes of the class and its ancestors alone. */
export interface FieldMap {
  /** For each class that writes data, the key in `fields` of each of its fields. */
  readonly keys: readonly (readonly string[])[];
  /** The work that making the keys took. */
  readonly work: number;
  /** Of the classes that write data. */
  readonly shapes: readonly ClassShape[];
  /** For the ledger's use. */
  cost: number | undefined;
  readonly hash: number;
  /** For a Throwable, the place of `cause` among its first items, and else -1. */
  readonly causeAt: number;
}

/** What is known of a cached shape under these `ancestors`. */
interface CacheEntry {
  readonly ancestors: readonly ClassShape[];
  fieldMap?: FieldMap;
  fitsBuiltIn?: boolean;
}

const MAX_CACHED_ANCESTORS = 16;
const MAX_CACHED_WORK = 256;

/** The cache's place for `type`, if it and all of its ancestors are cached. So nothing outlives its shapes. */
function cacheEntryOf({ shape, superclass }: StreamClass): CacheEntry | undefined {
  const known = cachedShapes.get(shape) as CacheEntry | undefined;
  let next = superclass;
  if (known) {
    let depth = 0;
    for (; next && next.shape === known.ancestors[depth]; next = next.superclass) depth++;
    if (next === null && depth === known.ancestors.length) return known;
  } else if (!cachedShapes.has(shape)) return undefined;
  const ancestors: ClassShape[] = [];
  for (next = superclass; next; next = next.superclass) {
    if (!cachedShapes.has(next.shape) || ancestors.push(next.shape) > MAX_CACHED_ANCESTORS) return undefined;
  }
  const entry = { ancestors, fieldMap: undefined, fitsBuiltIn: undefined };
  cachedShapes.set(shape, entry);
  return entry;
}

/** `spend` hears of the same work whether or not it has to be done again. */
export function fieldMapOf(type: StreamClass, spend: (work: number) => void): FieldMap {
  const entry = cacheEntryOf(type);
  if (entry?.fieldMap) {
    spend(entry.fieldMap.work);
    return entry.fieldMap;
  }
  const shapes = type.dataClasses.map(({ shape }) => shape);
  let work = 0;
  const keys = fieldKeys(shapes, (size) => {
    work += size;
    spend(size);
  });
  const [top] = shapes;
  const fieldMap: FieldMap = {
    keys,
    work,
    shapes,
    cost: undefined,
    hash: shapes.reduce((hash, shape) => mixHash(hash, shape.hash), mixHash(type.shape.hash, 1)),
    causeAt:
      top?.name === 'java.lang.Throwable' ? top.fieldNames.indexOf('cause') - top.primitives.length : -1,
  };
  if (entry && work <= MAX_CACHED_WORK) entry.fieldMap = fieldMap;
  return fieldMap;
}

/** Whether `type` has the shape that the built-in converter for its name expects. */
export function fitsBuiltIn(type: StreamClass): boolean {
  const entry = cacheEntryOf(type);
  const fits =
    entry?.fitsBuiltIn ??
    BUILT_IN.get(type.shape.name)?.accepts?.(type.newDescriptor(MAX_HIERARCHY + 1)) !== false;
  if (entry) entry.fitsBuiltIn = fits;
  return fits;
}
