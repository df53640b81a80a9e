// Shapes that were read before, in this call or another, found by their bytes.
//
// A hit is a shape of the very same bytes under the same rules, so the cache can change no result. When it is
// full it is emptied, which keeps it under about 5 MB.

import type { Rules } from '../../codec/rules.js';
import { i32At, u16At } from '../../format/cursor.js';
import type { ClassShape } from './shape.js';
import type { Source } from './source.js';

const MAX_SHAPE_BYTES = 8 * 1024;
const MAX_TOTAL_BYTES = 128 * 1024;
const MAX_SHAPES = 1024;

/** A class's bytes vary with the handles of its field types, so a few forms of each are kept. */
const MAX_FORMS = 8;

/** A tag, the length of a name, a serialVersionUID, flags and a field count. */
const LEAST_BYTES = 14;

interface Entry {
  readonly shape: ClassShape;
  readonly rules: Rules;
  /** Its bytes, four at a time. The last four may overlap. */
  readonly words: Int32Array;
}

const entries = /* @__PURE__ */ new Map<number, Entry[]>();
let totalBytes = 0;

/** Has each cached shape, with whatever its user has worked out from cached shapes alone. */
export const cachedShapes = /* @__PURE__ */ new Map<ClassShape, unknown>();

/** The end of the name, and the serialVersionUID. */
function keyAt(bytes: Uint8Array, start: number): number {
  const nameEnd = start + 3 + u16At(bytes, start + 1);
  return (i32At(bytes, nameEnd - 3) ^ i32At(bytes, nameEnd + 4) ^ (nameEnd - start)) >> 1;
}

/** The shape of the ordinary class descriptor whose tag is at the source's offset. */
export function findShape(source: Source): ClassShape | undefined {
  const { bytes, offset, remaining } = source;
  if (remaining < LEAST_BYTES || remaining < LEAST_BYTES + u16At(bytes, offset + 1)) return undefined;
  const forms = entries.get(keyAt(bytes, offset));
  if (!forms) return undefined;
  for (const { shape, rules, words } of forms) {
    if (shape.byteLength > remaining || rules !== source.rules) continue;
    if (matches(words, source.data, offset, shape.byteLength)) return shape;
  }
  return undefined;
}

function matches(words: Int32Array, data: DataView, start: number, length: number): boolean {
  const last = words.length - 1;
  let differences = words[last] ^ data.getInt32(start + length - 4, true);
  for (let i = 0; i < last; i++) differences |= words[i] ^ data.getInt32(start + 4 * i, true);
  return differences === 0;
}

/** Keeps `shape`, which was read from `start`. */
export function cacheShape(shape: ClassShape, source: Source, start: number): void {
  const { byteLength } = shape;
  if (byteLength > MAX_SHAPE_BYTES) return;
  if (totalBytes + byteLength > MAX_TOTAL_BYTES || cachedShapes.size === MAX_SHAPES) {
    entries.clear();
    cachedShapes.clear();
    totalBytes = 0;
  }
  const words = new Int32Array(Math.ceil(byteLength / 4));
  for (let i = 0; i < words.length; i++) {
    words[i] = source.data.getInt32(start + Math.min(4 * i, byteLength - 4), true);
  }
  const key = keyAt(source.bytes, start);
  entries.set(key, [
    { shape, rules: source.rules, words },
    ...(entries.get(key) ?? []).slice(0, MAX_FORMS - 1),
  ]);
  cachedShapes.set(shape, undefined);
  totalBytes += byteLength;
}
