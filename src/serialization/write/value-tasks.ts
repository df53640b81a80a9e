// Writing the members of collections, arrays and `JavaObject`s.

import type { DataOutput } from '../../data/data-output.js';
import { writePrimitive } from '../converters/primitives.js';
import { type Members, Refusal, type Step, type Task } from '../converters/writer.js';
import { hasCustomData } from '../model/java-class.js';
import type { JavaObject, Notes, Placement } from '../model/java-values.js';
import type { JavaClass } from '../model/nodes.js';
import { Tc } from '../model/protocol.js';
import type { Declared } from './classes.js';
import { sortKeys } from './keys.js';
import { type FieldLevel, levelsOf, sharedOut } from './levels.js';
import { countKeys, unknownField } from './lost-edits.js';
import { stepTo } from './path.js';
import { Annotations, type ContentWriter } from './tasks.js';

interface ItemWriter extends ContentWriter {
  readonly out: DataOutput;
  item(value: unknown, declared?: Declared, keepsClass?: boolean, isShared?: boolean): Task | undefined;
  checkDistinct(keys: readonly unknown[]): void;
}

export function keysIn<T>(items: readonly T[], isMap: boolean): readonly T[] {
  return isMap ? items.filter((_, i) => i % 2 === 0) : items;
}

export class Elements implements Task {
  handle = -1;
  readonly #writer: ItemWriter;
  readonly #items: readonly unknown[];
  readonly #form: Members;
  readonly #declared: Declared | undefined;
  readonly #keepsClasses: boolean;
  /** The indices of sorted keys. */
  readonly #order: readonly number[] | undefined;
  #count = 0;
  /** The index of the item that is being written. */
  #at = -1;

  /** `items` must not change. For an array, `declared` is the type of its elements. */
  constructor(
    writer: ItemWriter,
    items: readonly unknown[],
    form: Members,
    declared?: Declared,
    keepsClasses = false,
  ) {
    this.#writer = writer;
    this.#items = items;
    this.#form = form;
    this.#declared = declared;
    this.#keepsClasses = keepsClasses;
    this.#order = form.keys === 'sorted' ? sortKeys(keysIn(items, form.isMap)) : undefined;
  }

  resume(): Task | undefined {
    const writer = this.#writer;
    const items = this.#items;
    const { isMap, allowsNull, keys, end } = this.#form;
    while (this.#count < items.length) {
      this.#at = this.#indexOfNext();
      this.#count++;
      const item = items[this.#at];
      if (item == null && !allowsNull) throw new Refusal(TypeError, 'its collection cannot hold null');
      const task = writer.item(item, this.#declared, this.#keepsClasses);
      if (task) return task;
    }
    this.#at = -1;
    if (keys === 'hashed') writer.checkDistinct(keysIn(items, isMap));
    for (let i = 0; i < end.length; i++) writer.out.writeByte(end[i]);
    return undefined;
  }

  #indexOfNext(): number {
    const order = this.#order;
    const count = this.#count;
    if (!order) return count;
    return this.#form.isMap ? 2 * order[Math.floor(count / 2)] + (count % 2) : order[count];
  }

  path(): Step[] {
    return this.#at < 0 ? [] : [stepTo(this.#items, this.#at, this.#form.isMap)];
  }
}

/** A class writes any annotations that come before its fields, then the fields, and then the other annotations. */
const enum Phase {
  Before,
  Fields,
  End,
}

export class Fields implements Task {
  handle = -1;
  readonly #writer: ItemWriter;
  readonly #value: JavaObject;
  readonly #notes: Notes;
  readonly #levels: readonly FieldLevel[];
  /** Left out where there are no annotations, and every class writes its fields. */
  readonly #placements: readonly Placement[] | undefined;
  #level = 0;
  #phase = Phase.Before;
  #field = -1;
  /** The annotations that earlier levels had. */
  #start = 0;
  /** The keys of `fields` that no level has had yet. */
  #keysLeft: number;

  constructor(writer: ItemWriter, value: JavaObject, notes: Notes) {
    this.#writer = writer;
    this.#value = value;
    this.#notes = notes;
    const levels = levelsOf(notes.type as JavaClass);
    this.#levels = levels;
    const { length } = value.annotations;
    this.#placements =
      length > 0 || notes.placements
        ? sharedOut(
            length,
            notes.placements ?? levels.map(() => [0, 0]),
            levels.map(({ type }) => type),
          )
        : undefined;
    this.#keysLeft = countKeys(value.fields);
  }

  resume(): Task | undefined {
    for (; this.#level < this.#levels.length; this.#level++) {
      const level = this.#levels[this.#level];
      const fieldsAt = this.#placements?.[this.#level][0] ?? 0;
      const count = this.#placements?.[this.#level][1] ?? 0;
      if (this.#phase === Phase.Before) {
        this.#phase = Phase.Fields;
        if (fieldsAt > 0) return this.#annotations(0, fieldsAt);
      }
      if (this.#phase === Phase.Fields) {
        const task = fieldsAt < 0 ? undefined : this.#fields(level);
        if (task) return task;
        this.#phase = Phase.End;
        if (count > Math.max(0, fieldsAt)) return this.#annotations(Math.max(0, fieldsAt), count);
      }
      if (hasCustomData(level.type)) this.#writer.out.writeByte(Tc.EndBlockData);
      this.#start += count;
      this.#phase = Phase.Before;
    }
    if (this.#keysLeft > 0) throw this.#stranger();
    return undefined;
  }

  path(): Step[] {
    return this.#field < 0 ? [] : [this.#levels[this.#level].keys[this.#field]];
  }

  #fields({ type, keys, declared }: FieldLevel): Task | undefined {
    const { fields } = this.#value;
    const { isReplaced, isDefined, sharedPlaces } = this.#notes;
    for (let i = this.#field + 1; i < keys.length; i++) {
      this.#field = i;
      const key = keys[i];
      const isPresent = Object.hasOwn(fields, key);
      const field = isPresent ? fields[key] : undefined;
      if (isPresent) this.#keysLeft--;
      if (declared[i] === undefined) {
        writePrimitive(this.#writer.out, type.fields[i].typeCode, field);
        continue;
      }
      const task = this.#writer.item(
        field,
        isReplaced ? undefined : declared[i],
        !isDefined,
        typeof field === 'object' || sharedPlaces?.has(key),
      );
      if (task) return task;
    }
    this.#field = -1;
    return undefined;
  }

  #annotations(from: number, to: number): Task {
    return new Annotations(
      this.#writer,
      this.#value.annotations,
      this.#start + from,
      this.#start + to,
      this.#notes.sharedPlaces,
    );
  }

  #stranger(): Refusal {
    const keys = this.#levels.flatMap((level, i) => (this.#placements?.[i][0] === -1 ? [] : level.keys));
    const known = new Set(keys);
    return unknownField(
      this.#value.className,
      Object.keys(this.#value.fields).find((key) => !known.has(key)) ?? '',
      keys,
    );
  }
}
