import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { BARE_ENV, cli, MAIN } from './support/cli';
import { ROOT, scratchFolder } from './support/data';
import { blocksOf, ENTRIES, furnish, PAGES, runExample, sourceExamples } from './support/manual';

const folder = furnish(scratchFolder());
const examples = (language) =>
  PAGES.flatMap((page) => blocksOf(page, language).map((code, i) => [page, i + 1, code]));

// The page on editing has this module made.
const classes = cli(['classes', join(folder, 'order.ser')]).out;
writeFileSync(join(folder, 'classes.mjs'), transformSync(classes, { loader: 'ts' }).code);

test.each(examples('ts'))('%s, program %i', (_page, _number, code) => runExample(folder, code));

test.each(sourceExamples())('an example in %s', (_file, code) => runExample(folder, code));

test.each(ENTRIES)('api.md has a line for each export of %s, and for nothing else', (entry) => {
  const path = join(ROOT, 'dist/cjs', entry.slice('cesu8str'.length), 'index.d.ts');
  const program = ts.createProgram([path], { noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const names = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
    .map(({ name }) => name);
  const sections = readFileSync(join(ROOT, 'docs/api.md'), 'utf8').split(/^## /m);
  const listed = sections.find((text) => text.startsWith(`\`${entry}\`\n`)).match(/(?<=^\| `)\w+/gm);
  expect([...new Set([...listed, 'FormatError'])].sort()).toEqual(names.sort());
});

test.each(examples('console'))('%s, terminal example %i', (_page, _number, code) => {
  const commands = code.match(/(?<=^\$ ).*/gm);
  const script = ['exec 2>&1', `cesu8str() { "${process.execPath}" "${MAIN}" "$@"; }`, ...commands].join(
    '\n',
  );
  expect(spawnSync('sh', ['-c', script], { cwd: folder, env: BARE_ENV, encoding: 'utf8' }).stdout).toBe(
    code.replace(/^\$ .*\n/gm, ''),
  );
});

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  const links = [...readFileSync(join(ROOT, page), 'utf8').matchAll(/\]\(([^)#]*)(?:#([^)]*))?\)/g)];
  const broken = links.filter(([, file, anchor]) => {
    const path = join(ROOT, file ? join(dirname(page), file) : page);
    if (!existsSync(path) || !anchor) return !existsSync(path);
    const headings = readFileSync(path, 'utf8').match(/(?<=^#+ ).*/gm);
    return !headings.some(
      (heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-') === anchor,
    );
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});
