// The members of a draft, and the top-level items of an edited document.

import type { Content, StreamItem } from '../../model/nodes.js';
import { matchList, OldItems } from '../changes/matching.js';
import type { Place } from '../classes/choice.js';
import { Placed } from '../classes/choose-class.js';
import { positionOfItem } from '../classes/position.js';
import { NEW, Sample, unlessNull, valueIn } from '../classes/sample.js';
import { isRestart } from '../open/builder.js';
import { originOf } from '../open/origin.js';

/** A node that the place had or that has moved to it, or else a new value. */
export type Member = Content | Placed;

/** The old node where `value` is what its place had, and else `value` in that place. */
export function memberFor(value: unknown, old: Sample | undefined, place: () => Place): Member {
  if (value instanceof Sample) return value.node;
  if (old && Object.is(old.value, value)) return old.node;
  return new Placed(value, Object.assign(place(), { old: unlessNull(old) }));
}

/** The node of each top-level item that has a value. An aborted write counts as null. */
export function nodesOfItems(nodes: readonly StreamItem[]): Content[] {
  return nodes.filter((node) => !isRestart(node)).map((node) => (node?.kind === 'aborted' ? null : node));
}

/**
 * What to write for the top-level `items`. The stream had these `nodes`, which gave the `oldItems`. A reset stays
 * before the first item that came after it.
 */
export function topLevelMembers(
  items: readonly unknown[],
  nodes: readonly StreamItem[],
  oldItems: readonly unknown[],
): (StreamItem | Placed)[] {
  const present = Array.from(items);
  const olds = new OldItems(nodesOfItems(nodes), oldItems);
  const from = matchList(olds, present, false);
  const nodeIndices = [...nodes.keys()].filter((at) => !isRestart(nodes[at]));
  let lastOld = from.length - 1;
  while (lastOld >= 0 && from[lastOld] === NEW) lastOld--;

  const members: (StreamItem | Placed)[] = [];
  let passed = 0;
  function addRestartsBefore(end: number): void {
    for (; passed < end; passed++) {
      if (isRestart(nodes[passed])) members.push(nodes[passed]);
    }
  }
  for (const [at, item] of present.entries()) {
    if (at > lastOld) addRestartsBefore(nodes.length);
    else if (from[at] !== NEW) addRestartsBefore(nodeIndices[from[at]]);
    const node = originOf(valueIn(item))?.node;
    const old = olds.at(from[at]);
    const place = (): Place => ({
      holder: items,
      steps: [at],
      position: positionOfItem(at, old?.node ?? null, old),
      takesBlockData: true,
    });
    members.push(node?.kind === 'aborted' ? node : memberFor(item, old, place));
  }
  addRestartsBefore(nodes.length);
  return members;
}
