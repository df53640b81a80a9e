// Node, and the hosts that imitate it. Their modules are found at run time, with no import, so the same
// files load in a browser.

import { areNodes, type BufferRoutines, validatesUtf8 } from './conformance.js';
import { type Host, Reach, type UnitAccess } from './host.js';
import { WEB_HOST } from './web.js';

/** From this version, `TextDecoder` is vectorised. Before it, the kernels are 3 to 10 times as fast. */
const NODE_WITH_FAST_DECODER = 24;

/** The same for `TextEncoder`. */
const NODE_WITH_FAST_ENCODER = 26;

export function findNodeLikeHost(): Host | null {
  const { process } = globalThis as { process?: Partial<NodeJS.Process> };
  // Node has `getBuiltinModule` from 20.16. Earlier ones take the portable paths.
  const module = process?.getBuiltinModule?.('node:buffer');
  if (!module?.Buffer) return null;
  const { isAscii, isUtf8 } = module;
  const { latin1Slice, ucs2Slice, ucs2Write, indexOf } = module.Buffer.prototype as BufferRoutines;
  if (!areNodes({ isAscii, latin1Slice, ucs2Slice, ucs2Write, indexOf })) return null;

  // It is examined when it is first needed, so that loading does not pay for that.
  let validates: boolean | undefined;

  function accessUnits({ buffer }: WebAssembly.Memory): UnitAccess {
    const bytes = new Uint8Array(buffer);
    return {
      read: (start, count) => ucs2Slice.call(bytes, start, start + 2 * count),
      write: (text, start) => void ucs2Write.call(bytes, text, start, 2 * text.length),
    };
  }

  const { node = '', bun, deno } = process?.versions ?? ({} as Partial<NodeJS.ProcessVersions>);
  const host: Host = {
    accessUnits,
    latin1Slice,
    isAscii,
    isUtf8: (bytes) => (validates ??= validatesUtf8(isUtf8)) && isUtf8(bytes),
    includes: (bytes, byte) => indexOf.call(bytes, byte) >= 0,
    compare: (a, b) => module.Buffer.compare(a, b),
    byteLength: (bun ?? deno) ? null : (text) => module.Buffer.byteLength(text),
    spotsLatin1: !bun,
    decodesShortFaster: false,
    decodesLongFaster: Boolean(bun ?? deno) || parseInt(node) >= NODE_WITH_FAST_DECODER,
    decodesFaster: Reach.Nothing,
    encodesFaster: bun || parseInt(node) >= NODE_WITH_FAST_ENCODER ? Reach.Everything : Reach.Nothing,
  };
  if (!deno) return host;
  // No feature tells that Deno's `ucs2Write`, `indexOf` and `isUtf8` are stand-ins, 20 to 300 times as slow.
  return {
    ...host,
    accessUnits: (memory, capacity) => ({
      ...WEB_HOST.accessUnits(memory, capacity),
      read: accessUnits(memory).read,
    }),
    isUtf8: null,
    includes: null,
    encodesFaster: WEB_HOST.encodesFaster,
  };
}
