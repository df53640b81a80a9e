import { ObjectDocument } from '../../serialization/document/object-document.js';
import { defineCommand } from '../command.js';
import { applyEdit, parseEdit } from '../edit/edit.js';
import { attempt, Exit, UsageError } from '../failure.js';
import { nameOf, STANDARD_STREAM } from '../input/chunks.js';
import { readWhole, STREAM_HELP, STREAM_OPTIONS, toReading } from '../input/stream-options.js';
import { wrap } from '../input/unwrap.js';
import { writeTo } from '../output/file.js';

const HELP = `Usage: cesu8str edit [--set POINTER=TEXT] [--add POINTER=TEXT] [--remove POINTER] [-o OUT] [OPTIONS] [FILE]

Changes values in a Java object stream, from FILE or standard input, and keeps the class of every place.
POINTER is a JSON Pointer into what 'dump --plain' prints, as in /0/lines/2/count; \\= is an equals sign in a key.
TEXT is read as the class that the place has. With := in place of =, it is any JSON.
Edits apply in order, and all or none is made. The input may be in any form that dump takes. The output has its
compression, and is Base64 if that was, and hexadecimal if that was any other text.

Options:
      --set POINTER=TEXT  change a place that exists
      --add POINTER=TEXT  insert an element, with - for the end of a list, or add a key
      --remove POINTER    remove an element or an entry
  -o, --output OUT        write to OUT, which is replaced only on success and may be the input
${STREAM_HELP}

Examples:
  cesu8str edit --set /0/total=24.40 --add /0/coupons/-=SPRING -o cart.ser cart.ser
  echo rO0ABXQAAmhp | cesu8str edit --set /0=hello
`;

const EDIT = { type: 'string', multiple: true } as const;

export const command = defineCommand(
  HELP,
  {
    set: EDIT,
    add: EDIT,
    remove: EDIT,
    output: { type: 'string', short: 'o', default: STANDARD_STREAM },
    ...STREAM_OPTIONS,
  },
  (values, paths, inOrder) => {
    const { output } = values;
    if (output === '') throw new UsageError('-o needs a file name');
    const edits = inOrder
      .filter(([name]) => ['set', 'add', 'remove'].includes(name))
      .map(([verb, argument]) => parseEdit(verb, argument));
    const reading = { ...toReading('edit', values, paths), keepsPrefix: true };
    const open = (bytes: Uint8Array): ObjectDocument =>
      new ObjectDocument(bytes, reading.options, reading.onGuess);
    return attempt(nameOf(reading.path), async () => {
      const { result: document, layers } = await readWhole(reading, open);
      // Each edit gets a document of its own, so its pointer means what dump would print by then.
      let stream: Uint8Array | undefined;
      for (const edit of edits) stream = applyEdit(stream ? open(stream) : document, edit);
      const { bytes, isText } = wrap(stream ?? document.toBytes(), layers);
      return attempt(output, () =>
        writeTo(output, async (write) => (await write(bytes), Exit.Success), !isText),
      );
    });
  },
);
