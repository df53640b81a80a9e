// Copies one window of input into WebAssembly memory. Nothing here runs a caller's code, and callers
// copy a result out before they run any, so a window is never in use twice.

import { Area, Form, Survey } from './contract.js';
import type { Kernels } from './loader.js';

export function loadBytes(kernels: Kernels, bytes: Uint8Array): void {
  kernels.memory.set(bytes, Area.Input);
}

/** How many bytes a survey vouches for. Where that is not all of them, it may end inside a character. */
export function soundLength(survey: number): number {
  return survey >> Survey.LengthShift;
}

/** Loads `text` and says whether the kernels can write it in these `forms`. */
export function loadText(kernels: Kernels, text: string, forms: number): boolean {
  kernels.units.write(text, Area.Units);
  return writesAnyUnit(forms) || !kernels.hasUnpaired(text.length);
}

/** Whether each code unit is written alone, so that the pairing of surrogates does not matter. */
export function writesAnyUnit(forms: number): boolean {
  return (forms & (Form.Unpaired | Form.FourByte)) === Form.Unpaired;
}

/** A new view costs 25 ns, a sixth of a short call, so those up to this length are kept. */
const KEPT_VIEWS = 1024;

const views = /* @__PURE__ */ new Array<Uint8Array | undefined>(KEPT_VIEWS);

/** The first `length` bytes of output. They last until the next kernel call, and the view must not escape. */
export function output(kernels: Kernels, length: number): Uint8Array {
  if (length >= KEPT_VIEWS) return new Uint8Array(kernels.buffer, Area.Output, length);
  return (views[length] ??= new Uint8Array(kernels.buffer, Area.Output, length));
}

/**
 * Copies a view of the output to `offset` in `target`. It returns the number of bytes, or -1 if they are more than
 * `room`. That must have been found before the output was made, since a target's `length` may be a caller's code.
 */
export function copyOutput(bytes: Uint8Array, target: Uint8Array, offset: number, room: number): number {
  if (bytes.length > room) return -1;
  // The target may be of a caller's subclass, which must not be handed WebAssembly memory.
  Uint8Array.prototype.set.call(target, bytes, offset);
  return bytes.length;
}
