// An object stream as it was written: Java Object Serialization Specification, chapter 6.
// A back reference is the very node that it refers to, so sharing and cycles are kept.

export type Primitive = boolean | number | bigint | string;

export type PrimitiveArray =
  boolean[] | Int8Array | Int16Array | Uint16Array | Int32Array | BigInt64Array | Float32Array | Float64Array;

export type TypeCode = 'B' | 'C' | 'D' | 'F' | 'I' | 'J' | 'S' | 'Z' | 'L' | '[';

export interface FieldDescriptor {
  readonly name: string;
  readonly typeCode: TypeCode;
  /** For an object or array field, its type as in `Ljava/lang/String;`. */
  readonly className: string | null;
}

export interface ClassDescriptor {
  readonly kind: 'descriptor';
  readonly handle: number;
  /** As in `java.util.ArrayList` or `[I`. A proxy class has no name in the stream, and gets `$Proxy`. */
  readonly name: string;
  readonly serialVersionUID: bigint;
  /** The `SC_` bits. */
  readonly flags: number;
  readonly fields: readonly FieldDescriptor[];
  /** The interfaces of a proxy class; `null` for any other. */
  readonly interfaces: readonly string[] | null;
  /** What `annotateClass` or `annotateProxyClass` wrote. */
  annotations: Content[];
  superclass: ClassDescriptor | null;
}

/** What it takes to write a class. A `ClassDescriptor` is one; in others the annotations are values. */
export interface JavaClass extends Pick<
  ClassDescriptor,
  'name' | 'serialVersionUID' | 'flags' | 'fields' | 'interfaces'
> {
  readonly annotations: readonly unknown[];
  readonly superclass: JavaClass | null;
}

export interface StringNode {
  readonly kind: 'string';
  readonly handle: number;
  readonly value: string;
}

export interface ClassNode {
  readonly kind: 'class';
  readonly handle: number;
  readonly descriptor: ClassDescriptor;
}

export interface EnumNode {
  readonly kind: 'enum';
  readonly handle: number;
  readonly descriptor: ClassDescriptor;
  readonly name: string;
}

export interface ArrayNode {
  readonly kind: 'array';
  readonly handle: number;
  readonly descriptor: ClassDescriptor;
  values: PrimitiveArray | Value[];
}

export interface ObjectNode {
  readonly kind: 'object';
  readonly handle: number;
  readonly descriptor: ClassDescriptor;
  /** From the topmost superclass down, for each class that has fields or writes data of its own. */
  readonly classData: ClassData[];
}

/** What one class of an object's hierarchy wrote. */
export interface ClassData {
  readonly descriptor: ClassDescriptor;
  /** Field values by name, with no prototype. It is empty if `writeObject` wrote no fields. */
  readonly fields: Record<string, Primitive | Value>;
  /** What `writeObject` or `writeExternal` wrote besides the fields. */
  readonly annotations: Content[];
  /** How many annotations come before the fields, which is normally 0; `null` if no fields were written. */
  readonly fieldsAt: number | null;
}

/** Adjacent data blocks, joined, because a value may span two of them. */
export interface BlockData {
  readonly kind: 'block-data';
  readonly bytes: Uint8Array;
  /** The length of each block as it was written. */
  readonly lengths: number[];
}

/** A write that failed. The writer put the exception in the stream in place of the rest. */
export interface AbortedWrite {
  readonly kind: 'aborted';
  /** As much of the top-level value as had been written. */
  readonly partial: Value;
  exception: Value;
}

/** `reset()` was called, or the header of an appended stream stands here. Handles start again. */
export interface Restart {
  readonly kind: 'reset' | 'header';
}

export type Value = null | StringNode | ClassDescriptor | ClassNode | EnumNode | ArrayNode | ObjectNode;

export type Content = Value | BlockData;

export type StreamItem = Content | AbortedWrite | Restart;
