// Putting one class's field values under their keys. The keys are in the order of its field descriptors.

import type { StreamClass } from './grammar/stream-class.js';

export function setPrimitiveFields(
  fields: Record<string, unknown>,
  keys: readonly string[],
  owner: StreamClass,
  data: DataView,
  offset: number,
): void {
  const { primitives } = owner;
  for (let i = 0, at = offset; i < primitives.length; at += primitives[i++].size) {
    fields[keys[i]] = primitives[i].read(data, at);
  }
}

/** Moves the object fields that start at `start` off the stack. An aborted write may leave fewer than all. */
export function takeObjectFields(
  fields: Record<string, unknown>,
  keys: readonly string[],
  owner: StreamClass,
  stack: unknown[],
  start: number,
): void {
  const count = Math.min(owner.objectFieldCount, stack.length - start);
  for (let i = 0; i < count; i++) fields[keys[owner.primitives.length + i]] = stack[start + i];
  if (start + count < stack.length) stack.splice(start, count);
  // Popping keeps the stack's storage, which setting its length would shrink.
  else while (stack.length > start) stack.pop();
}

/** `stack.splice(start)`, but the stack keeps its storage. */
export function takeFrom<T>(stack: T[], start: number): T[] {
  const items = stack.slice(start);
  while (stack.length > start) stack.pop();
  return items;
}
