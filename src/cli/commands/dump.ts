import { gunzipSync } from 'node:zlib';
import { quote } from '../../base/escape.js';
import { GZIP_MAGIC, hasPrefix, STREAM_MAGIC } from '../../format/magic.js';
import { deserialize, toJson } from '../../serialization/index.js';
import { defineCommand, parseSize } from '../command.js';
import { attempt, DataError, UsageError } from '../failure.js';
import { nameOf, readAll, readChunks, STANDARD_STREAM, tooLarge } from '../input.js';
import { printAll } from '../output.js';
import { wideEncodingOf } from '../sniff.js';

const HELP = `Usage: cesu8str dump [OPTIONS] [FILE]

Shows a Java object stream, from FILE or standard input, as a JSON array of its top-level items.
The stream may be in gzip, Base64 or both. No code from it is run.
A value that occurs again has an "$id" the first time, and is { "$ref": id } after that.

Options:
      --max-depth N     how deep objects may nest (default: 100000)
      --max-objects N   how many objects there may be (default: 5000000)
      --max-size N      the most that the input may be, or inflate to (default: 256M)

Examples:
  cesu8str dump session.ser
  echo rO0ABXQAAmhp | cesu8str dump
`;

export const command = defineCommand(
  HELP,
  {
    'max-depth': { type: 'string' },
    'max-objects': { type: 'string' },
    'max-size': { type: 'string', default: '256M' },
  },
  (values, [path = STANDARD_STREAM, ...others]) => {
    if (others.length > 0) throw new UsageError('dump takes one file');
    const maxSize = parseSize('--max-size', values['max-size']);
    const [maxDepth, maxObjects] = (['max-depth', 'max-objects'] as const).map((name) =>
      values[name] === undefined ? undefined : parseSize(`--${name}`, values[name]),
    );
    return attempt(nameOf(path), async () => {
      const input = await readAll(readChunks(path), maxSize);
      const stream = inflate(fromBase64(inflate(input, maxSize)), maxSize);
      await printAll([toJson(deserialize(stream, { maxDepth, maxObjects })), '\n']);
    });
  },
);

function inflate(bytes: Buffer, maxSize: number): Buffer {
  if (!hasPrefix(bytes, GZIP_MAGIC)) return bytes;
  try {
    return gunzipSync(bytes, { maxOutputLength: Math.min(maxSize, 2 ** 32) });
  } catch (error) {
    throw error instanceof RangeError
      ? tooLarge(maxSize)
      : new DataError(`damaged gzip data: ${(error as Error).message}`);
  }
}

/** Base64 is text, so it may come wrapped, quoted, with a byte-order mark, or in UTF-16 from PowerShell. */
function fromBase64(bytes: Buffer): Buffer {
  if (hasPrefix(bytes, STREAM_MAGIC)) return bytes;
  const text = new TextDecoder(wideEncodingOf(bytes.subarray(0, 64))?.replace('32', '16')).decode(bytes);
  const digits = text.replace(/\s+/g, '').replace(/^["']|["']$/g, '');
  if (!/^(rO0|H4sI)/.test(digits)) return bytes;
  // Node's decoder would skip what it does not know, and stop at padding, without a word.
  const stray = /[^\w+/=-]|=[^=]/.exec(digits);
  if (stray) throw new DataError(`damaged Base64: ${quote(stray[0])} after ${stray.index} digits`);
  return Buffer.from(digits, 'base64');
}
