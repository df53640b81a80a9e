import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, javaVersion, jdkTool } from '../../scripts/jdk.cjs';
import { scratchFolder } from '../support/data';

export const folder = scratchFolder();
export const programs = compile(join(folder, 'programs'));

/** Some programs look behind the views of `Collections`. */
const OPENS = javaVersion() > 8 ? ['--add-opens', 'java.base/java.util=ALL-UNNAMED'] : [];

export const java = (...args) => jdkTool('java', [...OPENS, '-cp', programs, ...args]);

/** A file of fixtures/streams, as this JDK's run of `program` writes it. */
export function fresh(program, name) {
  const parent = mkdtempSync(join(folder, 'fresh-'));
  java(program, parent);
  return readFileSync(join(parent, name));
}

/** What a program prints for these lines of input: one line for each. */
export function linesFrom(args, lines) {
  const input = lines.map((line) => `${line}\n`).join('');
  const answers = jdkTool('java', [...OPENS, '-cp', programs, ...args], input)
    .split('\n')
    .slice(0, -1);
  expect(answers).toHaveLength(lines.length);
  return answers;
}

/** The paths of new files that hold these streams. */
export function saved(streams) {
  const parent = mkdtempSync(join(folder, 'saved-'));
  return streams.map((bytes, i) => (writeFileSync(join(parent, `${i}`), bytes), join(parent, `${i}`)));
}

/** `describe`, for cases that need this version of Java or a later one. */
export const since = (version) => (name, body) =>
  (javaVersion() >= version ? describe : describe.skip)(`from Java ${version}: ${name}`, body);

/** `describe`, for cases that take long. */
export const slow = (name, body) =>
  ([17, 25].includes(javaVersion()) ? describe : describe.skip)(`on Java 17 and 25 alone: ${name}`, body);

/** The answers of fixtures/java/Oracle.java, with null where Java refuses. */
export function ask(questions) {
  const answers = linesFrom(
    ['Oracle'],
    questions.map((words) => words.join(' ')),
  );
  return answers.map((answer) => (answer === '-' ? null : answer));
}

/** The result, or null where the library refuses with one of its own errors. */
export function orNull(action) {
  try {
    return action();
  } catch (error) {
    if (['Cesu8Error', 'FormatError', 'RangeError'].includes(error.name)) return null;
    throw error;
  }
}
