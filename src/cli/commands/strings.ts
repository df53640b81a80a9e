import { escapeControls, jsonString } from '../../base/escape.js';
import { readConstantPool } from '../../classfile/index.js';
import { readDexStrings } from '../../dex/index.js';
import { Finder, type Found } from '../archive/finder.js';
import { defineCommand, parseSize } from '../command.js';
import { UsageError, warn } from '../failure.js';
import { showProgress } from '../output/progress.js';
import { Printer } from '../output/standard.js';

const HELP = `Usage: cesu8str strings [OPTIONS] PATH...

Lists the string constants of class files, DEX files, folders, and jar, war, jmod, apk and other archives, one to a line.
Unless PATH is a single class or DEX file, a line starts with where the string is, and a tab.
Backslashes, control characters and unpaired surrogates are escaped. A PATH of - is standard input.
A damaged class is reported, and the rest go on.

Options:
      --literals     only the String constants of classes, without names and descriptors; DEX is not covered.
                     Besides the source's literals, javac stores as such the cases of a string switch,
                     concatenation recipes, lists of record components, and the names of enum constants
      --json         an array with { "path", "className", "strings" } for each class or DEX file
      --max-size N   the most that one of them, or a nested archive, may inflate to (default: 256M)

Examples:
  cesu8str strings Main.class
  cesu8str strings --literals app.jar | grep http
  cesu8str strings app.apk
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
    const printer = new Printer();
    let files = 0;
    async function list({ kind, location, bytes, isInside }: Found): Promise<void> {
      if (kind === 'dex' && values.literals) {
        return warn(
          `${location}: warning: --literals does not cover DEX, whose table does not say which strings are literals`,
        );
      }
      const pool = kind === 'class' ? readConstantPool(bytes) : null;
      const strings = values.literals && pool ? pool.literals() : (pool ?? readDexStrings(bytes)).strings();
      await printer.add(
        values.json
          ? asJson(location, pool && pool.className, strings, files === 0)
          : asLines(isInside || paths.length > 1 ? `${escapeControls(location)}\t` : '', strings),
      );
      files++;
      showProgress(() => `${location} (${files} files)`);
    }
    const finder = new Finder(list, parseSize('--max-size', values['max-size']));
    for (const path of paths) await finder.search(path);
    if (values.json) await printer.add([files === 0 ? '[]\n' : '\n]\n']);
    await printer.flush();
    return finder.status;
  },
);

/** Printable ASCII other than the backslash needs no escape, and nearly every constant is that. */
const MAY_NEED_ESCAPE = /[^ -[\]-~]/;

/** Lines are joined into pieces of about this size. */
const PIECE = 32 * 1024;

function* asLines(prefix: string, strings: readonly string[]): Iterable<string> {
  let piece = '';
  for (const text of strings) {
    piece += `${prefix}${MAY_NEED_ESCAPE.test(text) ? escapeControls(text.replaceAll('\\', '\\\\')) : text}\n`;
    if (piece.length < PIECE) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

function* asJson(
  path: string,
  className: string | null,
  strings: readonly string[],
  isFirst: boolean,
): Iterable<string> {
  yield `${isFirst ? '[' : ','}\n{"path":${jsonString(path)},"className":${className === null ? null : jsonString(className)},"strings":[`;
  for (const [i, text] of strings.entries()) yield (i > 0 ? ',' : '') + jsonString(text);
  yield ']}';
}
