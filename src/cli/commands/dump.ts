import { extendedConverters } from '../../serialization/converters/extended/index.js';
import type { JsonOptions } from '../../serialization/json/forms.js';
import { defineCommand } from '../command.js';
import { attempt, Exit, report, warn } from '../failure.js';
import { nameOf, readChunks } from '../input/chunks.js';
import { batchesOf } from '../input/stream-items.js';
import { baseOf, type Reading, STREAM_HELP, STREAM_OPTIONS, toReading } from '../input/stream-options.js';
import { unwrap } from '../input/unwrap.js';
import { JsonList } from '../output/json-list.js';
import { isTerminal, outliveReader } from '../output/standard.js';

const HELP = `Usage: cesu8str dump [OPTIONS] [FILE]

Shows a Java object stream, from FILE or standard input, as a JSON array of its top-level items.
It may be in gzip or zlib, and pasted as Base64, hexadecimal, a hex dump, escapes or a list of bytes. No code from it is run.
A value that occurs again has an "$id" the first time, and is { "$ref": id } after that.
After a fault, the items before it are still printed.

Options:
      --plain             plain JSON, without Java's types, and with more classes converted
      --contents          show a collection subclass by its own fields and "$contents"
      --well-formed       print U+FFFD for an unpaired surrogate, which jq 1.6 refuses
${STREAM_HELP}

Examples:
  cesu8str dump session.ser
  echo rO0ABXQAAmhp | cesu8str dump
  redis-cli --no-raw get cart:7 | cesu8str dump --plain | jq '.[0]'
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
    return attempt(nameOf(reading.path), () => dump(reading, { plain, contents, wellFormed }));
  },
);

async function dump(reading: Reading, json: JsonOptions): Promise<Exit> {
  const { chunks, layers } = await unwrap(readChunks(reading.path), reading);
  const options = { ...reading.options, converters: json.plain ? extendedConverters : undefined };
  const list = new JsonList(json);
  for await (const { items, isLast, fault } of batchesOf(chunks, {
    ...reading,
    options,
    offset: baseOf(layers, reading),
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
