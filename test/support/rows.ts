// `edit --lines` in this process, for tests that need more cases than there is time for processes.

import { writeFileSync } from 'node:fs';
import { parseEdits } from '../../src/cli/edit/arguments';
import { Edits } from '../../src/cli/edit/edit';
import { editLines } from '../../src/cli/edit/edit-lines';
import { readWhole } from '../../src/cli/input/stream-options';
import { Base64Writer } from '../../src/cli/output/base64';
import { deserialize } from '../../src/serialization';

export const readingOf = (path) => ({ path, options: {}, offset: 0, hasHeader: true, maxHeld: 2 ** 24 });

/** Sets `pointer` to `new` in each line of `input`. The output has a character for each byte. */
export async function editedLines(path, input, pointer) {
  writeFileSync(path, input);
  const reading = readingOf(path);
  const result = { status: 0, output: '', messages: '' };
  const spy = jest
    .spyOn(process.stderr, 'write')
    .mockImplementation((text) => Boolean((result.messages += text)));
  try {
    const edits = new Edits(parseEdits([['set', `${pointer}=new`]]), reading, 'strict');
    result.status = await editLines(edits, reading, new Base64Writer(), async (bytes) => {
      result.output += bytes.toString('latin1');
    });
  } finally {
    spy.mockRestore();
  }
  return result;
}

/** The first value that a command without `--lines` finds in `input`. */
export async function pastedValue(path, input) {
  writeFileSync(path, input);
  return (await readWhole(readingOf(path), (bytes) => deserialize(bytes)[0])).result;
}
