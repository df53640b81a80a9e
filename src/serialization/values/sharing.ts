// What an exact read does about sharing that a user cannot see.
//
// Java shares immutable objects freely: every `BigDecimal.ZERO`, every small `Short`. An edit is meant for one place,
// so each place gets a scalar of its own. Anything larger is marked, and the writer refuses a change to it.

import { JavaEnum, JavaObject, JavaValue, note, notesOf } from '../model/java-values.js';
import { isImmutable, isLongText, changeablePartsOf } from '../model/members.js';
import type { Handles } from '../parse/handles.js';
import { type Ledger, Made } from '../parse/ledger.js';
import type { Open } from './open.js';

/** The value for a back reference to `value`. */
export function another(value: unknown, ledger: Ledger, position: number): unknown {
  const asRead = value instanceof JavaValue && !notesOf(value)?.type ? notesOf(value)?.asRead : undefined;
  if (asRead) {
    ledger.add(Made.Records, position, 3);
    return note(new JavaValue(asRead.members[0] as string, asRead.members[1]), { asRead });
  }
  const pending = value instanceof JavaEnum || isImmutableObject(value) ? [value] : [];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const notes = notesOf(next);
    if (!notes || notes.isShared) continue;
    const { members } = notes.asRead ?? { members: changeablePartsOf(next) };
    ledger.add(Made.Snapshot, position, members.length);
    note(next, { ...notes, asRead: notes.asRead ?? { members }, isShared: true });
    // The arrays in its fields are parts of it. One among its elements is an object like any other.
    const parts = new Set(next instanceof JavaObject ? Object.values(next.fields) : []);
    for (const member of members) {
      const isPart = member instanceof JavaValue && (parts.has(member) || !notesOf(member)?.type);
      if (isPart || member instanceof JavaEnum || isImmutableObject(member)) {
        pending.push(member as JavaObject);
      }
    }
  }
  return value;
}

function isImmutableObject(value: unknown): value is JavaObject {
  return value instanceof JavaObject && notesOf(value)?.asRead !== undefined && isImmutable(value.className);
}

/** Nothing in a stream marks a field as `unshared`. But where a handle was used twice, it cannot have been. */
export function noteSharedPlaces(
  { ids, plan }: Open,
  handles: Handles,
  ledger: Ledger,
  position: number,
): void {
  const { fields, annotations } = ids as JavaObject;
  plan.sharedPlaces ??= new Set();
  const places = plan.sharedPlaces;
  const look = (id: unknown, place: string | number): void => {
    if ((id as number) < 0 || !handles.isShared(id as number) || places.has(place)) return;
    const value = handles.entities.get(id as number);
    if (typeof value === 'object' || (typeof place === 'number' && !isLongText(value))) return;
    ledger.add(Made.HashedItems, position, 1);
    places.add(place);
  };
  for (const key in fields) look(fields[key], key);
  annotations.forEach(look);
}
