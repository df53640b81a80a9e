import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { NPM_ENV } from '../../scripts/hosts/install.cjs';
import { ROOT } from '../support/data';

export function run(cwd, program, args, input) {
  try {
    return execFileSync(program, args, { cwd, env: NPM_ENV, input, encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

/** The path of a tarball of the built package. */
export function pack(scratch) {
  run(ROOT, 'npm', ['pack', '--ignore-scripts', '--pack-destination', scratch]);
  return join(
    scratch,
    readdirSync(scratch).find((name) => name.endsWith('.tgz')),
  );
}

/** A new project with these packages. */
export function install(scratch, name, specifiers, manifest = {}) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  run(folder, 'npm', ['install', '--prefer-offline', specifiers].flat());
  return folder;
}
