import { quote } from '../../base/escape.js';
import { extendedConverters } from '../../serialization/converters/extended/index.js';
import { defaultMaxMemory } from '../../serialization/readers/budget.js';
import { defineCommand, parseSize, parseTolerances } from '../command.js';
import { attempt, Exit, report, UsageError, warn } from '../failure.js';
import { nameOf, readChunks, STANDARD_STREAM } from '../input/chunks.js';
import { batchesOf, type Reading } from '../input/stream-items.js';
import { skip, unwrap } from '../input/unwrap.js';
import { JsonList } from '../output/json-list.js';
import { outliveReader } from '../output/standard.js';

const HELP = `Usage: cesu8str dump [OPTIONS] [FILE]

Shows a Java object stream, from FILE or standard input, as a JSON array of its top-level items.
It may be in gzip or zlib, and pasted as Base64, hexadecimal, escapes or a list of bytes. No code from it is run.
A value that occurs again has an "$id" the first time, and is { "$ref": id } after that.
After a fault, the items before it are still printed.

Options:
      --plain             plain JSON, without Java's types, and with more classes converted
      --offset N          the stream starts at byte N
      --no-header         the stream lacks its first four bytes, AC ED 00 05
      --no-fields CLASS   this class's writeObject never writes its fields; may be repeated
      --tolerate LIST     accept these forms in strings, besides what Java does: four-byte
      --lossy             read each fault in a string as U+FFFD
      --max-depth N       how deep objects may nest (default: 100000)
      --max-objects N     how many objects there may be between resets (default: 5000000)
      --max-memory N      the memory that their values may take (default: a third of the heap)
      --max-size N        the most that the input may be, or inflate to (default: 256M between resets)

Examples:
  cesu8str dump session.ser
  echo rO0ABXQAAmhp | cesu8str dump
  redis-cli --no-raw get cart:7 | cesu8str dump --plain | jq '.[0]'
`;

const DEFAULT_MAX_HELD = 256 * 2 ** 20;

export const command = defineCommand(
  HELP,
  {
    plain: { type: 'boolean', default: false },
    offset: { type: 'string' },
    'no-header': { type: 'boolean', default: false },
    'no-fields': { type: 'string', multiple: true },
    tolerate: { type: 'string', multiple: true },
    lossy: { type: 'boolean' },
    'max-depth': { type: 'string' },
    'max-objects': { type: 'string' },
    'max-memory': { type: 'string' },
    'max-size': { type: 'string' },
  },
  (values, [path = STANDARD_STREAM, ...others]) => {
    if (others.length > 0) throw new UsageError('dump takes one file');
    const [offset = 0, maxDepth, maxObjects, maxMemory, maxSize] = (
      ['offset', 'max-depth', 'max-objects', 'max-memory', 'max-size'] as const
    ).map((name) => (values[name] === undefined ? undefined : parseSize(`--${name}`, values[name])));
    const guessed = new Set<string>();
    const reading: Reading = {
      options: {
        maxDepth,
        maxObjects,
        // Finding the shared values takes about as much again.
        maxMemory: maxMemory ?? Math.floor(defaultMaxMemory() / 2),
        header: !values['no-header'],
        fieldsAt: new Map(values['no-fields']?.map((name) => [name, null])),
        tolerate: parseTolerances(values.tolerate),
        lossy: values.lossy,
        converters: values.plain ? extendedConverters : undefined,
      },
      maxSize: maxSize ?? Infinity,
      maxHeld: maxSize ?? DEFAULT_MAX_HELD,
      offset,
      onGuess(name) {
        if (guessed.has(name)) return;
        guessed.add(name);
        warn(
          `${nameOf(path)}: warning: where class ${quote(name)} has its fields is a guess; if it writes none, say so with --no-fields`,
        );
      },
    };
    return attempt(nameOf(path), () => dump(path, reading, values.plain));
  },
);

async function dump(path: string, reading: Reading, isPlain: boolean): Promise<Exit> {
  const { offset, maxHeld, options } = reading;
  const outer = await unwrap(readChunks(path), maxHeld, offset > 0 || !options.header);
  // What starts at the offset may have layers of its own. Then an error's offset counts within them.
  const inner = offset > 0 ? await unwrap(skip(outer.chunks, offset), maxHeld, false) : outer;
  const list = new JsonList(isPlain);
  for await (const { items, isLast, fault } of batchesOf(
    inner.chunks,
    inner.layers > 0 ? { ...reading, offset: 0 } : reading,
  )) {
    if (!isLast) {
      await list.add(items);
      continue;
    }
    if (fault) outliveReader();
    if (!fault || list.count + items.length > 0) await list.end(items);
    if (fault) return report(fault, nameOf(path));
  }
  return Exit.Success;
}
