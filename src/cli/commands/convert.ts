import type { Stats } from 'node:fs';
import { Cesu8Error } from '../../codec/error.js';
import { readingRules, Rule, type Rules, writingRules } from '../../codec/rules.js';
import { convert } from '../../codec/transcode.js';
import { hasPrefix } from '../../format/magic.js';
import { Form } from '../../simd/contract.js';
import { Joiner, type StepReader } from '../../stream/joiner.js';
import { defineCommand, parseEncoding, parseTolerances } from '../command.js';
import { attempt, Exit, report, UsageError } from '../failure.js';
import { nameOf, STANDARD_STREAM } from '../input/chunks.js';
import { faultsIn, warnOfReplaced } from '../input/faults.js';
import { wouldReadOwnOutput, writeTo } from '../output/file.js';
import type { Write } from '../output/standard.js';
import { TextSource } from '../input/text-source.js';

const HELP = `Usage: cesu8str convert -f ENC -t ENC [OPTIONS] [FILE...]

Converts each FILE, or standard input, and stops at the first fault.
ENC is utf-8, cesu-8, or mutf-8 (also: java), in any case, with or without the hyphen.

Options:
  -f, --from-code ENC   the encoding of the input
  -t, --to-code ENC     the encoding of the output
  -o, --output OUT      write to OUT, which is replaced only on success and may be an input
      --lossy           write U+FFFD for each fault, go on, and say how many there were
      --tolerate LIST   accept these forms in the input: raw-nul, overlong, four-byte, surrogate
      --strip-bom       drop a U+FEFF at the start of each input

Examples:
  cesu8str convert -f java -t utf-8 names.bin
  cat notes.txt | cesu8str convert -f utf-8 -t cesu-8 > notes.cesu8

  Repair, in place, an export that mixes UTF-8 and CESU-8:
  cesu8str convert -f cesu-8 -t utf-8 --tolerate four-byte -o export.csv export.csv
`;

/** U+FEFF, which is the same in all three encodings. */
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];

export const command = defineCommand(
  HELP,
  {
    'from-code': { type: 'string', short: 'f' },
    'to-code': { type: 'string', short: 't' },
    output: { type: 'string', short: 'o', default: STANDARD_STREAM },
    lossy: { type: 'boolean' },
    tolerate: { type: 'string', multiple: true },
    'strip-bom': { type: 'boolean', default: false },
  },
  (values, paths) => {
    const { output, lossy } = values;
    if (output === '') throw new UsageError('-o needs a file name');
    const source = readingRules(parseEncoding('-f', values['from-code']), {
      lossy,
      tolerate: parseTolerances(values.tolerate),
    });
    const target = writingRules(parseEncoding('-t', values['to-code']));
    const inputs = paths.length > 0 ? paths : [STANDARD_STREAM];
    const convertAll = async (write: Write, inPlace?: Stats): Promise<Exit> => {
      const circular = inputs.find((path, i) => inPlace && wouldReadOwnOutput(path, inPlace, i === 0));
      if (circular !== undefined) {
        return report(new Error('the input is the output; to convert in place, use -o'), nameOf(circular));
      }
      for (const path of inputs) {
        const status = await attempt(nameOf(path), () =>
          convertFile(path, [source, target], values['strip-bom'], write),
        );
        if (status !== Exit.Success) return status;
      }
      return Exit.Success;
    };
    return attempt(output, () => writeTo(output, convertAll));
  },
);

async function convertFile(
  path: string,
  [from, to]: Rules[],
  stripBom: boolean,
  write: Write,
): Promise<void> {
  const [source, joiner] = [new TextSource(path), new Joiner(from)];
  const keepsUnpaired = (to & Form.Unpaired) !== 0;
  let replaced = 0;
  const converted: StepReader<Uint8Array> = (bytes, stop, base) => {
    const changed = convert(bytes, 0, stop, from, to, base);
    if (changed && from & Rule.Lossy) {
      replaced += faultsIn(bytes, stop, keepsUnpaired ? from : from & ~Form.Unpaired).length;
    }
    // The joiner uses its bytes again.
    return changed ?? new Uint8Array(bytes.subarray(0, stop));
  };
  let mayStartWithBom = stripBom;
  try {
    for await (const [chunk, isLast] of source) {
      const bytes = joiner.feed(chunk, isLast, converted);
      if (bytes.length === 0) continue;
      // Output is whole characters, so a mark is never split between two results.
      await write(
        mayStartWithBom && hasPrefix(bytes, BYTE_ORDER_MARK) ? bytes.subarray(BYTE_ORDER_MARK.length) : bytes,
      );
      mayStartWithBom = false;
    }
  } catch (error) {
    throw error instanceof Cesu8Error ? source.explain(error, keepsUnpaired) : error;
  }
  warnOfReplaced(path, replaced);
  source.warnIfWide();
}
