import { type ByteSource, checkIntact, toBytes, view } from '../base/bytes.js';
import { decodeRange } from '../codec/decode.js';
import type { EncodingName } from '../codec/encoding.js';
import { type Options, readingRules, type Rules } from '../codec/rules.js';
import { Fault, lengthOf, scan, skipValid, valueOf, windowEnd } from '../codec/scanner.js';
import { validLength } from '../codec/validate.js';

export interface Chunk {
  /** Text, which is empty between two errors. */
  readonly valid: string;
  /** The one error after it, as a view of the input. It is empty only in the last chunk. */
  readonly invalid: Uint8Array;
  /** The byte offset at which `valid` ends and `invalid` starts. */
  readonly offset: number;
  /** Whether more input could have completed `invalid`. */
  readonly incomplete: boolean;
}

/** Where errors are this close together, the scanner finds the next one before a kernel could start. */
const FIRST_PROBE = 256;

/** Splits `bytes` into valid text and the errors between. `lossy` has no effect. */
export function chunks(
  bytes: ByteSource,
  encoding: EncodingName,
  options?: Options,
): IterableIterator<Chunk> {
  const rules = readingRules(encoding, options);
  const input = toBytes(bytes);
  return split(input, input.length, rules);
}

function* split(bytes: Uint8Array, length: number, rules: Rules): IterableIterator<Chunk> {
  for (let start = 0; start < length;) {
    const offset = nextError(checkIntact(bytes, length), start, rules);
    const found = offset < length ? scan(bytes, offset, length, rules) : 0;
    const end = offset + lengthOf(found);
    yield {
      valid: decodeRange(bytes, start, offset, rules, 0),
      invalid: view(bytes, offset, end),
      offset,
      incomplete: valueOf(found) === Fault.Truncated,
    };
    start = end;
  }
}

/** Probes double in size, so the work is in proportion to the distance to the error, however near it is. */
function nextError(bytes: Uint8Array, start: number, rules: Rules): number {
  let end = windowEnd(bytes, start, bytes.length, FIRST_PROBE);
  let at = skipValid(bytes, start, end, rules);
  while (at === end && at < bytes.length) {
    end = windowEnd(bytes, at, bytes.length, at - start);
    at += validLength(view(bytes, at, end), rules);
  }
  return at;
}
