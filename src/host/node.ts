// Node's native routines. They are found at run time, with no import, so the same files load in a browser.

/** Buffer's own slice and write methods skip `toString`'s dispatch, and work on any Uint8Array. */
interface BufferMethods {
  readonly latin1Slice: (this: Uint8Array, start: number, end: number) => string;
  readonly ucs2Slice: (this: Uint8Array, start: number, end: number) => string;
  readonly ucs2Write: (this: Uint8Array, text: string, offset: number, length: number) => number;
}

export interface NodeNatives extends BufferMethods {
  readonly isAscii: (bytes: Uint8Array) => boolean;
  readonly isUtf8: (bytes: Uint8Array) => boolean;
  /** Unlike `Uint8Array.prototype.indexOf`, this is `memchr`. */
  readonly indexOf: (this: Uint8Array, byte: number) => number;
}

function findNatives(): NodeNatives | null {
  const host = globalThis as { process?: Partial<NodeJS.Process> };
  // Node has `getBuiltinModule` from 20.16. Earlier ones take the portable paths.
  const module = host.process?.getBuiltinModule?.('node:buffer');
  if (!module) return null;
  const { Buffer, isAscii, isUtf8 } = module;
  const { latin1Slice, ucs2Slice, ucs2Write, indexOf } = Buffer.prototype as NodeNatives;
  const natives = { isAscii, isUtf8, latin1Slice, ucs2Slice, ucs2Write, indexOf };
  return Object.values(natives).every((routine) => typeof routine === 'function') ? natives : null;
}

export const node: NodeNatives | null = findNatives();
