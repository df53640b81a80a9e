import { quote } from '../../base/escape.js';
import { POLICIES } from '../../serialization/document/pointer/index.js';
import { defineCommand } from '../command.js';
import { parseEdits } from '../edit/arguments.js';
import { editLines } from '../edit/edit-lines.js';
import { Edits } from '../edit/edit.js';
import { ALPHABET_GUESSED, oldNameRemains } from '../edit/wording.js';
import { attempt, Exit, UsageError, warn } from '../failure.js';
import { nameOf, STANDARD_STREAM } from '../input/chunks.js';
import { type Reading, readWhole, STREAM_HELP, STREAM_OPTIONS, toReading } from '../input/stream-options.js';
import { wrap } from '../input/unwrap.js';
import { ALPHABETS, Base64Writer } from '../output/base64.js';
import { wouldReadOwnOutput, writeTo } from '../output/file.js';
import type { Write } from '../output/standard.js';

const HELP = `Usage: cesu8str edit [EDIT...] [-o OUT] [OPTIONS] [FILE]

Changes values and classes in a Java object stream, from FILE or standard input.
POINTER is a JSON Pointer into what 'dump --plain' prints, as in /0/lines/2/count. Write \\= for an equals sign in a key.
TEXT is read as the class that the stream shows for that place. With := in place of =, the value is JSON.
The edits are made in order. If one fails, nothing is written.

The input may be in any form that dump takes, and the output has the same compression.
Base64 input gives Base64 output. Any other text gives hexadecimal.
With --lines, each stream keeps its notation, and all other text stays as it was. Status 0 then means that every
stream in the input was handled.

Edits:
      --set POINTER=TEXT  change a place that exists
      --add POINTER=TEXT  insert an element or add a key; - stands for the end of a list
      --as CLASS          the class of the value in the --set or --add before it; for an enum, enum:CLASS
      --remove POINTER    remove an element or an entry
      --rename OLD=NEW    rename a class and those nested in it; if both names end in a dot, rename a package
      --uid CLASS=N       give a class this serialVersionUID

Options:
      --unchecked WHAT    what to do where the class of a value must be guessed: warn (default), allow,
                          refuse (which still only warns if the stream gives a weak hint), or strict
      --base64 ALPHABET   write Base64 in this alphabet: standard or url (default: the input's)
  -o, --output OUT        write to OUT, which is replaced only on success and may be the input
${STREAM_HELP}

Examples:
  cesu8str edit --unchecked strict --set /0/total=24.40 --add /0/coupons/-=SPRING -o cart.ser cart.ser
  cesu8str edit --add /0/visits/-=5 --as java.lang.Long -o cart.ser cart.ser
  cesu8str edit --lines --rename old.Job=now.Job --uid now.Job=2 -o jobs.tsv jobs.tsv
  echo rO0ABXQAAmhp | cesu8str edit --set /0=hello
`;

const EDIT = { type: 'string', multiple: true } as const;

export const command = defineCommand(
  HELP,
  {
    set: EDIT,
    add: EDIT,
    as: EDIT,
    remove: EDIT,
    rename: EDIT,
    uid: EDIT,
    unchecked: { type: 'string', default: 'warn' },
    base64: { type: 'string' },
    output: { type: 'string', short: 'o', default: STANDARD_STREAM },
    ...STREAM_OPTIONS,
  },
  (values, paths, inOrder) => {
    const { output } = values;
    if (output === '') throw new UsageError('-o needs a file name');
    const policy = oneOf('--unchecked', POLICIES, values.unchecked);
    const base64 = new Base64Writer(
      values.base64 === undefined ? undefined : oneOf('--base64', ALPHABETS, values.base64),
    );
    const reading = { ...toReading('edit', values, paths), keepsPrefix: true, refusesRows: true };
    const edits = new Edits(parseEdits(inOrder), reading, policy);
    const name = nameOf(reading.path);
    if (!reading.hasLines) return attempt(name, () => editWhole(edits, reading, base64, output));
    return attempt(output, () =>
      writeTo(output, (write, inPlace) =>
        attempt(name, () => {
          if (!inPlace || !wouldReadOwnOutput(reading.path, inPlace, true)) {
            return editLines(edits, reading, base64, write);
          }
          throw new Error('the input is the output; to edit in place, use -o');
        }),
      ),
    );
  },
);

async function editWhole(
  edits: Edits,
  reading: Reading,
  base64: Base64Writer,
  output: string,
): Promise<Exit> {
  const { result: editor, layers } = await readWhole(reading, (bytes) => edits.open(bytes));
  const { bytes: stream, warnings, oldName } = edits.apply(editor);
  const name = nameOf(reading.path);
  if (oldName !== undefined) warn(`${name}: warning: ${oldNameRemains(oldName)}`);
  edits.checkAllMet();
  for (const warning of warnings) warn(`${name}: ${warning}`);
  const { bytes, isText } = wrap(stream, layers, base64);
  if (base64.hasGuessed) warn(`${name}: warning: ${ALPHABET_GUESSED}`);
  async function writeAll(write: Write): Promise<Exit> {
    await write(bytes);
    return Exit.Success;
  }
  return attempt(output, () => writeTo(output, writeAll, !isText));
}

function oneOf<Word extends string>(option: string, words: readonly Word[], given: string): Word {
  const word = words.find((each) => each === given);
  if (!word) throw new UsageError(`${option} takes ${words.join(', ')}, not ${quote(given)}`);
  return word;
}
