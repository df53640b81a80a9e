import type { JavaObject } from '../model/java-values.js';
import type { ClassDescriptor, JavaClass } from '../model/nodes.js';

export interface ConverterContext<T = unknown> {
  /** What `create` returned, for `convert` to fill and return. */
  readonly target: T;
  /**
   * Asks leave to do work in proportion to `size` on data that many objects may share, such as an array in a
   * field. It says no once the total is out of proportion to the input; then decline.
   */
  afford(size: number): boolean;
  /** Whether `value` is part of a cycle, and is yet to get its contents. */
  isUnfinished(value: unknown): boolean;
  /** @internal The classes of `source` that write data, topmost first. */
  readonly levels?: readonly { readonly name: string }[];
  /** @internal With `needsClasses`: in the place of each scalar of `source`, the name of its class. */
  readonly classes?: JavaObject;
}

/** Gets an object whose fields and annotations are already converted. `undefined` keeps the `JavaObject`. */
export type ConverterFunction<T = unknown> = (source: JavaObject, context: ConverterContext<T>) => unknown;

/** Turns the objects of one class, and of its subclasses that add no data, into JavaScript values. */
export interface Converter<T = unknown> {
  convert(source: JavaObject, context: ConverterContext<T>): unknown;
  /** Whether the class has the shape that `convert` expects. It is asked once for each descriptor. */
  accepts?(descriptor: ClassDescriptor): boolean;
  /**
   * Makes the value before its contents are read, so that they can refer back to it. `source` may have only
   * its primitive fields yet. With neither this nor `delegate`, such an object stays a `JavaObject`.
   */
  create?(source: JavaObject): T;
  /** For a wrapper: the field of its topmost class whose value `convert` returns. */
  readonly delegate?: string;
  /** Makes it serve the subclasses that add data too, if they have no converter of their own. */
  readonly subclasses?: boolean;
  /** @internal */
  readonly needsClasses?: boolean;
  /** @internal Whether it holds one value, in its `delegate`, and so is no view of that. */
  readonly isHolder?: boolean;
  /** @internal Whether it is a view through which Java can change nothing. */
  readonly isReadOnly?: boolean;
}

type UserConverter = Converter | ConverterFunction | null;

/** By class name. `null` turns a built-in converter off. */
export type Converters = Readonly<Record<string, UserConverter>> | ReadonlyMap<string, UserConverter>;

/** Has the members of `extendedConverters`, which an exact read must not use as they are. */
export const EXTENDED = /* @__PURE__ */ new WeakSet<Converter>();

/** No JDK class that is converted has more superclasses in a stream than this. */
export const MAX_HIERARCHY = 8;

/** An `accepts` for a class that has no fields but these, in itself or in a superclass. */
export function onlyFields(...names: string[]): (descriptor: ClassDescriptor) => boolean {
  return (descriptor) => {
    const unseen = new Set(names);
    let next: ClassDescriptor | null = descriptor;
    for (let depth = 0; next && depth < MAX_HIERARCHY; depth++, next = next.superclass) {
      if (!next.fields.every((field) => unseen.delete(field.name))) return false;
    }
    return next === null;
  };
}

/** The names of the fields of a class and its superclasses. */
export function fieldsOf(type: JavaClass | null): string[] {
  return type ? [...type.fields.map(({ name }) => name), ...fieldsOf(type.superclass)] : [];
}

/** A converter for a class that has these fields and writes nothing else. */
export function ofFields(
  names: string[],
  convert: (fields: JavaObject['fields'], context: ConverterContext) => unknown,
): Converter {
  return {
    accepts: onlyFields(...names),
    convert: ({ fields, annotations }, context) =>
      annotations.length === 0 ? convert(fields, context) : undefined,
  };
}

/** Block data is the only `Uint8Array` in a result: a `byte[]` is an `Int8Array`. */
export function isBlock(item: unknown): item is Uint8Array {
  return typeof item === 'object' && item instanceof Uint8Array;
}

export function isBlockOf(item: unknown, length: number): item is Uint8Array {
  return isBlock(item) && item.length === length;
}

export function isCount(value: unknown, max: number): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= max;
}
