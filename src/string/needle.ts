// The bytes of a string that a `Cesu8Str` is searched for or compared with.
//
// They are written anew for each call, into memory that is used again. To remember the last string would be little
// faster, and could keep a large text alive: even a short string may be a slice of one.

import { view } from '../base/bytes.js';
import { encodeText, writeText } from '../codec/encode.js';
import type { Rules } from '../codec/rules.js';

/** Code units. Beside the work on a longer string, new memory costs little. */
const MAX_REUSED = 32 * 1024;

/** A new view costs as much as a short search, so those up to this length are kept. */
const KEPT_VIEWS = 1024;

let memory: Uint8Array | undefined;
const views = /* @__PURE__ */ new Array<Uint8Array | undefined>(KEPT_VIEWS);

/** The bytes of `text` by `rules`, which must allow any code unit. They last until the next call, and must not escape. */
export function needleOf(text: string, rules: Rules): Uint8Array {
  if (text.length > MAX_REUSED) return encodeText(text, rules, 0);
  memory ??= new Uint8Array(3 * MAX_REUSED);
  const length = writeText(text, memory, 0, rules);
  return length < KEPT_VIEWS ? (views[length] ??= view(memory, 0, length)) : view(memory, 0, length);
}
