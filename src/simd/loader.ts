import { fromHexDigits } from '../base/bytes.js';
import { host, type UnitAccess } from '../host/index.js';
import { KERNELS_HEX } from './binary.generated.js';
import { Window } from './contract.js';

/** @internal The exports of `kernels/index.ts`, and a view of their memory, which never grows. */
export interface Kernels {
  readonly memory: Uint8Array;
  readonly buffer: ArrayBuffer;
  readonly units: UnitAccess;
  survey(length: number, allowed: number, wanted: number): number;
  decodeWhole(length: number, allowed: number, wantsLatin1: number): number;
  decodePrefix(length: number, forms: number): number;
  mayDiffer(length: number): number;
  decode(length: number, forms: number): number;
  encode(count: number, forms: number): number;
  shrink(length: number, forms: number): number;
  measure(count: number, forms: number): number;
  hasUnpaired(count: number): number;
}

let kernels: Kernels | null | undefined;

/** @internal The kernels, compiled on the first call; `null` where WebAssembly or SIMD is missing or forbidden. */
export function loadKernels(): Kernels | null {
  if (kernels === undefined) kernels = instantiate();
  return kernels;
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

/** What runs long inputs here. Asking compiles the kernels, if no input has yet. */
export function backend(): 'simd' | 'scalar' {
  return loadKernels() ? 'simd' : 'scalar';
}
