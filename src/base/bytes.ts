// Byte arrays: taking them from users, viewing and joining them.

import { checkInteger, typeTag, wrongType } from './arguments.js';
import { unitsToString } from './unit-list.js';

/** Memory that a function may write to: a buffer, or any view of one. */
export type ByteTarget = ArrayBufferLike | ArrayBufferView;

/** Bytes to read: a buffer, any view of one, or numbers from -128 to 255. */
export type ByteSource = ByteTarget | readonly number[];

/** Bytes that own an ordinary `ArrayBuffer`. (`Uint8Array<ArrayBuffer>` would need TypeScript 5.7.) */
export type OwnedBytes = ReturnType<Uint8Array['slice']>;

/** Bytes that are either new or a view of `Source`: they have an ordinary `ArrayBuffer` if that has. */
export type BytesLike<Source> = [Source] extends [
  readonly number[] | ArrayBuffer | { readonly buffer: ArrayBuffer },
]
  ? OwnedBytes
  : Uint8Array;

export function isMemory(value: unknown): value is ByteTarget {
  if (ArrayBuffer.isView(value)) return true;
  const tag = typeTag(value);
  return tag === 'ArrayBuffer' || tag === 'SharedArrayBuffer';
}

/**
 * `source` as a Uint8Array over the same memory; only an array of numbers is copied. It may be a Buffer or
 * another subclass, whose getters are a caller's code: read them before scratch memory is filled.
 */
export function toBytes(source: ByteSource, name = 'bytes'): Uint8Array {
  return source instanceof Uint8Array && source.length > 0 ? source : convert(source, name);
}

function convert(source: ByteSource, name: string): Uint8Array {
  if (isMemory(source)) return toTarget(source, name);
  if (!Array.isArray(source)) throw wrongType(name, 'a buffer, a view of one, or an array of bytes', source);
  const bytes = new Uint8Array(source.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = toByte(source[i], name, i);
  return bytes;
}

/** A number from -128 to 255, as 0 to 255. Java's bytes are signed. */
export function toByte(value: unknown, name: string, index: number): number {
  if (typeof value !== 'number' || (value | 0) !== value || value < -128 || value > 255) {
    checkInteger(`${name}[${index}]`, value, -128, 255);
  }
  return value & 0xff;
}

/** A new plain view of all of `target`, so that no method of the caller's object is run later. */
export function toTarget(target: ByteTarget, name = 'target'): Uint8Array {
  if (!isMemory(target)) throw wrongType(name, 'a buffer or a view of one', target);
  try {
    if (!ArrayBuffer.isView(target)) return new Uint8Array(target, 0, target.byteLength);
    // A typed array that has lost its memory looks empty, but its methods throw.
    if (target.byteLength === 0 && 'at' in target) Uint8Array.prototype.at.call(target, 0);
    return new Uint8Array(target.buffer, target.byteOffset, target.byteLength);
  } catch (cause) {
    throw new TypeError(`${name} has lost its memory: the buffer was detached or shrunk`, { cause });
  }
}

/**
 * As `toTarget`, but a Uint8Array comes back as it is, since a new view costs as much as a short call.
 * Run no method of it.
 */
export function toWritable(target: ByteTarget): Uint8Array {
  const isPlain = target instanceof Uint8Array && ArrayBuffer.isView(target) && target.length > 0;
  return isPlain ? target : toTarget(target);
}

/** Throws if the memory under borrowed `bytes` was detached or resized since they had this `length`. */
export function checkIntact(bytes: Uint8Array, length: number): Uint8Array {
  if (bytes.length !== length) {
    throw new TypeError('the buffer was detached or resized while it was borrowed');
  }
  return bytes;
}

/** A plain Uint8Array over part of `bytes`. A Buffer's `subarray` would be slower, and give a Buffer. */
export function view(bytes: Uint8Array, start = 0, end = bytes.length): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
}

/** `bytes` as a plain Uint8Array, for handing back: a Buffer's `slice` and `toString` mean other things. */
export function plain(bytes: Uint8Array): Uint8Array {
  return bytes.constructor === Uint8Array ? bytes : view(bytes);
}

/** Part of `bytes`, with no new view where it is the whole. */
export function part(bytes: Uint8Array, start: number, end: number): Uint8Array {
  return end - start === bytes.length ? bytes : view(bytes, start, end);
}

export function concat(pieces: readonly Uint8Array[]): OwnedBytes {
  const joined = new Uint8Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    joined.set(piece, at);
    at += piece.length;
  }
  return joined;
}

/** As in `ED A0 BD`. */
export function hex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');
}

/** A new buffer that starts with `used`. Doubling the old `capacity` makes appends amortised O(1). */
export function grow(used: Uint8Array, needed: number, capacity: number): OwnedBytes {
  const buffer = new Uint8Array(Math.max(needed, 2 * capacity));
  buffer.set(used);
  return buffer;
}

/** The part of `bytes` that a user names by Java's `offset` and `length` arguments. */
export function span(bytes: Uint8Array, offset = 0, length = bytes.length - offset): Uint8Array {
  checkInteger('offset', offset, 0, bytes.length);
  checkInteger('length', length, 0, bytes.length - offset);
  return view(bytes, offset, offset + length);
}

/** The bytes of `text`, which is known to be pairs of hexadecimal digits. */
export function fromHexDigits(text: string): OwnedBytes {
  const bytes = new Uint8Array(text.length / 2);
  // This runs once, and cold, where `parseInt` takes three times as long. Letters have bit 6 set.
  for (let i = 0; i < bytes.length; i++) {
    const high = text.charCodeAt(2 * i);
    const low = text.charCodeAt(2 * i + 1);
    bytes[i] = (((high & 15) + 9 * (high >> 6)) << 4) + (low & 15) + 9 * (low >> 6);
  }
  return bytes;
}

/** As in `eda0bd`, in linear time. */
export function hexDigits(bytes: Uint8Array | Int8Array): string {
  const digits = new Uint8Array(2 * bytes.length);
  for (let i = 0; i < digits.length; i++) {
    digits[i] = '0123456789abcdef'.charCodeAt((bytes[i >> 1] >> (i & 1 ? 0 : 4)) & 0xf);
  }
  return unitsToString(digits);
}
