// The two versions of a class, in fixtures/java/before and fixtures/java/after.

import { join } from 'node:path';
import { compile, jdkTool } from '../../scripts/jdk.cjs';

/** Streams of the first version, in hexadecimal. */
export const jobsIn = (folder, count) =>
  jdkTool('java', ['-cp', compile(join(folder, 'before'), 'before'), 'old.Job', `${count}`])
    .trim()
    .split('\n');

/** What the second version says of such streams. */
export const readAsChores = (folder, streams) =>
  jdkTool('java', ['-cp', compile(join(folder, 'after'), 'after'), 'now.Chore'], streams.join('\n'))
    .trim()
    .split('\n');

/** What it says of the stream with this id, once that has been mended. */
export const chore = (id, state = 'DONE') =>
  `[${id}, true, ${state}, NEW, [Lnow.Chore;, true, Lold/Job;, old.Job] Lold/Job;`;
