// The numbers that Unicode fixes.

export const enum Code {
  MaxOneByte = 0x7f,
  MaxTwoBytes = 0x7ff,
  HighSurrogate = 0xd800,
  LowSurrogate = 0xdc00,
  Replacement = 0xfffd,
  MaxUnit = 0xffff,
  Max = 0x10ffff,
}

export const enum Byte {
  /** `10xxxxxx` */
  Continuation = 0x80,
  Payload = 0x3f,
  MaxContinuation = 0xbf,
  /** `110xxxxx` */
  LeadOfTwo = 0xc0,
  /** `1110xxxx` */
  LeadOfThree = 0xe0,
  /** `11110xxx` */
  LeadOfFour = 0xf0,
  MaxLead = 0xf4,
  /** A surrogate is `ED Ax xx` (high) or `ED Bx xx` (low). */
  SurrogateLead = 0xed,
  HighSecond = 0xa0,
  LowSecond = 0xb0,
}

export function isContinuation(byte: number): boolean {
  return (byte & ~Byte.Payload) === Byte.Continuation;
}

export function isSurrogate(code: number): boolean {
  return (code & ~0x7ff) === Code.HighSurrogate;
}

export function isHighSurrogate(code: number): boolean {
  return (code & ~0x3ff) === Code.HighSurrogate;
}

function isLowSurrogate(code: number): boolean {
  return (code & ~0x3ff) === Code.LowSurrogate;
}

export function joinSurrogates(high: number, low: number): number {
  return 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
}

export function highSurrogateOf(codePoint: number): number {
  return Code.HighSurrogate | ((codePoint - 0x10000) >> 10);
}

export function lowSurrogateOf(codePoint: number): number {
  return Code.LowSurrogate | (codePoint & 0x3ff);
}

/**
 * V8 has many kinds of string. A call site that has met five of them looks up `text.charCodeAt` on each
 * call, which triples the time of a loop. This needs no look-up.
 */
export function unitAt(text: string, index: number): number {
  return String.prototype.charCodeAt.call(text, index);
}

/**
 * The same as the string method of this name, which cannot be trusted. Where a slice ends in half a pair, V8's
 * optimised code reads on into the string that the slice was cut from, and joins the two halves.
 */
export function codePointAt(text: string, index: number): number {
  const first = unitAt(text, index);
  if (!isHighSurrogate(first) || index + 1 >= text.length) return first;
  const second = unitAt(text, index + 1);
  return isLowSurrogate(second) ? joinSurrogates(first, second) : first;
}
