import type { ByteSource, OwnedBytes } from '../base/bytes.js';
import { Changes } from './changes.js';
import { applyEdits, checkCallback } from './edits.js';
import { PoolEdits } from './pool-edits.js';
import { PoolIndex } from './pool-index.js';
import { listStrings, type SourceString } from './source-strings.js';
import { Survey } from './survey.js';
import { checkCasesDiffer, editOfSwitch } from './switch-edits.js';

/**
 * A copy of the class that behaves as its source would, with each string that the programmer wrote replaced. `replace`
 * is called once for each distinct text. What cannot be done in place is a `FormatError` with the code `unsupported`.
 *
 * @example
 * const redacted = rewriteSourceStrings(readFileSync('Client.class'), (text) => text.replace('hunter2', '***'));
 * readSourceStrings(redacted).at(-1)?.text; // → '***'
 */
export function rewriteSourceStrings(
  bytes: ByteSource,
  replace: (text: string, uses: readonly SourceString[]) => string,
): OwnedBytes {
  checkCallback(replace);
  const pool = new PoolIndex(bytes);
  const names = new Set<number>();
  const survey = new Survey(pool, names);
  const changes = new Changes(pool, listStrings(survey), replace);
  if (changes.isEmpty) return applyEdits(pool, []);
  for (const cases of survey.caseLists) checkCasesDiffer(cases, changes);
  const ofSwitches = survey.hashSwitches.flatMap((each) => editOfSwitch(each, changes) ?? []);
  return applyEdits(pool, [...new PoolEdits(survey, names, changes).make(), ...ofSwitches]);
}
