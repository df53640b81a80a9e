// Copies one window of input into WebAssembly memory. Nothing here runs a caller's code, and callers
// copy a result out before they run any, so a window is never in use twice.

import { writeUnits } from '../host/text.js';
import { Area, Form } from './contract.js';
import type { Kernels } from './loader.js';

/** Loads `bytes` and returns the forms in them. Forms that are not `wanted` may be left out. */
export function loadBytes(kernels: Kernels, bytes: Uint8Array, wanted: number): number {
  const { length } = bytes;
  kernels.memory.set(bytes, Area.Input);
  return kernels.survey(length, wanted);
}

/** Loads `text` and says whether the kernels can write it in these `forms`. */
export function loadText(kernels: Kernels, text: string, forms: number): boolean {
  writeUnits(text, kernels.memory, Area.Units);
  return writesAnyUnit(forms) || !kernels.hasUnpaired(text.length);
}

/** Whether each code unit is written alone, so that the pairing of surrogates does not matter. */
export function writesAnyUnit(forms: number): boolean {
  return (forms & (Form.Unpaired | Form.FourByte)) === Form.Unpaired;
}

/** The first `length` bytes of output. The view lasts until the next kernel call, and must not escape. */
export function output(kernels: Kernels, length: number): Uint8Array {
  return new Uint8Array(kernels.buffer, Area.Output, length);
}
