// WebAssembly's JS string builtins move code units 2 to 4 times as fast as TextDecoder and charCodeAt do.

import { fromHexDigits } from '../base/bytes.js';
import type { UnitAccess } from './host.js';
import { STRING_BUILTINS_HEX } from './string-builtins.generated.js';

type ModuleWithOptions = new (binary: Uint8Array, options: { builtins: string[] }) => WebAssembly.Module;

/** `null` on a host that has no GC types, or that has them but not the builtins. */
export function accessByBuiltins(memory: WebAssembly.Memory, capacity: number): UnitAccess | null {
  try {
    const Module = WebAssembly.Module as ModuleWithOptions;
    const module = new Module(fromHexDigits(STRING_BUILTINS_HEX), { builtins: ['js-string'] });
    const { read, write } = new WebAssembly.Instance(module, { host: { memory, capacity } }).exports;
    return { read, write } as UnitAccess;
  } catch {
    return null;
  }
}
