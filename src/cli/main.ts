#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { quote } from '../base/escape.js';
import type { Command } from './command.js';
import { command as check } from './commands/check.js';
import { command as classes } from './commands/classes.js';
import { command as convert } from './commands/convert.js';
import { command as dump } from './commands/dump.js';
import { command as edit } from './commands/edit.js';
import { command as strings } from './commands/strings.js';
import { Exit, report, UsageError } from './failure.js';
import { print } from './output/standard.js';

const COMMANDS = new Map<string, Command>(Object.entries({ convert, check, strings, dump, edit, classes }));

const HELP = `Usage: cesu8str COMMAND [OPTIONS] [FILE...]

Converts and inspects UTF-8, CESU-8 and Java's Modified UTF-8.

Commands:
  convert   convert text from one encoding to another
  check     say which encodings fit, or where the input goes wrong
  strings   list the constants of class files, DEX files, folders and archives
  dump      show a Java object stream as JSON
  edit      change values and classes in a Java object stream
  classes   print the classes of a Java object stream as TypeScript

Options:
  -h, --help      show this help; after a command, show that command's
  -V, --version   show the version

Examples:
  cesu8str convert -f mutf-8 -t utf-8 names.bin
  cesu8str check export.csv
  cesu8str strings --literals app.jar
  cesu8str dump session.ser

Exit status: 0 for success, 1 for bad data, 2 for bad usage or an I/O error.
`;

async function run([name, ...args]: string[]): Promise<Exit> {
  if (name === 'help' && args.length > 0) return run([args[0], '--help']);
  if (name === '--help' || name === '-h' || name === 'help') {
    await print(HELP);
  } else if (name === '--version' || name === '-V') {
    const manifest = readFileSync(join(__dirname, '../../../package.json'), 'utf8');
    await print(`${(JSON.parse(manifest) as { version: string }).version}\n`);
  } else {
    const command = COMMANDS.get(name);
    if (command) return command(args);
    const problem = name === undefined ? 'no command was given' : `unknown command ${quote(name)}`;
    throw new UsageError(`${problem}; the commands are ${[...COMMANDS.keys()].join(', ')}`);
  }
  return Exit.Success;
}

void run(process.argv.slice(2))
  .catch((error: unknown) => report(error))
  .then((status) => (process.exitCode = status));
