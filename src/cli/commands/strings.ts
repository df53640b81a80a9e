import { escapeControls, jsonString, wellFormed } from '../../base/escape.js';
import {
  type ConstantPool,
  readConstantPool,
  readSourceStrings,
  type SourceString,
} from '../../classfile/index.js';
import { rawSourceStrings } from '../../classfile/source-strings.js';
import { type DexStrings, readDexStrings } from '../../dex/index.js';
import { FormatError } from '../../format/format-error.js';
import type { RawStrings } from '../../format/strings.js';
import { TextKeys } from '../../format/text-keys.js';
import { formatProblem } from '../advice.js';
import { Finder, type Found } from '../archive/finder.js';
import { doubleBackslashes } from '../archive/names.js';
import { defineCommand, parseSize } from '../command.js';
import { DataError, UsageError, warn } from '../failure.js';
import { faultsIn, warnOfReplaced } from '../input/faults.js';
import { showProgress } from '../output/progress.js';
import { Printer } from '../output/standard.js';

const HELP = `Usage: cesu8str strings [OPTIONS] PATH...

Lists the string constants of class files, DEX files, folders, and jar, war, jmod, apk and other archives, one to a line.
Unless PATH is a single class or DEX file, a line starts with where the string is, and a tab.
Backslashes, control characters and unpaired surrogates are escaped. A PATH of - is standard input.
A damaged class is reported, and the rest go on. Up to 64 KiB of other bytes may follow an archive.

Options:
      --source       only what the programmer wrote: literals, the fixed parts of concatenations, the cases of a
                     switch, and the strings in annotations. In JSON each has its "text", "role" and "member"
      --literals     only the String constants of classes. That leaves out annotations, and takes in what the
                     compiler made up, such as the names of enum constants. Neither option covers DEX
      --lossy        list a string that is not valid Modified UTF-8 with U+FFFD for each fault, and count those
      --json         an array with { "path", "className", "strings" } for each class or DEX file
      --json-lines   the same objects, one to a line, with no array around them
      --well-formed  print U+FFFD for an unpaired surrogate, which jq 1.6 refuses
      --max-size N   the largest size of a class, a DEX file or a nested archive (default: 256M)

Examples:
  cesu8str strings Main.class
  cesu8str strings --source app.jar | grep http
  cesu8str strings app.apk
  cesu8str strings --json build/classes > constants.json
`;

/** The options that list only some strings of a class. */
const SCOPES = ['source', 'literals'] as const;

export const command = defineCommand(
  HELP,
  {
    source: { type: 'boolean' },
    literals: { type: 'boolean' },
    lossy: { type: 'boolean' },
    json: { type: 'boolean' },
    'json-lines': { type: 'boolean' },
    'well-formed': { type: 'boolean' },
    'max-size': { type: 'string', default: '256M' },
  },
  async (values, paths) => {
    if (paths.length === 0) throw new UsageError('strings needs a class file, a folder or an archive');
    if (values.json && values['json-lines']) throw new UsageError('give --json or --json-lines, not both');
    if (values.source && values.literals) throw new UsageError('give --source or --literals, not both');
    const scope = SCOPES.find((each) => values[each]);
    const shown = values['well-formed'] ? wellFormed : (text: string): string => text;
    const printer = new Printer();
    let files = 0;
    const { lossy = false } = values;
    async function list({ kind, location, escaped, bytes, isInside }: Found): Promise<void> {
      if (kind === 'dex' && scope) {
        return warn(
          `${location}: warning: --${scope} does not cover DEX, whose table does not say which strings are literals`,
        );
      }
      const pool = kind === 'class' ? readConstantPool(bytes, { lossy }) : null;
      const sources = scope === 'source' ? readSourceStrings(bytes, { lossy }) : undefined;
      const tables = pool ? [stringsOfClass(pool, scope, sources)] : distinctTables(bytes, lossy);
      let hasMarks = false;
      for (const table of tables) {
        hasMarks ||= lossy && table.some((text) => text.includes('\ufffd'));
        const strings = values['well-formed'] ? table.map(shown) : table;
        const json = (): Iterable<string> => {
          const items = sources
            ? jsonList(sources, (source) => sourceAsJson(source, shown))
            : jsonList(strings, jsonString);
          return asJson(shown(location), pool && shown(pool.className), items);
        };
        if (values.json) await printer.add([files === 0 ? '[\n' : ',\n', ...json()]);
        else if (values['json-lines']) await printer.add([...json(), '\n']);
        else {
          await printer.add(
            asLines(isInside || paths.length > 1 ? `${escapeControls(shown(escaped))}\t` : '', strings),
          );
        }
        files++;
      }
      if (hasMarks) {
        const raw = sources ? rawSourceStrings(bytes, { lossy }) : pool?.rawStrings(scope === 'literals');
        warnOfReplaced(location, raw ? faultsAmong(raw) : faultsInDex(bytes));
      }
      showProgress(() => `${location} (${files} files)`);
    }
    const finder = new Finder(
      (found) => list(found).catch(suggestLossy),
      parseSize('--max-size', values['max-size']),
    );
    for (const path of paths) await finder.search(path);
    if (values.json) await printer.add([files === 0 ? '[]\n' : '\n]\n']);
    await printer.flush();
    return finder.status;
  },
);

