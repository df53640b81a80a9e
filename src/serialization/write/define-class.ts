import { checkString, entriesOf, wrongType } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { isLong, javaClass } from '../model/java-class.js';
import { JavaObject, note, type Notes } from '../model/java-values.js';
import type { JavaClass } from '../model/nodes.js';
import { Sc } from '../model/protocol.js';
import { signatureOf } from './classes.js';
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
}

export interface DefinedClass {
  readonly name: string;
  /** An instance that can be written. A field that is left out is 0, `false` or `null`, as in Java. */
  create(fields?: Readonly<Record<string, unknown>>): JavaObject;
}

const ZEROS: Readonly<Record<string, unknown>> = { Z: false, C: '\0', J: 0n, L: null, '[': null };

const defined = /* @__PURE__ */ new WeakMap<DefinedClass, JavaClass>();

export function defineClass(definition: ClassDefinition): DefinedClass {
  if (typeof definition !== 'object' || definition === null) {
    throw wrongType('the definition', 'an object', definition);
  }
  const { name, serialVersionUID, fields = {}, superclass } = definition;
  checkString('name', name);
  if (signatureOf(name)?.[0] !== 'L') {
    throw new RangeError(`name must be that of a class, but is ${quote(name)}`);
  }
  const above = superclass == null ? null : defined.get(superclass);
  if (above === undefined) throw wrongType('superclass', 'a result of defineClass', superclass);
  const type = javaClass(name, toUid(serialVersionUID), Sc.Serializable, inStreamOrder(fields), above);
  const notes: Notes = { type, isDefined: true };
  const zeros = levelsOf(type).flatMap((level) =>
    level.keys.map((key, i): [string, unknown] => [
      key,
      level.type.fields[i].typeCode in ZEROS ? ZEROS[level.type.fields[i].typeCode] : 0,
    ]),
  );

  const result: DefinedClass = Object.freeze({
    name,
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
  defined.set(result, type);
  return result;
}

function toUid(value: unknown): bigint {
  if (typeof value !== 'bigint' && typeof value !== 'number') {
    throw wrongType('serialVersionUID', 'a bigint', value);
  }
  if (typeof value === 'bigint' ? isLong(value) : Number.isSafeInteger(value)) return BigInt(value);
  throw new RangeError(`serialVersionUID must be a bigint of 64 bits or a safe integer, but is ${value}`);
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
