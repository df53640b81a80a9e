// What the benchmark needs from a JDK, made once in a temporary folder.

import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compile, extractClasses, jdkTool } from '../scripts/jdk.cjs';

export const folder = mkdtempSync(join(tmpdir(), 'cesu8str-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

let programs;
let extracted;
let classes;

export function java(...args) {
  programs ??= compile(join(folder, 'programs'));
  return jdkTool('java', ['-cp', programs, ...args]);
}

/** A folder with the classes of the installed JDK. */
export function jdkFolder() {
  extracted ??= extractClasses(join(folder, 'jdk'));
  return extracted;
}

/** The paths of every tenth class of the installed JDK. */
export function jdkClassPaths() {
  const root = jdkFolder();
  const names = readdirSync(root, { recursive: true }).filter((name) => name.endsWith('.class'));
  return names
    .sort()
    .filter((_, i) => i % 10 === 0)
    .map((name) => join(root, name));
}

/** The bytes of those classes. */
export function jdkClasses() {
  classes ??= jdkClassPaths().map((path) => readFileSync(path));
  return classes;
}