/** A line has no role and no member, so a text that has several is listed once. */
function stringsOfClass(
  pool: ConstantPool,
  scope: string | undefined,
  sources: readonly SourceString[] | undefined,
): string[] {
  if (!sources) return scope === 'literals' ? pool.literals() : pool.strings();
  const keys = new TextKeys();
  return [...new Map(sources.map(({ text }) => [keys.keyFor(text), text])).values()];
}

/** One bad string keeps all the others of its file from being listed. */
function suggestLossy(error: unknown): never {
  if (!(error instanceof FormatError && error.cause)) throw error;
  throw new DataError(`${formatProblem(error)}; --lossy lists its strings all the same`);
}

/** The tables of a container may overlap a little, but a hostile one could make a million of nearly the same. */
const MAX_OVERLAP = 16;

/** The logical files of a container mostly share one table. */
function* distinctPlaces(bytes: Uint8Array, lossy: boolean): Iterable<DexStrings> {
  const places = new Set<string>();
  for (let table: DexStrings | null = readDexStrings(bytes, { lossy }); table; table = table.next) {
    const place = `${table.tableOffset} ${table.count}`;
    if (!places.has(place)) yield table;
    places.add(place);
  }
}

function faultsInDex(bytes: Uint8Array): number {
  return [...distinctPlaces(bytes, true)].reduce((sum, table) => sum + faultsAmong(table.rawStrings()), 0);
}

/** A U+FFFD that the file itself has is no fault, so they are counted in the bytes. */
function faultsAmong({ strings, rules }: RawStrings): number {
  return strings.reduce((sum, bytes) => sum + faultsIn(bytes, bytes.length, rules).length, 0);
}

function* distinctTables(bytes: Uint8Array, lossy: boolean): Iterable<string[]> {
  const digests = new Set<string>();
  let allowance = MAX_OVERLAP * bytes.length;
  for (const table of distinctPlaces(bytes, lossy)) {
    const strings = table.strings();
    allowance -= strings.reduce((sum, text) => sum + text.length + 1, 0);
    if (allowance < 0) throw new DataError('the tables of its logical files overlap far beyond its size');
    // Two tables may list the same strings.
    const digest = table.version > 40 ? JSON.stringify(strings) : '';
    if (!digests.has(digest)) yield strings;
    digests.add(digest);
  }
}

/** Printable ASCII other than the backslash needs no escape, and nearly every constant is that. */
const MAY_NEED_ESCAPE = /[^ -[\]-~]/;

/** Lines are joined into pieces of about this size. */
const PIECE = 32 * 1024;

function* asLines(prefix: string, strings: readonly string[]): Iterable<string> {
  let piece = '';
  for (const text of strings) {
    piece += `${prefix}${MAY_NEED_ESCAPE.test(text) ? escapeControls(doubleBackslashes(text)) : text}\n`;
    if (piece.length < PIECE) continue;
    yield piece;
    piece = '';
  }
  yield piece;
}

function sourceAsJson({ text, role, member }: SourceString, shown: (text: string) => string): string {
  return `{"text":${jsonString(shown(text))},"role":"${role}","member":${member === null ? null : jsonString(shown(member))}}`;
}

function* jsonList<Item>(items: readonly Item[], itemAsJson: (item: Item) => string): Iterable<string> {
  for (const [i, item] of items.entries()) yield (i > 0 ? ',' : '') + itemAsJson(item);
}

/** `items` are the pieces of a JSON list. */
function* asJson(path: string, className: string | null, items: Iterable<string>): Iterable<string> {
  yield `{"path":${jsonString(path)},"className":${className === null ? null : jsonString(className)},"strings":[`;
  yield* items;
  yield ']}';
}
