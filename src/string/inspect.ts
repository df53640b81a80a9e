// Letting test frameworks and `console.log` see the text that the string types keep private.

import { jsonString } from '../base/escape.js';
import { decode } from '../codec/decode.js';
import type { Variant } from '../codec/encoding.js';

/** Deep comparisons look at an enumerable symbol, which `Object.keys` and JSON leave out. */
export const CONTENT = /* @__PURE__ */ Symbol.for('cesu8str.content');

/** Node, Bun and Deno all call this method. */
export const INSPECT = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

export type Inspector = (value: unknown, options: object) => string;

/** As in `Cesu8Str(mutf-8) 'text'`. Bytes that have been damaged or lost are no reason to throw here. */
export function inspected(
  type: string,
  variant: Variant,
  bytes: Uint8Array,
  options: object,
  inspect: Inspector | undefined,
): string {
  const text = bytes.length === 0 ? '' : decode(bytes, variant, { lossy: true });
  return `${type}(${variant}) ${inspect ? inspect(text, options) : jsonString(text)}`;
}
