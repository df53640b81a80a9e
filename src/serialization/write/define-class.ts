import { checkString, describe, entriesOf, wrongType } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { javaClass, toUid } from '../model/java-class.js';
import { JavaObject, JavaValue, note, type Notes } from '../model/java-values.js';
import type { FieldDescriptor, JavaClass } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';
import { signatureOf, sourceTypeOf } from './classes.js';
import { checkerOf, type Read } from './field-types.js';
import { levelsOf } from './levels.js';

/** A serializable class or record that has no `writeObject`. */
export interface ClassDefinition {
  /** As `Class.getName()` gives it: `com.example.Outer$Inner`. */
  readonly name: string;
  readonly serialVersionUID: bigint | number;
  /** The type of each field, as in `int`, `java.lang.String` or `long[]`. */
  readonly fields?: Readonly<Record<string, string>> | ReadonlyMap<string, string>;
  /** The nearest superclass that is serializable. */
  readonly superclass?: DefinedClass | null;
  /** The fields that `is` and `cast` do not check. They have the type `unknown`, in subclasses too. */
  readonly untyped?: readonly string[];
}

interface Creator {
  readonly name: string;
  /** An instance that can be written. A field that is left out is 0, `false` or `null`, as in Java. */
  create(fields?: Readonly<Record<string, unknown>>): JavaObject;
}

/** An object with no fields must not pass for one with any. */
type FieldsOf<Types> = [keyof Types] extends [never]
  ? Record<string, never>
  : { -readonly [Key in keyof Types]: Read<Types[Key]> };

interface TypedCreator<Types> {
  readonly name: string;
  /** The Java type of each field, for the compiler alone. */
  readonly [TYPES]?: Types;
  /**
   * An instance that can be written. A field that is left out is 0, `false` or `null`, as in Java. An editor completes
   * the names, but only `create` checks them: no type can, and still take a generic value or serve a union of classes.
   */
  create<Key extends PropertyKey = never, Given extends object = object>(
    fields?: { readonly [K in keyof Types | Key]?: unknown } | Given,
  ): JavaObject;
  /** Whether `value` is of this class, and each field has the type that an ordinary read gives it. */
  is(value: unknown): value is JavaObject<FieldsOf<Types>>;
  /** `value` itself if `is` holds. Otherwise it throws a `TypeError` that says what differs. */
  cast(value: unknown): JavaObject<FieldsOf<Types>>;
}

declare const TYPES: unique symbol;

/** What `defineClass` gives. With the Java type of each field as its argument, it has `is` and `cast`. */
export type DefinedClass<Types = never> = [Types] extends [never] ? Creator : TypedCreator<Types>;

type OwnTypes<Definition> = 'fields' extends keyof Definition
  ? Definition extends { readonly fields: infer Fields }
    ? Fields extends ReadonlyMap<string, string>
      ? Record<string, string>
      : Fields
    : Record<string, string>
  : unknown;

type InheritedTypes<Definition> = 'superclass' extends keyof Definition
  ? [Definition['superclass']] extends [null | undefined]
    ? unknown
    : [Definition['superclass']] extends [{ readonly [TYPES]?: infer Types; is: unknown }]
      ? Types
      : Record<string, string>
  : unknown;

type UntypedIn<Definition> = 'untyped' extends keyof Definition
  ? Extract<Definition['untyped'], readonly unknown[]>[number]
  : never;

/** A field hides one of the same name above it. */
type Merged<Own, Above, Untyped> = {
  [Key in keyof (Own & Above)]: Key extends Untyped
    ? 'java.lang.Object'
    : Key extends keyof Own
      ? Own[Key]
      : Key extends keyof Above
        ? Above[Key]
        : never;
} & {};

const ZEROS: Readonly<Record<string, unknown>> = { Z: false, C: '\0', J: 0n, L: null, '[': null };

const defined = /* @__PURE__ */ new WeakMap<
  DefinedClass,
  { type: JavaClass; untyped: ReadonlySet<FieldDescriptor> }
>();

/**
 * Describes a class or record that has no `writeObject`: to make its instances, and to check and type those of a stream.
 *
 * @example
 * const Point = defineClass({ name: 'a.Point', serialVersionUID: 1n, fields: { x: 'int', tags: 'java.util.List' } });
 * const [value] = deserialize(serialize(Point.create({ x: 3 })));
 * Point.cast(value).fields.x + 1; // → 4
 */
