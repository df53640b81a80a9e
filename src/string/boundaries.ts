// Character boundaries in bytes that are already known to be valid in a variant.

import { checkInteger } from '../base/arguments.js';
import { Strict } from '../codec/rules.js';
import { lengthOf, scan, stepStartNear } from '../codec/scanner.js';

/** Where the character or pair that holds the byte at `offset` starts. */
export function characterStart(bytes: Uint8Array, offset: number): number {
  // The near start is one character early where an unpaired high surrogate comes first.
  const start = stepStartNear(bytes, offset);
  const next = characterEnd(bytes, start);
  return next <= offset ? next : start;
}

/** Where the character or pair at `start` ends. The variants differ only in NUL, whose length both rules get right. */
export function characterEnd(bytes: Uint8Array, start: number): number {
  return start + lengthOf(scan(bytes, start, bytes.length, Strict.Mutf8));
}

export function isBoundary(bytes: Uint8Array, offset: number): boolean {
  return offset === bytes.length || characterStart(bytes, offset) === offset;
}

export function checkBoundary(name: string, bytes: Uint8Array, offset: number): void {
  checkInteger(name, offset, 0, bytes.length);
  if (!isBoundary(bytes, offset)) {
    throw new RangeError(
      `${name} ${offset} is inside the character at byte ${characterStart(bytes, offset)}`,
    );
  }
}

export function checkSpan(bytes: Uint8Array, start: number, end: number): void {
  checkBoundary('start', bytes, start);
  checkBoundary('end', bytes, end);
  if (start > end) throw new RangeError(`start ${start} is after end ${end}`);
}
