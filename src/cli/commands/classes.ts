import { Op } from '../../serialization/parse/tape.js';
import { readWholeStream } from '../../serialization/readers/whole-stream.js';
import { ClassModule } from '../classes/module.js';
import { defineCommand } from '../command.js';
import { attempt } from '../failure.js';
import { nameOf } from '../input/chunks.js';
import { type Reading, readWhole, STREAM_HELP, STREAM_OPTIONS, toReading } from '../input/stream-options.js';
import { Printer } from '../output/standard.js';

const HELP = `Usage: cesu8str classes [OPTIONS] [FILE]

Prints a TypeScript module with a defineClass for each class in a Java object stream that is not the JDK's.
That shows each serialVersionUID, and gives typed fields through is() and cast(). A class that defineClass
cannot describe is a comment. The input, from FILE or standard input, may be in any form that dump takes.

Options:
${STREAM_HELP}

Examples:
  cesu8str classes cart.ser > classes.ts
`;

export const command = defineCommand(HELP, STREAM_OPTIONS, (values, paths) => {
  const reading = toReading('classes', values, paths);
  return attempt(nameOf(reading.path), async () => {
    const { result } = await readWhole(reading, (bytes) => classesIn(bytes, reading));
    const printer = new Printer();
    await printer.add(result.parts);
    await printer.flush();
  });
});

/** It builds no values. */
function classesIn(bytes: Uint8Array, { options }: Reading): ClassModule {
  const module = new ClassModule();
  readWholeStream(bytes, options, ({ tape, handles }) => ({
    items: [],
    keepsClasses: true,
    build() {
      for (let record = 0; record < tape.length; record++) {
        if (tape.op(record) === Op.Annotations) module.add(handles.classOf(tape.id(record)).descriptor);
      }
    },
  }));
  return module;
}