export function defineClass<const Definition extends ClassDefinition>(
  definition: Definition,
): DefinedClass<Merged<OwnTypes<Definition>, InheritedTypes<Definition>, UntypedIn<Definition>>>;
export function defineClass(definition: ClassDefinition): Creator {
  if (typeof definition !== 'object' || definition === null) {
    throw wrongType('the definition', 'an object', definition);
  }
  const { name, serialVersionUID, fields = {}, superclass, untyped: names = [] } = definition;
  checkString('name', name);
  if (signatureOf(name)?.[0] !== 'L') {
    throw new RangeError(`name must be that of a class, but is ${quote(name)}`);
  }
  const above = superclass == null ? null : defined.get(superclass);
  if (above === undefined) throw wrongType('superclass', 'a result of defineClass', superclass);
  const type = javaClass(name, toUid(serialVersionUID), Sc.Serializable, inStreamOrder(fields), above?.type);
  const notes: Notes = { type, isDefined: true };
  const byKey = new Map(
    levelsOf(type).flatMap((level) => level.keys.map((key, i) => [key, level.type.fields[i]])),
  );
  const zeros = Array.from(
    byKey,
    ([key, { typeCode }]) => [key, typeCode in ZEROS ? ZEROS[typeCode] : 0] as const,
  );

  const untyped = new Set(above?.untyped);
  if (!Array.isArray(names)) throw wrongType('untyped', 'an array', names);
  for (const key of names as string[]) {
    const field = byKey.get(key);
    if (!field) {
      throw new RangeError(`untyped must name fields of class ${quote(name)}, but has ${describe(key)}`);
    }
    untyped.add(field);
  }
  const checkers = Array.from(
    byKey,
    ([key, field]) => [key, untyped.has(field) ? undefined : checkerOf(sourceTypeOf(field))] as const,
  );
  /** What keeps `value` from being an instance. */
  function problemWith(value: unknown): string | undefined {
    if (!(value instanceof JavaObject)) return `it is ${describe(value)}`;
    if (value.className !== name) return `it is a ${quote(value.className)}`;
    for (const [key, check] of checkers) {
      if (!check) continue;
      if (!Object.hasOwn(value.fields, key)) return `it has no field ${quote(key)}`;
      const [where, expected, found] = check(value.fields[key]) ?? [];
      if (!expected) continue;
      const hint =
        found instanceof JavaValue
          ? '; read it without exact, or in an ObjectDocument'
          : '; if it may be, name it in untyped';
      return `its field ${quote(key)}${where} must be ${expected}, but is ${found instanceof JavaObject ? `a ${quote(found.className)}` : describe(found)}${hint}`;
    }
    return undefined;
  }

  const result = Object.freeze({
    name,
    is: (value: unknown): boolean => problemWith(value) === undefined,
    cast(value: unknown): unknown {
      const problem = problemWith(value);
      if (problem) throw new TypeError(`the value is no ${quote(name)}: ${problem}`);
      return value;
    },
    create(values: Readonly<Record<string, unknown>> = {}): JavaObject {
      const instance = new JavaObject(name);
      for (const [key, zero] of zeros) instance.fields[key] = zero;
      for (const [key, value] of entriesOf('fields', values)) {
        if (!(key in instance.fields)) throw new TypeError(`class ${quote(name)} has no field ${quote(key)}`);
        instance.fields[key] = value;
      }
      return note(instance, notes);
    },
  });
  defined.set(result, { type, untyped });
  return result;
}

/** Java puts the primitive fields first, and sorts each kind by name. */
function inStreamOrder(fields: NonNullable<ClassDefinition['fields']>): [string, string][] {
  const signatures = Array.from(entriesOf('fields', fields), ([name, type]): [string, string] => {
    checkString(`the type of field ${quote(name)}`, type);
    const signature = signatureOf(type);
    if (!signature) {
      throw new RangeError(`the type of field ${quote(name)} must be a Java type, but is ${quote(type)}`);
    }
    return [name, signature];
  });
  const isObject = (signature: string): number => Number(signature.length > 1);
  return signatures.sort(([a, first], [b, second]) => isObject(first) - isObject(second) || (a < b ? -1 : 1));
}
