import { escapeControls } from '../../base/escape.js';
import { ENCODINGS } from '../../codec/encoding.js';
import { type Cesu8Error, errorAt } from '../../codec/error.js';
import { encodingOf, readingRules, type Rules } from '../../codec/rules.js';
import { Joiner } from '../../stream/joiner.js';
import { defineCommand, parseEncoding, parseTolerances } from '../command.js';
import { attempt, counted, DataError, Exit, report, worst } from '../failure.js';
import { nameOf, STANDARD_STREAM } from '../input/chunks.js';
import { faultsIn } from '../input/faults.js';
import { outliveReader, print } from '../output/standard.js';
import { TextSource } from '../input/text-source.js';

const HELP = `Usage: cesu8str check [-e ENC] [--all] [--tolerate LIST] [FILE...]

Says in which encodings each FILE, or standard input, is valid. If it is valid in none,
standard error gets the offset, line and cause of the fault, with its bytes in [brackets].

Options:
  -e, --encoding ENC   check this one only: utf-8, cesu-8, or mutf-8 (also: java)
      --all            list and count every fault; without -e, use the encoding whose first fault comes latest
      --tolerate LIST  accept these forms: raw-nul, overlong, four-byte, surrogate

Examples:
  cesu8str check export.csv
  cesu8str check -e mutf-8 a.bin b.bin
  cesu8str check --all -e cesu-8 --tolerate four-byte export.csv
`;

export const command = defineCommand(
  HELP,
  {
    encoding: { type: 'string', short: 'e' },
    all: { type: 'boolean', default: false },
    tolerate: { type: 'string', multiple: true },
  },
  async (values, paths) => {
    const encodings = values.encoding === undefined ? ENCODINGS : [parseEncoding('-e', values.encoding)];
    const tolerate = parseTolerances(values.tolerate);
    const rules = encodings.map((encoding) => readingRules(encoding, { tolerate }));
    outliveReader();
    let status = Exit.Success;
    for (const path of paths.length > 0 ? paths : [STANDARD_STREAM]) {
      status = worst(status, await attempt(nameOf(path), () => checkFile(path, rules, values.all)));
    }
    return status;
  },
);

async function checkFile(path: string, candidates: readonly Rules[], wantsAll: boolean): Promise<Exit> {
  const [source, name] = [new TextSource(path), nameOf(path)];
  let fitting = candidates.map((rules) => ({ rules, errorsIn: errorFinder(rules, wantsAll) }));
  // By offset, because damage that all the encodings stumble on is one fault.
  const firstFaults = new Map<number, DataError>();
  let count = 0;
  for await (const [chunk, isLast] of source) {
    const results = fitting.map((each) => ({ each, errors: each.errorsIn(chunk, isLast) }));
    fitting = results.filter(({ errors }) => errors.length === 0).map(({ each }) => each);
    if (wantsAll && fitting.length === 0) {
      // The encoding that gets furthest is the likeliest to be meant, and has had no fault before.
      const [{ each, errors }] = results.sort((a, b) => b.errors[0].validUpTo - a.errors[0].validUpTo);
      for (const error of errors) report(new DataError(source.describe(error)), name);
      [fitting, count] = [[each], count + errors.length];
    }
    for (const [error] of wantsAll ? [] : results.map(({ errors }) => errors)) {
      if (error && !firstFaults.has(error.validUpTo)) firstFaults.set(error.validUpTo, source.explain(error));
    }
    if (fitting.length === 0) break;
  }

  const isValid = fitting.length > 0 && count === 0;
  const names = (isValid ? fitting.map(({ rules }) => rules) : candidates).map(encodingOf).join(', ');
  const faults = count > 0 ? `; ${counted(count, 'fault')} as ${encodingOf(fitting[0].rules)}` : '';
  await print(`${escapeControls(name)}: ${isValid ? '' : 'not '}valid ${names}${faults}\n`);
  if (isValid) source.warnIfWide();
  else for (const [, fault] of [...firstFaults].sort(([a], [b]) => b - a)) report(fault, name);
  return isValid ? Exit.Success : Exit.BadData;
}

function errorFinder(rules: Rules, wantsAll: boolean): (chunk: Uint8Array, isLast: boolean) => Cesu8Error[] {
  const joiner = new Joiner(rules);
  return (chunk, isLast) =>
    joiner.feed(chunk, isLast, (bytes, stop, base) =>
      faultsIn(bytes, stop, rules, wantsAll ? Infinity : 1).map((at) => errorAt(bytes, at, rules, base)),
    );
}
