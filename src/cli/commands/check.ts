import { escapeControls } from '../../base/escape.js';
import { type Encoding, ENCODINGS } from '../../codec/encoding.js';
import { type Cesu8Error, errorAt } from '../../codec/error.js';
import { readingRules } from '../../codec/rules.js';
import { validLength } from '../../codec/validate.js';
import { Joiner } from '../../stream/joiner.js';
import { defineCommand, parseEncoding } from '../command.js';
import { attempt, type DataError, Exit, report, worst } from '../failure.js';
import { nameOf, STANDARD_STREAM } from '../input/chunks.js';
import { outliveReader, print } from '../output/standard.js';
import { TextSource } from '../input/text-source.js';

const HELP = `Usage: cesu8str check [-e ENC] [FILE...]

Says in which encodings each FILE, or standard input, is valid. If it is valid in none,
standard error gets the offset, line and cause of the fault, with its bytes in [brackets].

Options:
  -e, --encoding ENC   check this one only: utf-8, cesu-8, or mutf-8 (also: java)

Examples:
  cesu8str check export.csv
  cesu8str check -e mutf-8 a.bin b.bin
`;

export const command = defineCommand(
  HELP,
  { encoding: { type: 'string', short: 'e' } },
  async (values, paths) => {
    const encodings = values.encoding === undefined ? ENCODINGS : [parseEncoding('-e', values.encoding)];
    outliveReader();
    let status = Exit.Success;
    for (const path of paths.length > 0 ? paths : [STANDARD_STREAM]) {
      status = worst(status, await attempt(nameOf(path), () => checkFile(path, encodings)));
    }
    return status;
  },
);

async function checkFile(path: string, encodings: readonly Encoding[]): Promise<Exit> {
  const source = new TextSource(path);
  const fitting = new Map(encodings.map((encoding) => [encoding, validator(encoding)]));
  // By offset, because damage that all the encodings stumble on is one fault.
  const faults = new Map<number, DataError>();
  for await (const [chunk, isLast] of source) {
    for (const [encoding, validate] of fitting) {
      const error = validate(chunk, isLast);
      if (!error) continue;
      fitting.delete(encoding);
      if (!faults.has(error.validUpTo)) faults.set(error.validUpTo, source.explain(error));
    }
    if (fitting.size === 0) break;
  }

  const verdict =
    fitting.size > 0 ? `valid ${[...fitting.keys()].join(', ')}` : `not valid ${encodings.join(', ')}`;
  await print(`${escapeControls(nameOf(path))}: ${verdict}\n`);
  if (fitting.size > 0) {
    source.warnIfWide();
    return Exit.Success;
  }
  // The encoding that got furthest is the likeliest to be meant, so it comes first.
  for (const [, fault] of [...faults].sort(([a], [b]) => b - a)) report(fault, nameOf(path));
  return Exit.BadData;
}

function validator(encoding: Encoding): (chunk: Uint8Array, isLast: boolean) => Cesu8Error | null {
  const rules = readingRules(encoding);
  const joiner = new Joiner(rules);
  return (chunk, isLast) =>
    joiner.feed(chunk, isLast, (bytes, stop, base) => {
      const at = validLength(bytes, rules);
      return at < stop ? errorAt(bytes, at, rules, base) : null;
    });
}
