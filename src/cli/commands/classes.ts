import { FormatError } from '../../format/format-error.js';
import { extendedConverters } from '../../serialization/converters/extended/index.js';
import { JavaObject } from '../../serialization/model/java-values.js';
import type { Machine } from '../../serialization/parse/machine.js';
import { Op } from '../../serialization/parse/tape.js';
import { readWholeStream } from '../../serialization/readers/whole-stream.js';
import { ValueBuilder } from '../../serialization/values/values.js';
import { formatProblem } from '../advice.js';
import { ClassModule } from '../classes/module.js';
import { defineCommand } from '../command.js';
import { attempt, warn } from '../failure.js';
import { nameOf } from '../input/chunks.js';
import { Rows } from '../input/rows.js';
import { type Reading, readWhole, STREAM_HELP, STREAM_OPTIONS, toReading } from '../input/stream-options.js';
import { Printer } from '../output/standard.js';

const HELP = `Usage: cesu8str classes [OPTIONS] [FILE]

Prints a TypeScript module with a defineClass for each class in a Java object stream that is not the JDK's.
The module shows each serialVersionUID, and gives typed fields through is() and cast().
A class that defineClass cannot describe becomes a comment. A field whose value does not match its type is listed as untyped.
The input, from FILE or standard input, may be in any form that dump takes. With --lines, the classes of all lines are printed.

Options:
${STREAM_HELP}

Examples:
  cesu8str classes cart.ser > classes.ts
`;

export const command = defineCommand(HELP, STREAM_OPTIONS, (values, paths) => {
  const reading = toReading('classes', values, paths);
  return attempt(nameOf(reading.path), async () => {
    const module = new ClassModule();
    const add = (bytes: Uint8Array): void => addClasses(module, bytes, reading);
    const rows = new Rows(reading);
    if (!reading.hasLines) await readWhole(reading, add);
    else {
      for await (const lines of rows.lines()) {
        for (const line of lines) rows.attempt(line, ({ bytes }) => add(bytes));
      }
    }
    const printer = new Printer();
    await printer.add(module.parts);
    await printer.flush();
    return rows.end();
  });
});

function* records(op: Op, { tape }: Machine): Iterable<number> {
  for (let record = 0; record < tape.length; record++) if (tape.op(record) === op) yield record;
}

/** Each object is looked at as both kinds of read give it, so that the module accepts either. */
function addClasses(module: ClassModule, bytes: Uint8Array, { options, path }: Reading): void {
  readWholeStream(bytes, options, (parser) => ({
    items: [],
    keepsClasses: true,
    build() {
      for (const record of records(Op.Annotations, parser)) {
        module.add(parser.handles.classOf(parser.tape.id(record)).descriptor);
      }
    },
  }));
  try {
    for (const converters of [undefined, extendedConverters]) {
      readWholeStream(bytes, options, (parser, ledger) => {
        const builder = new ValueBuilder(parser, ledger, { converters }, bytes.length);
        builder.onBuilt = ({ tape, handles }) => {
          for (const record of records(Op.Object, parser)) {
            const value = handles.entities.get(tape.id(record));
            if (value instanceof JavaObject) {
              module.check(handles.classOf(tape.arg(record)).descriptor, value.fields);
            }
          }
        };
        return builder;
      });
    }
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    warn(
      `${nameOf(path)}: warning: not all values were checked against their fields: ${formatProblem(error)}`,
    );
  }
}
