// Putting one class's field values under their keys. The keys are in the order of its field descriptors.

import type { ClassShape } from '../parse/shape.js';

export function setPrimitiveFields(
  fields: Record<string, unknown>,
  keys: readonly string[],
  { primitives }: ClassShape,
  data: DataView,
  offset: number,
): void {
  for (let i = 0, at = offset; i < primitives.length; at += primitives[i++].size) {
    fields[keys[i]] = primitives[i].read(data, at);
  }
}

/** Moves the object fields that start at `start` off the stack. An aborted write may leave fewer than all. */
export function takeObjectFields(
  fields: Record<string, unknown>,
  keys: readonly string[],
  { primitives, objectFieldCount }: ClassShape,
  stack: unknown[],
  start: number,
): void {
  const count = Math.min(objectFieldCount, stack.length - start);
  if (count <= 0) return;
  for (let i = 0; i < count; i++) fields[keys[primitives.length + i]] = stack[start + i];
  for (let at = start + count; at < stack.length; at++) stack[at - count] = stack[at];
  drop(stack, stack.length - count);
}

/** `stack.splice(start)`, but the stack keeps its storage. */
export function takeFrom<T>(stack: T[], start: number): T[] {
  const items = stack.slice(start);
  drop(stack, start);
  return items;
}

/** Popping keeps the stack's storage, which setting its length would shrink. */
function drop(stack: unknown[], length: number): void {
  while (stack.length > length) stack.pop();
}
