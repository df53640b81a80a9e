import { join } from 'node:path';
import { compile, jdkTool } from '../../scripts/jdk.cjs';
import { scratchFolder } from '../support/data';

export const folder = scratchFolder();
export const programs = compile(join(folder, 'programs'));

export const java = (...args) => jdkTool('java', ['-cp', programs, ...args]);

/** The answers of fixtures/java/Oracle.java, with null where Java refuses. */
export function ask(questions) {
  const output = jdkTool(
    'java',
    ['-cp', programs, 'Oracle'],
    questions.map((words) => `${words.join(' ')}\n`).join(''),
  );
  const answers = output.split('\n').slice(0, -1);
  expect(answers).toHaveLength(questions.length);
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
