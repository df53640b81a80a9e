// Choosing the converter of each class.

import { entriesOf, toFlag, wrongType } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { FormatError } from '../../format/format-error.js';
import { BUILT_IN } from '../converters/built-in.js';
import { type Converter, type Converters, EXTENDED } from '../converters/converter.js';
import { exactConverter, exactExtended } from '../converters/exact.js';
import { Made } from '../parse/ledger.js';
import type { StreamClass } from '../parse/stream-class.js';
import { fitsBuiltIn, fieldMapOf } from './field-map.js';
import type { BuildLedger } from './ledger.js';
import { Plan } from './plan.js';
import { shortcutFor } from './shortcuts.js';

export interface Conversion {
  readonly converters?: Converters;
  readonly exact?: boolean;
}

/** A user's converters, checked. */
interface Custom {
  readonly byName: ReadonlyMap<string, Converter | null>;
  readonly needsClasses: boolean;
}

/** Work on shared data may come to this many times the input's size, and a fixed amount more. */
const WORK_PER_BYTE = 16;
const BASE_WORK = 1 << 20;

export function allowedWork(inputSize: number): number {
  return BASE_WORK + WORK_PER_BYTE * inputSize;
}

/** Works out a plan once for each descriptor. */
export class Plans {
  /** The size of the input, or of as much as has been read. */
  inputSize = 0;
  readonly isExact: boolean;
  /** Whether any converter will ask for the classes of its items. */
  readonly needsClasses: boolean;
  readonly #custom: Custom['byName'] | undefined;
  readonly #ledger: BuildLedger;
  /** Work on keys so far. Many small classes can share a superclass with many fields. */
  #work = 0;

  constructor(options: Conversion | undefined, ledger: BuildLedger) {
    this.isExact = toFlag('exact', options?.exact);
    const custom = options?.converters === undefined ? undefined : checked(options.converters);
    this.#custom = custom?.byName;
    this.needsClasses = custom?.needsClasses ?? false;
    this.#ledger = ledger;
  }

  /** The plan of a class that has an instance. */
  of(type: StreamClass): Plan {
    const known = type.plan as Plan | undefined;
    if (known?.fieldMap) return known;
    const plan = known ?? this.#choose(type);
    const before = this.#work;
    plan.fieldMap = fieldMapOf(type, (work) => {
      this.#work += work;
      if (this.#work <= allowedWork(this.inputSize)) {
        return this.#ledger.require(Made.Keys, type.position, this.#work - before);
      }
      throw new FormatError(
        'limit',
        type.position,
        'the classes inherit far more field names than the stream has bytes',
      );
    });
    if (plan.isBuiltIn) plan.shortcut = shortcutFor(type, plan.converter);
    this.#ledger.addShared(type, plan.fieldMap);
    return plan;
  }

  /** A class has its own converter or, if it adds no data, that of its superclass. */
  #choose(type: StreamClass): Plan {
    const { superclass } = type;
    if (!superclass || superclass.plan) {
      const plan = this.#inherit(type, superclass?.plan as Plan | undefined);
      type.plan = plan;
      return plan;
    }
    const chain: StreamClass[] = [];
    for (let next: StreamClass | null = type; next && !next.plan; next = next.superclass) chain.push(next);
    for (const link of chain.reverse()) {
      link.plan = this.#inherit(link, link.superclass?.plan as Plan | undefined);
    }
    return type.plan as Plan;
  }

  #inherit(type: StreamClass, above: Plan | undefined): Plan {
    const { name, hasData } = type.shape;
    const plan = new Plan();
    const builtIn = BUILT_IN.get(name);
    let custom = this.#custom?.get(name);
    if (this.isExact && custom && EXTENDED.has(custom)) custom = exactExtended(custom);
    const isFit = builtIn !== undefined && fitsBuiltIn(type);
    plan.builtInClass = isFit ? type : (above?.builtInClass ?? null);
    if (custom !== undefined) {
      plan.converter = custom?.accepts?.(type.descriptor) === false ? null : custom;
      plan.heirloom = plan.converter?.subclasses ? plan.converter : null;
      return plan;
    }
    plan.heirloom = above?.heirloom ?? null;
    if (builtIn === undefined && (hasData || !above?.isBuiltIn)) {
      plan.converter = hasData ? plan.heirloom : (above?.converter ?? null);
      return plan;
    }
    plan.isBuiltIn = true;
    const own = isFit ? builtIn : null;
    const converter = (builtIn === undefined ? above?.converter : own) ?? null;
    plan.converter = this.isExact
      ? exactConverter(type.descriptor, plan.builtInClass?.shape.name)
      : converter;
    return plan;
  }
}

/** Checking `extendedConverters` takes longer than reading a small stream. A frozen table cannot change. */
const frozen = /* @__PURE__ */ new WeakMap<Converters, Custom>();

function checked(converters: Converters): Custom {
  const known = frozen.get(converters);
  if (known) return known;
  const byName = new Map<string, Converter | null>();
  for (const [name, converter] of entriesOf('converters', converters)) {
    if (converter !== null && typeof converter !== 'function' && typeof converter?.convert !== 'function') {
      throw wrongType(
        `the converter for ${quote(name)}`,
        'a function, an object with convert, or null',
        converter,
      );
    }
    byName.set(name, typeof converter === 'function' ? { convert: converter } : converter);
  }
  const custom = { byName, needsClasses: [...byName.values()].some((converter) => converter?.needsClasses) };
  if (Object.isFrozen(converters) && !(Symbol.iterator in converters)) frozen.set(converters, custom);
  return custom;
}
