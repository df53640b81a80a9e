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
POINTER is a JSON Pointer into what 'dump --plain' prints, as in /0/lines/2/count; \\= is an equals sign in a key.
TEXT is read as the class that the stream shows for its position. With := in place of =, it is any JSON.
Edits apply in order, and all or none is made. The input may be in any form that dump takes. The output has its
compression, and is Base64 if that was, and hexadecimal if that was any other text.
With --lines, every line comes out as it was but for its stream, which keeps its notation.

Edits:
      --set POINTER=TEXT  change a place that exists
      --add POINTER=TEXT  insert an element, with - for the end of a list, or add a key
      --as CLASS          the class of the value in the --set or --add before it; for an enum, enum:CLASS
      --remove POINTER    remove an element or an entry
      --rename OLD=NEW    rename a class with those nested in it, or a package if both end in a dot
      --uid CLASS=N       give a class this serialVersionUID

Options:
      --unchecked WHAT    what to do where the class of a value must be guessed: warn (default), allow,
                          refuse (which still only warns if the stream gives a weak hint), or strict
  -o, --output OUT        write to OUT, which is replaced only on success and may be the input
${STREAM_HELP}

Examples:
  cesu8str edit --set /0/total=24.40 --add /0/coupons/-=SPRING -o cart.ser cart.ser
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
