// `edit --lines`. Its status is 0 only if every stream in the input has been handled.

import { counted, DataError, Exit, warn } from '../failure.js';
import { nameOf } from '../input/chunks.js';
import type { Line } from '../input/lines.js';
import { Rows } from '../input/rows.js';
import type { Reading } from '../input/stream-options.js';
import { Tally } from '../input/tally.js';
import type { Base64Writer } from '../output/base64.js';
import type { Write } from '../output/standard.js';
import type { Edits } from './edit.js';
import { ALPHABET_GUESSED, oldNameRemains } from './wording.js';

export async function editLines(
  edits: Edits,
  reading: Reading,
  base64: Base64Writer,
  write: Write,
): Promise<Exit> {
  const rows = new Rows(reading, base64);
  const outcome = new Outcome();
  for await (const lines of rows.lines()) {
    let text = '';
    for (const line of lines) {
      const edited = rows.attempt(line, (row) => {
        const { bytes, warnings, oldName } = edits.apply(edits.open(row.bytes));
        for (const warning of warnings) warn(`${rows.nameOf(line)}: ${warning}`);
        const isChanged = !bytes.equals(row.bytes);
        outcome.add(line, isChanged, oldName);
        return isChanged ? row.lineWith(bytes) : line.text;
      });
      if (rows.status !== Exit.Success) break;
      text += (edited ?? line.text) + line.end;
    }
    await write(rows.encoded(text));
    if (rows.status !== Exit.Success) return rows.status;
  }
  outcome.tell(nameOf(reading.path), rows.withoutStream, base64);
  edits.checkAllMet();
  return Exit.Success;
}

/** What has become of the rows. */
class Outcome {
  #changed = 0;
  #unchanged = 0;
  readonly #withOldName = new Tally();
  #firstOldName = '';

  add(line: Line, isChanged: boolean, oldName: string | undefined): void {
    if (isChanged) this.#changed++;
    else this.#unchanged++;
    if (oldName === undefined) return;
    this.#firstOldName ||= oldName;
    this.#withOldName.add(line);
  }

  /** It throws if there were lines, but no stream. */
  tell(input: string, withoutStream: Tally, base64: Base64Writer): void {
    const { count, where } = this.#withOldName;
    if (count > 0) {
      warn(`${input}: warning: in ${counted(count, 'line')} ${where}, ${oldNameRemains(this.#firstOldName)}`);
    }
    if (base64.hasGuessed) warn(`${input}: warning: ${ALPHABET_GUESSED}`);
    const others = `${counted(withoutStream.count, 'line')} held no stream${withoutStream.count > 0 ? ` ${withoutStream.where}` : ''}`;
    const summary = `${counted(this.#changed, 'row')} changed, ${this.#unchanged} unchanged, ${others}`;
    if (this.#changed + this.#unchanged === 0 && withoutStream.count > 0) {
      throw new DataError(`no line holds a stream, so nothing was edited: ${summary}`);
    }
    warn(`${input}: ${summary}`);
  }
}
