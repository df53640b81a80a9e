import { readConstantPool } from '../../classfile/index.js';
import { escapeControls, jsonString } from '../../base/escape.js';
import { ClassFinder } from '../class-finder.js';
import { defineCommand, parseSize } from '../command.js';
import { UsageError } from '../failure.js';
import { print, printAll } from '../output.js';
import { showProgress } from '../progress.js';

const HELP = `Usage: cesu8str strings [OPTIONS] PATH...

Lists the string constants of class files, folders, and jar, war and jmod archives, one to a line.
Unless PATH is a single class file, a line starts with where the class is, and a tab.
Backslashes, control characters and unpaired surrogates are escaped. A PATH of - is standard input.
A damaged class is reported, and the rest go on.

Options:
      --literals     only the literals of the source code, without names and descriptors
      --json         an array with { "path", "className", "strings" } for each class
      --max-size N   the most that a class or a nested archive may inflate to (default: 256M)

Examples:
  cesu8str strings Main.class
  cesu8str strings --literals app.jar | grep http
  cesu8str strings --json build/classes > constants.json
`;

export const command = defineCommand(
  HELP,
  {
    literals: { type: 'boolean' },
    json: { type: 'boolean' },
    'max-size': { type: 'string', default: '256M' },
  },
  async (values, paths) => {
    if (paths.length === 0) throw new UsageError('strings needs a class file, a folder or an archive');
    let classes = 0;
    const finder = new ClassFinder(
      async (location, bytes, isInside) => {
        const pool = readConstantPool(bytes);
        const strings = values.literals ? pool.literals() : pool.strings();
        await printAll(
          values.json
            ? asJson(location, pool.className, strings, classes === 0)
            : asLines(isInside || paths.length > 1 ? `${escapeControls(location)}\t` : '', strings),
        );
        classes++;
        showProgress(() => `${location} (${classes} classes)`);
      },
      parseSize('--max-size', values['max-size']),
    );
    for (const path of paths) await finder.search(path);
    if (values.json) await print(classes === 0 ? '[]\n' : '\n]\n');
    return finder.status;
  },
);

function* asLines(prefix: string, strings: readonly string[]): Iterable<string> {
  for (const text of strings) yield `${prefix}${escapeControls(text.replaceAll('\\', '\\\\'))}\n`;
}

function* asJson(
  path: string,
  className: string,
  strings: readonly string[],
  isFirst: boolean,
): Iterable<string> {
  yield `${isFirst ? '[' : ','}\n{"path":${jsonString(path)},"className":${jsonString(className)},"strings":[`;
  for (const [i, text] of strings.entries()) yield (i > 0 ? ',' : '') + jsonString(text);
  yield ']}';
}
