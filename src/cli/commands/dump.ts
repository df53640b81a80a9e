import { jsonString } from '../../base/escape.js';
import { extendedConverters } from '../../serialization/converters/extended/index.js';
import type { JsonOptions } from '../../serialization/json/forms.js';
import { JsonWriter } from '../../serialization/json/json.js';
import type { Abort } from '../../serialization/values/aborts.js';
import { defineCommand } from '../command.js';
import { attempt, Exit, report, warn } from '../failure.js';
import { AbortWarnings } from '../input/aborts.js';
import { nameOf, readChunks } from '../input/chunks.js';
import { warnOfReplaced } from '../input/faults.js';
import type { Line } from '../input/lines.js';
import { Rows } from '../input/rows.js';
import { batchesOf, readValues, type ValueReading } from '../input/stream-items.js';
import { baseOf, STREAM_HELP, STREAM_OPTIONS, toReading } from '../input/stream-options.js';
import { unwrap } from '../input/unwrap.js';
import { JsonList } from '../output/json-list.js';
import { isTerminal, outliveReader, Printer } from '../output/standard.js';

const HELP = `Usage: cesu8str dump [OPTIONS] [FILE]

Shows a Java object stream, from FILE or standard input, as a JSON array of its top-level items.
It may be in gzip or zlib, and pasted as Base64, hexadecimal, a hex dump, escapes or a list of bytes. No code from it is run.
A value that occurs again has an "$id" the first time, and is { "$ref": id } after that.
After a fault, the items before it are still printed.
With --lines it prints {"line", "key", "items"} on one line for each stream, and goes on after one that cannot be read.

Options:
      --plain             plain JSON, without Java's types, and with more classes converted
      --contents          show a collection subclass by its own fields and "$contents"
      --well-formed       print U+FFFD for an unpaired surrogate, which jq 1.6 refuses
${STREAM_HELP}

Examples:
  cesu8str dump session.ser
  echo rO0ABXQAAmhp | cesu8str dump
  redis-cli --no-raw get cart:7 | cesu8str dump --plain | jq '.[0]'
  redis-cli --no-raw hgetall session:7 | cesu8str dump --lines --plain
`;

export const command = defineCommand(
  HELP,
  {
    plain: { type: 'boolean' },
    contents: { type: 'boolean' },
    'well-formed': { type: 'boolean' },
    ...STREAM_OPTIONS,
  },
  (values, paths) => {
    const reading = toReading('dump', values, paths);
    const { plain, contents, 'well-formed': wellFormed } = values;
    let replaced = 0;
    const valueReading = {
      ...reading,
      options: { ...reading.options, converters: plain ? extendedConverters : undefined },
      onReplaced: (count: number) => void (replaced += count),
    };
    return attempt(nameOf(reading.path), async () => {
      const status = await (reading.hasLines ? dumpLines : dump)(valueReading, {
        plain,
        contents,
        wellFormed,
      });
      warnOfReplaced(reading.path, replaced);
      return status;
    });
  },
);

/** The warning for an aborted write names the input or its line, so each way of reading gives its own. */
type DumpReading = Omit<ValueReading, 'onAbort'>;

async function dumpLines(reading: DumpReading, json: JsonOptions): Promise<Exit> {
  const [rows, printer] = [new Rows(reading), new Printer()];
  const aborts = new AbortWarnings();
  // To spread all of `reading` for each row would add about 5% to the time.
  const { options, onGuess, onReplaced } = reading;
  function* piecesOf(lines: readonly Line[]): Iterable<string> {
    for (const line of lines) {
      const onAbort = (abort: Abort): void => aborts.tell(rows.nameOf(line), abort);
      const read = rows.attempt(line, ({ bytes, key }) => ({
        key: key(),
        items: readValues(bytes, { options, onGuess, onReplaced, onAbort }),
      }));
      if (!read) continue;
      const writer = new JsonWriter(json, true);
      writer.survey(read.items);
      yield `{"line": ${line.number}, "key": ${read.key === null ? null : jsonString(read.key)}, "items": `;
      yield* writer.write(read.items, 0);
      yield '}\n';
    }
  }
  for await (const lines of rows.lines()) {
    await printer.add(piecesOf(lines));
    await printer.flush();
  }
  return rows.end();
}

async function dump(reading: DumpReading, json: JsonOptions): Promise<Exit> {
  const { chunks, layers } = await unwrap(readChunks(reading.path), reading);
  const list = new JsonList(json);
  const aborts = new AbortWarnings();
  for await (const { items, isLast, fault } of batchesOf(chunks, {
    ...reading,
    offset: baseOf(layers, reading),
    onAbort: (abort) => aborts.tell(nameOf(reading.path), abort),
  })) {
    if (!isLast) {
      await list.add(items);
      continue;
    }
    if (fault) outliveReader();
    if (!fault || list.count + items.length > 0) await list.end(items);
    if (list.writer.forms.hasShownInsides && isTerminal()) {
      warn('hint: --contents shows the entries of a collection subclass in place of its insides');
    }
    if (fault) return report(fault, nameOf(reading.path));
  }
  return Exit.Success;
}
