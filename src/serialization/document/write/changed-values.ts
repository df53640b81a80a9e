// Writes a document's value that has been changed in place.

import { Refusal, type Task } from '../../converters/writer.js';
import { isJavaObject, JavaObject, notesOf } from '../../model/java-values.js';
import type { ArrayNode, ObjectNode } from '../../model/nodes.js';
import { hasOtherContents } from '../../write/lost-edits.js';
import { scalarLike } from '../classes/scalars.js';
import { typesFor } from '../layouts/store.js';
import { storeOf } from '../layouts/stores.js';
import type { CollectionKind } from '../layouts/table.js';
import { cannotChange } from '../open/nodes.js';
import type { Origin } from '../open/origin.js';
import { changedSortedKey, otherAnnotationCount } from '../report/doubts.js';
import { kindOfCollection, writeCollection } from './collections.js';
import type { WriteContext } from './context.js';
import { annotationsOf, draftOfChangedObject } from './objects.js';

export function writeChanged(
  node: ObjectNode | ArrayNode,
  origin: Origin,
  context: WriteContext,
): Task | undefined {
  const { value } = origin;
  context.shapes.homes.add(origin.home);
  if (isJavaObject(value) && node.kind === 'object') {
    return writeChangedObject(value, node, origin, context);
  }
  const scalar = scalarLike(node, value);
  if (scalar) return context.values.as(scalar.typed.className, value, node, scalar.type);
  return writeChangedCollection(
    node,
    origin,
    { holder: value, kind: kindOfCollection(value), old: origin.snapshot },
    context,
  );
}

/** Java trusts the order of sorted keys, which only their own class can tell. */
export function reportChangedSortedKeys(origin: Origin, { changes, reporter }: WriteContext): void {
  const { value } = origin;
  const mayHaveKeys =
    value instanceof Map || value instanceof Set || notesOf(value)?.findContents !== undefined;
  if (!mayHaveKeys) return;
  changes.forEachChangedSortedKey(origin, (key) =>
    reporter.report(changedSortedKey(key.className), () => key.className, key),
  );
}

function writeChangedObject(
  value: JavaObject,
  node: ObjectNode,
  origin: Origin,
  context: WriteContext,
): Task | undefined {
  const { draft, isJdkDataChanged } = draftOfChangedObject(value, node, origin.snapshot, context.shapes);
  const had = annotationsOf(node).length;
  if (value.annotations.length !== had) {
    const doubt = otherAnnotationCount(value.className, had, value.annotations.length);
    context.reporter.report(doubt, () => value.className, value);
  }
  const notes = notesOf(value);
  const found = notes?.found;
  if (!found || wrapsItsContents(value, found.contents) || !hasOtherContents(found)) {
    context.sharing.noteEdit(origin);
    return context.walk.draft(draft, node);
  }
  if (isJdkDataChanged) {
    throw new Refusal(
      TypeError,
      'both its contents and the data behind them have been changed; change only `contents`',
    );
  }
  const kind = kindOfCollection(notes.findContents?.(value));
  return writeChangedCollection(draft, origin, { holder: found.contents, kind, old: found.items }, context);
}

/** A wrapper has the very contents of the object that it wraps, and that object writes them. */
function wrapsItsContents({ fields }: JavaObject, contents: unknown): boolean {
  return Object.values(fields).some(
    (inner) => inner instanceof JavaObject && notesOf(inner)?.found?.contents === contents,
  );
}

interface Change {
  /** The user's collection. */
  readonly holder: unknown;
  readonly kind: CollectionKind;
  /** Its items as they were read. */
  readonly old: readonly unknown[];
}

function writeChangedCollection(
  node: ObjectNode | ArrayNode,
  origin: Origin,
  { holder, kind, old }: Change,
  context: WriteContext,
): Task | undefined {
  const store = storeOf(node);
  if (store?.members.length !== old.length) throw cannotChange(node);
  const edit = {
    holder,
    kind,
    old,
    store,
    types: typesFor(store, origin.views),
    position: context.places.inside(origin),
  };
  context.sharing.noteEdit(origin, store.backing);
  return writeCollection(edit, origin.node, origin.value, context);
}
