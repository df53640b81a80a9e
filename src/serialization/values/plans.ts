import { entriesOf, wrongType } from '../../base/arguments.js';
import { quote } from '../../base/escape.js';
import { FormatError } from '../../format/format-error.js';
import { BUILT_IN } from '../converters/built-in.js';
import { type Converter, type ConverterFunction } from '../converters/converter.js';
import { exactConverter } from '../converters/exact.js';
import type { Notes } from '../model/java-values.js';
import type { Budget } from '../readers/budget.js';
import { fitsBuiltIn, type Layout, layoutOf } from './layout.js';
import { type Shortcut, shortcutFor } from './shortcuts.js';
import type { StreamClass } from '../parse/stream-class.js';

type UserConverter = Converter | ConverterFunction | null;

/** By class name. `null` turns a built-in converter off. */
export type Converters = Readonly<Record<string, UserConverter>> | ReadonlyMap<string, UserConverter>;

/** How the instances of one class become values. */
export class Plan {
  converter: Converter | null = null;
  /** Whether the converter is ours, and so keeps no part of the `JavaObject` that it is given. */
  isBuiltIn = false;
  /** The converter for subclasses that add data. */
  heirloom: Converter | null = null;
  /** The nearest class, this or an ancestor, that has a built-in converter. It may be a collection. */
  builtInClass: StreamClass | null = null;
  /** Once the class has had an instance. */
  layout: Layout | null = null;
  shortcut: Shortcut | null = null;
  /** For those instances that have nothing to note of their own. */
  notes: Notes | undefined = undefined;
}

/** Work on shared data may come to this many times the input's size, and a fixed amount more. */
const WORK_PER_BYTE = 16;
const BASE_WORK = 1 << 20;

export function allowedWork(inputSize: number): number {
  return BASE_WORK + WORK_PER_BYTE * inputSize;
}

/** So many classes are simply counted each time, which spares a small stream the table of those that have been. */
const FEW_CLASSES = 32;

/** Works out a plan once for each descriptor. */
export class Plans {
  /** The size of the input, or of as much as has been read. */
  inputSize = 0;
  readonly #custom: ReadonlyMap<string, UserConverter> | undefined;
  readonly #isExact: boolean;
  readonly #budget: Budget;
  /** Work on keys so far. Many small classes can share a superclass with many fields. */
  #work = 0;
  /** The hashes of the classes whose shared memory has been counted. A log repeats them after each reset. */
  #counted: Set<number> | undefined;
  #classes = 0;

  constructor(converters: Converters | undefined, isExact: boolean, budget: Budget) {
    this.#custom = converters === undefined ? undefined : checked(converters);
    this.#isExact = isExact;
    this.#budget = budget;
  }

  /** The plan of a class that has an instance. */
  of(type: StreamClass): Plan {
    const known = type.plan as Plan | undefined;
    if (known?.layout) return known;
    const plan = known ?? this.#choose(type);
    const before = this.#work;
    plan.layout = layoutOf(type, (work) => {
      if ((this.#work += work) <= allowedWork(this.inputSize)) {
        return this.#budget.require(2 * (this.#work - before), type.position);
      }
      throw new FormatError(
        'limit',
        type.position,
        'the classes inherit far more field names than the stream has bytes',
      );
    });
    if (plan.isBuiltIn) plan.shortcut = shortcutFor(type, plan.converter);
    this.count(plan.layout.hash, plan.layout.sharedSize, type.position);
    return plan;
  }

  /** Takes memory that values share from the budget, unless it has been taken for this `hash`. */
  count(hash: number, size: number, position: number): void {
    if (++this.#classes <= FEW_CLASSES) return this.#budget.take(size, position);
    const counted = (this.#counted ??= new Set());
    if (counted.has(hash >> 1)) return;
    this.#budget.take(size, position);
    counted.add(hash >> 1);
  }

  /** For when the budget starts again. */
  forgetCounts(): void {
    this.#counted = undefined;
    this.#classes = 0;
  }

  /** A class has its own converter or, if it adds no data, that of its superclass. */
  #choose(type: StreamClass): Plan {
    const { superclass } = type;
    if (!superclass || superclass.plan) {
      return (type.plan = this.#inherit(type, superclass?.plan as Plan | undefined));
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
    const custom = this.#custom?.get(name);
    const isFit = builtIn !== undefined && fitsBuiltIn(type);
    plan.builtInClass = isFit ? type : (above?.builtInClass ?? null);
    if (custom !== undefined) {
      const converter = typeof custom === 'function' ? { convert: custom } : custom;
      plan.converter = converter?.accepts?.(type.descriptor) === false ? null : converter;
      plan.heirloom = plan.converter?.subclasses ? plan.converter : null;
      return plan;
    }
    plan.heirloom = above?.heirloom ?? null;
    if (builtIn === undefined && (hasData || !above?.isBuiltIn)) {
      plan.converter = hasData ? plan.heirloom : (above?.converter ?? null);
      return plan;
    }
    plan.isBuiltIn = true;
    const converter = (builtIn === undefined ? above?.converter : isFit ? builtIn : null) ?? null;
    plan.converter = this.#isExact
      ? exactConverter(type.descriptor, plan.builtInClass?.shape.name)
      : converter;
    return plan;
  }
}

function checked(converters: Converters): Map<string, UserConverter> {
  const table = new Map(entriesOf('converters', converters));
  for (const [name, converter] of table) {
    if (converter !== null && typeof converter !== 'function' && typeof converter?.convert !== 'function') {
      throw wrongType(
        `the converter for ${quote(name)}`,
        'a function, an object with convert, or null',
        converter,
      );
    }
  }
  return table;
}
