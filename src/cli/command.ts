// Defining a command, and reading the option values that commands share.

import { readFileSync } from 'node:fs';
import { parseArgs, type ParseArgsConfig } from 'node:util';
import { quote } from '../base/escape.js';
import { type Encoding, ENCODINGS, findEncoding } from '../codec/encoding.js';
import { type Tolerance, TOLERANCES } from '../codec/rules.js';
import { offer } from './advice.js';
import { Exit, UsageError } from './failure.js';
import { print } from './output/standard.js';

export type Command = (args: string[]) => Promise<Exit>;

type OptionTable = NonNullable<ParseArgsConfig['options']>;
export type Values<T extends OptionTable> = ReturnType<
  typeof parseArgs<{ options: T; allowPositionals: true }>
>['values'];

/** An option with its value. */
export type Given = readonly [name: string, value: string];

export function defineCommand<const T extends OptionTable>(
  help: string,
  options: T,
  run: (values: Values<T>, paths: string[], inOrder: Given[]) => Promise<Exit>,
): Command {
  return async (args) => {
    let parsed;
    try {
      parsed = parseArgs({
        args,
        options: { ...options, help: { type: 'boolean', short: 'h' } },
        allowPositionals: true,
        tokens: true,
      });
    } catch (error) {
      throw new UsageError((error as Error).message.split(/\.\s/)[0], { cause: error });
    }
    const given = parsed.tokens.flatMap((token): Given[] =>
      token.kind === 'option' && token.value !== undefined ? [[token.name, token.value]] : [],
    );
    given.forEach(checkDecoded);
    offer(Object.keys(options));
    if (!('help' in parsed.values)) return run(parsed.values, parsed.positionals, given);
    await print(help);
    return Exit.Success;
  };
}

/** Node reads a byte that is not UTF-8 as U+FFFD, which would name another file. Linux can show what was typed. */
function checkDecoded([name, value]: Given): void {
  if (
    !value.includes('\ufffd') ||
    process.platform !== 'linux' ||
    readFileSync('/proc/self/cmdline').includes(value)
  ) {
    return;
  }
  throw new UsageError(
    `the value of --${name} is not UTF-8, and Node cannot take it as it is; ${name === 'output' ? 'redirect standard output instead' : 'write it as JSON, with \\u escapes'}`,
  );
}

export function parseEncoding(option: string, name: string | undefined): Encoding {
  const encoding = findEncoding(name);
  if (encoding) return encoding;
  const problem =
    name === undefined ? `${option} is required` : `unknown encoding ${quote(name)} after ${option}`;
  const suffixes = name?.includes('//') ? "; in place of iconv's suffixes there is --lossy" : '';
  throw new UsageError(`${problem}; the encodings are ${ENCODINGS.join(', ')} and java (mutf-8)${suffixes}`);
}

export function parseTolerances(lists: readonly string[] = []): Tolerance[] {
  const names = lists
    .flatMap((list) => list.split(','))
    .map((name) => name.trim().toLowerCase() as Tolerance);
  const unknown = names.find((name) => !TOLERANCES.has(name));
  if (unknown === undefined) return names;
  throw new UsageError(
    `cannot tolerate ${quote(unknown)}; the forms are ${[...TOLERANCES.keys()].join(', ')}`,
  );
}

/** A whole number, which may end in K, M or G for a power of 1024. */
export function parseSize(option: string, text: string): number {
  const match = /^(\d{1,15})([KMG]?)$/i.exec(text);
  if (!match) throw new UsageError(`${option} takes a whole number such as 5000 or 64M, not ${quote(text)}`);
  const power = match[2] ? 1 + 'KMG'.indexOf(match[2].toUpperCase()) : 0;
  return Math.min(Number(match[1]) * 1024 ** power, Number.MAX_SAFE_INTEGER);
}
