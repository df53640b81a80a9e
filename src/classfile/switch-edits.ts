// Giving a `switch` the hash codes of its new cases. The instruction keeps its place and its length.

import { quote } from '../base/escape.js';
import { DataOutput } from '../data/data-output.js';
import type { Changes } from './changes.js';
import type { Edit } from './edits.js';
import type { Branch } from './instructions.js';
import { type HashSwitch, type Site, textOf } from './sites.js';

/** Throws if two of the cases of one switch would become the same, as a compiler would. */
export function checkCasesDiffer(cases: readonly Site[], changes: Changes): void {
  const seen = new Map<unknown, Site>();
  for (const site of cases) {
    const old = textOf(changes.pool, site);
    const key = changes.keys.keyFor(changes.newText(old));
    const other = seen.get(key);
    if (other && textOf(changes.pool, other) !== old) {
      throw refusalOfPair(site, other, changes, 'it would be the same case of a switch as');
    }
    seen.set(key, site);
  }
}

/** The error names first the one of the two that has been changed. */
function refusalOfPair(site: Site, other: Site, changes: Changes, reason: string): Error {
  const [changed, second] = changes.at(site) === undefined ? [other, site] : [site, other];
  return changes.refusal(changed, `${reason} ${quote(textOf(changes.pool, second))}`);
}

/** A branch with its new key. `site` is one of its cases, if it has any. */
interface NewBranch extends Branch {
  readonly site: Site | undefined;
}

/** There is none if no key changes. */
export function editOfSwitch({ instruction, cases }: HashSwitch, changes: Changes): Edit | undefined {
  const { isTable, operandsAt, defaultJump, branches } = instruction;
  checkCasesDiffer(cases.flat(), changes);
  const all = branches.map(({ key, jump }, i) => ({
    key: newKeyOf(cases[i], changes) ?? key,
    jump,
    site: cases[i].at(0),
  }));
  const moved = all.find(({ key }, i) => key !== branches[i].key)?.site;
  if (!moved) return undefined;

  const used = isTable ? all.filter(({ jump }) => jump !== defaultJump) : all;
  used.sort((a, b) => a.key - b.key);
  checkKeysDiffer(used, moved, changes);
  const out = new DataOutput();
  if (isTable) {
    const lowest = Math.min(used[0].key, MAX_INT - branches.length + 1);
    if (used[used.length - 1].key - lowest >= branches.length) {
      throw changes.refusal(
        moved,
        'it is a case of a tableswitch, which holds only hash codes that lie close together',
      );
    }
    const jumps = new Map(used.map(({ key, jump }) => [key, jump]));
    out.writeInt(lowest).writeInt(lowest + branches.length - 1);
    for (let i = 0; i < branches.length; i++) out.writeInt(jumps.get(lowest + i) ?? defaultJump);
  } else {
    out.writeInt(used.length);
    for (const { key, jump } of used) out.writeInt(key).writeInt(jump);
  }
  return { start: operandsAt, end: operandsAt + out.size, bytes: out.toBytes() };
}

const MAX_INT = 2 ** 31 - 1;

/** The cases of one branch have one hash code, and must have one afterwards too. */
function newKeyOf(cases: readonly Site[], changes: Changes): number | undefined {
  if (cases.length === 0) return undefined;
  const key = changes.hashAt(cases[0]);
  const other = cases.find((site) => changes.hashAt(site) !== key);
  if (other) {
    throw refusalOfPair(
      cases[0],
      other,
      changes,
      'it is a case of a switch, and shares its hash code with the case',
    );
  }
  return key;
}

function checkKeysDiffer(sorted: readonly NewBranch[], moved: Site, changes: Changes): void {
  for (let i = 1; i < sorted.length; i++) {
    if (sorted[i].key !== sorted[i - 1].key) continue;
    const [site, other] = [sorted[i].site, sorted[i - 1].site];
    const reason = 'it is a case of a switch, and would get the hash code of';
    if (site && other) throw refusalOfPair(site, other, changes, `${reason} the case`);
    throw changes.refusal(site ?? other ?? moved, `${reason} another of its keys`);
  }
}
