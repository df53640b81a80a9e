import { typeTag, wrongType } from '../base/arguments.js';
import { quote } from '../base/escape.js';
import { FormatError } from '../format/format-error.js';
import { BUILT_IN } from './converters/built-in.js';
import type { Converter, ConverterFunction } from './converters/converter.js';
import type { StreamClass } from './grammar/stream-class.js';
import type { OpenObject } from './open-object.js';

const BUILT_IN_CONVERTERS = new Set(BUILT_IN.values());

type UserConverter = Converter | ConverterFunction | null;

/** By class name. `null` turns a built-in converter off. */
export type Converters = Readonly<Record<string, UserConverter>> | ReadonlyMap<string, UserConverter>;

/** How the instances of one class become values. */
export interface Plan {
  readonly type: StreamClass;
  readonly converter: Converter | null;
  /** Whether the converter is known to hold on to no part of the `JavaObject` that it is given. */
  readonly keepsNothing: boolean;
  readonly idle: OpenObject[];
  /** For each class that writes data, the key in `fields` of each of its fields. */
  readonly keys: readonly (readonly string[])[];
}

/** Works out a plan once for each class. */
export class Plans {
  readonly #custom = new Map<string, Converter | null>();
  readonly #converters = new Map<StreamClass, Converter | null>();
  readonly #plans = new Map<StreamClass, Plan>();
  /** Key characters that may still be made. Many small classes can share a superclass with many fields. */
  #allowance: number;

  constructor(converters: Converters = {}, allowance: number) {
    if (typeof converters !== 'object' || converters === null) {
      throw wrongType('converters', 'an object or a Map', converters);
    }
    const entries =
      typeTag(converters) === 'Map' ? (converters as Map<string, UserConverter>) : Object.entries(converters);
    for (const [name, converter] of entries as Iterable<[string, UserConverter]>) {
      if (converter !== null && typeof converter !== 'function' && typeof converter?.convert !== 'function') {
        throw wrongType(
          `the converter for ${quote(name)}`,
          'a function, an object with convert, or null',
          converter,
        );
      }
      this.#custom.set(name, typeof converter === 'function' ? { convert: converter } : converter);
    }
    this.#allowance = allowance;
  }

  of(type: StreamClass): Plan {
    let plan = this.#plans.get(type);
    if (!plan) {
      const converter = this.#converterOf(type);
      const keepsNothing = converter !== null && BUILT_IN_CONVERTERS.has(converter);
      this.#plans.set(type, (plan = { type, converter, keepsNothing, idle: [], keys: this.#keysOf(type) }));
    }
    return plan;
  }

  /** The class's own converter or, if it adds no data, that of its superclass. */
  #converterOf(type: StreamClass): Converter | null {
    const chain: StreamClass[] = [];
    let converter: Converter | null | undefined;
    for (let next: StreamClass | null = type; next && converter === undefined; next = next.superclass) {
      chain.push(next);
      converter = this.#converters.has(next) ? this.#converters.get(next) : this.#ownConverter(next);
    }
    for (const link of chain) this.#converters.set(link, converter ?? null);
    return converter ?? null;
  }

  /** `undefined` leaves the choice to the superclass. */
  #ownConverter({ descriptor, hasData }: StreamClass): Converter | null | undefined {
    const converter = (this.#custom.has(descriptor.name) ? this.#custom : BUILT_IN).get(descriptor.name);
    if (converter === undefined) return hasData ? null : undefined;
    return converter?.accepts?.(descriptor) === false ? null : converter;
  }

  /** A name belongs to the lowest class that has it. The fields that it hides get their class's name too. */
  #keysOf(type: StreamClass): string[][] {
    const taken = new Set<string>();
    const keysOf = ({ descriptor, fieldNames, offset }: StreamClass): string[] =>
      fieldNames.map((name) => {
        let key = taken.has(name) ? `${descriptor.name}.${name}` : name;
        this.#spend(key === name ? 1 : key.length, offset);
        // Only a forged hierarchy repeats a class's name.
        while (taken.has(key)) {
          key += `#${taken.size}`;
          this.#spend(key.length, offset);
        }
        taken.add(key);
        return key;
      });
    return type.dataClasses.toReversed().map(keysOf).reverse();
  }

  #spend(size: number, offset: number): void {
    this.#allowance -= size;
    if (this.#allowance >= 0) return;
    throw new FormatError(
      'limit',
      offset,
      'the classes inherit far more field names than the stream has bytes',
    );
  }
}
