import { hasCustomData } from '../model/java-class.js';
import { PRIMITIVE_TYPES, type PrimitiveType } from '../model/primitives.js';
import type { TypeCode } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';

/** A field as its descriptor's bytes give it. */
export interface ShapeField {
  readonly name: string;
  readonly typeCode: TypeCode;
  /** For an object field: its type, or the handle of that. */
  readonly type: string | number | null;
  /** Where the field ends, from the descriptor's tag. */
  readonly end: number;
}

export interface ShapeParts {
  readonly name: string;
  readonly serialVersionUID: bigint;
  readonly flags: number;
  readonly fields: ShapeField[];
  readonly interfaces: string[] | null;
}

/** Differs from run to run, so that no stream can be made to collide. */
const HASH_SEED = /* @__PURE__ */ Math.floor(/* @__PURE__ */ Math.random() * 2 ** 31);

export function mixHash(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

/**
 * All that follows from a class descriptor's own bytes, up to its annotations. Many streams may share one, so
 * it never changes, and no array of it is handed to a user.
 */
export class ClassShape {
  readonly name: string;
  readonly serialVersionUID: bigint;
  readonly flags: number;
  readonly fields: readonly ShapeField[];
  readonly fieldNames: readonly string[];
  readonly interfaces: readonly string[] | null;
  /** The types of the primitive fields, which come before the others. */
  readonly primitives: PrimitiveType[] = [];
  readonly primitiveSize: number;
  readonly objectFieldCount: number;
  /** Whether its data runs to an end marker: it has `writeObject` or `writeExternal`. */
  readonly hasCustomData: boolean;
  /** Whether it adds anything to an instance's data. */
  readonly hasData: boolean;
  /** For an array class, the type of its elements: a primitive type, or `null` for objects. */
  readonly elementType: PrimitiveType | null | undefined;
  readonly byteLength: number;
  readonly hash: number;
  /** Its fields, or its interfaces. */
  readonly memberCount: number;
  /** For the ledger's use. */
  cost: number | undefined = undefined;
  /** What is wrong with it, if anything. */
  readonly problem: string | undefined;

  constructor({ name, serialVersionUID, flags, fields, interfaces }: ShapeParts, bytes: Uint8Array) {
    this.name = name;
    this.serialVersionUID = serialVersionUID;
    this.flags = flags;
    this.fields = fields;
    this.fieldNames = fields.map((field) => field.name);
    this.interfaces = interfaces;
    let problem: string | undefined;
    fields.forEach((field, i) => {
      const primitive = PRIMITIVE_TYPES.get(field.typeCode);
      if (primitive && this.primitives.push(primitive) <= i) {
        problem = 'has a primitive field after an object field';
      }
    });
    if (new Set(this.fieldNames).size < fields.length) problem = 'has two fields of one name';
    if (flags & Sc.Serializable && flags & Sc.Externalizable) {
      problem = 'is both serializable and externalizable';
    }
    this.problem = problem;
    // The fields of an externalizable class are never written as such.
    const hasFields = !(flags & Sc.Externalizable);
    this.primitiveSize = hasFields ? this.primitives.reduce((sum, { size }) => sum + size, 0) : 0;
    this.objectFieldCount = hasFields ? fields.length - this.primitives.length : 0;
    this.hasCustomData = hasCustomData(this);
    this.hasData = this.hasCustomData || fields.length > 0;
    this.elementType = /^\[[L[]/.test(name)
      ? null
      : /^\[.$/.test(name)
        ? PRIMITIVE_TYPES.get(name[1])
        : undefined;
    this.byteLength = bytes.length;
    this.hash = bytes.reduce(mixHash, HASH_SEED);
    this.memberCount = fields.length + (interfaces?.length ?? 0);
  }
}
