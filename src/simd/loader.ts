import { fromHexDigits } from '../base/bytes.js';
import { host, type UnitAccess } from '../host/index.js';
import { KERNELS_HEX } from './binary.generated.js';
import { type Difference, Window } from './contract.js';

/** @internal The exports of `kernels/index.ts`, and a view of their memory, which never grows. */
export interface Kernels {
  readonly memory: Uint8Array;
  readonly buffer: ArrayBuffer;
  readonly units: UnitAccess;
  survey(start: number, length: number, allowed: number, wanted: number): number;
  decodeWhole(length: number, allowed: number, wantsLatin1: number): number;
  decodePrefix(length: number, forms: number): number;
  findDifference(length: number): Difference;
  decode(length: number, forms: number): number;
  encode(count: number, forms: number): number;
  shrink(length: number, forms: number): number;
  expand(length: number, forms: number): number;
  findStart(length: number, count: number): number;
  countSame(length: number): number;
  measure(count: number, forms: number): number;
  hasUnpaired(count: number): number;
}

/**
 * @internal Bytes or code units. Loading and compiling the kernels takes about 5 ms, in which scalar code that has
 * only just started gets through a little more than this.
 */
export const WORTH_COMPILING = 16 * 1024;

let kernels: Kernels | null | undefined;
let workSoFar = 0;

/**
 * @internal The kernels, for this much `work`. It is `null` until the work of all calls so far would have paid for
 * compiling them, and for good where WebAssembly or SIMD is missing or forbidden.
 */
export function kernelsFor(work: number): Kernels | null {
  if (kernels !== undefined) return kernels;
  workSoFar += work;
  return workSoFar < WORTH_COMPILING ? null : (kernels = instantiate());
}

function instantiate(): Kernels | null {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(fromHexDigits(KERNELS_HEX)));
    const memory = exports.memory as WebAssembly.Memory;
    const { buffer } = memory;
    const units = host.accessUnits(memory, Window.Size);
    return { ...(exports as unknown as Kernels), buffer, memory: new Uint8Array(buffer), units };
  } catch {
    // Each host refuses in its own way, and the scalar code gives the same results in all of them.
    return null;
  }
}

/** What runs long inputs here. Asking compiles the kernels, if they are not yet. */
export function backend(): 'simd' | 'scalar' {
  return kernelsFor(WORTH_COMPILING) ? 'simd' : 'scalar';
}
