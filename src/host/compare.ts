import { comparesBytes } from './conformance.js';
import { host } from './index.js';

let isTrusted: boolean | undefined;

/** Whether `a` and `b` hold the same bytes, or `null` where the host has no routine to trust. */
export function areSameOnHost(a: Uint8Array, b: Uint8Array): boolean | null {
  const { compare } = host;
  if (!compare) return null;
  isTrusted ??= comparesBytes(compare);
  return isTrusted ? compare(a, b) === 0 : null;
}
