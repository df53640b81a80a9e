// What an object that stays a `JavaObject` is to know of itself.

import { BUILT_IN } from '../converters/built-in.js';
import { findContents } from '../converters/contents.js';
import type { Converter } from '../converters/converter.js';
import { JavaEnum, JavaObject, note, type Notes, type Placement } from '../model/java-values.js';
import { isImmutable, changeablePartsOf } from '../model/members.js';
import { STRING_TYPE } from '../model/protocol.js';
import { type Ledger, Made } from '../parse/ledger.js';
import type { StreamClass } from '../parse/stream-class.js';
import type { FieldMap } from './field-map.js';
import type { Open } from './open.js';
import type { Plan } from './plan.js';

/** Gives the object its notes, if it needs any. */
export function noteObject(open: Open, isExact: boolean, ledger: Ledger, position: number): void {
  const { plan, placements } = open;
  const isGuessed = open.guessed !== null;
  if (!isGuessed && !isExact && !plan.builtInClass) return;
  const [type, source] = [open.type as StreamClass, open.source as JavaObject];
  const inherited = inheritedAnnotations(plan, placements ?? []);
  const isUsual = !isExact || areUsual(type, placements ?? []);
  const hasReplaced = isExact && isReplaced(type, open.fieldMap, source);
  const isTypical = !isGuessed && inherited === undefined && isUsual && !hasReplaced;
  let notes = isTypical ? plan.notes : undefined;
  if (notes) ledger.add(Made.Array, position);
  else {
    if (isExact) plan.sharedPlaces ??= new Set();
    notes = {
      type: isExact ? type.descriptor : undefined,
      placements: isUsual ? undefined : (placements ?? []),
      isReplaced: hasReplaced,
      isGuessed,
      ...contentsFinder(type, plan, inherited),
      sharedPlaces: plan.sharedPlaces,
    };
    if (isTypical) plan.notes = notes;
    ledger.add(notes.findContents ? Made.NotesWithContents : Made.Notes, position, notes.placements?.length);
  }
  if (isExact && (plan.builtInClass || isImmutable(source.className))) {
    const members = changeablePartsOf(source);
    ledger.add(Made.Snapshot, position, members.length);
    notes = { ...notes, asRead: { members, annotations: source.annotations.length } };
  }
  note(source, notes);
}

/** How many annotations the class with a built-in converter wrote, if a subclass of it wrote more. */
function inheritedAnnotations({ builtInClass }: Plan, placements: readonly Placement[]): number | undefined {
  const levels = builtInClass?.dataClasses.length ?? Infinity;
  if (!placements.some(([, count], level) => level >= levels && count > 0)) return undefined;
  return placements.slice(0, levels).reduce((sum, [, count]) => sum + count, 0);
}

/** How to find the collection that an instance of `type` inherits. Its data ends after `annotations` of them. */
function contentsFinder(type: StreamClass, plan: Plan, annotations: number | undefined): Notes | undefined {
  const { builtInClass } = plan;
  const converter = builtInClass && (BUILT_IN.get(builtInClass.shape.name) as Converter);
  if (!converter || !(converter.create || converter.delegate)) return undefined;
  // Only names are captured, so that the result keeps no class of the stream alive.
  const { keys } = plan.fieldMap as FieldMap;
  const names = type.dataClasses
    .slice(0, builtInClass.dataClasses.length)
    .map(({ shape }) => shape.fieldNames);
  return {
    findContents: finder(converter, names, keys, annotations),
    inherited: { keys: keys.slice(0, names.length), annotations },
  };
}

function finder(
  converter: Converter,
  names: FieldMap['keys'],
  keys: FieldMap['keys'],
  annotations: number | undefined,
): Notes['findContents'] {
  return (source) => {
    const own = new JavaObject(source.className, undefined, source.annotations.slice(0, annotations));
    for (const [level, list] of names.entries()) {
      for (const [i, name] of list.entries()) own.fields[name] = source.fields[keys[level][i]];
    }
    return findContents(converter, own);
  };
}

/** Whether a writer could tell these from the annotations alone: fields come first, and one class has the rest. */
function areUsual(type: StreamClass, placements: readonly Placement[]): boolean {
  const { dataClasses } = type;
  const isInPlace = ([fieldsAt]: Placement, i: number): boolean =>
    fieldsAt === 0 || dataClasses[i].shape.fields.length === 0;
  return placements.every(isInPlace) && dataClasses.filter(({ shape }) => shape.hasCustomData).length <= 1;
}

/** Whether a field holds what only `replaceObject` can have put there. */
function isReplaced(type: StreamClass, { keys }: FieldMap, { fields }: JavaObject): boolean {
  return type.dataClasses.some(({ types, shape }, level) =>
    types.some((declared, i) => {
      const value = fields[keys[level][shape.primitives.length + i]] ?? null;
      if (value === null) return false;
      if (declared === STRING_TYPE) return typeof value !== 'string';
      return !/^(\[|Ljava\/)/.test(declared) && !(value instanceof JavaObject || value instanceof JavaEnum);
    }),
  );
}
