import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BARE_ENV, MAIN } from './support/cli';
import { ROOT, scratchFolder } from './support/data';
import { blocksOf, furnish, PAGES, runExample } from './support/manual';

const folder = furnish(scratchFolder());
const examples = (language) =>
  PAGES.flatMap((page) => blocksOf(page, language).map((code, i) => [page, i + 1, code]));

test.each(examples('js'))('%s, program %i', (_page, _number, code) => runExample(folder, code));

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
